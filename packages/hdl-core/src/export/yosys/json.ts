import { at, toBits, type Netlist } from "@lateen/netlist";
import type { ExportOptions } from "../options";
import { lowerToYosys } from "./lower";
import {
  binaryDigits,
  whole,
  type Constant,
  type Constants,
  type Signal,
  type Wire,
  type YosysCell,
  type YosysModule,
} from "./model";

const FIRST_WIRE_BIT = 2;

/** Yosys JSON has no connections: connected bits share a number, and 0 and 1 are the constants. */
class BitNumbers {
  private readonly starts = new Map<Wire, number>();
  /** A union-find forest in which the smaller number is the root, so that constants win. */
  private readonly parents: Int32Array;

  constructor({ wires, connections }: YosysModule) {
    let count = FIRST_WIRE_BIT;
    for (const wire of wires) {
      this.starts.set(wire, count);
      count += wire.width;
    }
    this.parents = new Int32Array(count).map((_, bit) => bit);
    for (const [driven, driver] of connections) {
      const sources = this.ownNumbers(driver);
      this.ownNumbers(driven).forEach((bit, index) => {
        const [a, b] = [this.root(bit), this.root(at(sources, index))];
        this.parents[Math.max(a, b)] = Math.min(a, b);
      });
    }
  }

  of(signal: Signal): (number | string)[] {
    return this.ownNumbers(signal).map((bit) => {
      const root = this.root(bit);
      return root < FIRST_WIRE_BIT ? String(root) : root;
    });
  }

  private ownNumbers(signal: Signal): number[] {
    const bits: number[] = [];
    for (const chunk of signal) {
      if ("wire" in chunk) {
        const start = (this.starts.get(chunk.wire) ?? 0) + chunk.offset;
        for (let bit = 0; bit < chunk.width; bit++) bits.push(start + bit);
      } else {
        const digits = binaryDigits(chunk);
        for (let bit = chunk.width - 1; bit >= 0; bit--) bits.push(Number(digits[bit]));
      }
    }
    return bits;
  }

  private root(start: number): number {
    const { parents } = this;
    let bit = start;
    while (parents[bit] !== bit) bit = parents[bit] = at(parents, at(parents, bit));
    return bit;
  }
}

function constantJson(value: Constant): string | number {
  // A trailing space tells text that looks like bits from bits.
  if (typeof value === "string") return /^[01xz]* *$/.test(value) ? `${value} ` : value;
  if (typeof value === "number") {
    return value < 0 ? value : binaryDigits({ width: 32, value: toBits(BigInt(value), 32) });
  }
  return "real" in value ? String(value.real) : binaryDigits(value);
}

function mapValues<T, U>(
  record: Readonly<Record<string, T>>,
  map: (value: T) => U,
): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}

function constantsJson(constants: Constants): object {
  return mapValues(constants, constantJson);
}

/** A designer's name loses its backslash, unless it would then pass for a made-up one. */
function jsonName(name: string): string {
  return /^\\[^$\\\d]/.test(name) ? name.slice(1) : name;
}

function cellJson(cell: YosysCell, numbers: BitNumbers): object {
  const { inputs, outputs, inouts = {} } = cell;
  const byPort = <T>(values: Record<string, T>): object =>
    Object.fromEntries(
      Object.entries(values).map(([port, value]) => [jsonName(`\\${port}`), value]),
    );
  return {
    hide_name: Number(cell.name.startsWith("$")),
    type: jsonName(cell.type),
    parameters: constantsJson(cell.parameters),
    attributes: constantsJson(cell.attributes),
    port_directions: byPort({
      ...mapValues(inputs, () => "input"),
      ...mapValues(inouts, () => "inout"),
      ...mapValues(outputs, () => "output"),
    }),
    connections: byPort(
      mapValues({ ...inputs, ...inouts, ...outputs }, (bits) => numbers.of(bits)),
    ),
  };
}

/** An object with one member on each line, which keeps large files small and diffs readable. */
function section<T extends { readonly name: string }>(
  title: string,
  items: readonly T[],
  describe: (item: T) => object,
): string {
  const members = items.map(
    (item) => `\n        ${JSON.stringify(jsonName(item.name))}: ${JSON.stringify(describe(item))}`,
  );
  return `      "${title}": {${members.join(",")}${members.length > 0 ? "\n      " : ""}}`;
}

function moduleJson(module: YosysModule): string {
  const numbers = new BitNumbers(module);
  const wireJson = (wire: Wire): object => ({
    bits: numbers.of(whole(wire)),
    signed: wire.signed ? 1 : undefined,
  });
  const ports = module.wires
    .filter((wire) => wire.port)
    .sort((a, b) => (a.port?.position ?? 0) - (b.port?.position ?? 0));
  const sections = [
    `      "attributes": ${JSON.stringify(constantsJson(module.attributes))}`,
    section("ports", ports, (wire) => ({ direction: wire.port?.direction, ...wireJson(wire) })),
    section("cells", module.cells, (cell) => cellJson(cell, numbers)),
    section("memories", module.memories, ({ attributes, width, size }) => ({
      hide_name: 0,
      attributes: constantsJson(attributes),
      width,
      start_offset: 0,
      size,
    })),
    section("netnames", module.wires, (wire) => ({
      hide_name: Number(wire.name.startsWith("$")),
      ...wireJson(wire),
      attributes: constantsJson(wire.attributes),
    })),
  ];
  return `    ${JSON.stringify(jsonName(module.name))}: {\n${sections.join(",\n")}\n    }`;
}

/** The design in the format of Yosys's `write_json`, for `read_json`, netlistsvg and the like. */
export function toYosysJson(netlist: Netlist, options: ExportOptions = {}): string {
  const modules = lowerToYosys(netlist, options).map(moduleJson);
  return `{\n  "creator": "Lateen",\n  "modules": {\n${modules.join(",\n")}\n  }\n}\n`;
}
