// The netlist has no z, so a driver that can let go of a wire becomes a value and an enable, and
// the wire becomes the OR of its enabled drivers.
import { at, dataPort, enablePort } from "@lateen/netlist";
import { unsupported } from "./context";
import { drivenBits, portDirection } from "./directions";
import { port, repeatBit } from "./json";
import type { Bit, Bits, JsonCell, JsonModule, JsonPort } from "./json";

/** The cell that stands for the pad of a top-level `inout`, with pins PAD, A, EN and Y. */
export const PAD_CELL = "$lateen_pad";

/** One driver of one bit. Bits with drivers from the same `source` are resolved as a word. */
interface Drive {
  readonly source: number;
  readonly data: Bit;
  readonly enable: Bit;
}

/** `module` without z. `resolved` gives the modules that it instantiates, already treated so. */
export function resolveTristates(
  module: JsonModule,
  isTop: boolean,
  resolved: (type: string) => JsonModule | undefined,
): JsonModule {
  const ports = Object.entries(module.ports ?? {});
  const cells = Object.values(module.cells ?? {});
  const mayFloat =
    ports.some(([, { direction, bits }]) => direction === "inout" || bits.includes("z")) ||
    cells.some((cell) => letsGo(cell, () => false) || floatingPorts(cell, resolved).length > 0);
  return mayFloat ? new Resolver(module, resolved).resolve(isTop) : module;
}

function isMux(cell: JsonCell): boolean {
  return ["$mux", "$pmux", "$_MUX_"].includes(cell.type);
}

function letsGo(cell: JsonCell, floats: (bit: Bit) => boolean): boolean {
  if (cell.type === "$tribuf") return true;
  if (!isMux(cell)) return false;
  return [...port(cell, "A"), ...port(cell, "B")].some((bit) => bit === "z" || floats(bit));
}

function floatingPorts(
  cell: JsonCell,
  resolved: (type: string) => JsonModule | undefined,
): string[] {
  const ports = resolved(cell.type)?.ports;
  return ports ? Object.keys(cell.connections).filter((name) => enablePort(name) in ports) : [];
}

class Resolver {
  private readonly module: JsonModule;
  private readonly resolved: (type: string) => JsonModule | undefined;
  private readonly cells: Map<string, JsonCell>;
  private readonly drives = new Map<Bit, Drive[]>();
  /** For each bit that can float, the bit that says whether anything here drives it. */
  private readonly enables = new Map<Bit, Bit>();
  private readonly pads: Set<Bit>;
  /** Counts down, clear of the bits that Yosys numbers. */
  private lastBit = 0;
  private sources = 0;

  constructor(module: JsonModule, resolved: (type: string) => JsonModule | undefined) {
    this.module = module;
    this.resolved = resolved;
    this.cells = new Map(Object.entries(module.cells ?? {}));
    const inouts = Object.values(module.ports ?? {}).filter((p) => p.direction === "inout");
    this.pads = new Set(inouts.flatMap((p) => p.bits).filter((bit) => typeof bit === "number"));
    for (const input of Object.values(module.ports ?? {})) {
      if (input.direction === "input") for (const bit of input.bits) this.pads.delete(bit);
    }
  }

  resolve(isTop: boolean): JsonModule {
    this.findFloatingBits();
    for (const [name, cell] of Array.from(this.cells)) this.cells.set(name, this.split(cell));
    const values = this.combineDrives();
    const ports: Record<string, JsonPort> = {};
    const netnames = { ...this.module.netnames };
    const seen = new Set<Bit>();
    for (const [name, wire] of Object.entries(this.module.ports ?? {})) {
      ports[name] = wire;
      const isInout = wire.direction === "inout";
      const enable = wire.bits.map((bit) => this.enableOf(bit, isInout));
      if (!isInout) {
        const floats = wire.direction === "output" && enable.some((bit) => bit !== "1");
        if (floats && !isTop) ports[enablePort(name)] = { direction: "output", bits: enable };
        continue;
      }
      const data = wire.bits.map((bit) => values.get(bit) ?? (this.pads.has(bit) ? "0" : bit));
      const level = wire.bits.map((bit) => {
        if (this.pads.has(bit) && seen.has(bit)) {
          const cell = { ...netnames[name], type: "tran", connections: {} };
          const fix = "Drive each with a condition: assign a = en ? b : 1'bz;";
          throw unsupported(cell, `joining the inout ${name} directly to another`, fix);
        }
        seen.add(bit);
        return this.pads.has(bit) ? bit : this.freshBit();
      });
      const driven = enable.some((bit) => bit !== "0");
      const outside = isTop && driven ? this.freshBits(level) : level;
      ports[name] = { ...wire, direction: isTop ? "inout" : "input", bits: outside };
      netnames[name] = { ...netnames[name], bits: outside };
      if (driven && isTop) this.add(PAD_CELL, { PAD: outside, A: data, EN: enable, Y: level });
      else if (driven) {
        ports[dataPort(name)] = { direction: "output", bits: data };
        ports[enablePort(name)] = { direction: "output", bits: enable };
      }
    }
    return { ...this.module, ports, netnames, cells: Object.fromEntries(this.cells) };
  }

