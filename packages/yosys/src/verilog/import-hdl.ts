import {
  DesignError,
  checkNetlist,
  linkInstances,
  type Diagnostic,
  type InstanceCell,
  type Netlist,
} from "@lateen/netlist";
import { importYosysJson, isBlackBox, type Imported } from "../import/import";
import type { RunListeners } from "../run/runner";
import { elaborateModules, type Specialisation } from "./elaborate";
import { typedLiteral, valueLiteral } from "./literals";
import { outlineSources, type Outline } from "./outline";
import { declaredParameters } from "./parameters";
import type { HdlRequest, HdlSources } from "./request";
import { chooseTop, rootModules } from "./top";

/** What has been worked out for the latest sources, so that editing anything else costs no run. */
interface Memo {
  readonly key: string;
  readonly outline: Outline;
  readonly modules: Map<string, Imported>;
}

let memo: Memo | undefined;

function memoFor({ sources, files, options }: HdlSources): Memo {
  const key = JSON.stringify([sources, files, options?.defines, options?.includeDirs]);
  if (memo?.key !== key) {
    memo = { key, outline: outlineSources({ sources, files, options }), modules: new Map() };
  }
  return memo;
}

/** Enough for every design of a test suite, while a parameter sweep cannot fill the memory. */
const MOST_REMEMBERED = 64;

async function importModules(
  { outline, modules }: Memo,
  wanted: readonly Specialisation[],
  asChild: boolean,
  listeners: RunListeners,
): Promise<(Imported | undefined)[]> {
  const keyOf = (one: Specialisation): string => JSON.stringify([asChild, one]);
  if (modules.size > MOST_REMEMBERED) modules.clear();
  const known = new Map(modules);
  const missing = new Map(
    wanted.filter((one) => !known.has(keyOf(one))).map((one) => [keyOf(one), one]),
  );
  if (missing.size > 0) {
    const { design, tops, warnings } = await elaborateModules(
      outline,
      [...missing.values()],
      listeners,
    );
    for (const [index, key] of [...missing.keys()].entries()) {
      const top = tops[index] ?? "";
      if (asChild && isBlackBox(design.modules[top] ?? {})) continue;
      const imported = importYosysJson(design, { top, asChild, formal: outline.formal });
      const checked = checkImported(imported.netlist);
      const result = { ...imported, warnings: [...warnings, ...imported.warnings, ...checked] };
      for (const store of [known, modules]) store.set(key, result);
    }
  }
  return wanted.map((one) => known.get(keyOf(one)));
}

/** The checks that the language has, with their advice put in Verilog's terms. */
function checkImported(netlist: Netlist): Diagnostic[] {
  const problems = checkNetlist(netlist, "verilog");
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new DesignError(errors);
  return problems;
}

/**
 * Reads Verilog, RTLIL, BLIF or Yosys JSON into a netlist, or links such modules into one. Throws a
 * `DesignError` for a fault in the sources.
 */
export async function importHdl(
  request: HdlRequest,
  listeners: RunListeners = {},
): Promise<Imported> {
  const current = memoFor(request);
  if (request.linkInto) return link(request.linkInto, current, listeners);
  const { top, warnings } = chooseTop(current.outline, request);
  const parameters = Object.entries(request.options?.parameters ?? {}).map(
    ([name, typed]) => [name, typedLiteral(typed)] as const,
  );
  const [imported] = await importModules(current, [{ module: top, parameters }], false, listeners);
  if (!imported) throw new Error(`${top} was not imported`);
  return { netlist: imported.netlist, warnings: [...warnings, ...imported.warnings] };
}

async function link(netlist: Netlist, current: Memo, listeners: RunListeners): Promise<Imported> {
  const instances = netlist.cells.filter(
    (cell): cell is InstanceCell =>
      cell.kind === "instance" && current.outline.modules.has(cell.module),
  );
  const wanted = instances.map(({ module, parameters }) => ({
    module,
    parameters: Object.entries(parameters).map(([name, v]) => [name, valueLiteral(v)] as const),
  }));
  const imported = await importModules(current, wanted, true, listeners).catch((error: unknown) => {
    throw blameInstance(error, instances);
  });
  const modules = new Map(instances.map((cell, index) => [cell, imported[index]?.netlist]));
  const warnings = imported.flatMap((module) => module?.warnings ?? []);
  const linked = linkInstances(netlist, (cell) => modules.get(cell));
  // A loop may close through both languages. Each side has given its own warnings already.
  const loops = checkNetlist(linked).filter(({ severity }) => severity === "error");
  if (loops.length > 0) throw new DesignError(loops);
  return {
    netlist: linked,
    warnings: [...new Map(warnings.map((warning) => [JSON.stringify(warning), warning])).values()],
  };
}

/** An unknown parameter is the fault of the instance that sets it. */
function blameInstance(error: unknown, instances: readonly InstanceCell[]): unknown {
  if (!(error instanceof DesignError)) return error;
  const diagnostics = error.diagnostics.map((problem) => {
    const name = problem.code === "no-parameter" ? problem.args?.name : undefined;
    const setter = instances.find(({ parameters }) => name !== undefined && name in parameters);
    if (!setter) return problem;
    return { ...problem, message: `${setter.module} has no parameter ${name}`, src: setter.src };
  });
  return new DesignError(diagnostics);
}

export interface ModuleSummary {
  readonly name: string;
  readonly file: string;
  /** No other hardware instantiates it. */
  readonly isRoot: boolean;
  /** The parameters that can be set, each with the text of its default. */
  readonly parameters: readonly { readonly name: string; readonly initial: string }[];
}

/** The modules that can be the top, likeliest first. Quick, as it needs no Yosys. */
export function listModules(sources: HdlSources): ModuleSummary[] {
  const { outline } = memoFor(sources);
  const roots = rootModules(outline);
  const inner = [...outline.modules.values()].filter(
    (m) => !m.benchConstruct && !roots.includes(m),
  );
  return [...roots, ...inner].map((module) => ({
    name: module.name,
    file: module.src.file,
    isRoot: roots.includes(module),
    parameters: declaredParameters(module.tokens),
  }));
}
