import { allFolders, baseName, folderOf, type Project } from "@lateen/project";

export interface Row {
  readonly path: string;
  readonly isFolder: boolean;
  /** 0 at the root. */
  readonly depth: number;
}

const { compare } = new Intl.Collator("en", { numeric: true });

/** The visible rows of the tree, top to bottom, with folders before files. */
export function treeRows(
  project: Pick<Project, "files" | "folders">,
  collapsed: readonly string[],
): Row[] {
  const row =
    (isFolder: boolean) =>
    (path: string): Row => ({ path, isFolder, depth: path.split("/").length - 1 });
  const byName = (a: string, b: string): number => compare(baseName(a), baseName(b));
  const children = new Map<string, Row[]>();
  for (const child of [
    ...allFolders(project).sort(byName).map(row(true)),
    ...Object.keys(project.files).sort(byName).map(row(false)),
  ]) {
    const siblings = children.get(folderOf(child.path)) ?? [];
    children.set(folderOf(child.path), siblings);
    siblings.push(child);
  }
  const under = (folder: string): Row[] =>
    (children.get(folder) ?? []).flatMap((child) =>
      child.isFolder && !collapsed.includes(child.path) ? [child, ...under(child.path)] : [child],
    );
  return under("");
}
