import {
  DesignError,
  checkNetlist,
  detectDomains,
  linkInstances,
  type Attributes,
  type Diagnostic,
  type InstanceCell,
  type Netlist,
} from "@lateen/netlist";
import {
  buildHardware,
  outlineModules,
  problem,
  readSourcesAndCells,
  type Library,
  type ModuleOutline,
} from "@lateen/verilog";
import { importYosysJson, isBlackBox, type Imported } from "../import/import";
import type { JsonDesign } from "../import/json";
import type { RunListeners } from "../run/runner";
import { declarePrimitives, familyOfPrimitive } from "../synthesis/primitives";
import {
  asBlackBoxes,
  asJsonBlackBox,
  isNetlistFile,
  outlineNetlistFile,
  readNetlistFiles,
} from "./netlist-files";
import { isForProof, type HdlSources } from "./request";

/** A module with values for some of its parameters. */
export interface Wanted {
  readonly top: string;
  readonly asChild: boolean;
  readonly parameters?: Readonly<Record<string, string>> | undefined;
  readonly parameterValues?: Attributes | undefined;
}

const BLACK_BOXES = "(netlist files)";
/** Enough for every design of a test suite, while a parameter sweep cannot fill the memory. */
const MOST_REMEMBERED = 64;

/** One state of the sources, with the modules that have been built from it. */
export class SourceSet {
  library: Library;
  readonly modules: readonly ModuleOutline[];
  /** The modules of the files that Yosys reads. */
  private readonly foreign = new Map<string, ModuleOutline>();
  private readonly netlistFiles: Map<string, string>;
  private read: { design: JsonDesign; warnings: Diagnostic[] } | undefined;
  /** The declarations of what no Verilog source defines. */
  private blackBoxes = "";
  private readonly primitives = new Set<string>();
  private readonly built = new Map<string, Imported | undefined>();

  constructor(private readonly given: HdlSources) {
    this.netlistFiles = new Map(
      given.sources.filter(isNetlistFile).map((path) => [path, given.files[path] ?? ""]),
    );
    this.library = this.readVerilog();
    for (const [path, text] of this.netlistFiles) {
      for (const module of outlineNetlistFile(path, text)) {
        if (!this.library.modules.has(module.name) && !this.foreign.has(module.name))
          this.foreign.set(module.name, module);
      }
    }
    this.modules = [...outlineModules(this.library), ...this.foreign.values()];
  }

  isFor(other: HdlSources): boolean {
    const settings = ({ sources, fallbacks, options, files }: HdlSources): string =>
      JSON.stringify([
        sources,
        fallbacks,
        options?.defines,
        options?.includeDirs,
        Object.keys(files),
      ]);
    return (
      settings(other) === settings(this.given) &&
      Object.entries(other.files).every(([path, text]) => this.given.files[path] === text)
    );
  }

  private readVerilog(blackBoxes?: string): Library {
    const { sources, files, fallbacks = [], options } = this.given;
    const added = blackBoxes === undefined ? [] : [BLACK_BOXES];
    return readSourcesAndCells({
      ...options,
      sources: [...sources.filter((path) => !isNetlistFile(path)), ...added],
      fallbacks: [...fallbacks, ...added],
      files: blackBoxes === undefined ? files : { ...files, [BLACK_BOXES]: blackBoxes },
      synthesis: true,
    });
  }

  /** Yosys runs only if the module is, or may hold, one of a file that needs it, or an FPGA primitive. */
  async prepare(names: readonly string[], listeners: RunListeners): Promise<void> {
    const reached = new Set(names);
    const mentions = new Map(this.modules.map((module) => [module.name, module.mentions]));
    for (const name of reached) for (const other of mentions.get(name) ?? []) reached.add(other);
    const before = this.blackBoxes;
    if (!this.read && [...reached].some((name) => this.foreign.has(name))) {
      this.read = await readNetlistFiles(this.netlistFiles, listeners);
      this.blackBoxes += asBlackBoxes(this.read.design, [...this.foreign.keys()]);
    }
    const primitives = [...reached].filter(
      (name) => familyOfPrimitive(name) && !mentions.has(name) && !this.primitives.has(name),
    );
    if (primitives.length > 0) this.blackBoxes += await declarePrimitives(primitives, listeners);
    for (const name of primitives) this.primitives.add(name);
    if (this.blackBoxes !== before) this.library = this.readVerilog(this.blackBoxes);
  }

