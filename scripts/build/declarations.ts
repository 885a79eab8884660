import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { ROOT, builtSpecifier, filesUnder, libraryEntries, runTsc } from "./workspace";

/** Writes the types of the library's entries beside its modules, in the layout of the source. */
export function buildDeclarations(outDir: string, ...flags: string[]): void {
  mkdirSync(outDir, { recursive: true });
  runTsc("--project", "api/tsconfig.json", "--outDir", resolve(outDir), ...flags);
  for (const path of filesUnder(outDir).filter((file) => file.endsWith(".d.ts"))) {
    const from = posix.relative(outDir, path);
    const text = readFileSync(path, "utf8").replace(/^(?!\s*\/?\*).*$/gm, (line) =>
      line.replace(
        /((?:from |import[ (]|module )")([^"]+)"/g,
        (whole, start: string, specifier: string) => {
          const target = sourceOf(specifier, from);
          return target ? `${start}${builtSpecifier(from, target)}"` : whole;
        },
      ),
    );
    writeFileSync(path, text);
  }
}

/** Users have no `@lateen` packages, and Node's resolution wants whole file names. */
function sourceOf(specifier: string, from: string): string | undefined {
  if (specifier.startsWith("@lateen/")) return `packages/${posix.basename(specifier)}/src/index.ts`;
  if (!specifier.startsWith(".")) return libraryEntries().get(specifier);
  const base = posix.join(posix.dirname(from), specifier);
  return [`${base}.ts`, `${base}/index.ts`, base].find((path) => existsSync(join(ROOT, path)));
}
