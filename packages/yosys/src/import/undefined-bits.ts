import type { Diagnostic } from "@lateen/netlist";
import { portDirection } from "./directions";
import { repeatBit, sourceOf } from "./json";
import type { Bit, Bits, JsonCell, JsonModule, JsonObject } from "./json";

type ModuleOf = (type: string) => JsonModule | undefined;

/** Where a memory cell has x for a pin that it does not use, or for bits that it does not set. */
function takesUndefined({ type }: JsonCell, pin: string): boolean {
  return type.startsWith("$meminit") || (type.startsWith("$mem") && !/(ADDR|DATA)$/.test(pin));
}

/**
 * Gives every x, undriven wire and unconnected input a `$anyseq` cell. Reading them as 0, as
 * simulation does, would let a proof pass that silicon need not.
 */
export function freeUndefinedBits(
  module: JsonModule,
  moduleOf: ModuleOf,
  warnings: Diagnostic[],
): JsonModule {
  const ports = Object.entries(module.ports ?? {});
  const cells = Object.entries(module.cells ?? {});
  const wires = Object.entries(module.netnames ?? {});
  const driven = new Set<Bit>(["0", "1", "x", "z"]);
  const read = new Set<Bit>();
  for (const [, { direction, bits }] of ports) {
    for (const bit of bits) (direction === "output" ? read : driven).add(bit);
  }
  for (const [, cell] of cells) {
    for (const [pin, bits] of Object.entries(cell.connections)) {
      const uses = portDirection(cell, pin, moduleOf) === "input" ? read : driven;
      for (const bit of bits) uses.add(bit);
    }
  }
  let lastBit = 1;
  for (const bits of [driven, read, ...wires.map(([, wire]) => wire.bits)]) {
    for (const bit of bits) if (typeof bit === "number") lastBit = Math.max(lastBit, bit);
  }

  const added: [string, JsonCell][] = [];
  const free = (Y: Bits, { attributes }: JsonObject): void => {
    const cell = { type: "$anyseq", hide_name: 1, attributes, connections: { Y } };
    if (Y.length > 0) added.push([`$undefined$${added.length}`, cell]);
    for (const bit of Y) driven.add(bit);
  };
  const define = (bits: Bits, owner: JsonObject): Bits => {
    const defined = bits.map((bit) => (bit === "x" || bit === "z" ? ++lastBit : bit));
    free(
      defined.filter((bit, index) => bit !== bits[index]),
      owner,
    );
    return defined;
  };

  const floating = (bits: Bits): Bits => [...new Set(bits)].filter((bit) => !driven.has(bit));
  for (const [name, wire] of wires) {
    const bits = floating(wire.bits);
    if (wire.hide_name || !bits.some((bit) => read.has(bit))) continue;
    const message = `nothing drives ${name}, so a proof may give it any value`;
    warnings.push({ severity: "warning", code: "undriven", message, src: sourceOf(wire) });
    free(bits, wire);
  }
  free(floating([...read]), module);

  const definedCells = cells.map(([name, cell]): [string, JsonCell] => {
    const connections = new Map(Object.entries(cell.connections));
    for (const [pin, { direction, bits }] of Object.entries(moduleOf(cell.type)?.ports ?? {})) {
      const isOpen = direction === "input" && !connections.get(pin)?.length;
      if (isOpen) connections.set(pin, repeatBit("x", bits.length));
    }
    for (const [pin, bits] of connections) {
      const isRead = portDirection(cell, pin, moduleOf) === "input" && !takesUndefined(cell, pin);
      if (isRead) connections.set(pin, define(bits, cell));
    }
    return [name, { ...cell, connections: Object.fromEntries(connections) }];
  });
  const definedPorts = new Map(
    ports.map(([name, port]) => [name, { ...port, bits: define(port.bits, module) }]),
  );
  const definedWires = wires.map(([name, wire]) => [
    name,
    { ...wire, bits: definedPorts.get(name)?.bits ?? wire.bits },
  ]);
  return {
    ...module,
    ports: Object.fromEntries(definedPorts),
    netnames: Object.fromEntries(definedWires),
    cells: Object.fromEntries([...definedCells, ...added]),
  };
}
