import { LIMITS } from "./limits";

/** The file that holds a project's settings in a folder or a zip. */
export const MANIFEST = "lateen.json";

export function isManifest(path: string): boolean {
  return path.toLowerCase() === MANIFEST;
}

/** The last part of a path. */
export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The folder that holds a path; `""` at the root. */
export function folderOf(path: string): string {
  const slash = path.lastIndexOf("/");
  return slash === 0 ? "/" : path.slice(0, Math.max(slash, 0));
}

/** Every folder above a path, outermost first. */
export function foldersAbove(path: string): string[] {
  const parts = path.split("/");
  return parts.slice(1).map((_, index) => parts.slice(0, index + 1).join("/"));
}

/** Whether `path` is `parent` itself or lies inside it. */
export function isWithin(path: string, parent: string): boolean {
  return path === parent || path.startsWith(`${parent}/`);
}

/** `relative` as seen from `folder`. A `..` that climbs above the start is kept. */
export function joinPath(folder: string, relative: string): string {
  const whole = relative.startsWith("/") || folder === "" ? relative : `${folder}/${relative}`;
  const parts: string[] = [];
  for (const part of whole.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return (whole.startsWith("/") ? "/" : "") + parts.join("/");
}

/** The way from a folder to a path: the inverse of `joinPath`. */
export function relativePath(folder: string, path: string): string {
  const here = folder.split("/").filter(Boolean);
  const there = path.split("/");
  while (here.length > 0 && there.length > 1 && here[0] === there[0]) {
    here.shift();
    there.shift();
  }
  return "../".repeat(here.length) + there.join("/");
}

/** A path as any system spells it, in the project's spelling: `/`, and accents composed. */
export function cleanPath(path: string): string {
  return joinPath("", path.normalize("NFC").replaceAll("\\", "/"));
}

/** Why a project cannot hold a file or folder at this path, or nothing if it can. */
export function checkPath(path: string): string | undefined {
  if (path === "") return "A name cannot be empty.";
  if (path.length > LIMITS.pathLength) {
    return `A path can have at most ${LIMITS.pathLength} characters.`;
  }
  if (/[\p{Cc}\\]/u.test(path)) return "A name cannot hold a backslash or a control character.";
  const parts = path.split("/");
  if (parts.some((part) => part === "" || part === "." || part === "..")) {
    return "A path must stay inside the project, with a name between any two slashes.";
  }
  if (parts.includes("__proto__")) return "The name __proto__ is reserved.";
  if (isManifest(parts[0] ?? "")) {
    return `The name ${MANIFEST} is reserved for the project's settings.`;
  }
  return undefined;
}

const CLUTTER = new Set(["node_modules", ".git", "__MACOSX", ".DS_Store", "Thumbs.db"]);

/** Whether a path is something that tools and systems leave in folders, and no part of a design. */
export function isClutter(path: string): boolean {
  return path.split("/").some((part) => CLUTTER.has(part));
}

/** Clutter, and dot files, which may hold secrets that must not reach a shared link unseen. */
export function isHidden(path: string): boolean {
  return isClutter(path) || path.split("/").some((part) => part.startsWith("."));
}
