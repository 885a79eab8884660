/**
 * ABC forgets where its gates came from. To find out again, the logic before and after it is
 * simulated on the same random patterns: a gate that answers as exactly one line's signal does, or
 * as its inverse, computes that signal.
 */
import type { Logic } from "@lateen/gates";
import type { SourceLocation } from "@lateen/netlist";
import type { Bit, JsonCell, JsonDesign, JsonModule } from "../import/json";
import type { Mapping } from "./cell-map";
import { cellPlaces, type PlaceOf } from "./sources";

const PATTERN_BITS = 320;
const PATTERN_WORDS = PATTERN_BITS / 32;
/** In each part of a pattern, a bit is low or high with a chance of one in two to this power. Lopsided parts wake wide gates. */
const LEANINGS = [1, 1, 2, -2, 4, -4];
const ONES = (1n << BigInt(LEANINGS.length * PATTERN_BITS)) - 1n;
/** A signal that changed less often than this could be taken for another. */
const LEAST_ACTIVITY = 6;

type Read = (pin: string) => bigint;

const SIMPLE_GATES: Readonly<Record<string, (read: Read) => bigint>> = {
  $_NOT_: (read) => read("A") ^ ONES,
  $_AND_: (read) => read("A") & read("B"),
  $_OR_: (read) => read("A") | read("B"),
  $_XOR_: (read) => read("A") ^ read("B"),
  $_XNOR_: (read) => read("A") ^ read("B") ^ ONES,
  $_MUX_: (read) => read("A") ^ ((read("A") ^ read("B")) & read("S")),
};

function evaluate(logic: Logic, read: Read): bigint {
  if (logic.op === "constant") return logic.value ? ONES : 0n;
  if (logic.op === "name") return read(logic.name);
  const a = evaluate(logic.a, read);
  if (logic.op === "not") return a ^ ONES;
  const b = evaluate(logic.b, read);
  return logic.op === "and" ? a & b : logic.op === "or" ? a | b : a ^ b;
}

/** Hands out the same pattern for the same name. */
class Patterns {
  private readonly known = new Map<string, bigint>();
  private state = 0x2545f491;

  of(name: string): bigint {
    const part = (leaning: number): bigint =>
      Array.from({ length: Math.abs(leaning) }, () => this.random()).reduce((a, b) =>
        leaning > 0 ? a & b : a | b,
      );
    const pattern =
      this.known.get(name) ??
      LEANINGS.map(part).reduce((all, next) => (all << BigInt(PATTERN_BITS)) | next);
    this.known.set(name, pattern);
    return pattern;
  }

  private random(): bigint {
    let digits = "0x";
    for (let word = 0; word < PATTERN_WORDS; word++) {
      this.state = (this.state + 0x9e3779b9) | 0;
      const a = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
      const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
      digits += ((b ^ (b >>> 16)) >>> 0).toString(16).padStart(8, "0");
    }
    return BigInt(digits);
  }
}

type Behaviour = (cell: JsonCell) => ((read: Read) => bigint) | undefined;

/** Each logic cell's answer to the patterns, inverted if need be so that its lowest bit is 0. */
function signatures(
  module: JsonModule,
  behaviour: Behaviour,
  patterns: Patterns,
): Map<JsonCell, string> {
  const values = new Map<Bit, bigint>([
    ["0", 0n],
    ["x", 0n],
    ["1", ONES],
  ]);
  const drivers = new Map<Bit | undefined, JsonCell>();
  const feed = (name: string, bits: readonly Bit[]): void =>
    bits.forEach((bit, index) => values.set(bit, patterns.of(`${name} ${index}`)));
  for (const [name, { direction, bits }] of Object.entries(module.ports ?? {}))
    if (direction !== "output") feed(name, bits);
  for (const [name, cell] of Object.entries(module.cells ?? {})) {
    if (behaviour(cell)) drivers.set(cell.connections.Y?.[0], cell);
    else
      for (const [pin, bits] of Object.entries(cell.connections))
        if (cell.port_directions?.[pin] === "output") feed(`${name} ${pin}`, bits);
  }
  const found = new Map<JsonCell, string>();
  const entered = new Set<JsonCell>();
  const stack = [...drivers.values()];
  for (let cell = stack.pop(); cell; cell = stack.pop()) {
    const { connections } = cell;
    if (found.has(cell)) continue;
    if (!entered.has(cell)) {
      entered.add(cell);
      const inputs = Object.values(connections).flatMap(([bit]) => drivers.get(bit) ?? []);
      stack.push(cell, ...inputs.filter((input) => !entered.has(input)));
      continue;
    }
    const value = behaviour(cell)?.((pin) => values.get(connections[pin]?.[0] ?? "x") ?? 0n) ?? 0n;
    values.set(connections.Y?.[0] ?? "z", value);
    found.set(cell, (value & 1n ? value ^ ONES : value).toString(32));
  }
  return found;
}

function isTelling(signature: string): boolean {
  const digits = signature.padStart((LEANINGS.length * PATTERN_BITS) / 5, "0");
  return ["0", "v"].every((still) => digits.replaceAll(still, "").length >= LEAST_ACTIVITY);
}

/** For the cells of `mapped` that compute a signal of `generic`, the place that `placeOf` gives it. */
export function matchPlaces(
  generic: JsonDesign,
  mapped: JsonDesign,
  mappings: ReadonlyMap<string, Mapping>,
  placeOf: PlaceOf,
): Map<JsonCell, SourceLocation> {
  const behaviours = new Map<string, (read: Read) => bigint>();
  for (const [type, { cell, pins }] of mappings) {
    const logic = cell.storage ? undefined : cell.pins.get(pins.Y ?? "")?.logic;
    const ports = new Map(Object.entries(pins).map(([port, pin]) => [pin, port]));
    if (logic) behaviours.set(type, (read) => evaluate(logic, (pin) => read(ports.get(pin) ?? "")));
  }
  const matched = new Map<JsonCell, SourceLocation>();
  for (const [name, before] of Object.entries(generic.modules)) {
    const patterns = new Patterns();
    const origins = cellPlaces(before, placeOf);
    const places = new Map<string, SourceLocation | undefined>();
    const simple: Behaviour = ({ type }) =>
      type.startsWith("$_") ? SIMPLE_GATES[type] : undefined;
    for (const [cell, signature] of signatures(before, simple, patterns)) {
      const [place, rival] = [origins.get(cell), places.get(signature)];
      if (cell.type === "$_NOT_") continue;
      const agrees =
        !places.has(signature) || (rival?.line === place?.line && rival?.file === place?.file);
      places.set(signature, agrees ? place : undefined);
    }
    for (const [cell, signature] of signatures(
      mapped.modules[name] ?? {},
      ({ type }) => behaviours.get(type),
      patterns,
    )) {
      const place = places.get(signature);
      if (place && isTelling(signature)) matched.set(cell, place);
    }
  }
  return matched;
}
