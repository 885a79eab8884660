import type { Diagnostic } from "../diagnostic";
import type { Netlist } from "../types";
import { findCrossings } from "./crossings";
import { logicOrder } from "./logic";
import { findLoops } from "./loops";
import type { Language } from "./problems";

/** The checks that need only the netlist, and so apply to a design in any language. */
export function checkNetlist(netlist: Netlist, language: Language = "typescript"): Diagnostic[] {
  const groups = logicOrder(netlist);
  return [...findLoops(netlist, groups, language), ...findCrossings(netlist, groups, language)];
}
