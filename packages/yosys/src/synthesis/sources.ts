import { at, type Netlist, type SourceLocation } from "@lateen/hdl-core";
import { forEachPin, type GateNetlist, type Library } from "@lateen/timing";
import type { JsonObject } from "../import/json";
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
