import type { Diagnostic } from "../netlist/diagnostic";
import type { Netlist } from "../netlist/types";
import { findCrossings } from "./crossings";
import { logicOrder } from "./logic";
import { findLoops } from "./loops";

/** The checks that need only the netlist, and so apply to a design in any language. */
export function checkNetlist(netlist: Netlist): Diagnostic[] {
  const groups = logicOrder(netlist);
  return [...findLoops(netlist, groups), ...findCrossings(netlist, groups)];
}
