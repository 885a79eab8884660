import { readFileSync, readdirSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { SizeBudget, isHidden, joinPath, type FileSource } from "@lateen/project";
import { decodeText } from "@lateen/text";

/** A path as the packages spell it, with `/` on every system. */
export function portablePath(path: string): string {
  return joinPath("", path.replaceAll(sep, "/"));
}

/** The files on disk, of which `paths` were named. Each is read and decoded once. */
export function diskFiles(paths: readonly string[]): FileSource {
  const texts = new Map<string, string | undefined>();
  const read = (path: string): string | undefined => {
    if (!texts.has(path)) texts.set(path, readIfFile(path));
    return texts.get(path);
  };
  return { paths, read };
}

function readIfFile(path: string): string | undefined {
  let stats;
  try {
    stats = statSync(path);
  } catch {
    return undefined;
  }
  if (!stats.isFile()) return undefined;
  new SizeBudget().add(path, stats.size);
  return decodeText(readFileSync(path));
}

/** The files under a folder, in order, without dot files and `node_modules`. */
export function listFolder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => !isHidden(entry.name))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? listFolder(path) : [portablePath(path)];
    })
    .sort();
}
