import { readFileSync, readdirSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { FormatError, formatBytes, isHidden, joinPath } from "@lateen/project";
import { fileSource, type FileSource } from "@lateen/session";

/** More than in a project, for gate-level netlists; half of the longest string. */
const MAX_FILE_BYTES = 256 << 20;

/** A path as the packages spell it, with `/` on every system. */
export function portablePath(path: string): string {
  return joinPath("", path.replaceAll(sep, "/"));
}

/** The files on disk, of which `paths` were named. Each is read and decoded once. */
export function diskFiles(paths: readonly string[]): FileSource {
  const contents = new Map<string, Uint8Array | undefined>();
  return fileSource(paths, (path) => {
    if (!contents.has(path)) contents.set(path, readIfFile(path));
    return contents.get(path);
  });
}

function readIfFile(path: string): Uint8Array | undefined {
  let stats;
  try {
    stats = statSync(path);
  } catch {
    return undefined;
  }
  if (!stats.isFile()) return undefined;
  if (stats.size > MAX_FILE_BYTES) {
    const sizes = `${formatBytes(stats.size)}; a file can be ${formatBytes(MAX_FILE_BYTES)}`;
    throw new FormatError("too-large", `${path} is ${sizes}.`);
  }
  return readFileSync(path);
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
