import type { Attributes } from "@lateen/netlist";
import { requireThat } from "../require";

/** Whether synthesis may move a register through logic: not at all, either way, or one way. */
export type Balancing = "no" | "yes" | "forward" | "backward";

/** The attribute by which Vivado, ISE and tools that follow them retime a register. */
export function balancingAttributes(balancing: Balancing): Attributes {
  requireThat(
    ["no", "yes", "forward", "backward"].includes(balancing),
    `balancing is "no", "yes", "forward" or "backward", not ${JSON.stringify(balancing)}`,
  );
  return { register_balancing: balancing };
}
