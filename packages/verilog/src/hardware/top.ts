import { DesignError, inSituation, type Diagnostic } from "@lateen/netlist";
import { problem } from "../problems";
import type { ModuleOutline } from "./outline";

function sizeUnder(byName: ReadonlyMap<string, ModuleOutline>, top: string): number {
  const reached = new Set([top]);
  let size = 0;
  for (const name of reached) {
    size += (byName.get(name)?.size ?? 0) + 1;
    for (const other of byName.get(name)?.mentions ?? []) reached.add(other);
  }
  return size;
}

const usedBy = (users: readonly ModuleOutline[]): Set<string> =>
  new Set(users.flatMap(({ name, mentions }) => [...mentions].filter((other) => other !== name)));

/** The modules that could be the top, likeliest first: those that no hardware instantiates. */
export function rootModules(all: readonly ModuleOutline[], file?: string): ModuleOutline[] {
  const hardware = all.filter(
    ({ benchConstruct, isPart, name }) => !benchConstruct && !isPart && !name.startsWith("$"),
  );
  const inFile = hardware.filter(({ src }) => src.file === file);
  const candidates = inFile.length > 0 ? inFile : hardware;
  const used = usedBy(
    inFile.length > 0
      ? inFile
      : all.filter(
          ({ benchConstruct, isPart, hasPorts }) => !benchConstruct && (!isPart || !hasPorts),
        ),
  );
  const tested = usedBy(all.filter(({ benchConstruct }) => benchConstruct));
  const byName = new Map(all.map((module) => [module.name, module]));
  return candidates
    .filter(({ name }) => !used.has(name))
    .map((module) => {
      // Tiny Tapeout requires this prefix of a top.
      const signs = [
        module.markedTop,
        module.name.startsWith("tt_um_"),
        tested.has(module.name),
        module.hasPorts || module.mentions.size > 0,
      ];
      return {
        module,
        likelihood: signs.reduce((sum, sign) => 2 * sum + Number(sign), 0),
        size: sizeUnder(byName, module.name),
      };
    })
    .sort((a, b) => b.likelihood - a.likelihood || b.size - a.size)
    .map(({ module }) => module);
}

function listed(modules: readonly ModuleOutline[]): string {
  const names = modules.map((module) => module.name);
  return names.length > 8 ? `${names.slice(0, 8).join(", ")} and more` : names.join(", ");
}

export interface TopWanted {
  readonly top?: string | undefined;
  /** With no `top`, the file in which to look for it. */
  readonly topFile?: string | undefined;
  readonly sources: readonly string[];
}

const MOST_BENCHES_NAMED = 5;

/** The top module's name, with a warning if another could have been meant. */
export function chooseTop(
  all: readonly ModuleOutline[],
  { top, topFile, sources }: TopWanted,
): { top: string; warnings: Diagnostic[] } {
  if (top !== undefined) {
    if (all.some(({ name }) => name === top)) return { top, warnings: [] };
    throw new DesignError([problem("no-top", { name: top, modules: listed(all) })]);
  }
  const [best, ...others] = rootModules(all, topFile);
  const benches = all.flatMap(({ benchConstruct, ...module }) =>
    benchConstruct && !module.isPart ? { ...module, benchConstruct } : [],
  );
  if (!best) {
    const only = all.find(
      ({ isPart, benchConstruct }) => isPart && !benchConstruct && benches.length === 0,
    );
    if (only) return { top: only.name, warnings: [] };
    if (benches.length > 0)
      throw new DesignError(
        benches.slice(0, MOST_BENCHES_NAMED).map((bench) => bench.benchConstruct),
      );
    const src = sources[0] === undefined ? undefined : { file: sources[0], line: 1, column: 1 };
    throw new DesignError([
      { ...problem("no-modules", { count: all.length }, { src }), code: "no-top" },
    ]);
  }
  // A bench with no ports runs by itself, so there is nothing to say of it.
  const doubtful = benches.filter(
    ({ hasPorts, benchConstruct }) => hasPorts || benchConstruct.code !== "test-bench",
  );
  const warnings = doubtful
    .slice(0, MOST_BENCHES_NAMED)
    .map(({ name, benchConstruct }) =>
      inSituation(`${name} is left out:`, { ...benchConstruct, severity: "warning" }),
    );
  if (others.length > 0 && !best.markedTop)
    warnings.push(
      problem("top-guessed", { name: best.name, others: listed(others) }, { src: best.src }),
    );
  return { top: best.name, warnings };
}
