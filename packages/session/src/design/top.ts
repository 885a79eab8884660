import { baseName, exportedNames, type TopChoice } from "@lateen/project";
import { isHdlSource, isPassFile, isScript, isTestFile, type FileSource } from "../loader/files";

const USUAL_NAMES = /^(top|main|index|design)\./i;
const VERILOG_NOISE = /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"/g;

/**
 * The file that holds the top design, judged by text alone: the chosen one; or else the likeliest
 * script with the wanted export; or else the Verilog file with the wanted, or an unused, module.
 */
export function findTopFile(
  files: FileSource,
  { file, name, passes }: TopChoice,
): string | undefined {
  if (file !== undefined) return file;
  const rank = (path: string): number =>
    2 * path.split("/").length + (USUAL_NAMES.test(baseName(path)) ? 0 : 1);
  const scripts = files.paths
    .filter((path) => isScript(path) && !isTestFile(path) && !/\.config\.\w+$/.test(path))
    .filter((path) => !isPassFile(path, files) && !passes?.some((pass) => pass.file === path))
    .sort((a, b) => rank(a) - rank(b));
  const script = scripts.find((path) =>
    exportedNames(files.read(path) ?? "").includes(name ?? "default"),
  );
  if (script !== undefined) return script;

  const sources = files.paths.filter((path) => isHdlSource(path, files));
  if (sources.length <= 1) return sources[0] ?? scripts[0];
  const source =
    name === undefined
      ? findOutermostSource(files, sources)
      : sources.find((path) => modulesOf(files.read(path)).includes(name));
  return source ?? sources[0];
}

/** The first of `sources` with a Verilog module that no other file mentions, benches aside. */
export function findOutermostSource(
  files: FileSource,
  sources: readonly string[],
): string | undefined {
  const isBench = (path: string): boolean => /(^|[/_.-])(tb|test|testbench)[/_.-]/i.test(path);
  const mentions = new Map<string, number>();
  for (const path of files.paths) {
    if (isBench(path) || !(isScript(path) || isHdlSource(path, files))) continue;
    const text = files.read(path) ?? "";
    const code = isScript(path) ? text : text.replace(VERILOG_NOISE, " ");
    for (const word of new Set(code.match(/[\w$]+/g)))
      mentions.set(word, (mentions.get(word) ?? 0) + 1);
  }
  return sources.find((path) => {
    const modules = isBench(path) ? [] : modulesOf(files.read(path));
    return modules.length > 0 && modules.every((module) => mentions.get(module) === 1);
  });
}

function modulesOf(verilog = ""): string[] {
  const code = verilog.replace(VERILOG_NOISE, " ");
  return [...code.matchAll(/\bmodule\s+([\w$]+)/g)].map(([, name = ""]) => name);
}

/** The Verilog that may be a mapped netlist, by path: none unless the top is Verilog too. */
export function gateSources(files: FileSource, top: TopChoice): Record<string, string> {
  const isVerilog = (path: string): boolean => /\.s?v$/i.test(path);
  // Passes work on a netlist, so the design has to go through one.
  if (top.passes?.some(({ disabled }) => !disabled)) return {};
  const paths = isVerilog(findTopFile(files, top) ?? "") ? files.paths.filter(isVerilog) : [];
  return Object.fromEntries(paths.map((path) => [path, files.read(path) ?? ""]));
}
