import {
  NetlistBuilder,
  at,
  findNet,
  scopePath,
  topPorts,
  type Cell,
  type NetId,
  type Netlist,
  type ScopeId,
} from "@lateen/netlist";

/** The input that `withProofClock` adds. */
export const PROOF_CLOCK = "proof_clk";
const MARK = "lateen_proof_clock";

export function proofClockOf(netlist: Netlist): NetId | undefined {
  return topPorts(netlist).find(({ net }) => at(netlist.nets, net).attributes?.[MARK])?.net;
}

function needsProofClock(cell: Cell): boolean {
  if (cell.kind === "check") return !cell.trigger;
  return cell.kind === "anyValue" && cell.globalClock === true;
}

/**
 * A proof looks at a check without a clock once in each step, and never at the moments between a
 * clock edge and the inputs that answer it. This gives such checks, and Verilog's global clock, an
 * input that rises once in each step. Nets and cells keep their numbers.
 */
export function withProofClock(netlist: Netlist): Netlist {
  if (!netlist.cells.some(needsProofClock)) return netlist;
  const builder = new NetlistBuilder(netlist);
  const clocks = new Map<ScopeId, NetId>();
  const clockIn = (scope: ScopeId): NetId => {
    const known = clocks.get(scope);
    if (known !== undefined) return known;
    const { parent } = at(netlist.scopes, scope);
    const name = freeName(netlist, scope);
    const attributes = { [MARK]: true };
    const out = builder.port("input", { scope, width: 1, signed: false, name, attributes });
    if (parent !== undefined) builder.cell({ kind: "buf", scope: parent, out, a: clockIn(parent) });
    clocks.set(scope, out);
    return out;
  };
  for (const [id, cell] of netlist.cells.entries()) {
    if (!needsProofClock(cell)) continue;
    const { scope } = cell;
    const clock = clockIn(scope);
    if (cell.kind === "check") builder.cells[id] = { ...cell, trigger: { clock, edge: "rising" } };
    else if ("out" in cell) builder.cells[id] = { kind: "buf", scope, out: cell.out, a: clock };
  }
  return builder.finish();
}

function freeName(netlist: Netlist, scope: ScopeId): string {
  const prefix = scopePath(netlist, scope).map((name) => `${name}.`);
  let name = PROOF_CLOCK;
  while (findNet(netlist, prefix.join("") + name) !== undefined) name = `_${name}`;
  return name;
}
