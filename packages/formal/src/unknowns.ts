import {
  UNKNOWN_ATTRIBUTE,
  driverOf,
  problemCatalogue,
  type Diagnostic,
  type Netlist,
} from "@lateen/netlist";
import { witnessNet, type NamedCheck, type Witness } from "@lateen/sim-wasm";

const MOST_SHOWN = 3;

const problem = problemCatalogue({
  "unknown-value": ({ property, what }: { property: string; what: string }) => ({
    severity: "warning",
    message: `the trace to ${property} chooses ${what}, whose level is unknown`,
    fix: "An x, an open or contended wire, a division by 0 and an index out of range may be anything in a proof, though simulation shows 0.",
  }),
});

/** Says where a trace relies on an unknown value, which would otherwise look like a wrong result. */
export function unknownsIn(design: Netlist, { label }: NamedCheck, witness: Witness): Diagnostic[] {
  const paths = new Set(witness.steps.flatMap(({ inputs }) => inputs.map(([path]) => path)));
  const found = [...paths].flatMap((path) => {
    const net = witnessNet(design, path);
    const cell = net === undefined ? undefined : driverOf(design, net);
    const mark = cell?.attributes?.[UNKNOWN_ATTRIBUTE];
    if (mark === undefined) return [];
    const what = typeof mark === "string" ? mark : "the value here";
    return problem("unknown-value", { property: label || "a property", what }, { src: cell?.src });
  });
  return found.slice(0, MOST_SHOWN);
}
