/** From the modules that Yosys has mapped to one flat netlist that remembers where gates came from. */
import {
  HIGH,
  LOW,
  WireSet,
  type Gate,
  type GateModule,
  type GateNetlist,
  type GatePort,
} from "@lateen/gates";
import { at, designError, driverOf, type Netlist, type SourceLocation } from "@lateen/netlist";
import { isBlackBox } from "../import/import";
import { hasAttribute, plainValue, valueBits } from "../import/json";
import type { Bit, JsonCell, JsonDesign, JsonModule } from "../import/json";
import { CONSTANT_TYPES, WIRE_TYPE, type Mapping } from "./cell-map";
import type { PlaceOf } from "./sources";

/** What the names of a wire say about it. */
interface Notes {
  name?: string;
  /** A register's own name is worth more than its aliases. */
  isRegister?: boolean;
  startsHigh?: boolean;
  src?: SourceLocation | undefined;
}

function verilogLiteral(value: string | number): string {
  if (typeof value === "number") return String(value);
  return /^[01xz]+$/.test(value) ? `${value.length}'b${value}` : JSON.stringify(plainValue(value));
}

class Flattener {
  readonly wires = new WireSet();
  readonly modules: GateModule[] = [];
  readonly gates: Gate[] = [];
  readonly ports: GatePort[] = [];
  /** Still to be read: a module, with the wires on its ports. */
  private readonly pending: { body: JsonModule; outer: Gate["pins"] | undefined; scope: number }[] =
    [];
  private readonly names = new Map<number, string>();

  constructor(
    private readonly json: JsonDesign,
    private readonly design: Netlist,
    private readonly mappings: ReadonlyMap<string, Mapping>,
    private readonly sourceOf: PlaceOf,
    top: JsonModule,
  ) {
    this.modules.push({ path: "", module: at(design.scopes, 0).module });
    this.pending.push({ body: top, outer: undefined, scope: 0 });
    for (const [id, { body, outer, scope }] of this.pending.entries())
      this.read(id, body, outer, scope);
    // The outermost name is the last to be given, and so the one that stays.
    for (const [wire, name] of [...this.names].reverse()) this.wires.rename(wire, name);
  }

  private notesOf(body: JsonModule): Map<Bit, Notes> {
    const notes = new Map<Bit, Notes>();
    for (const [name, wire] of Object.entries(body.netnames ?? {})) {
      const net = wire.attributes?.lateen_net;
      const driver = net === undefined ? undefined : driverOf(this.design, Number(plainValue(net)));
      const isRegister = driver?.kind === "register" || driver?.kind === "latch";
      const src = driver?.src ?? this.sourceOf(wire);
      const init = valueBits(wire.attributes?.init, wire.bits.length);
      wire.bits.forEach((bit, index) => {
        if (typeof bit !== "number") return;
        const note = notes.get(bit) ?? {};
        notes.set(bit, note);
        note.startsHigh ||= init[index] === "1";
        note.src ??= src;
        if (wire.hide_name || (note.name !== undefined && (note.isRegister || !isRegister))) return;
        Object.assign(note, {
          isRegister,
          name: wire.bits.length > 1 ? `${name}[${index}]` : name,
        });
      });
    }
    return notes;
  }

