import { readFileSync, readdirSync, statSync } from "node:fs";
import { join, sep } from "node:path";
import { FormatError, formatBytes, isHidden, joinPath } from "@lateen/project";
import type { FileSource } from "@lateen/session";
import { decodeText } from "@lateen/text";

/** More than in a project, for gate-level netlists; half of the longest string. */
const MAX_FILE_BYTES = 256 << 20;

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
  if (stats.size > MAX_FILE_BYTES) {
    const sizes = `${formatBytes(stats.size)}; a file can be ${formatBytes(MAX_FILE_BYTES)}`;
    throw new FormatError("too-large", `${path} is ${sizes}.`);
  }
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
