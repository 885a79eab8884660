import {
  at,
  cellInputs,
  connectivity,
  driverOf,
  renumberCell,
  type Cell,
  type NetId,
  type Netlist,
} from "@lateen/netlist";

/** The kinds that `proc` repeats for every signal that a statement assigns. */
const SHARED_KINDS = new Set(["eq", "any", "not", "slice", "concat"]);

/**
 * Points readers past the intermediates that `proc` and parameters make needless: a repeated
 * comparison, `x == 1'b1`, `0 && x`, a mux with a fixed select. Named nets keep their cells.
 */
export function simplify(netlist: Netlist): Netlist {
  const standIn = new Map<NetId, NetId>();
  const same = (id: number): number => id;
  const renumbering = { net: (id: NetId) => standIn.get(id) ?? id, scope: same, memory: same };
  const seen = new Map<string, NetId>();
  const cells = [...netlist.cells];
  for (const id of inputsFirst(netlist)) {
    const cell = (cells[id] = renumberCell(at(cells, id), renumbering));
    if (!("out" in cell)) continue;
    const { name, width, signed } = at(netlist.nets, cell.out);
    let equal = passedOperand(netlist, cell);
    if (equal === undefined && SHARED_KINDS.has(cell.kind) && name === undefined) {
      const offset = cell.kind === "slice" ? cell.offset : 0;
      const key = `${cell.kind} ${cellInputs(cell).join()} ${offset} ${width} ${signed} ${cell.src?.line}`;
      equal = seen.get(key);
      if (equal === undefined) seen.set(key, cell.out);
    }
    if (equal === undefined) continue;
    cells[id] = { kind: "buf", scope: cell.scope, src: cell.src, a: equal, out: cell.out };
    const other = at(netlist.nets, equal);
    if (name === undefined && other.width === width && other.signed === signed) {
      standIn.set(cell.out, equal);
    }
  }
  const simpler = { ...netlist, cells };
  return { ...netlist, cells: cells.map((cell) => withResetPolarity(simpler, cell)) };
}

/** `if (!rst_n)` is an active-low reset, not an inverter. */
function withResetPolarity(netlist: Netlist, cell: Cell): Cell {
  if (cell.kind !== "register" || !cell.reset) return cell;
  const { signal, activeLow } = cell.reset;
  const gate = at(netlist.nets, signal).name === undefined ? driverOf(netlist, signal) : undefined;
  if (gate?.kind !== "not" || at(netlist.nets, gate.a).width !== 1) return cell;
  return { ...cell, reset: { ...cell.reset, signal: gate.a, activeLow: !activeLow } };
}

/** The operand whose number the cell's result always is. */
function passedOperand(netlist: Netlist, cell: Cell): NetId | undefined {
  const constant = (net: NetId): bigint | undefined => {
    const driver = driverOf(netlist, net);
    return driver?.kind === "const" ? driver.value : undefined;
  };
  if (cell.kind === "mux") {
    const select = constant(cell.select);
    if (cell.whenTrue === cell.whenFalse || select === 1n) return cell.whenTrue;
    return select === 0n ? cell.whenFalse : undefined;
  }
  if (cell.kind === "buf") return cell.a;
  const isBit = (net: NetId): boolean =>
    at(netlist.nets, net).width === 1 && !at(netlist.nets, net).signed;
  if (cell.kind === "any") return isBit(cell.a) || constant(cell.a) === 0n ? cell.a : undefined;
  if (cell.kind !== "and" && cell.kind !== "or" && cell.kind !== "eq") return undefined;
  for (const [fixed, other] of [
    [cell.a, cell.b],
    [cell.b, cell.a],
  ] as const) {
    const value = constant(fixed);
    if (value === 0n && cell.kind !== "eq") return cell.kind === "and" ? fixed : other;
    const isOne = value === 1n && !at(netlist.nets, fixed).signed;
    if (isOne && isBit(other)) return cell.kind === "or" ? fixed : other;
  }
  return undefined;
}

/** Every cell, after the cells that it reads unless they are in a cycle with it. */
function inputsFirst(netlist: Netlist): number[] {
  const { driver } = connectivity(netlist);
  const order: number[] = [];
  const entered = new Uint8Array(netlist.cells.length);
  // A negative entry is the way back out of a cell.
  const stack = netlist.cells.map((_, id) => id);
  for (let id = stack.pop(); id !== undefined; id = stack.pop()) {
    if (id < 0) order.push(~id);
    if (id < 0 || entered[id]) continue;
    entered[id] = 1;
    stack.push(~id);
    for (const net of cellInputs(at(netlist.cells, id))) {
      const source = driver(net);
      // Nothing stands in for a named net, so its cell can wait.
      if (source !== undefined && at(netlist.nets, net).name === undefined) stack.push(source);
    }
  }
  return order;
}
