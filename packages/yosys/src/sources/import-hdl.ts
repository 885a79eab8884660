import { DesignError, checkNetlist, type Netlist } from "@lateen/netlist";
import { bystanderWarnings, chooseTop, errorsHiding, rootModules } from "@lateen/verilog";
import type { Imported } from "../import/import";
import type { RunListeners } from "../run/runner";
import type { HdlRequest, HdlSources } from "./request";
import { SourceSet } from "./source-set";

/** The latest sources, so that editing anything else costs no build. */
let latest: SourceSet | undefined;

function sourceSetFor({ sources, fallbacks, files, options }: HdlSources): SourceSet {
  const given = { sources, fallbacks, files, options };
  if (!latest?.isFor(given)) latest = new SourceSet(given);
  return latest;
}

/**
 * Reads Verilog, RTLIL, BLIF or Yosys JSON into a netlist, or links such modules into one. Only the
 * last three load Yosys. Throws a `DesignError` for a fault in the sources.
 */
export async function importHdl(
  request: HdlRequest,
  listeners: RunListeners = {},
): Promise<Imported> {
  const sources = sourceSetFor(request);
  if (request.linkInto) return link(request.linkInto, sources, listeners);
  const { modules, library } = sources;
  const hidden =
    modules.length === 0 ||
    (request.top !== undefined && !modules.some(({ name }) => name === request.top))
      ? errorsHiding(library, request.top)
      : [];
  if (hidden.length > 0) throw new DesignError(hidden);
  const { top, warnings } = chooseTop(modules, request);
  await sources.prepare([top], listeners);
  const built = sources.build({
    top,
    asChild: false,
    parameters: request.options?.parameters,
  }) as Imported;
  return {
    netlist: built.netlist,
    warnings: [...warnings, ...built.warnings, ...bystanderWarnings(library)],
  };
}

async function link(
  netlist: Netlist,
  sources: SourceSet,
  listeners: RunListeners,
): Promise<Imported> {
  const wanted = netlist.cells.flatMap((cell) => (cell.kind === "instance" ? cell.module : []));
  const hidden = wanted.flatMap((name) =>
    sources.modules.some((module) => module.name === name)
      ? []
      : errorsHiding(sources.library, name),
  );
  if (hidden.length > 0) throw new DesignError(hidden);
  await sources.prepare(wanted, listeners);
  const linked = sources.link(netlist);
  // A loop may close through both languages. Each side has given its own warnings already.
  const loops = checkNetlist(linked.netlist).filter(({ severity }) => severity === "error");
  if (loops.length > 0) throw new DesignError(loops);
  return { ...linked, warnings: [...linked.warnings, ...bystanderWarnings(sources.library)] };
}

export interface ModuleSummary {
  readonly name: string;
  readonly file: string;
  /** No other hardware instantiates it. */
  readonly isRoot: boolean;
  /** The parameters that can be set, each with the text of its default. */
  readonly parameters: readonly { readonly name: string; readonly initial: string }[];
}

/** The modules that can be the top, likeliest first. Quick, as it builds nothing. */
export function listModules(sources: HdlSources): ModuleSummary[] {
  const { modules } = sourceSetFor(sources);
  const roots = new Set(rootModules(modules));
  const inner = modules.filter(
    (module) => !module.benchConstruct && !roots.has(module) && !module.src.file.startsWith("("),
  );
  return [...roots, ...inner].map((module) => ({
    name: module.name,
    file: module.src.file,
    isRoot: roots.has(module),
    parameters: module.parameters(),
  }));
}