  private read(id: number, body: JsonModule, outer: Gate["pins"] | undefined, scope: number): void {
    const { path } = at(this.modules, id);
    const prefix = path && `${path}.`;
    const notes = this.notesOf(body);
    const own = new Map<Bit, number>();
    const wireOf = (bit: Bit): number => {
      if (typeof bit !== "number") return bit === "1" ? HIGH : LOW;
      const wire = own.get(bit) ?? this.wires.add();
      const name = notes.get(bit)?.name;
      if (name !== undefined) this.names.set(wire, prefix + name);
      own.set(bit, wire);
      return wire;
    };
    for (const [name, { direction, bits }] of Object.entries(body.ports ?? {})) {
      const wires = bits.map(wireOf);
      if (!outer)
        this.ports.push({
          name,
          direction,
          wires,
          range: bits.length > 1 ? [bits.length - 1, 0] : undefined,
        });
      outer?.[name]?.forEach((wire, bit) => this.wires.join(wire, at(wires, bit)));
    }
    for (const [name, cell] of Object.entries(body.cells ?? {})) {
      const pins = Object.fromEntries(
        Object.entries(cell.connections).map(([pin, bits]) => [pin, bits.map(wireOf)]),
      );
      const inner = Object.hasOwn(this.json.modules, cell.type)
        ? this.json.modules[cell.type]
        : undefined;
      if (cell.type === WIRE_TYPE) this.wires.join(pins.A?.[0] ?? LOW, pins.Y?.[0] ?? LOW);
      else if (CONSTANT_TYPES.includes(cell.type))
        this.wires.join(CONSTANT_TYPES.indexOf(cell.type), pins.Y?.[0] ?? LOW);
      else if (inner && !isBlackBox(inner)) {
        const child = this.design.scopes.findIndex(
          (one) => one.parent === scope && one.name === name,
        );
        this.modules.push({
          path: prefix + name,
          module: this.design.scopes[child]?.module ?? cell.type,
          parent: id,
        });
        this.pending.push({ body: inner, outer: pins, scope: child });
      } else if (cell.type !== "$scopeinfo")
        this.addGate(id, cell.hide_name ? undefined : name, cell, pins, notes);
    }
  }

  private addGate(
    module: number,
    ownName: string | undefined,
    cell: JsonCell,
    pins: Gate["pins"],
    notes: ReadonlyMap<Bit, Notes>,
  ): void {
    const mapping = this.mappings.get(cell.type);
    const outputs = Object.keys(pins).filter((pin) =>
      mapping ? pin === "Y" || pin === "Q" : cell.port_directions?.[pin] === "output",
    );
    const note = notes.get(cell.connections[outputs[0] ?? ""]?.[0] ?? "x");
    const { path } = at(this.modules, module);
    const stored = mapping?.cell.storage && note?.name?.replace(/((\[\d+\])*)$/, "_reg$1");
    const name = `${path && `${path}.`}${stored ?? ownName ?? `g${this.gates.length}`}`;
    const gate = { name, module, src: this.sourceOf(cell) ?? note?.src };
    if (mapping) {
      const mapped = Object.fromEntries(
        Object.entries(pins).map(([port, wires]) => [mapping.pins[port] ?? port, wires]),
      );
      this.gates.push({
        ...gate,
        type: mapping.cell.name,
        pins: mapped,
        startsHigh: mapping.cell.storage && note?.startsHigh,
      });
      return;
    }
    if (this.mappings.size > 0 && cell.type.startsWith("$")) {
      throw designError({
        code: "unmappable",
        message: `no cell of the library can stand for this ${cell.type}`,
        src: gate.src,
      });
    }
    const parameters = Object.entries(cell.parameters ?? {}).map(([key, value]) => [
      key,
      verilogLiteral(value),
    ]);
    this.gates.push({
      ...gate,
      type: cell.type,
      pins,
      outputs,
      parameters: Object.fromEntries(parameters),
    });
  }
}

/** `mappings` turns Yosys's cell types into a library's. Any other cell keeps its type. */
export function flattenMapped(
  json: JsonDesign,
  design: Netlist,
  placeOf: PlaceOf,
  mappings: ReadonlyMap<string, Mapping> = new Map(),
): GateNetlist {
  const top = Object.values(json.modules).find((module) => hasAttribute(module, "top"));
  if (!top) throw new Error("Yosys wrote no top module");
  const { wires, modules, gates, ports } = new Flattener(json, design, mappings, placeOf, top);
  return wires.finish({ name: at(modules, 0).module, modules, gates, ports });
}
