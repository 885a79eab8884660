import { execFileSync, execSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** The files under a folder, in order and with `/`, leaving out installed packages. */
export function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== "node_modules")
    .flatMap((entry) => {
      const path = posix.join(folder, entry.name);
      return entry.isDirectory() ? filesUnder(path) : [path];
    })
    .sort();
}

/** What users import, and its source: `lateen` is `api/index.ts`, `lateen/sim` is `api/sim.ts`. */
export function libraryEntries(): Map<string, string> {
  const names = readdirSync(join(ROOT, "api")).filter((name) => name.endsWith(".ts"));
  return new Map(
    names
      .sort()
      .map((name) => [`lateen/${name.slice(0, -3)}`.replace("/index", ""), `api/${name}`]),
  );
}

/** Output goes to standard error, since `npm pack` prints its own result on standard output. */
export function runNpm(...words: string[]): void {
  execSync(`npm --silent ${words.join(" ")}`, { cwd: ROOT, stdio: ["ignore", 2, 2] });
}

export function runTsc(...args: string[]): void {
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, ...args], { cwd: ROOT, stdio: ["ignore", 2, 2] });
}

/** How the built file `from` names the built form of the source `to`. Both are from the root. */
export function builtSpecifier(from: string, to: string): string {
  const path = posix.relative(posix.dirname(from), to).replace(/\.(ts|json)$/, ".js");
  return path.startsWith("../") ? path : `./${path}`;
}
