import { at, type NetId } from "@lateen/netlist";
import { addNet, setDriver, type Circuit, type LogicCell } from "./circuit";

/** `width` bits of a net, from `start`, that line up with those of `other` from `otherStart`. */
interface Link {
  readonly start: number;
  readonly width: number;
  readonly other: NetId;
  readonly otherStart: number;
}

/** An operand whose bits from `from` decide, one each, the result's `width` bits from `to`. */
interface Lane {
  readonly net: NetId;
  readonly from: number;
  readonly to: number;
  readonly width: number;
}

interface Segment {
  readonly start: number;
  readonly end: number;
  readonly net: NetId;
}

/**
 * Most word-level cycles are none bit by bit: one field of a struct is made from another, or a
 * carry vector from itself. Splitting the wiring and bitwise cells of a cycle at the edges of its
 * fields leaves only real feedback to be iterated.
 */
export function splitCycles(circuit: Circuit, cycles: readonly (readonly NetId[])[]): void {
  const latchOutputs = new Set(circuit.latches.map((latch) => latch.next));
  for (const members of cycles) {
    splitNets(
      circuit,
      members.filter((net) => !latchOutputs.has(net)),
    );
  }
}

function splitNets(circuit: Circuit, members: readonly NetId[]): void {
  const lanes = new Map<NetId, Lane[]>();
  for (const net of members) {
    const cell = circuit.drivers[net];
    const found = cell && lanesOf(circuit, cell);
    if (found) lanes.set(net, found);
  }
  const segments = new Map<NetId, Segment[]>();
  for (const [net, edges] of findEdges(circuit, lanes)) {
    const sorted = [...edges].sort((a, b) => a - b);
    const parts = sorted.slice(1).map((end, i) => {
      const start = at(sorted, i);
      return {
        start,
        end,
        net: addNet(circuit, { width: end - start, signed: false, partOf: net }),
      };
    });
    segments.set(net, parts);
  }
  const segmentAt = new Map(
    [...segments].map(([net, parts]) => [
      net,
      new Map(parts.map((part) => [part.start, part.net])),
    ]),
  );

  /** Bits of an operand, which the edges keep from straddling its segments or its top. */
  const bitsOf = (net: NetId, start: number, width: number): NetId => {
    const shape = at(circuit.nets, net);
    const add = (signed: boolean, driver: (out: NetId) => LogicCell): NetId =>
      addNet(circuit, { width: signed ? 1 : width, signed }, driver);
    if (start < shape.width) {
      return (
        segmentAt.get(net)?.get(start) ??
        add(false, (out) => ({ kind: "slice", scope: 0, out, a: net, offset: start }))
      );
    }
    if (!shape.signed) return add(false, (out) => ({ kind: "const", scope: 0, out, value: 0n }));
    const sign = bitsOf(net, shape.width - 1, 1);
    return add(true, (out) => ({ kind: "buf", scope: 0, out, a: sign }));
  };

  for (const [net, parts] of segments) {
    const cell = circuit.drivers[net];
    if (!cell) continue;
    const concatenated = cell.kind === "concat" ? (lanes.get(net) ?? []) : [];
    let laneIndex = 0;
    for (const { start, end, net: out } of parts) {
      if (cell.kind === "concat") {
        if (start === concatenated[laneIndex + 1]?.to) laneIndex++;
        const lane = at(concatenated, laneIndex);
        const a = bitsOf(lane.net, start - lane.to, end - start);
        setDriver(circuit, out, { kind: "buf", scope: 0, out, a });
      } else {
        const offset = cell.kind === "slice" ? cell.offset : 0;
        const part = (operand: NetId): NetId => bitsOf(operand, start + offset, end - start);
        setDriver(circuit, out, withOperands(cell, out, part));
      }
    }
    setDriver(circuit, net, { kind: "concat", scope: 0, out: net, parts: parts.map((p) => p.net) });
  }
}

function withOperands(cell: LogicCell, out: NetId, part: (net: NetId) => NetId): LogicCell {
  switch (cell.kind) {
    case "slice":
      return { kind: "buf", scope: 0, out, a: part(cell.a) };
    case "mux":
      return { ...cell, out, whenTrue: part(cell.whenTrue), whenFalse: part(cell.whenFalse) };
    case "switch": {
      const cases = cell.cases.map(({ patterns, value }) => ({ patterns, value: part(value) }));
      return { ...cell, out, cases, fallback: part(cell.fallback) };
    }
    default:
      if ("b" in cell) return { ...cell, out, a: part(cell.a), b: part(cell.b) };
      return "a" in cell ? { ...cell, out, a: part(cell.a) } : cell;
  }
}

/** Nothing if the cell does not work bit by bit. */
function lanesOf({ nets }: Circuit, cell: LogicCell): Lane[] | undefined {
  const { width } = at(nets, cell.out);
  const aligned = (operands: readonly NetId[]): Lane[] =>
    operands.map((net) => ({ net, from: 0, to: 0, width: Math.min(width, at(nets, net).width) }));
  switch (cell.kind) {
    case "buf":
    case "not":
      return aligned([cell.a]);
    case "and":
    case "or":
    case "xor":
      return aligned([cell.a, cell.b]);
    case "mux":
      return aligned([cell.whenTrue, cell.whenFalse]);
    case "switch":
      return aligned([cell.fallback, ...cell.cases.map((arm) => arm.value)]);
    case "slice":
      return [{ net: cell.a, from: cell.offset, to: 0, width }];
    case "concat": {
      let position = 0;
      return cell.parts.map((net) => {
        const lane = { net, from: 0, to: position, width: at(nets, net).width };
        position += lane.width;
        return lane;
      });
    }
    default:
      return undefined;
  }
}

/** The bit positions at which each net is split, carried both ways through every lane. */
function findEdges({ nets }: Circuit, lanes: ReadonlyMap<NetId, Lane[]>): Map<NetId, Set<number>> {
  const edges = new Map([...lanes.keys()].map((net) => [net, new Set([0, at(nets, net).width])]));
  const links = new Map([...lanes.keys()].map((net): [NetId, Link[]] => [net, []]));
  const work: [NetId, number][] = [];
  const split = (net: NetId, bit: number): void => {
    const known = edges.get(net);
    if (!known || known.has(bit)) return;
    known.add(bit);
    work.push([net, bit]);
  };
  for (const [out, own] of lanes) {
    for (const { net, from, to, width } of own) {
      links.get(out)?.push({ start: to, width, other: net, otherStart: from });
      links.get(net)?.push({ start: from, width, other: out, otherStart: to });
      split(out, to);
      split(out, to + width);
      split(net, from);
      split(net, from + width);
      if (at(nets, net).signed && to + width < at(nets, out).width) {
        split(net, at(nets, net).width - 1);
      }
    }
  }
  for (let next = work.pop(); next; next = work.pop()) {
    const [net, bit] = next;
    for (const { start, width, other, otherStart } of links.get(net) ?? []) {
      if (bit > start && bit < start + width) split(other, otherStart + bit - start);
    }
  }
  return edges;
}
