import {
  NetlistBuilder,
  UNKNOWN_ATTRIBUTE,
  at,
  bitLength,
  type Cell,
  type NetId,
  type Netlist,
} from "@lateen/netlist";

/** A netlist of Yosys's in which a division by 0 and a read past a memory's end give any value, not 0. */
export function withUnknownResults(netlist: Netlist): Netlist {
  const builder = new NetlistBuilder(netlist);
  const isDefined = (cell: Cell): NetId | undefined => {
    const bit = { scope: cell.scope, width: 1, signed: false };
    if (cell.kind === "divTrunc" || cell.kind === "modTrunc")
      return builder.drive(bit, { kind: "any", a: cell.b });
    if (cell.kind !== "memoryRead") return undefined;
    const depth = BigInt(at(netlist.memories, cell.memory).depth);
    if (bitLength(depth) > at(netlist.nets, cell.address).width) return undefined;
    const b = builder.constant({ ...bit, width: bitLength(depth) }, depth);
    return builder.drive(bit, { kind: "lt", a: cell.address, b });
  };
  for (const [id, cell] of netlist.cells.entries()) {
    const select = isDefined(cell);
    if (select === undefined || !("out" in cell)) continue;
    const { scope, src, out } = cell;
    const word = { ...at(netlist.nets, out), scope, src, name: undefined };
    const whenTrue = builder.net(word);
    const attributes = { [UNKNOWN_ATTRIBUTE]: true };
    const whenFalse = builder.drive(word, { kind: "anyValue", attributes });
    builder.cells[id] = { ...cell, out: whenTrue };
    builder.cell({ kind: "mux", scope, src, select, whenTrue, whenFalse, out });
  }
  return builder.finish();
}
