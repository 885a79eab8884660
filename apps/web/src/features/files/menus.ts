import { folderOf } from "@lateen/project";
import { isHdlSource, isScript, isTestFile, projectFiles } from "@lateen/session";
import {
  Copy,
  Crown,
  Download,
  FilePlus,
  FolderPlus,
  MemoryStick,
  Pencil,
  Trash2,
  Upload,
} from "lucide-react";
import { useProject } from "../../stores/project";
import { pickFiles, type MenuItem } from "../../ui";
import { attempt } from "../projects/actions";
import { downloadFile, duplicate, remove, setTop } from "./actions";
import { showFillDialog } from "./fill-memory";
import { addFiles } from "./incoming";
import type { Row } from "./rows";
import { startNaming } from "./tree-state";

export async function pickAndAdd(folder: string): Promise<void> {
  const files = await pickFiles({ multiple: true });
  await addFiles(
    files.map((file) => ({ path: file.name, file })),
    folder,
  );
}

/** The folder in which things made "here" go. */
export function folderAt(row: Row | undefined): string {
  return row?.isFolder ? row.path : folderOf(row?.path ?? "");
}

/** The context menu of a row, or of the empty space below the rows. */
export function menuFor(row: Row | undefined): MenuItem[] {
  const folder = folderAt(row);
  const adding: MenuItem[] = [
    { label: "New file", icon: FilePlus, onSelect: () => startNaming("file", folder) },
    { label: "New folder", icon: FolderPlus, onSelect: () => startNaming("folder", folder) },
    {
      label: "Add files from disk…",
      icon: Upload,
      onSelect: attempt("Could not add the files", () => pickAndAdd(folder)),
    },
  ];
  if (!row) return adding;

  const { path, isFolder } = row;
  const files = projectFiles(useProject.getState().project.files);
  const isDesign = !isFolder && ((isScript(path) && !isTestFile(path)) || isHdlSource(path, files));
  const isImage = !isFolder && (files.read(path) === undefined || /\.(i?hex|bin)$/i.test(path));
  return [
    ...(isImage
      ? [{ label: "Fill a memory…", icon: MemoryStick, onSelect: () => showFillDialog(path) }]
      : []),
    ...(isDesign ? [{ label: "Set as top", icon: Crown, onSelect: () => setTop(path) }] : []),
    { label: "Rename", icon: Pencil, shortcut: "F2", onSelect: () => startNaming("rename", path) },
    { label: "Duplicate", icon: Copy, onSelect: () => duplicate(path) },
    ...(isFolder
      ? []
      : [{ label: "Download", icon: Download, onSelect: () => downloadFile(path) }]),
    "separator",
    ...adding,
    "separator",
    {
      label: "Delete",
      icon: Trash2,
      shortcut: "Delete",
      danger: true,
      onSelect: () => remove(path),
    },
  ];
}
