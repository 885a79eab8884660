import { foldersAbove } from "@lateen/project";
import * as v from "valibot";
import { create } from "zustand";
import { showPanel } from "../../stores/layout";
import { viewState } from "../../stores/project";

export const treeView = viewState(
  "files",
  v.object({ version: v.literal(1), collapsed: v.array(v.string()) }),
  {
    version: 1,
    collapsed: [],
  },
);

export function setCollapsed(folder: string, collapse: boolean): void {
  const others = treeView.get().collapsed.filter((other) => other !== folder);
  treeView.set({ version: 1, collapsed: collapse ? [...others, folder] : others });
}

/** A name that is being typed: a new one inside the folder `path`, or another for `path`. */
export interface Naming {
  readonly kind: "file" | "folder" | "rename";
  readonly path: string;
}

export const useNaming = create<{ naming?: Naming | undefined }>(() => ({}));

export function startNaming(kind: Naming["kind"], path: string): void {
  if (kind !== "rename" && path !== "") {
    for (const folder of [...foldersAbove(path), path]) setCollapsed(folder, false);
  }
  useNaming.setState({ naming: { kind, path } });
  showPanel("files");
}
