// Imports and exports judged by text alone, so that they are known while a file is half written.
import { folderOf, joinPath, relativePath } from "../format/paths";

const EXPORTS =
  /^\s*export\s+(?!type\b|interface\b)(?:(?:const|let|var|class|(?:async\s+)?function)\s+)?(\{[^}]*\}|[^\s=:(<]+)/gm;
const IMPORTS = /^import\s[^"']*["']([^"'\n]+)["'];?[ \t]*\n?/gm;

/** The values that a script exports, `default` among them. */
export function exportedNames(script: string): string[] {
  return [...script.matchAll(EXPORTS)]
    .flatMap(([, list = ""]) => list.replace(/[{}]|\/\/.*/g, "").split(","))
    .map((item) => item.trim().split(/\s+/))
    .flatMap((words) => (words[0] === "" || words[0] === "type" ? [] : words.slice(-1)));
}

/** How the file `from` names the script `to` in an import. */
export function importSpecifier(from: string, to: string): string {
  const relative = relativePath(folderOf(from), to.replace(/\.ts$/, ""));
  return relative.startsWith("../") ? relative : `./${relative}`;
}

export const SCRIPT_EXTENSIONS = ["ts", "mts", "js", "mjs"];

/** The files that an import may mean, in order. Accents may be composed or not, as on macOS. */
export function importCandidates(base: string): string[] {
  const endings = SCRIPT_EXTENSIONS.flatMap((ending) => [ending, ending.toUpperCase()]);
  const paths = [
    base.replace(/\.(m?)js$/, ".$1ts"),
    base,
    ...endings.map((ending) => `${base}.${ending}`),
    ...endings.map((ending) => joinPath(base, `index.${ending}`)),
  ];
  return [...new Set(paths.flatMap((path) => [path, path.normalize(), path.normalize("NFD")]))];
}

/** The names that a script imports or declares, in any scope. */
export function boundNames(script: string): Set<string> {
  const imported = [...script.matchAll(IMPORTS)].flatMap(
    ([line]) => line.replace(/["'][^]*/, "").match(/[\w$]+/g) ?? [],
  );
  const declared = script.matchAll(/\b(?:const|let|var|function|class)\s+([\w$]+)/g);
  return new Set([...imported, ...[...declared].map(([, name = ""]) => name)]);
}

/** What to insert, and where, for a script to import `name` from `specifier`. */
export function importInsertion(
  script: string,
  name: string,
  specifier: string,
): { offset: number; text: string } {
  const imports = [...script.matchAll(IMPORTS)];
  for (const { 0: line, 1: source, index } of imports) {
    const list = /^(import\s+(?!type\b)[^{]*\{[^}]*?[\w$])[\s,]*\}/.exec(line)?.[1];
    if (source === specifier && list) return { offset: index + list.length, text: `, ${name}` };
  }
  const last = imports.at(-1);
  const line = `import { ${name} } from ${JSON.stringify(specifier)};\n`;
  if (!last) return { offset: 0, text: `${line}\n` };
  return { offset: last.index + last[0].length, text: last[0].endsWith("\n") ? line : `\n${line}` };
}
