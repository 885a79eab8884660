import type { Diagnostic } from "@lateen/netlist";
import * as v from "valibot";

const index = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

export const locationSchema = v.object({ file: v.string(), line: index, column: index });

const src = v.optional(locationSchema);

export const diagnosticSchema: v.GenericSchema<unknown, Diagnostic> = v.object({
  severity: v.picklist(["error", "warning"]),
  code: v.string(),
  args: v.optional(v.record(v.string(), v.union([v.string(), v.number()]))),
  message: v.string(),
  src,
  related: v.optional(v.array(v.object({ message: v.string(), src }))),
  fix: v.optional(v.string()),
});
