import { elaborate, type Data, type Design } from "@lateen/hdl-core";
import type { Pipe } from "@lateen/hdl-lib";
import { formatDiagnostic } from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";

/** A control of depth 0 as a function from the bits of its input to those of its output. */
export function asFunction(design: Design<Pipe<Data, Data>>): (input: bigint) => bigint {
  const elaboration = elaborate(design);
  const [warning] = elaboration.warnings;
  if (warning) throw new Error(formatDiagnostic(warning));
  const simulator = new Simulator(elaboration, { historyBytes: 1 << 22 });
  return (input) => {
    simulator.set("input_data", input);
    return simulator.getBits("output_data");
  };
}

/** Fields of one width side by side, the first lowest. The last may be of any width. */
export function packed(width: number, fields: readonly bigint[]): bigint {
  return fields.reduceRight((bits, field) => (bits << BigInt(width)) | field, 0n);
}