  private findFloatingBits(): void {
    const mark = (bits: Bits): void => {
      for (const bit of bits) {
        if (typeof bit === "number" && !this.enables.has(bit))
          this.enables.set(bit, this.freshBit());
      }
    };
    for (let before = -1; before !== this.enables.size;) {
      before = this.enables.size;
      for (const cell of this.cells.values()) {
        if (letsGo(cell, (bit) => this.passesZ(bit))) mark(port(cell, "Y"));
        for (const name of floatingPorts(cell, this.resolved)) mark(port(cell, name));
      }
    }
    for (const cell of this.cells.values()) {
      const outputs = drivenBits(cell, this.resolved);
      const shared = outputs.some((bit) => this.pads.has(bit) || this.enables.has(bit));
      if (shared && port(cell, "D").some((bit) => bit === "z" || this.passesZ(bit))) {
        const fix = "Register the value and an enable, then: assign pin = enable ? value : 1'bz;";
        if (cell.type.startsWith("$")) throw unsupported(cell, "storing z to drive a bus", fix);
      }
      mark(outputs.filter((bit) => this.pads.has(bit)));
    }
  }

  /** A pad has a level even when nothing here drives it. */
  private passesZ(bit: Bit): boolean {
    return this.enables.has(bit) && !this.pads.has(bit);
  }

  private enableOf(bit: Bit, asPad = false): Bit {
    if (bit === "z") return "0";
    if (this.pads.has(bit)) return asPad ? (this.enables.get(bit) ?? "0") : "1";
    return this.enables.get(bit) ?? "1";
  }

  /** `cell` with each output that shares a wire moved to bits of its own. */
  private split(cell: JsonCell): JsonCell {
    const connections = { ...cell.connections };
    const record = (bits: Bits, enable: Bits): Bits => {
      const source = this.sources++;
      return bits.map((bit, index) => {
        if (!this.enables.has(bit)) return bit;
        const drive = { source, data: this.freshBit(), enable: enable[index] ?? "0" };
        this.drives.set(bit, [...(this.drives.get(bit) ?? []), drive]);
        return drive.data;
      });
    };
    const floating = floatingPorts(cell, this.resolved);
    for (const [name, bits] of Object.entries(cell.connections)) {
      const direction = portDirection(cell, name, this.resolved);
      let enable: Bits = repeatBit("1", bits.length);
      if (floating.includes(name)) connections[enablePort(name)] = enable = this.freshBits(bits);
      else if (direction !== "output") continue;
      else if (cell.type === "$tribuf") enable = repeatBit(at(port(cell, "EN"), 0), bits.length);
      else if (letsGo(cell, (bit) => this.passesZ(bit))) enable = this.muxEnable(cell);
      const wires = bits.map((bit) => (typeof bit === "number" ? bit : this.freshBit()));
      connections[direction === "output" ? name : dataPort(name)] = record(wires, enable);
    }
    return { ...cell, connections, type: cell.type === "$tribuf" ? "$buf" : cell.type };
  }

  private muxEnable(mux: JsonCell): Bits {
    const [A = [], B = []] = ["A", "B"].map((arm) => port(mux, arm).map((b) => this.enableOf(b)));
    const S = port(mux, "S");
    const plain = S.length === 1 && A.every((bit) => bit === "0") && B.every((bit) => bit === "1");
    return plain ? repeatBit(at(S, 0), A.length) : this.add(mux.type, { A, B, S }, mux);
  }

  /** Drives every floating wire and its enable. Gives what is driven onto each pad. */
  private combineDrives(): Map<Bit, Bit> {
    const words = new Map<string, Bit[]>();
    for (const [bit, drives] of this.drives) {
      const key = drives.map((drive) => drive.source).join();
      words.set(key, [...(words.get(key) ?? []), bit]);
    }
    const padValues = new Map<Bit, Bit>();
    for (const bits of words.values()) {
      const drives = bits.map((bit) => this.drives.get(bit) ?? []);
      const layers = at(drives, 0).map((_, layer) => drives.map((list) => at(list, layer)));
      const enables = layers.map((layer): Bits => layer.map((drive) => drive.enable));
      const values = layers.map((layer, index) =>
        this.add("$and", { A: layer.map((drive) => drive.data), B: at(enables, index) }),
      );
      const anyOf = (words: Bits[]): Bits => words.reduce((A, B) => this.add("$or", { A, B }));
      const targets = bits.map((bit) => (this.pads.has(bit) ? this.freshBit() : bit));
      bits.forEach((bit, index) => padValues.set(bit, at(targets, index)));
      this.add("$buf", { A: anyOf(values), Y: targets });
      this.add("$buf", { A: anyOf(enables), Y: bits.map((bit) => this.enableOf(bit, true)) });
    }
    return padValues;
  }

  private add(type: string, pins: Record<string, Bits>, like?: JsonCell): Bits {
    const Y = pins.Y ?? this.freshBits(pins.A ?? []);
    const cell = { ...like, type, hide_name: 1, connections: { ...pins, Y } };
    this.cells.set(`$tristate$${this.cells.size}`, cell);
    return Y;
  }

  private freshBit(): Bit {
    return --this.lastBit;
  }

  private freshBits(like: Bits): Bits {
    return like.map(() => this.freshBit());
  }
}
