/** What the session says about the run of a Verilog bench. */
import type { SignalTree } from "@lateen/waveform";
import * as v from "valibot";
import { locationSchema } from "./diagnostic-schema";

/** In a `BenchId`, the `extension` of a Verilog bench, and that of the check for x after reset. */
export const VERILOG_BENCH = "verilog";
export const RESET_CHECK = "reset";

const MAX_WIDTH = 2 ** 24;
const index = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const src = v.optional(locationSchema);

const signalSchema = v.object({
  name: v.string(),
  scope: index,
  kind: v.picklist(["bits", "real", "text", "event"]),
  width: v.pipe(index, v.minValue(1), v.maxValue(MAX_WIDTH)),
  signed: v.boolean(),
  type: v.optional(
    v.object({
      kind: v.literal("enum"),
      members: v.array(v.object({ name: v.string(), value: v.bigint() })),
    }),
  ),
  depth: v.optional(index),
  direction: v.optional(v.picklist(["input", "output", "inout"])),
  range: v.optional(v.tuple([v.number(), v.number()])),
  src,
});

export const signalTreeSchema: v.GenericSchema<unknown, SignalTree> = v.pipe(
  v.object({
    scopes: v.array(
      v.object({ name: v.string(), parent: v.optional(index), kind: v.string(), src }),
    ),
    signals: v.array(signalSchema),
  }),
  v.check(
    ({ scopes, signals }) =>
      scopes.length > 0 &&
      scopes.every(({ parent }, id) => (parent === undefined ? id === 0 : parent < id)) &&
      signals.every(({ scope }) => scope < scopes.length),
    "The signals of the bench are not valid",
  ),
);

export const unknownStepsSchema = v.array(
  v.object({
    path: v.string(),
    value: v.string(),
    time: v.bigint(),
    reason: v.string(),
    text: v.string(),
    src: locationSchema,
  }),
);
export type UnknownStep = v.InferOutput<typeof unknownStepsSchema>[number];

export const writtenFilesSchema = v.array(
  v.object({ path: v.string(), size: index, cut: v.boolean() }),
);
