import * as v from "valibot";

export const VALUE_FORMATS = [
  "hex",
  "binary",
  "octal",
  "unsigned",
  "signed",
  "ascii",
  "fixed",
  "ufixed",
  "float",
  "name",
  "instruction",
] as const;
export type ValueFormat = (typeof VALUE_FORMATS)[number];

/** There is no red, which stands for unknown bits. */
export const WAVE_COLORS = ["green", "cyan", "blue", "violet", "pink", "orange", "yellow"] as const;
export type WaveColor = (typeof WAVE_COLORS)[number];

const style = {
  format: v.optional(v.picklist(VALUE_FORMATS)),
  /** The bits after the point, for `fixed` and `ufixed`. */
  fraction: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(1024))),
  color: v.optional(v.picklist(WAVE_COLORS)),
  analog: v.optional(v.boolean()),
  expanded: v.optional(v.boolean()),
};
const rowStyle = v.object(style);
const signalRow = v.object({
  path: v.string(),
  ...style,
  /** The styles of its bits, fields and rows, by what follows `path` in theirs. */
  parts: v.optional(v.record(v.string(), rowStyle)),
});
const groupRow = v.object({
  group: v.string(),
  collapsed: v.optional(v.boolean()),
  rows: v.array(signalRow),
});
/** Ticks in decimal, since JSON's numbers stop being exact at 2^53. */
const ticks = v.pipe(v.string(), v.regex(/^\d{1,20}$/));

export const waveViewSchema = v.object({
  /** Absent until the user changes the list, which then follows the design. */
  rows: v.optional(v.array(v.union([signalRow, groupRow]))),
  /** With `follow`, a window of this length keeps to the end of a growing trace. */
  zoom: v.optional(v.object({ from: ticks, to: ticks, follow: v.optional(v.boolean()) })),
  markers: v.optional(v.array(v.object({ name: v.string(), time: ticks }))),
});

/** What the viewer shows, as JSON. It names signals by path, so it outlives edits to the design. */
export type WaveView = v.InferOutput<typeof waveViewSchema>;
export type RowStyle = v.InferOutput<typeof rowStyle>;
export type SignalRow = v.InferOutput<typeof signalRow>;
export type GroupRow = v.InferOutput<typeof groupRow>;
export type ViewRow = SignalRow | GroupRow;
