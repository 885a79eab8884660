import * as v from "valibot";
import { viewState } from "../../stores/project";

const schema = v.object({
  version: v.literal(1),
  format: v.string(),
  /** The top module's name; empty for its own. */
  name: v.string(),
  /** By format, the switches that were set. */
  switches: v.record(v.string(), v.record(v.string(), v.boolean())),
});

export type ExportSettings = v.InferOutput<typeof schema>;

export const exportSettings = viewState<ExportSettings>("export", schema, {
  version: 1,
  format: "verilog",
  name: "",
  switches: {},
});
