import type { Diagnostic, Netlist } from "@lateen/hdl-core";
import {
  MonteCarlo,
  Timer,
  clockPorts,
  drawableNetlist,
  illustrativeLibrary,
  libraryTitle,
  moduleUsage,
  readGateVerilog,
  readLibertyFile,
  reportTiming,
  varyChip,
  writeGateVerilog,
} from "@lateen/timing";
import type { GateNetlist, Library, ModuleUsage, TimingGoal, Variation } from "@lateen/timing";
import {
  FPGA_FAMILIES,
  deviceFits,
  gateSubstitute,
  gatesAsDesign,
  synthesise,
} from "@lateen/yosys";
import type { DeviceFit, SynthesisListeners, SynthesisTarget } from "@lateen/yosys";
import { serveWorker, type CallContext } from "../../rpc";
import { keepFetchesOffline } from "../offline/on-demand";
import { loadReporter } from "../yosys/load-progress";

/** A user's library. Where a request has none, the illustrative one is meant. */
export interface LibraryFile {
  readonly id: string;
  readonly file: File;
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
}

export interface Draw {
  readonly variation: Variation;
  readonly seed: number;
}

const PATH_COUNT = 50;
const SAMPLES_A_REPORT = 100;

/** Keeps the last value, for as long as the key stays the same. */
function remembering<T>(): (key: unknown, make: () => T) => T {
  let last: { key: unknown; value: T } | undefined;
  return (key, make) => (last = last && last.key === key ? last : { key, value: make() }).value;
}

const lastLibrary = remembering<Promise<Library>>();
const lastTimer = remembering<Timer>();
const lastRun = remembering<MonteCarlo>();
const lastSubstitute = remembering<ReturnType<typeof gateSubstitute>>();

async function open(library: LibraryFile | undefined): Promise<Library> {
  if (!library) return illustrativeLibrary();
  const { id, file } = library;
  return lastLibrary(id, async () =>
    readLibertyFile(new Uint8Array(await file.arrayBuffer()), file.name),
  );
}

async function timerOf({ id, gates, library, goal }: Subject): Promise<Timer> {
  const cells = await open(library);
  return lastTimer(id, () => new Timer(gates, cells, goal));
}

function listeners(context: CallContext): SynthesisListeners {
  return {
    onLoad: loadReporter(context),
    onStage: (message, fraction) => context.progress({ message, fraction }),
  };
}

function describe(gates: GateNetlist, library: Library | undefined, title: string): Mapping {
  return {
    title,
    gates,
    drawing: drawableNetlist(gates, library),
    modules: moduleUsage(gates, library),
    devices: [],
    warnings: [],
    clockPorts: library ? clockPorts(gates, library) : [],
    timeUnit: library?.timeUnit ?? 1,
    verilog: new Blob([writeGateVerilog(gates, title)]),
    json: undefined,
  };
}

const handlers = {
  async inspect(library: LibraryFile) {
    const { name, cells } = await open(library);
    return { name, cells: cells.size };
  },
  /** Gives nothing unless the Verilog is a netlist of the library's cells. */
  async read(request: {
    files: Record<string, string>;
    top: string | undefined;
    library: LibraryFile | undefined;
  }) {
    const library = await open(request.library);
    const gates = readGateVerilog(request.files, library, request.top);
    return gates && describe(gates, library, libraryTitle(library));
  },
  async map(
    { design, target, goal, flatten, ...request }: MapRequest,
    context: CallContext,
  ): Promise<Mapping> {
    if (target === "liberty") {
      const library = await open(request.library);
      const { gates, warnings } = await synthesise(
        design,
        { target, library, goal, flatten },
        listeners(context),
      );
      return { ...describe(gates, library, libraryTitle(library)), warnings };
    }
    const { gates, json = "" } = await synthesise(design, { target, flatten }, listeners(context));
    const mapping = describe(gates, undefined, FPGA_FAMILIES[target].title);
    return {
      ...mapping,
      json: new Blob([json]),
      devices: deviceFits(target, mapping.modules[0]?.cellTypes ?? []),
    };
  },
  async time({ subject, sample }: { subject: Subject; sample: Draw | undefined }) {
    const timer = await timerOf(subject);
    return reportTiming(
      timer,
      PATH_COUNT,
      sample && varyChip(timer, sample.variation, sample.seed),
    );
  },
  async sample(
    { subject, variation, seed, total }: Draw & { subject: Subject; total: number },
    { progress }: CallContext,
  ) {
    const timer = await timerOf(subject);
    const run = lastRun(
      JSON.stringify([subject.id, variation, seed]),
      () => new MonteCarlo(timer, variation, seed, PATH_COUNT),
    );
    for (const first = run.count; run.count < total;) {
      progress({ fraction: (run.count - first) / (total - first) });
      run.extendTo(Math.min(total, run.count + Math.max(SAMPLES_A_REPORT, Math.ceil(total / 100))));
    }
    return run.report();
  },
  async asDesign({ gates, library }: Pick<Subject, "gates" | "library">) {
    return gatesAsDesign(gates, await open(library));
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
