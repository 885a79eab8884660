import { at, cellTrigger, sourceNet, type NetId, type Netlist } from "@lateen/netlist";

type LineRole = "clock" | "reset";
const lineRoles = new WeakMap<Netlist, Map<NetId, LineRole>>();

/** Whether a net carries a clock or a domain's reset, wherever in the hierarchy that is used. */
export function lineRole(netlist: Netlist, net: NetId): LineRole | undefined {
  let roles = lineRoles.get(netlist);
  if (!roles) {
    roles = new Map();
    for (const { reset } of netlist.domains) {
      if (reset) roles.set(sourceNet(netlist, reset.signal), "reset");
    }
    const clocks = new Set(netlist.cells.map((cell) => cellTrigger(cell)?.clock));
    for (const clock of clocks)
      if (clock !== undefined) roles.set(sourceNet(netlist, clock), "clock");
    lineRoles.set(netlist, roles);
  }
  const source = sourceNet(netlist, net);
  const byName = (id: NetId): LineRole | undefined => roleByName(at(netlist.nets, id).name ?? "");
  return roles.get(source) ?? byName(net) ?? byName(source);
}

/** For Verilog and library cells, which declare no domains. */
export function roleByName(name: string): LineRole | undefined {
  if (/^(clk|ck|clock)$/i.test(name)) return "clock";
  return /(^|_)[an]?(rst|reset)_?[nb]?(_?i)?$/i.test(name) ? "reset" : undefined;
}
