import { witnessSchema } from "@lateen/formal";
import * as v from "valibot";
import { viewState } from "../../stores/project";

export const MOST_DEPTH = 10_000;
export const MOST_SECONDS = 86_400;

const count = (most: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(most));

/** A design of the project. Without a file, its top. */
const choice = v.object({ file: v.optional(v.string()), name: v.optional(v.string()) });
const properties = v.variant("kind", [
  v.object({ kind: v.literal("top") }),
  v.object({ kind: v.literal("sby"), file: v.string(), task: v.optional(v.string()) }),
]);
const pair = v.object({
  kind: v.literal("pair"),
  first: choice,
  second: v.union([v.picklist(["synthesis", "passes", "netlist"]), choice]),
  afterReset: v.boolean(),
});

const schema = v.object({
  version: v.literal(1),
  page: v.optional(v.picklist(["properties", "equivalence", "truth"]), "properties"),
  target: v.optional(properties, { kind: "top" }),
  pair: v.optional(pair, { kind: "pair", first: {}, second: "synthesis", afterReset: false }),
  truthOf: v.optional(choice, {}),
  method: v.optional(v.picklist(["induction", "pdr", "bmc", "cover"]), "induction"),
  depth: v.optional(count(MOST_DEPTH), 20),
  seconds: v.optional(count(MOST_SECONDS), 60),
  multiclock: v.optional(v.boolean(), false),
  /** The trace that was last put in the waveforms. It is all that a link needs to show it again. */
  trace: v.optional(
    v.object({
      target: v.union([properties, pair]),
      kind: v.picklist(["counterexample", "cover", "induction"]),
      name: v.string(),
      witness: witnessSchema,
    }),
  ),
});

export type FormalSettings = v.InferOutput<typeof schema>;
export type ShownTrace = NonNullable<FormalSettings["trace"]>;
/** What a proof is about. */
export type Target = ShownTrace["target"];

export const formalView = viewState<FormalSettings>(
  "formal",
  schema,
  v.parse(schema, { version: 1 }),
);

export function changeFormal(change: Partial<FormalSettings>): void {
  formalView.set({ ...formalView.get(), ...change });
}