  /** Nothing for a child that is a black box. */
  build(wanted: Wanted): Imported | undefined {
    const key = JSON.stringify(wanted, (_, part: unknown) =>
      typeof part === "bigint" ? { bigint: `${part}` } : part,
    );
    if (this.built.size > MOST_REMEMBERED) this.built.clear();
    if (!this.built.has(key)) this.built.set(key, this.buildAnew(wanted));
    return this.built.get(key);
  }

  private buildAnew(wanted: Wanted): Imported | undefined {
    const forProof = isForProof(this.given.options);
    const isForeign = this.foreign.has(wanted.top);
    const own = isForeign
      ? this.importForeign(wanted, forProof)
      : buildHardware(this.library, { ...wanted, forProof });
    if (!own) return undefined;
    const { netlist, warnings } = this.read
      ? this.link(own.netlist, ({ module }) => this.foreign.has(module) !== isForeign)
      : { ...own, warnings: [] };
    const redone =
      netlist === own.netlist || wanted.asChild
        ? netlist
        : { ...netlist, domains: detectDomains(netlist) };
    return { netlist: redone, warnings: [...own.warnings, ...warnings, ...checked(redone)] };
  }

  private importForeign({ top, asChild }: Wanted, formal: boolean): Imported | undefined {
    const { design, warnings } = this.read ?? { design: { modules: {} }, warnings: [] };
    if (asChild && isBlackBox(design.modules[top] ?? {})) return undefined;
    const modules = { ...design.modules };
    const mentioned = new Set([...this.foreign.values()].flatMap(({ mentions }) => [...mentions]));
    for (const name of mentioned) {
      const inVerilog =
        this.library.modules.has(name) && !this.foreign.has(name)
          ? buildHardware(this.library, { top: name })
          : undefined;
      if (inVerilog) modules[name] = asJsonBlackBox(inVerilog.netlist);
    }
    const imported = importYosysJson({ modules }, { top, asChild, formal });
    const missing = imported.netlist.cells.find(
      (cell) => cell.kind === "instance" && !Object.hasOwn(modules, cell.module),
    );
    if (missing?.kind === "instance")
      throw new DesignError([
        problem(
          "missing-module",
          { name: missing.module, similar: "" },
          { src: missing.src ?? this.foreign.get(top)?.src },
        ),
      ]);
    return { ...imported, warnings: [...warnings, ...imported.warnings] };
  }

  /** Replaces a netlist's instances of the sources' modules, or of those among them that `picks`. */
  link(netlist: Netlist, picks: (cell: InstanceCell) => boolean = () => true): Imported {
    const known = new Set(this.modules.map(({ name }) => name));
    const own = new Set(
      netlist.cells.filter(
        (cell) => cell.kind === "instance" && known.has(cell.module) && picks(cell),
      ),
    );
    const warnings = new Set<Diagnostic>();
    if (own.size === 0) return { netlist, warnings: [] };
    const linked = linkInstances(netlist, (cell) => {
      const child = own.has(cell)
        ? blaming(cell, () =>
            this.build({ top: cell.module, asChild: true, parameterValues: cell.parameters }),
          )
        : undefined;
      for (const warning of child?.warnings ?? []) warnings.add(warning);
      return child?.netlist;
    });
    return {
      netlist: linked,
      warnings: [
        ...new Map([...warnings].map((warning) => [JSON.stringify(warning), warning])).values(),
      ],
    };
  }
}

/** A fault with no place, such as an unknown parameter, is that of the instance. */
function blaming<T>({ src }: InstanceCell, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof DesignError
      ? new DesignError(error.diagnostics.map((one) => ({ ...one, src: one.src ?? src })))
      : error;
  }
}

/** The warnings of the checks that every netlist gets. Throws their errors. */
export function checked(netlist: Netlist): Diagnostic[] {
  const problems = checkNetlist(netlist, "verilog");
  const errors = problems.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new DesignError(errors);
  return problems;
}
