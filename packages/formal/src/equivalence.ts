import { at, findNet, type Netlist } from "@lateen/netlist";
import { buildMiter, type Miter, type MiterOptions } from "./miter";
import { prove } from "./prove";
import { columnOf, formatValue, tabulate, type ValueColumn, type ValueTable } from "./table";
import type { ProofListeners, ProofOptions, ProofResult } from "./types";
import { countSteps, plural, stepName } from "./wording";

export interface EquivalenceOptions
  extends MiterOptions, Pick<ProofOptions, "depth" | "timeoutSeconds" | "multiclock"> {}

/** The shortest way found to tell two designs apart. */
export interface Difference {
  readonly output: ValueColumn;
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
  const proof = await prove(
    netlist,
    { ...options, mode: "prove", engine: "pdr", hasTwins: true },
    listeners,
  );
  const result = { ...proof, miter, warnings: [...miter.warnings, ...proof.warnings] };
  const [failure] = proof.properties
    .filter(({ state }) => state === "failed")
    .sort((a, b) => a.steps - b.steps);
  if (!failure?.witness) return result;
  const outputs = sides.flatMap((side) => findNet(netlist, `${side}.${failure.label}`) ?? []);
  const { rows } = tabulate(netlist, failure.witness, outputs);
  const [a = 0n, b = 0n] = at(rows, rows.length - 1);
  const output = { ...columnOf(netlist, at(outputs, 0)), name: failure.label };
  const inputs = tabulate(netlist, failure.witness);
  return { ...result, difference: { output, inputs, first: a, second: b } };
}

/** The result in one sentence, without its verdict. */
export function describeEquivalence(result: Omit<EquivalenceResult, "miter">): string {
  const { difference, stepping, status } = result;
  const outputs = result.properties.filter(({ flavor }) => flavor === "assert");
  if (difference) {
    const { output, inputs, first, second } = difference;
    const when = inputs.rows.length > 1 ? ` in ${stepName(stepping)} ${inputs.rows.length}` : "";
    const [a, b] = [first, second].map((bits) => formatValue(bits, output));
    return `${output.name}${when} is ${a} in the first design and ${b} in the second`;
  }
  if (outputs.length === 0) return "the designs have no outputs to compare";
  if (status === "pass")
    return `the designs agree on ${plural(outputs.length, "output")} for all inputs and all time`;
  const steps = Math.min(
    ...outputs.filter(({ state }) => state !== "proved").map((one) => one.steps),
  );
  return steps > 0
    ? `the designs agree for ${countSteps(steps, stepping)}, but nothing is known beyond that`
    : "no difference was found, and none was ruled out";
}
