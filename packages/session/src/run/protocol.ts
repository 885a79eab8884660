/** What the page and the session say to each other. The page checks every answer by its schema. */
import type { Project } from "@lateen/project";
import { isTraceWindow, type TraceWindow } from "@lateen/waveform";
import * as v from "valibot";
import { signalTreeSchema } from "./bench-protocol";
import { diagnosticSchema, locationSchema } from "./diagnostic-schema";
import { netlistSchema } from "./netlist-schema";

const natural = v.pipe(v.bigint(), v.minValue(0n));
const diagnostics = v.array(diagnosticSchema);

/** The parts of a project that results depend on. */
export type Sources = Pick<Project, "files" | "top" | "verilog">;

/** Names a bench in a way that survives edits. */
export interface BenchId {
  readonly file: string;
  readonly name: string;
  /** The session extension that supplies the run, if it is not a test's. */
  readonly extension?: string | undefined;
}

const stimulusSchema = v.object({
  end: natural,
  changes: v.array(v.object({ time: natural, input: v.string(), bits: natural })),
});

/** What the user did to a run, in order of time: enough to repeat it on an edited design. */
export type Stimulus = v.InferOutput<typeof stimulusSchema>;

const clockSchema = v.object({ name: v.string(), period: natural, phase: natural });

/** A clock input, by its port's name, with times in femtoseconds. */
export type ClockSetting = v.InferOutput<typeof clockSchema>;

export interface BuildRequest {
  readonly sources: Sources;
  /** Simulate this bench instead of the top design. */
  readonly bench?: BenchId | undefined;
  /** Without one, the design runs for a few cycles. */
  readonly stimulus?: Stimulus | undefined;
  /** For the clocks that are not to have the usual period. Names of no clock are passed over. */
  readonly clocks?: readonly ClockSetting[] | undefined;
  /** How long to spend repeating the stimulus. A longer run is cut short. */
  readonly replayMilliseconds: number;
  /** For the session's extensions, by their names. */
  readonly settings: Readonly<Record<string, unknown>>;
}

export const runStateSchema = v.object({
  /** Changes when the history is replaced or rewritten. Reads name it, and fail if it has. */
  run: v.number(),
  /** The earliest time that the history still holds. */
  start: natural,
  time: natural,
  period: v.optional(v.pipe(v.bigint(), v.minValue(1n))),
  phase: v.bigint(),
  /** The bits of the inputs that the user may set. */
  inputs: v.map(v.string(), natural),
  /** The clocks whose timing the user may set, the main one first. */
  clocks: v.array(clockSchema),
  hasClock: v.boolean(),
  hasReset: v.boolean(),
  /** Absent for a bench, whose run is over and cannot be driven. */
  stimulus: v.optional(stimulusSchema),
  /** Why the last call ended before the time it was to reach. */
  halt: v.optional(v.picklist(["slice", "condition", "failure"])),
  /** What the simulation has run into, such as a failed assertion. */
  failure: v.optional(v.object({ time: natural, diagnostics })),
});
export type RunState = v.InferOutput<typeof runStateSchema>;

const note = { message: v.string(), src: v.optional(locationSchema) };
const passesSchema = v.object({
  before: netlistSchema,
  reports: v.array(
    v.object({
      index: v.number(),
      file: v.string(),
      name: v.string(),
      defaults: v.record(v.string(), v.union([v.string(), v.number(), v.boolean()])),
      notes: v.array(v.object(note)),
      changes: v.array(v.object({ ...note, kind: v.picklist(["added", "removed"]) })),
      added: v.number(),
      removed: v.number(),
    }),
  ),
});

export const buildResultSchema = v.object({
  diagnostics,
  /** The top design, if it could be built. */
  top: v.optional(netlistSchema),
  /** What the passes did to make `top`, if the project has any. */
  passes: v.optional(passesSchema),
  /** What is simulated, if that is not `top`. */
  subject: v.optional(netlistSchema),
  /** The name of the bench that was run. It is absent if the one asked for is gone. */
  bench: v.optional(v.string()),
  /** If the bench is a Verilog one, its signals. Reads then name these, and not nets. */
  benchTree: v.optional(signalTreeSchema),
  /** Absent for a design that can be drawn but not simulated. */
  state: v.optional(runStateSchema),
});
export type BuildResult = v.InferOutput<typeof buildResultSchema>;

export interface AdvanceRequest {
  /** Whole periods of the main clock. Without it, the run goes on until something halts it. */
  readonly cycles?: number | undefined;
  /** A condition such as `pc == 0x40 && valid`. */
  readonly until?: string | undefined;
  readonly milliseconds: number;
}

export const traceWindowSchema = v.custom<TraceWindow>(isTraceWindow, "The trace is not valid");

const benchEntries = {
  file: v.string(),
  name: v.string(),
  extension: v.optional(v.string()),
  src: v.optional(locationSchema),
};

const benchOutcomeSchema = v.object({
  status: v.picklist(["passed", "failed", "skipped"]),
  diagnostics,
  failedAt: v.optional(natural),
  time: natural,
  seconds: v.number(),
});
export type BenchOutcome = v.InferOutput<typeof benchOutcomeSchema>;

/** The progress of a test run: first the list, then each bench's outcome. */
export const testEventSchema = v.variant("kind", [
  v.object({ kind: v.literal("found"), benches: v.array(v.object(benchEntries)), diagnostics }),
  v.object({ kind: v.literal("finished"), index: v.number(), outcome: benchOutcomeSchema }),
]);
export type TestEvent = v.InferOutput<typeof testEventSchema>;

const texts = v.custom<Record<string, string>>(
  (input) =>
    typeof input === "object" &&
    input !== null &&
    Object.values(input).every((text) => typeof text === "string"),
);

/** An `HdlRequest`, which the page checks before it lets Yosys see it. */
export const hdlRequestSchema = v.object({
  sources: v.array(v.string()),
  fallbacks: v.optional(v.array(v.string())),
  files: texts,
  top: v.optional(v.string()),
  topFile: v.optional(v.string()),
  options: v.object({ defines: texts, parameters: texts, includeDirs: v.array(v.string()) }),
  linkInto: v.optional(netlistSchema),
});
