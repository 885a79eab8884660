import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const CACHE = join(import.meta.dirname, "../../../.cache/bench");

export type Files = Readonly<Record<string, string>>;
type Build = (folder: string) => void;

export function clearCache(): void {
  rmSync(CACHE, { recursive: true, force: true });
}

/** A folder in which `build` has been run on `files`, now or in an earlier run. */
export function cachedBuild(kind: string, files: Files, build: Build): string {
  const hash = createHash("sha256").update(JSON.stringify(files)).digest("hex").slice(0, 16);
  const folder = join(CACHE, `${kind}-${hash}`);
  const stamp = join(folder, "built");
  if (!existsSync(stamp)) {
    fill(folder, files);
    build(folder);
    writeFileSync(stamp, "");
  }
  return folder;
}

/** The seconds that `build` takes on `files`. */
export function timedBuild(files: Files, build: Build): number {
  const folder = mkdtempSync(join(tmpdir(), "lateen-bench-"));
  try {
    fill(folder, files);
    const start = performance.now();
    build(folder);
    return (performance.now() - start) / 1000;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function fill(folder: string, files: Files): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}
