import {
  runGateFlow,
  type CellRequest,
  type Draw,
  type GateListeners,
  type GateRequest,
} from "@lateen/flow";
import { gatesToCompare } from "@lateen/formal";
import {
  drawableNetlist,
  illustrativeLibrary,
  mergeLibraries,
  readGateVerilog,
  readLibertyFile,
  readTextFile,
  writeGateVerilog,
  type GateNetlist,
  type Library,
  type ModuleUsage,
} from "@lateen/gates";
import { designError, type Diagnostic, type Netlist } from "@lateen/netlist";
import { clockPorts, type TimingGoal, type Wiring } from "@lateen/timing";
import { gateSubstitute, type DeviceFit, type SynthesisTarget } from "@lateen/yosys";
import { serveWorker, type CallContext } from "../../rpc";
import { keepFetchesOffline } from "../offline/on-demand";
import { loadReporter } from "../yosys/load-progress";

/** A user's library. Where a request has none, the illustrative one is meant. */
export interface LibraryFile {
  readonly id: string;
  readonly file: File;
  /** Further files, whose cells add to those of `file`. */
  readonly more?: readonly File[] | undefined;
}

export interface Mapping {
  /** What it is mapped to. */
  readonly title: string;
  readonly gates: GateNetlist;
  readonly drawing: Netlist;
  readonly modules: readonly ModuleUsage[];
  readonly devices: readonly DeviceFit[];
  readonly warnings: readonly Diagnostic[];
  readonly clockPorts: readonly string[];
  readonly timeUnit: number;
  readonly verilog: Blob;
  readonly json: Blob | undefined;
}

interface MapRequest {
  readonly design: Netlist;
  readonly target: SynthesisTarget;
  readonly library: LibraryFile | undefined;
  readonly goal: TimingGoal;
  readonly flatten: boolean;
}

/** Everything that a timer is built from, since this worker may be new. `id` stands for all of it. */
export interface Subject {
  readonly id: number;
  readonly gates: GateNetlist;
  readonly library: LibraryFile | undefined;
  readonly goal: TimingGoal;
  /** As they are, or as a SPEF file. */
  readonly wiring: Wiring | File | undefined;
}

const PATH_COUNT = 50;

/** Keeps the last value, for as long as the key stays the same. */
function remembering<T>(): (key: unknown, make: () => T) => T {
  let last: { key: unknown; value: T } | undefined;
  return (key, make) => (last = last && last.key === key ? last : { key, value: make() }).value;
}

const lastLibrary = remembering<Promise<Library>>();
const lastSubject = remembering<Promise<CellRequest>>();
const lastSubstitute = remembering<ReturnType<typeof gateSubstitute>>();

async function open(library: LibraryFile | undefined): Promise<Library> {
  if (!library) return illustrativeLibrary();
  const { id, file, more = [] } = library;
  const read = async (one: File): Promise<Library> => readLibertyFile(await bytesOf(one), one.name);
  return lastLibrary(id, async () => mergeLibraries(await Promise.all([file, ...more].map(read))));
}

async function bytesOf(file: File): Promise<Uint8Array> {
  return new Uint8Array(await file.arrayBuffer());
}

async function readNetlist(file: File, library: Library): Promise<GateNetlist> {
  const text = readTextFile(await bytesOf(file), file.name, "Verilog");
  const gates = readGateVerilog({ [file.name]: text }, library);
  if (gates) return gates;
  throw designError({
    code: "not-a-netlist",
    message: `${file.name} is not a netlist of the cells of ${library.name}`,
    fix: "Choose the library that it was mapped to in the Synthesis panel.",
  });
}

/** Every call brings a copy of its subject. The flow knows its earlier work by the first one. */
function requestFor({ id, gates, library, goal, wiring }: Subject): Promise<CellRequest> {
  return lastSubject(id, async () => ({
    target: "liberty",
    design: gates,
    library: await open(library),
    goal,
    wiring:
      wiring instanceof File
        ? { file: wiring.name, text: readTextFile(await bytesOf(wiring), wiring.name, "SPEF") }
        : wiring,
  }));
}

function listeners(context: CallContext): GateListeners {
  return {
    onLoad: loadReporter(context),
    onStage: (message, fraction) => context.progress({ message, fraction }),
    onSamples: (fraction) => context.progress({ fraction }),
  };
}

async function mappingFor(request: GateRequest, context: CallContext): Promise<Mapping> {
  const { json, ...result } = await runGateFlow(request, listeners(context));
  const { gates, title } = result;
  const library = request.target === "liberty" ? request.library : undefined;
  return {
    ...result,
    drawing: drawableNetlist(gates, library),
    clockPorts: library ? clockPorts(gates, library) : [],
    timeUnit: library?.timeUnit ?? 1,
    verilog: new Blob([writeGateVerilog(gates, title)]),
    json: json === undefined ? undefined : new Blob([json]),
  };
}

const handlers = {
  async inspect(library: LibraryFile) {
    const { name, cells, repeatedCells } = await open(library);
    return { name, cells: cells.size, repeatsCells: Boolean(repeatedCells?.size) };
  },
  async adopt({ gates, library }: Pick<Subject, "gates" | "library">, context: CallContext) {
    return mappingFor(
      { target: "liberty", design: gates, library: await open(library), goal: {} },
      context,
    );
  },
  /** Gives nothing unless the Verilog is a netlist of the library's cells. */
  async read(
    request: {
      files: Record<string, string>;
      top: string | undefined;
      library: LibraryFile | undefined;
    },
    context: CallContext,
  ) {
    const library = await open(request.library);
    const gates = readGateVerilog(request.files, library, request.top);
    return gates && mappingFor({ target: "liberty", design: gates, library, goal: {} }, context);
  },
  async map(
    { design, target, goal, flatten, ...request }: MapRequest,
    context: CallContext,
  ): Promise<Mapping> {
    if (target !== "liberty") return mappingFor({ target, design, flatten }, context);
    return mappingFor(
      { target, design, flatten, goal, library: await open(request.library) },
      context,
    );
  },
  async time({ subject, sample }: { subject: Subject; sample: Draw | undefined }) {
    const time = { paths: PATH_COUNT, chip: sample };
    return (await runGateFlow({ ...(await requestFor(subject)), time })).timing;
  },
  async sample(
    { subject, ...draw }: Draw & { subject: Subject; total: number },
    context: CallContext,
  ) {
    const sample = { ...draw, paths: PATH_COUNT };
    return (await runGateFlow({ ...(await requestFor(subject)), sample }, listeners(context)))
      .statistics;
  },
  /** The gates as the second design of a comparison with `source`. */
  async asDesign(request: {
    source: Netlist;
    gates: GateNetlist | File;
    library: LibraryFile | undefined;
  }) {
    const { source, gates } = request;
    const library = await open(request.library);
    const read = gates instanceof File ? await readNetlist(gates, library) : gates;
    return gatesToCompare(source, read, library);
  },
  async substitute(
    { design, flatten, ...request }: Omit<MapRequest, "target" | "goal">,
    context: CallContext,
  ) {
    const library = await open(request.library);
    return lastSubstitute(`${request.library?.id} ${flatten}`, () =>
      gateSubstitute(library, flatten),
    )(design, listeners(context));
  },
};

export type TimingCalls = typeof handlers;
keepFetchesOffline();
serveWorker(handlers);
