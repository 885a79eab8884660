import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import type { Gate, GateNetlist, GatePort } from "@lateen/gates";
import { emptyGdsCell, readGds, shapesOn, writeGds, type Pdk } from "@lateen/layout";
import { gatesIn } from "../conformance/layout/references";

/** A Tiny Tapeout tile with a little room around it, in nanometres. */
const STEP = { x: 162_000, y: 112_500 };

/** The taped-out `simon` many times over, side by side in one flat cell, with its netlist. */
export function tiledLayout(
  data: string,
  pdk: Pdk,
  copies: number,
): { gds: Uint8Array; netlist: GateNetlist } {
  const read = (file: string): Buffer =>
    gunzipSync(readFileSync(join(data, "reference/simon", file)));
  const one = gatesIn(read("netlist.v.gz").toString(), pdk);
  const library = readGds(read("layout.gds.gz"));
  const tile = library.cells.get(one.name) ?? emptyGdsCell("");
  const top = emptyGdsCell(one.name);
  const [wires, gates, ports] = [one.wires.slice(0, 2), [] as Gate[], [] as GatePort[]];
  const columns = Math.ceil(Math.sqrt(copies));
  for (let copy = 0; copy < copies; copy++) {
    const [dx, dy] = [(copy % columns) * STEP.x, Math.floor(copy / columns) * STEP.y];
    const named = (name = ""): string => `t${copy}_${name}`;
    const offset = wires.length - 2;
    const moved = (list: readonly number[]): number[] => list.map((wire) => wire + offset);
    for (const [key, { rects }] of tile.layers) {
      const own = shapesOn(top, key).rects;
      rects.forEach((value, at) => own.push(value + (at % 2 ? dy : dx)));
    }
    for (const { x, y, name, ...rest } of tile.references)
      top.references.push({ ...rest, x: x + dx, y: y + dy, name: named(name) });
    for (const { x, y, text, layer } of tile.labels)
      top.labels.push({ layer, x: x + dx, y: y + dy, text: named(text) });
    wires.push(...one.wires.slice(2).map((name) => named(name)));
    ports.push(
      ...one.ports.map((port) => ({ ...port, name: named(port.name), wires: moved(port.wires) })),
    );
    for (const gate of one.gates) {
      const pins = Object.fromEntries(
        Object.entries(gate.pins).map(([pin, list]) => [pin, moved(list)]),
      );
      gates.push({ ...gate, name: named(gate.name), pins });
    }
  }
  const gds = writeGds({ ...library, cells: new Map(library.cells).set(top.name, top) });
  return { gds, netlist: { ...one, wires, gates, ports } };
}
