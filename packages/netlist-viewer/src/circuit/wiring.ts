import {
  at,
  cellInputs,
  connectivity,
  driverOf,
  toBits,
  toNumber,
  type Cell,
  type CellId,
  type NetId,
  type Netlist,
  type ScopeId,
} from "@lateen/netlist";
import type { Bits, Feed } from "./types";

/** Whether a cell only moves bits about. */
export function isWiring(cell: Cell): boolean {
  const { kind } = cell;
  return kind === "buf" || kind === "slice" || kind === "concat" || kind === "const";
}

const MAX_NESTED_CONCATS = 8;

/** The bits of a net that wiring makes from constants alone. */
export function constantOf(netlist: Netlist, net: NetId, nesting = 0): bigint | undefined {
  const steps: Extract<Cell, { a: NetId }>[] = [];
  const { scope } = at(netlist.nets, net);
  let cell = driverOf(netlist, net);
  while (cell?.kind === "buf" || cell?.kind === "slice") {
    if (cell.scope !== scope || steps.push(cell) > netlist.cells.length) return undefined;
    cell = driverOf(netlist, cell.a);
  }
  if (cell?.scope !== scope) return undefined;
  let bits = 0n;
  if (cell.kind === "const") bits = cell.value;
  else if (cell.kind === "concat" && nesting < MAX_NESTED_CONCATS) {
    for (const part of cell.parts.toReversed()) {
      const value = constantOf(netlist, part, nesting + 1);
      if (value === undefined) return undefined;
      bits = (bits << BigInt(at(netlist.nets, part).width)) | value;
    }
  } else return undefined;
  for (const step of steps.reverse()) {
    const value =
      step.kind === "slice"
        ? bits >> BigInt(step.offset)
        : toNumber(bits, at(netlist.nets, step.a));
    bits = toBits(value, at(netlist.nets, step.out).width);
  }
  return bits;
}

/** Follows a net back through the wiring of `scope` to the part that makes its bits. */
export function traceFeed(netlist: Netlist, scope: ScopeId, net: NetId): Feed {
  const { driver } = connectivity(netlist);
  const through: CellId[] = [];
  let bits: Bits = { net, offset: 0, width: at(netlist.nets, net).width };
  let alias: Bits | undefined;
  let signExtended = false;
  // Bounded, because wires can form a ring.
  for (let steps = 0; steps <= netlist.cells.length; steps++) {
    const current = at(netlist.nets, bits.net);
    const id = driver(bits.net);
    const cell = id === undefined ? undefined : at(netlist.cells, id);
    const isOwn = cell?.scope === scope;
    if (current.name !== undefined && (current.scope === scope || !isOwn)) alias ??= bits;
    if (id === undefined || !cell || !isOwn)
      return { net, from: bits, alias, signExtended, through };
    const next = stepBack(netlist, cell, bits);
    if (next === undefined) return { net, from: bits, alias, signExtended, through };
    if (!alias) through.push(id);
    if (typeof next === "bigint") {
      // Extension on the way may have changed the bits, so ask again from the pin's end.
      const pinNet = at(netlist.nets, net).scope === scope ? net : undefined;
      const whole = pinNet === undefined ? undefined : constantOf(netlist, pinNet);
      const extended = signExtended ? BigInt.asIntN(bits.width, next) : next;
      return { net, constant: whole ?? toBits(extended, at(netlist.nets, net).width), through };
    }
    if (cell.kind === "buf" && bits.offset + bits.width > at(netlist.nets, cell.a).width) {
      signExtended = at(netlist.nets, cell.a).signed;
    }
    bits = next;
  }
  return { net, alias, through };
}

/** The bits one wiring cell further back, their constant value, or nothing at a real part. */
function stepBack(netlist: Netlist, cell: Cell, bits: Bits): Bits | bigint | undefined {
  const { offset, width } = bits;
  const cut = (value: bigint): bigint => toBits(value >> BigInt(offset), width);
  switch (cell.kind) {
    case "const":
      return cut(cell.value);
    case "slice":
      return { net: cell.a, offset: offset + cell.offset, width };
    case "any":
    case "all":
      return at(netlist.nets, cell.a).width === 1 && at(netlist.nets, cell.out).width === 1
        ? { net: cell.a, offset, width }
        : undefined;
    case "buf": {
      const a = at(netlist.nets, cell.a);
      if (offset < a.width)
        return { net: cell.a, offset, width: Math.min(width, a.width - offset) };
      return a.signed ? { net: cell.a, offset: a.width - 1, width: 1 } : 0n;
    }
    case "concat": {
      const whole = constantOf(netlist, cell.out);
      if (whole !== undefined) return cut(whole);
      let start = 0;
      for (const [index, part] of cell.parts.entries()) {
        const end = start + at(netlist.nets, part).width;
        if (offset < end) {
          const padded = (): boolean =>
            cell.parts.slice(index + 1).every((upper) => constantOf(netlist, upper) === 0n);
          return offset + width <= end || padded()
            ? { net: part, offset: offset - start, width: Math.min(width, end - offset) }
            : undefined;
        }
        start = end;
      }
      return undefined;
    }
    default:
      return undefined;
  }
}

/** A cell, and the buffers between it and the one place where its result is used. */
export interface PrivateDriver {
  readonly cell: Cell;
  readonly ids: readonly CellId[];
}

/**
 * The cell behind `net`, if its result has no name and no other use, so that the reader's symbol
 * may take it in. The buffers between may drop top bits but never add any.
 */
export function privateDriver(netlist: Netlist, net: NetId): PrivateDriver | undefined {
  const { driver, readers } = connectivity(netlist);
  const ids: CellId[] = [];
  let current = net;
  while (ids.length <= netlist.cells.length) {
    const [reader, another] = readers(current);
    const id = driver(current);
    if (id === undefined || reader === undefined || another !== undefined) return undefined;
    if (at(netlist.nets, current).name !== undefined) return undefined;
    const uses = cellInputs(at(netlist.cells, reader));
    if (uses.indexOf(current) !== uses.lastIndexOf(current)) return undefined;
    const cell = at(netlist.cells, id);
    ids.push(id);
    if (cell.kind !== "buf") return { cell, ids: ids.reverse() };
    if (at(netlist.nets, cell.a).width < at(netlist.nets, current).width) return undefined;
    current = cell.a;
  }
  return undefined;
}

/** The bits of a concatenation's parts that lie in a run of the whole, each with where it starts. */
export function overlappingParts(
  netlist: Netlist,
  parts: readonly NetId[],
  offset: number,
  width: number,
): (Bits & { readonly start: number })[] {
  let start = 0;
  return parts.flatMap((net) => {
    const from = Math.max(offset, start);
    const inPart = from - start;
    start += at(netlist.nets, net).width;
    const to = Math.min(offset + width, start);
    return from < to ? [{ net, offset: inPart, width: to - from, start: from }] : [];
  });
}
