import { DesignError, designError, inSituation, type Diagnostic } from "@lateen/netlist";
import type { ModuleOutline, Outline } from "./outline";
import type { HdlRequest } from "./request";

/** The named modules and all that they instantiate. */
export function modulesUnder(outline: Outline, names: readonly string[]): ModuleOutline[] {
  const reached = new Set(names);
  const modules: ModuleOutline[] = [];
  for (const name of reached) {
    const module = outline.modules.get(name);
    if (!module) continue;
    modules.push(module);
    for (const other of module.mentions) if (outline.modules.has(other)) reached.add(other);
  }
  return modules;
}

/** The modules that could be the top, likeliest first: those that no hardware instantiates. */
export function rootModules(outline: Outline, file?: string): ModuleOutline[] {
  const all = [...outline.modules.values()];
  const hardware = all.filter((module) => !module.benchConstruct && !module.name.startsWith("$"));
  const inFile = hardware.filter((module) => module.src.file === file);
  const candidates = inFile.length > 0 ? inFile : hardware;
  const usersAmong = (modules: readonly ModuleOutline[], { name }: ModuleOutline): boolean =>
    modules.some((other) => other.name !== name && other.mentions.has(name));
  const benches = all.filter((module) => module.benchConstruct);
  const users = inFile.length > 0 ? inFile : all.filter((module) => !module.benchConstruct);
  return candidates
    .filter((module) => !usersAmong(users, module))
    .map((module) => ({
      module,
      marked: Number(module.markedTop ?? false),
      tested: Number(usersAmong(benches, module)),
      size: modulesUnder(outline, [module.name]).reduce((n, m) => n + m.tokens.length + 1, 0),
    }))
    .sort((a, b) => b.marked - a.marked || b.tested - a.tested || b.size - a.size)
    .map(({ module }) => module);
}

function listed(modules: readonly ModuleOutline[]): string {
  const names = modules.map((module) => module.name);
  return names.length > 8 ? `${names.slice(0, 8).join(", ")} and more` : names.join(", ");
}

/** The top module's name, with a warning if another could have been meant. */
export function chooseTop(
  outline: Outline,
  { top, topFile }: HdlRequest,
): { top: string; warnings: Diagnostic[] } {
  const all = [...outline.modules.values()];
  if (top !== undefined && outline.modules.has(top)) return { top, warnings: [] };
  const [best, ...others] = rootModules(outline, topFile);
  if (top !== undefined) {
    const fix = all.length > 0 ? `The modules are ${listed(all)}.` : undefined;
    throw designError({ code: "no-top", message: `there is no module named ${top}`, fix });
  }
  const benches = all.flatMap(({ name, benchConstruct }) =>
    benchConstruct ? [{ name, benchConstruct }] : [],
  );
  if (!best) {
    if (benches.length > 0) throw new DesignError(benches.map((bench) => bench.benchConstruct));
    const file = outline.sources[1];
    throw designError({
      code: "no-top",
      message: all.length > 0 ? "every module is inside another" : "no module is defined here",
      src: file === undefined ? undefined : { file, line: 1, column: 1 },
    });
  }
  const warnings = benches.map(({ name, benchConstruct }): Diagnostic =>
    inSituation(`${name} is left out:`, { ...benchConstruct, severity: "warning" }),
  );
  if (others.length > 0 && !best.markedTop) {
    warnings.push({
      severity: "warning",
      code: "top-guessed",
      message: `${best.name} is taken as the top, rather than ${listed(others)}`,
      src: best.src,
      fix: "Choose the top in the Verilog panel, or with --top.",
    });
  }
  return { top: best.name, warnings };
}
