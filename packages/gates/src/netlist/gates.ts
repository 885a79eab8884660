import { at, type Edge, type MemoryArray, type SourceLocation } from "@lateen/netlist";
import type { Library, LibraryCell } from "../liberty/library";

/** A flat netlist of single wires and library cells, as plain data. A wire is an index. */
export interface GateNetlist {
  readonly name: string;
  /** Each wire's name. The first two are the constants `LOW` and `HIGH`. */
  readonly wires: readonly string[];
  readonly ports: readonly GatePort[];
  readonly gates: readonly Gate[];
  /** The instance tree that the gates came from, the top first and parents before children. */
  readonly modules: readonly GateModule[];
  /** By cell type, the black boxes that stand for large memories. */
  readonly macros?: Readonly<Record<string, MemoryMacro>> | undefined;
}

/** Its pins are `raddr0` and `rdata0`, and `clk0`, `waddr0`, `wdata0` and `wen0`, and so on by port. */
export interface MemoryMacro {
  readonly array: MemoryArray;
  readonly readPorts: number;
  readonly writePorts: readonly { readonly edge: Edge; readonly isSigned: boolean }[];
}

export const LOW = 0;
export const HIGH = 1;
export const CONSTANT_WIRES = ["1'b0", "1'b1"] as const;

export type Direction = "input" | "output" | "inout";

export interface GatePort {
  readonly name: string;
  readonly direction: Direction;
  /** Least significant first. */
  readonly wires: readonly number[];
  /** The declared `[left:right]`; absent for a single wire. */
  readonly range?: readonly [number, number] | undefined;
}

export interface GateModule {
  /** Instance names joined by dots; empty for the top. */
  readonly path: string;
  readonly module: string;
  readonly parent?: number | undefined;
  /** Of an instance in a netlist that was read, so that constraints can name its pins. */
  readonly ports?: readonly GatePort[] | undefined;
}

export interface Gate {
  readonly name: string;
  readonly type: string;
  readonly module: number;
  readonly pins: Readonly<Record<string, readonly number[]>>;
  /** For a type that the library lacks, the pins that are known to be outputs. */
  readonly outputs?: readonly string[] | undefined;
  /** Verilog literals, for a type that the library lacks. */
  readonly parameters?: Readonly<Record<string, string>> | undefined;
  readonly src?: SourceLocation | undefined;
  /** `src` is that of the nearest signal that the gate feeds, since it has none of its own. */
  readonly srcIsNear?: boolean | undefined;
  /** The design has this storage cell start at 1. Only simulation can honour that. */
  readonly startsHigh?: boolean | undefined;
}

/** A name such as `data[3]` for each of a port's wires. */
export function portBitNames({ name, range, wires }: GatePort): string[] {
  if (!range) return [name];
  const [left, right] = range;
  return wires.map((_, bit) => `${name}[${left >= right ? right + bit : right - bit}]`);
}

/** Calls `visit` for each connected wire, with the name that the library has for its pin. */
export function forEachPin(
  gate: Gate,
  cell: LibraryCell | undefined,
  visit: (pin: string, wire: number, drives: boolean, port: string) => void,
): void {
  for (const port in gate.pins) {
    const wires = gate.pins[port] ?? [];
    for (let bit = 0; bit < wires.length; bit++) {
      const pin = cell?.buses.get(port)?.[bit] ?? (wires.length > 1 ? `${port}[${bit}]` : port);
      const drives = cell
        ? cell.pins.get(pin)?.direction === "output"
        : gate.outputs?.includes(port);
      visit(pin, at(wires, bit), drives ?? false, port);
    }
  }
}

/** Without the gates that no output depends on. Cells that the library lacks are kept. */
export function withoutUnusedGates(netlist: GateNetlist, library: Library): GateNetlist {
  const drivers = netlist.wires.map((): Gate[] => []);
  const kept = new Set<Gate>();
  for (const gate of netlist.gates) {
    const cell = library.cells.get(gate.type);
    if (!cell) kept.add(gate);
    forEachPin(gate, cell, (_, wire, drives) => drives && at(drivers, wire).push(gate));
  }
  const need = (wire: number): void => at(drivers, wire).forEach((gate) => kept.add(gate));
  for (const port of netlist.ports) if (port.direction !== "input") port.wires.forEach(need);
  for (const gate of kept) Object.values(gate.pins).flat().forEach(need);
  return { ...netlist, gates: netlist.gates.filter((gate) => kept.has(gate)) };
}

/** Hands out wires, and joins those that turn out to be one. */
export class WireSet {
  private readonly names: string[] = [...CONSTANT_WIRES];
  private readonly parents: number[] = [LOW, HIGH];

  /** A wire without a name is given one such as `n12`. */
  add(name = ""): number {
    this.names.push(name);
    return this.parents.push(this.parents.length) - 1;
  }

  /** The earlier wire gives the name, so constants and the top's ports keep theirs. */
  join(a: number, b: number): void {
    const first = this.root(a);
    const second = this.root(b);
    if (Math.max(first, second) > HIGH)
      this.parents[Math.max(first, second)] = Math.min(first, second);
  }

  rename(wire: number, name: string): void {
    if (this.root(wire) > HIGH) this.names[this.root(wire)] = name;
  }

  root(wire: number): number {
    let current = wire;
    for (let up = at(this.parents, current); up !== current; up = at(this.parents, current)) {
      current = this.parents[current] = at(this.parents, up);
    }
    return current;
  }

  /** The netlist with joined wires made one, and unconnected ones dropped. */
  finish(netlist: Omit<GateNetlist, "wires">): GateNetlist {
    const wires: string[] = [...CONSTANT_WIRES];
    const numbers = new Int32Array(this.names.length);
    const renumber = (wire: number): number => {
      const root = this.root(wire);
      return root <= HIGH
        ? root
        : (numbers[root] ||= wires.push(at(this.names, root) || `n${wires.length}`) - 1);
    };
    const renumberPort = (port: GatePort): GatePort => ({
      ...port,
      wires: port.wires.map(renumber),
    });
    const ports = netlist.ports.map(renumberPort);
    const gates = netlist.gates.map((gate) => {
      const pins: Record<string, number[]> = {};
      for (const pin in gate.pins) pins[pin] = (gate.pins[pin] ?? []).map(renumber);
      return { ...gate, pins };
    });
    const modules = netlist.modules.map((module) =>
      module.ports ? { ...module, ports: module.ports.map(renumberPort) } : module,
    );
    return { ...netlist, wires, ports, gates, modules };
  }
}
