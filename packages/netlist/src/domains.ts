// Verilog does not say which inputs are clocks and resets, so they are told by their use and their names.
import { cellInputs, cellTrigger } from "./cell-table";
import { driverOf, followWires } from "./graph";
import { at } from "./lookup";
import { topPorts } from "./paths";
import type { DomainInfo, NetId, Netlist, ResetLine } from "./types";

const CLOCK_NAME = /cl(oc)?k|(^|_)[stm]?ck($|_)/i;
const NOT_A_CLOCK = /(^|_)(en|ena|enable|sel|select|gate|ce)($|_|\d)|cl(oc)?ke(n|na)?$/i;
const RESET_NAME = /(^|_)[a-z]{0,3}(rst|reset)_?[nb]?\d*(_|$)/i;
const NOT_A_RESET = /(^|_)(first|burst|worst|preset)(_|$)/i;
const ACTIVE_LOW_NAME = /(rst|reset)_?[nb]|(^|_)n_?(rst|reset)|_[nb]i?$/i;

/** The input that a net is a copy of, through wires and inverters. */
function origin(netlist: Netlist, start: NetId): { net: NetId; inverted: boolean } {
  let inverted = false;
  const net = followWires(netlist, start, ({ kind }) => {
    inverted = inverted !== (kind === "not");
    return true;
  });
  return { net, inverted };
}

/** The nets that reach `nets` without passing through storage. */
function combinationalCone(netlist: Netlist, nets: readonly NetId[]): Set<NetId> {
  const cone = new Set(nets);
  for (const net of cone) {
    const cell = driverOf(netlist, net);
    if (!cell || ["register", "latch", "memoryRead", "instance"].includes(cell.kind)) continue;
    for (const input of cellInputs(cell)) cone.add(input);
  }
  return cone;
}

/** The inputs that are clocks, the busiest first, each with the reset that goes with it. */
export function detectDomains(netlist: Netlist): DomainInfo[] {
  const nameOf = (net: NetId): string => at(netlist.nets, net).name ?? "";
  const inputs = topPorts(netlist)
    .filter(({ direction, net }) => direction === "input" && at(netlist.nets, net).width === 1)
    .map(({ net }) => net);
  const triggers = netlist.cells.flatMap((cell) =>
    // A check in a block with an asynchronous reset is triggered by the reset too.
    cell.kind === "register" || cell.kind === "memoryWrite" ? (cellTrigger(cell) ?? []) : [],
  );
  const loads = new Map<NetId, { rising: number; falling: number }>();
  for (const { clock, edge } of triggers) {
    const { net, inverted } = origin(netlist, clock);
    const counts = loads.get(net) ?? { rising: 0, falling: 0 };
    counts[(edge === "rising") !== inverted ? "rising" : "falling"]++;
    loads.set(net, counts);
  }
  const gated = combinationalCone(netlist, [
    ...loads.keys(),
    ...netlist.cells.flatMap((cell) =>
      cell.kind === "latch" ? [cell.enable] : (cellTrigger(cell)?.clock ?? []),
    ),
  ]);
  const looksLikeClock = (name: string): boolean =>
    CLOCK_NAME.test(name) && !NOT_A_CLOCK.test(name);
  const load = (net: NetId): number =>
    (loads.get(net)?.rising ?? 0) + (loads.get(net)?.falling ?? 0);
  const clocks = inputs
    .filter((net) => loads.has(net) || (gated.has(net) && looksLikeClock(nameOf(net))))
    .sort((a, b) => load(b) - load(a));

  const resets = detectResets(
    netlist,
    inputs.filter((net) => !clocks.includes(net)),
  );
  // `rx_rst` goes with `rx_clk`; the others go to the clocks that are left, in order.
  const stem = (net: NetId): string => nameOf(net).replace(/_?(cl(oc)?k|n?(rst|reset)).*/i, "");
  const paired = clocks.map((clock) => resets.find(({ signal }) => stem(signal) === stem(clock)));
  const spare = resets.filter((reset) => !paired.includes(reset));
  return clocks.map((clock, index) => ({
    name: nameOf(clock),
    scope: 0,
    clock,
    edge: loads.get(clock)?.rising === 0 ? "falling" : "rising",
    reset: paired[index] ?? spare.shift(),
  }));
}

/** Inputs named like a reset, and then any other that resets registers asynchronously. */
function detectResets(netlist: Netlist, inputs: readonly NetId[]): ResetLine[] {
  const uses = new Map<NetId, { async: boolean; low: number; high: number }>();
  for (const cell of netlist.cells) {
    if (cell.kind !== "register" || !cell.reset) continue;
    const { net, inverted } = origin(netlist, cell.reset.signal);
    const use = uses.get(net) ?? { async: false, low: 0, high: 0 };
    use[cell.reset.activeLow !== inverted ? "low" : "high"]++;
    uses.set(net, { ...use, async: use.async || cell.reset.async });
  }
  const nameOf = (net: NetId): string => at(netlist.nets, net).name ?? "";
  const named = inputs.filter(
    (net) => RESET_NAME.test(nameOf(net)) && !NOT_A_RESET.test(nameOf(net)),
  );
  const others = inputs.filter((net) => uses.get(net)?.async && !named.includes(net));
  return [...named, ...others].map((signal) => {
    const { async = false, low = 0, high = 0 } = uses.get(signal) ?? {};
    return {
      signal,
      async,
      activeLow: low === high ? ACTIVE_LOW_NAME.test(nameOf(signal)) : low > high,
    };
  });
}
