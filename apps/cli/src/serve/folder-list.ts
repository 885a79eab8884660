import { lstatSync, readdirSync, type BigIntStats } from "node:fs";
import { join } from "node:path";
import {
  LIMITS,
  formatBytes,
  isHidden,
  isManifest,
  reasonToSkip,
  type SkippedFile,
} from "@lateen/project";
import { extensionOf } from "@lateen/text";
import { IgnoreRules } from "./git-ignore";

export interface ListedFile {
  readonly path: string;
  readonly stats: BigIntStats;
}

export interface Listing {
  readonly files: ListedFile[];
  readonly folders: string[];
  readonly skipped: SkippedFile[];
  /** What Git ignores, without what lies inside it. */
  readonly ignored: Set<string>;
}

/** An entry may vanish or be locked between being listed and being read. */
export function attempt(path: string, skipped: SkippedFile[], action: () => string | void): void {
  try {
    const reason = action();
    if (reason) skipped.push({ path, reason });
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined || path === "") throw error;
    if (code !== "ENOENT") skipped.push({ path, reason: `it cannot be read (${code})` });
  }
}

/**
 * What a project may hold of a folder: not what Git ignores, unless it is `wanted`. It follows no
 * symbolic link, which is what confines it to the folder.
 */
export function listProjectFolder(root: string, wanted: ReadonlySet<string>): Listing {
  const listing: Listing = { files: [], folders: [], skipped: [], ignored: new Set() };
  const pending = [{ folder: "", outer: IgnoreRules.around(root), ignored: false }];

  for (const { folder, outer, ignored: inIgnored } of pending) {
    const visit = (path: string, isFolder: boolean, rules: IgnoreRules): string | void => {
      const ignored = !isManifest(path) && (inIgnored || rules.ignores(join(root, path), isFolder));
      if (ignored && !wanted.has(path)) return void listing.ignored.add(path);
      const stats = lstatSync(join(root, path), { bigint: true });
      if (stats.isSymbolicLink()) return "it is a symbolic link";
      const reason = reasonToSkip(path, Number(stats.size));
      if (reason) return reason;
      if (stats.isFile()) return void listing.files.push({ path, stats });
      if (!stats.isDirectory() || isManifest(path)) return "it is not an ordinary file";
      listing.folders.push(path);
      pending.push({ folder: path, outer: rules, ignored });
    };
    attempt(folder, listing.skipped, () => {
      const entries = readdirSync(join(root, folder), { withFileTypes: true });
      const hasRules = entries.some(({ name }) => name === ".gitignore");
      const rules = hasRules ? outer.inside(join(root, folder)) : outer;
      for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
        const path = folder ? `${folder}/${entry.name}` : entry.name;
        if (isHidden(entry.name)) continue;
        attempt(path, listing.skipped, () => visit(path, entry.isDirectory(), rules));
      }
    });
  }
  return listing;
}

const TOO_MUCH =
  `a project holds at most ${LIMITS.files.toLocaleString("en")} files and ` +
  `${formatBytes(LIMITS.projectBytes)}; name what it does not need in .gitignore`;

const sizeOf = (files: readonly ListedFile[]): number =>
  files.reduce((sum, { stats }) => sum + Number(stats.size), 0);

/** Files that a build makes by the thousand are alike in their outermost folder and ending. */
function kindOf(path: string): string {
  const ending = extensionOf(path);
  return `${path.slice(0, path.indexOf("/") + 1)}*${ending && `.${ending}`}`;
}

/** Past the limits, leaves out the kinds of file that take most room, but none that `stays`. */
export function withinLimits(
  files: readonly ListedFile[],
  stays: (path: string) => boolean,
): { files: ListedFile[]; skipped: SkippedFile[] } {
  const kinds = new Map<string, ListedFile[]>();
  for (const file of files.filter(({ path }) => !stays(path))) {
    const alike = kinds.get(kindOf(file.path)) ?? [];
    kinds.set(kindOf(file.path), alike);
    alike.push(file);
  }
  const share = (alike: readonly ListedFile[]): number =>
    Math.max(alike.length / LIMITS.files, sizeOf(alike) / LIMITS.projectBytes);

  const kept = files.filter(({ path }) => stays(path));
  const skipped: SkippedFile[] = [];
  let size = sizeOf(kept);
  for (const [kind, alike] of [...kinds].sort(([, a], [, b]) => share(a) - share(b))) {
    if (kept.length + alike.length > LIMITS.files || size + sizeOf(alike) > LIMITS.projectBytes) {
      skipped.push({ path: kind, reason: TOO_MUCH, count: alike.length });
    } else {
      kept.push(...alike);
      size += sizeOf(alike);
    }
  }
  return { files: kept, skipped };
}
