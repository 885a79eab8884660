import { checkPath, folderOf, isWithin } from "../format/paths";
import { allFolders, checkContents, type Project } from "../format/project";
import type { TopChoice } from "../format/settings";

/**
 * Why nothing new can go at `path`, if there is a reason. Names that differ only in case count as
 * the same, as they would once the project is unzipped on Windows or macOS.
 */
export function checkNewPath(
  project: Project,
  path: string,
  movedFrom?: string,
): string | undefined {
  const problem = checkPath(path);
  if (problem) return problem;
  if (movedFrom !== undefined && path.startsWith(`${movedFrom}/`)) {
    return "Nothing can be moved into itself.";
  }
  const files = Object.keys(project.files);
  const taken = [...files, ...allFolders(project)].find(
    (other) => other !== movedFrom && other.toLowerCase() === path.toLowerCase(),
  );
  if (taken) return `${taken} already exists.`;
  const blocking = files.find((file) => isWithin(path, file) && file !== movedFrom);
  return blocking && `${blocking} is a file, not a folder.`;
}

/** `path` if it is free, or else the first free one of `name-2.ts`, `name-3.ts`... */
export function freePath(project: Project, path: string): string {
  const taken = new Set(
    [...Object.keys(project.files), ...allFolders(project)].map((other) => other.toLowerCase()),
  );
  let free = path;
  for (let n = 2; taken.has(free.toLowerCase()); n++) {
    free = path.replace(/([^/][^/.]*)([^/]*)$/, `$1-${n}$2`);
  }
  return free;
}

function checked(project: Project): Project {
  checkContents(project);
  return project;
}

/** Adds files, replacing any of the same name. Like the rest, it throws `FormatError`. */
export function withFiles(project: Project, files: Project["files"]): Project {
  return checked({ ...project, files: { ...project.files, ...files } });
}

export function withFolder(project: Project, path: string): Project {
  return checked({ ...project, folders: [...new Set([...project.folders, path])] });
}

/** Chooses the top design. Memories filled in another design are forgotten. */
export function withTop(project: Project, { file, name }: TopChoice): Project {
  const { file: oldFile, name: oldName, memories, ...unknown } = project.top;
  const same = file === (oldFile ?? file) && name === oldName;
  const fields = Object.entries({ file, name, memories: same ? memories : undefined, ...unknown });
  const top = Object.fromEntries(fields.filter(([, value]) => value !== undefined));
  return { ...project, top };
}

/** Copies a file, or a folder with all that is in it, to a free path. */
export function copyPath(project: Project, from: string, to: string): Project {
  const copies = Object.entries(project.files)
    .filter(([path]) => isWithin(path, from))
    .map(([path, text]) => [to + path.slice(from.length), text]);
  return copies.length > 0
    ? withFiles(project, Object.fromEntries(copies))
    : withFolder(project, to);
}

/** Removes a file, or a folder with all that is in it. */
export function removePath(project: Project, removed: string): Project {
  const stays = (path: string): boolean => !isWithin(path, removed);
  return {
    ...project,
    files: Object.fromEntries(Object.entries(project.files).filter(([path]) => stays(path))),
    folders: keepingParent(project, removed).filter(stays),
    top: stays(project.top.file ?? "") ? project.top : withTop(project, {}).top,
  };
}

/** A folder does not vanish because its last file has left. */
export function keepingParent(project: Project, path: string): string[] {
  return [...new Set([...project.folders, folderOf(path)])].filter((folder) => folder !== "");
}
