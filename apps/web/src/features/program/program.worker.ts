// The instruction set, the program and both ways of running it. The simulator's compiled code holds
// only numbers, never a project's text, so it needs no sandbox.
import { BUILT_IN, describeStop, loadIsa, Program, Recording, rv32im, Timeline } from "@lateen/isa";
import type { Description, Difference, Isa, IsaFiles, ProgramParts } from "@lateen/isa";
import { DesignError, type Diagnostic } from "@lateen/netlist";
import type { TraceWindow } from "@lateen/waveform";
import { serveWorker, type CallContext } from "../../rpc";
import { retirementsIn } from "./retirements";
import { viewOf, type MachineView, type ViewRequest } from "./view";

type Texts = ReadonlyMap<string, string | Uint8Array>;

export interface BuildRequest {
  /** A shipped name, or files. */
  readonly description: string | Texts;
  /** Assembly and ELF files, all of which are checked. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** One of the files, or what the design exports. */
  readonly shown: string | { readonly files: Texts; readonly parts: ProgramParts } | undefined;
}

export interface Built {
  readonly description: Description;
  readonly hasProgram: boolean;
  readonly symbols: ReadonlyMap<string, bigint>;
  readonly dataAt: bigint;
  readonly lines: ProgramParts["lines"];
  /** It grows when the program or its instruction set changes, which starts both runs again. */
  readonly revision: number;
}

export interface Shown extends MachineView {
  /** Why it cannot go on from here. */
  readonly ending: { readonly text: string; readonly isFault: boolean } | undefined;
  readonly output: string;
}

export interface Followed {
  readonly length: number;
  readonly closed: boolean;
  readonly halted: boolean;
  readonly difference: (Difference & { readonly time: bigint }) | undefined;
}

const SLICE = 2_000_000;
const KEPT_SETS = 2;
const NO_PROGRAM: ProgramParts = {
  format: "raw",
  segments: [],
  entry: 0n,
  symbols: new Map(),
  byteOrder: "little",
  lines: new Map(),
};

const sets = new Map<string, Isa>();
let current = { key: "", program: new Program(rv32im, NO_PROGRAM), revision: 0 };
let timeline: Timeline | undefined;
let recording: Recording | undefined;

const simulator = (): Timeline => (timeline ??= new Timeline(current.program));

function processor(): Recording {
  const { program } = current;
  return (recording ??= new Recording(program.isa, {
    program: program.segments.length > 0 ? program : undefined,
  }));
}

const keyOf = (value: unknown): string =>
  JSON.stringify(value, (_, item: unknown) => {
    if (item instanceof Uint8Array) return item.join();
    return item instanceof Map ? [...item] : typeof item === "bigint" ? `${item}` : item;
  });

function isaOf(files: string | Texts): Isa {
  if (typeof files === "string") return BUILT_IN.get(files) ?? rv32im;
  const key = keyOf(files);
  const isa = sets.get(key) ?? loadIsa(files as IsaFiles);
  sets.delete(key);
  sets.set(key, isa);
  for (const old of [...sets.keys()].slice(0, -KEPT_SETS)) sets.delete(old);
  return isa;
}

