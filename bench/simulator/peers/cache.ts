import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const CACHE = join(import.meta.dirname, "../../../.cache/bench");

export interface Build {
  readonly folder: string;
  /** How long the build took when it was made. */
  readonly seconds: number;
}

export function clearCache(): void {
  rmSync(CACHE, { recursive: true, force: true });
}

/** Runs `build` in a folder that holds `files`, unless it has been run on the same files before. */
export function cachedBuild(
  kind: string,
  files: Readonly<Record<string, string>>,
  build: (folder: string) => void,
): Build {
  const hash = createHash("sha256").update(JSON.stringify(files)).digest("hex").slice(0, 16);
  const folder = join(CACHE, `${kind}-${hash}`);
  const stamp = join(folder, "build-seconds");
  if (!existsSync(stamp)) {
    mkdirSync(folder, { recursive: true });
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const start = performance.now();
    build(folder);
    writeFileSync(stamp, String((performance.now() - start) / 1000));
  }
  return { folder, seconds: Number(readFileSync(stamp, "utf8")) };
}
