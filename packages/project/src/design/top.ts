import { baseName } from "../format/paths";
import { isScript, isTestFile, type FileSource } from "../loader/files";

const USUAL_NAMES = /^(top|main|index|design)\./i;

/** The scripts that may hold the top design, likeliest first. */
export function topCandidates(files: FileSource): string[] {
  const rank = (path: string): number =>
    2 * path.split("/").length + (USUAL_NAMES.test(baseName(path)) ? 0 : 1);
  return files.paths
    .filter((path) => isScript(path) && !isTestFile(path) && !/\.config\.\w+$/.test(path))
    .sort((a, b) => rank(a) - rank(b));
}

/** Whether a script's text seems to export a name. Running it is what settles the matter. */
export function seemsToExport(text: string, name: string): boolean {
  const statements = /^\s*export\s+(?:(?:const|let|var|function)\s+)?(\{[^}]*\}|[^\s=:(<]+)/gm;
  return [...text.matchAll(statements)].some(([, names]) =>
    names?.split(/[\s{},]+/).includes(name),
  );
}
