import { inSituation, type Diagnostic, type Netlist } from "@lateen/netlist";
import type { TopChoice } from "@lateen/project";
import {
  diagnosticSchema,
  netlistSchema,
  type SessionExtension,
  type Sources,
} from "@lateen/session";
import { STEP_TIME, listChecks, replayWitness, type Witness } from "@lateen/sim-wasm";
import * as v from "valibot";
import { loadSubject, type ProofSubject } from "./subject";

const hex = v.pipe(v.string(), v.regex(/^0x[\da-f]+$/));
const settings = v.array(v.tuple([v.string(), hex]));
const paths = v.array(v.string());
const MOST_STEPS = 100_000;

/** A witness may come with a stranger's link. */
export const witnessSchema: v.GenericSchema<unknown, Witness> = v.object({
  version: v.literal(1),
  check: v.string(),
  running: paths,
  start: settings,
  rows: v.array(v.tuple([v.string(), v.pipe(v.number(), v.integer(), v.minValue(0)), hex])),
  steps: v.pipe(
    v.array(
      v.object({ clocks: v.optional(settings), inputs: settings, pulses: v.optional(paths) }),
    ),
    v.minLength(1),
    v.maxLength(MOST_STEPS),
  ),
});

export const subjectSchema: v.GenericSchema<unknown, ProofSubject> = v.object({
  netlist: netlistSchema,
  warnings: v.array(diagnosticSchema),
  design: v.union([
    v.object({ module: v.string(), name: v.string(), isComponent: v.boolean() }),
    v.object({ verilog: v.string(), parameters: v.record(v.string(), v.string()) }),
  ]),
});

/** A witness with its design: a top, which follows edits, or a netlist that the page has made. */
export interface TraceSettings {
  readonly witness: Witness;
  /** It is an induction's, so that its failure is no failure of the design. */
  readonly startsAnywhere: boolean;
  readonly design: { readonly top: TopChoice } | { readonly netlist: Netlist };
}

function asSupposition(problem: Diagnostic): Diagnostic {
  return inSituation("from a state that may be unreachable,", { ...problem, severity: "warning" });
}

/** Builds designs for proofs, and replays their traces so that every panel can show them. */
export const formalExtension: SessionExtension = {
  name: "formal",
  async finishedRun({ settings: given, workspace, options }) {
    if (!given) return undefined;
    const { witness, startsAnywhere, design } = given as TraceSettings;
    const { netlist } = "top" in design ? await workspace.forProof().design(design.top) : design;
    if (!listChecks(netlist).some(({ id }) => id === witness.check)) return undefined;
    const { simulator, time, diagnostics: found } = replayWitness(netlist, witness, options);
    const diagnostics = startsAnywhere ? found.map(asSupposition) : found;
    const { history } = simulator;
    // Cycles are counted by edges. This moves the count to the start of a step, where a proof has it.
    const phase = 1n - STEP_TIME / 2n;
    return { history, time: history.end, period: STEP_TIME, phase, failedAt: time, diagnostics };
  },
  calls: {
    load({ sources, formal }: { sources: Sources; formal: boolean }, session) {
      const workspace = session.open(sources);
      return loadSubject(formal ? workspace.forProof() : workspace, sources.top);
    },
  },
};