function build({ description, files, shown }: BuildRequest): {
  diagnostics: Diagnostic[];
  built: Built | undefined;
} {
  const diagnostics: Diagnostic[] = [];
  const attempt = <T>(work: () => T, file?: string): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof DesignError)) throw error;
      const start = file === undefined ? undefined : { file, line: 1, column: 1 };
      diagnostics.push(
        ...error.diagnostics.map((found) => ({ ...found, src: found.src ?? start })),
      );
      return undefined;
    }
  };
  const isa = attempt(() => isaOf(description));
  diagnostics.push(...(isa?.warnings ?? []));
  const programs = new Map(
    [...files].map(([file, bytes]) => [
      file,
      isa && attempt(() => isa.load(bytes, { file }), file),
    ]),
  );
  const program =
    typeof shown === "object"
      ? attempt(() => new Program(isaOf(shown.files), shown.parts))
      : shown === undefined
        ? isa && new Program(isa, { ...NO_PROGRAM, byteOrder: isa.description.settings.byteOrder })
        : programs.get(shown);
  if (!program) return { diagnostics, built: undefined };

  const key = keyOf([program.isa.files, program.segments, program.entry]);
  if (key !== current.key) [timeline, recording] = [undefined, undefined];
  current = { key, program, revision: current.revision + Number(key !== current.key) };
  const { symbols, segments, lines, base } = program;
  const dataAt = segments.find(({ executable }) => !executable)?.address ?? base;
  const { revision } = current;
  return {
    diagnostics,
    built: {
      description: program.isa.description,
      hasProgram: segments.length > 0,
      symbols,
      dataAt,
      lines,
      revision,
    },
  };
}

function endingOf({ outcome }: Timeline): Shown["ending"] {
  if (!outcome) return undefined;
  const { exitCode, stop } = outcome;
  if (exitCode !== undefined)
    return { text: `The program exited with ${exitCode}.`, isFault: exitCode !== 0 };
  if (stop.reason === "trap" && current.program.isa.decode(stop.word ?? 0n) === "ebreak") {
    return { text: "The program ended at its ebreak.", isFault: false };
  }
  return {
    text: `The program ${describeStop(stop)}.`,
    isFault: stop.reason !== "halt" && stop.reason !== "loop",
  };
}

const handlers = {
  build,

  showSimulator(request: ViewRequest): Shown {
    const run = simulator();
    return {
      ...viewOf(current.program, run.machine, request),
      ending: endingOf(run),
      output: run.output,
    };
  },

  /** Moves by some instructions; minus infinity is the start. */
  stepSimulator(by: number): void {
    simulator().seek(simulator().machine.count + by);
  },

  /** Runs to a breakpoint or an end. Cancelling leaves it where it has got to. */
  async runSimulator(
    { direction, breakpoints }: { direction: 1 | -1; breakpoints: bigint[] },
    { signal, progress }: CallContext,
  ) {
    const run = simulator();
    const goOn = (): boolean =>
      direction > 0 ? run.forward(SLICE, breakpoints) : run.backward(breakpoints);
    while (!signal.aborted && run === timeline && goOn()) {
      progress({ message: `${run.machine.count.toLocaleString("en")} instructions` });
      await new Promise((resolve) => setTimeout(resolve));
    }
  },

  /** Checks what a port said in one more window of a run, or in the first of a new run. */
  follow({
    window,
    names,
    fresh,
  }: {
    window: TraceWindow;
    names: string[];
    fresh: boolean;
  }): Followed {
    if (fresh) recording = undefined;
    const run = processor();
    for (const [time, retired] of retirementsIn(window, names)) run.add(time, retired);
    return {
      length: run.length,
      closed: run.closed,
      halted: run.halted,
      difference: run.difference,
    };
  },

  showProcessor({ time, ...request }: ViewRequest & { time: bigint }): Shown {
    const run = processor();
    run.seek(run.countAt(time));
    const isOver = run.halted && run.machine.count === run.length;
    const ending = isOver ? { text: "Both have stopped.", isFault: false } : undefined;
    return { ...viewOf(current.program, run.machine, request), ending, output: "" };
  },

  /** When the processor was one instruction, or else one breakpoint, away from a time. */
  findInProcessor({
    time,
    direction,
    breakpoints,
  }: {
    time: bigint;
    direction: 1 | -1;
    breakpoints?: bigint[] | undefined;
  }) {
    const run = processor();
    const from = run.countAt(time);
    const count = breakpoints ? run.find(from, direction, breakpoints) : from + direction;
    return count === undefined || count < 0 || count > run.length ? undefined : run.timeOf(count);
  },
};
export type ProgramCalls = typeof handlers;
serveWorker(handlers);
