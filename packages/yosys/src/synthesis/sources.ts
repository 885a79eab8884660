import { forEachPin, type GateNetlist, type Library } from "@lateen/gates";
import { at, type Netlist, type SourceLocation } from "@lateen/netlist";
import type { Bit, JsonCell, JsonModule, JsonObject } from "../import/json";
import { parseSourceAttribute } from "../run/log";

export type PlaceOf = (object: JsonObject) => SourceLocation | undefined;

/** Reads `src` attributes. Yosys adds places in its own cell libraries, which are passed over. */
export function placesIn(design: Netlist): PlaceOf {
  const files = new Set([...design.cells, ...design.nets].map(({ src }) => src?.file));
  const known = new Map<string, SourceLocation | undefined>();
  return ({ attributes }) => {
    const text = String(attributes?.src ?? "");
    if (!known.has(text))
      known.set(
        text,
        text
          .split("|")
          .map(parseSourceAttribute)
          .find((place) => place && files.has(place.file)),
      );
    return known.get(text);
  };
}

/** Each cell's place. One that Yosys made up, as inside a multiplier, has that of what it feeds. */
export function cellPlaces(module: JsonModule, placeOf: PlaceOf): Map<JsonCell, SourceLocation> {
  const wires = new Map<Bit, SourceLocation>();
  for (const wire of Object.values(module.netnames ?? {})) {
    const place = placeOf(wire);
    if (place) for (const bit of wire.bits) wires.set(bit, place);
  }
  const places = new Map<JsonCell, SourceLocation>();
  const drivers = new Map<Bit, JsonCell>();
  for (const cell of Object.values(module.cells ?? {})) {
    const [out = "z"] = cell.connections.Y ?? [];
    const place = placeOf(cell) ?? wires.get(out);
    if (place) places.set(cell, place);
    else drivers.set(out, cell);
  }
  for (const [cell, place] of places) {
    for (const bit of Object.values(cell.connections).flat()) {
      const driver = drivers.get(bit);
      if (driver && !places.has(driver)) places.set(driver, place);
    }
  }
  return places;
}

/** Gives each gate that has no place in the source that of the nearest gate it feeds which has. */
export function withNearSources(netlist: GateNetlist, library: Library | undefined): GateNetlist {
  const gates = [...netlist.gates];
  const drivers = new Map<number, number>();
  gates.forEach((gate, id) => {
    forEachPin(
      gate,
      library?.cells.get(gate.type),
      (_, wire, drives) => drives && drivers.set(wire, id),
    );
  });
  const placed = [...gates.keys()].filter((id) => at(gates, id).src);
  for (const id of placed) {
    const { pins, src } = at(gates, id);
    for (const wire of Object.values(pins).flat()) {
      const driver = drivers.get(wire);
      if (driver === undefined || at(gates, driver).src) continue;
      gates[driver] = { ...at(gates, driver), src, srcIsNear: true };
      placed.push(driver);
    }
  }
  return { ...netlist, gates };
}
