import { at, findNet, toNumber, type Netlist } from "@lateen/hdl-core";
import { buildMiter, type Miter, type MiterOptions } from "./miter";
import { prove } from "./prove";
import { tabulate, type ValueTable } from "./table";
import type { ProofListeners, ProofOptions, ProofResult } from "./types";

export interface EquivalenceOptions extends MiterOptions, Pick<ProofOptions, "depth" | "timeoutSeconds" | "multiclock"> {}

/** The shortest way found to tell two designs apart. */
export interface Difference {
  readonly output: string;
  /** The inputs in each step, of which the last shows the difference. */
  readonly inputs: ValueTable;
  readonly first: bigint;
  readonly second: bigint;
}

export interface EquivalenceResult extends ProofResult {
  /** The design that the properties and their witnesses belong to. */
  readonly miter: Miter;
  readonly difference?: Difference | undefined;
}

/** Whether two designs show the same outputs, cycle by cycle from power-up, for all inputs. */
export async function proveEquivalent(
  first: Netlist,
  second: Netlist,
  options: EquivalenceOptions = {},
  listeners: ProofListeners = {},
): Promise<EquivalenceResult> {
  const miter = buildMiter(first, second, options);
  const { netlist, sides } = miter;
  const proof = await prove(netlist, { ...options, mode: "prove", engine: "pdr" }, listeners);
  const result = { ...proof, miter, warnings: [...miter.warnings, ...proof.warnings] };
  const [failure] = proof.properties.filter(({ state }) => state === "failed").sort((a, b) => a.steps - b.steps);
  if (!failure?.witness) return result;
  const outputs = sides.flatMap((side) => findNet(netlist, `${side}.${failure.label}`) ?? []);
  const { rows } = tabulate(netlist, failure.witness, outputs);
  const [a = 0n, b = 0n] = at(rows, rows.length - 1).map((bits) => toNumber(bits, at(netlist.nets, at(outputs, 0))));
  const inputs = tabulate(netlist, failure.witness);
  return { ...result, difference: { output: failure.label, inputs, first: a, second: b } };
}
