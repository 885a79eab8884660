import { netPath } from "@lateen/netlist";
import type { RandomDesign } from "../generator/netlist";
import { Reference } from "../reference";

/** The outputs at power-up and after each step: a row of hexadecimal words for each. */
export type Trace = readonly (readonly string[])[];

export function referenceTrace({ netlist, steps, outputs }: RandomDesign): Trace {
  const reference = new Reference(netlist);
  const row = (): string[] => outputs.map((net) => reference.get(net).toString(16));
  return [row(), ...steps.map((step) => (reference.apply(step), row()))];
}

/** Where a trace first departs from the expected one, in words. */
export function firstDifference(
  design: RandomDesign,
  expected: Trace,
  actual: Trace,
): string | undefined {
  for (const [step, row] of expected.entries()) {
    for (const [column, net] of design.outputs.entries()) {
      const got = actual[step]?.[column];
      if (got === row[column]) continue;
      const when = step === 0 ? "at power-up" : `after step ${step}`;
      return `${design.netlist.scopes[0]?.module}: ${netPath(design.netlist, net)} is ${got} ${when}, not ${row[column]}`;
    }
  }
  return undefined;
}
