import {
  at,
  designError,
  type Diagnostic,
  type Driver,
  type InstancePort,
  type NetId,
  type Netlist,
  type Trigger,
} from "@lateen/netlist";
import { adderTranslators } from "./adders";
import { unsupported, type ModuleContext, type Translator } from "./context";
import { portDirection } from "./directions";
import { checkTranslator, effectTranslators } from "./effects";
import { gateTranslators } from "./gates";
import { attributesOf, flag, plainValue, port, sourceModuleName, sourceOf } from "./json";
import type { Bit, Bits, JsonCell, JsonModule, JsonObject } from "./json";
import { translateMemory } from "./memories";
import { describeMemories, isMemoryCell } from "./memory-ports";
import { operator, operatorTranslators } from "./operators";
import { selectorTranslators } from "./selectors";
import { simplify } from "./simplify";
import { storageTranslators, triggerOf } from "./storage";
import { sweep } from "./sweep";
import { PAD_CELL } from "./tristates";
import { declareWires, initialValues, type NamedWire } from "./wires";
import { Wiring } from "./wiring";

const TRANSLATORS = new Map<string, Translator>(
  Object.entries({
    ...operatorTranslators,
    ...selectorTranslators,
    ...adderTranslators,
    ...gateTranslators,
    ...storageTranslators,
    ...effectTranslators,
    [PAD_CELL]: operator((cell, wiring) => ({
      kind: "tristate",
      pad: wiring.exact(port(cell, "PAD")),
      data: wiring.exact(port(cell, "A")),
      enable: wiring.exact(port(cell, "EN")),
    })),
  }),
);

export interface ModuleOptions {
  readonly moduleOf: (type: string) => JsonModule | undefined;
  /** Keep a cell that has no translation as an `instance`, and let the first of two drivers win. */
  readonly forDrawing: boolean;
  readonly formal: boolean;
  readonly warnings: Diagnostic[];
}

/** One module as a netlist of one scope, with an `instance` cell for each module inside it. */
export function translateModule(name: string, module: JsonModule, options: ModuleOptions): Netlist {
  return new ModuleTranslation(name, module, options).run();
}

/** The file lists cells by name, but prints must keep the order in which Yosys numbered them. */
function inOrderOfCreation(module: JsonModule): [string, JsonCell][] {
  return Object.entries(module.cells ?? {})
    .map((entry) => ({ entry, serial: Number(/\$(\d+)$/.exec(entry[0])?.[1] ?? 0) }))
    .sort((a, b) => a.serial - b.serial)
    .map(({ entry }) => entry);
}

class ModuleTranslation {
  private readonly wiring = new Wiring();
  private readonly module: JsonModule;
  private readonly options: ModuleOptions;
  private readonly wires: readonly NamedWire[];
  /** Named wires that nothing drives yet, by their bits. */
  private readonly unclaimed = new Map<string, NamedWire[]>();
  private readonly drivers = new Map<Bit, JsonCell | NamedWire>();
  private readonly outputs = new Map<JsonCell, Map<string, NetId>>();
  private readonly initial: ReadonlyMap<Bit, Bit>;

  constructor(name: string, module: JsonModule, options: ModuleOptions) {
    this.module = module;
    this.options = options;
    const moduleName = sourceModuleName(name);
    this.wiring.builder.scope({
      name: moduleName,
      module: moduleName,
      definition: sourceOf(module),
      attributes: attributesOf(module),
    });
    this.wires = declareWires(module, this.wiring);
    this.initial = initialValues(module);
  }

  run(): Netlist {
    const { wiring } = this;
    const cells = inOrderOfCreation(this.module);
    const memories = describeMemories(this.module);
    this.placeWires();
    for (const [, cell] of cells) if (!isMemoryCell(cell)) this.placeOutputs(cell, false);
    const readNets = memories.map(({ reads }) => reads.map((r) => this.claim(r.data, r.cell)));
    for (const [, cell] of cells) this.placeOutputs(cell, true);

    for (const [name, cell] of cells) if (!isMemoryCell(cell)) this.translate(name, cell);
    for (const [index, memory] of memories.entries()) {
      const drivers = translateMemory(
        memory,
        { wiring, producer: this.producer },
        this.options.formal,
      );
      drivers.forEach((driver, read) => this.drive(at(at(readNets, index), read), driver));
    }
    const inner = [...this.unclaimed.values()].flat();
    for (const wire of inner) if (wire.direction) this.driveWire(wire);
    this.warnOfUndriven();
    for (const wire of inner) if (!wire.direction) this.driveWire(wire);
    const netlist = wiring.builder.finish();
    return sweep(this.options.forDrawing ? netlist : simplify(netlist));
  }

  private readonly producer = (bit: Bit | undefined): JsonCell | undefined => {
    const driver = bit === undefined ? undefined : this.drivers.get(bit);
    return driver && "type" in driver ? driver : undefined;
  };

  private readonly likeliestClock = (lines: Bits): Bit => {
    const cells = Object.values(this.module.cells ?? {});
    const feeds = (pin: string, bit: Bit): boolean =>
      cells.some((cell) => !this.options.moduleOf(cell.type) && port(cell, pin)[0] === bit);
    const isNamed = (pattern: RegExp, bit: Bit): boolean =>
      this.wires.some(({ name, bits }) => bits[0] === bit && pattern.test(name));
    const candidates = lines.filter((bit) => !feeds("ARST", bit) && !feeds("ALOAD", bit));
    return (
      candidates.find((bit) => feeds("CLK", bit)) ??
      candidates.find((bit) => isNamed(/cl(oc)?k/i, bit) && !isNamed(/re?se?t/i, bit)) ??
      candidates[0] ??
      at(lines, 0)
    );
  };

  private placeWires(): void {
    for (const wire of this.wires) {
      if (wire.direction === "input" || wire.direction === "inout") {
        this.recordDriver(wire.bits, wire);
        this.wiring.place(wire.bits, wire.net);
        continue;
      }
      const key = wire.bits.join();
      this.unclaimed.set(key, [...(this.unclaimed.get(key) ?? []), wire]);
    }
  }

  /** A port of an undeclared module is taken for an output if nothing else drives its wire. */
  private placeOutputs(cell: JsonCell, guessing: boolean): void {
    const nets = this.outputs.get(cell) ?? new Map<string, NetId>();
    this.outputs.set(cell, nets);
    for (const [name, bits] of Object.entries(cell.connections)) {
      const direction = portDirection(cell, name, this.options.moduleOf);
      const isOutput = guessing
        ? !direction && bits.every((bit) => typeof bit === "number" && !this.drivers.has(bit))
        : direction === "output";
      if (isOutput && bits.length > 0) nets.set(name, this.claim(bits, cell));
    }
  }

  /** The net for an output of `cell`: a named wire with just these bits if there is one. */
  private claim(bits: Bits, cell: JsonCell): NetId {
    this.recordDriver(bits, cell);
    this.wiring.src = sourceOf(cell);
    const candidates = this.unclaimed.get(bits.join()) ?? [];
    // An output that shares its bits with an inner wire is usually assigned from it.
    const inner = candidates.findIndex((wire) => !wire.direction);
    const [wire] = candidates.splice(Math.max(0, inner), 1);
    const net = wire?.net ?? this.wiring.builder.net(this.wiring.describe(bits.length));
    this.wiring.place(bits, net);
    return net;
  }

  private recordDriver(bits: Bits, driver: JsonCell | NamedWire): void {
    for (const bit of bits) {
      const first = this.drivers.get(bit);
      if (typeof bit === "number" && !first) this.drivers.set(bit, driver);
      else if (bit !== "x" && bit !== "z" && !this.options.forDrawing) {
        const placeOf = (who: JsonObject | NamedWire): Diagnostic["src"] =>
          "net" in who ? at(this.wiring.builder.nets, who.net).src : sourceOf(who);
        const wire = first && this.wires.find((candidate) => candidate.bits.includes(bit));
        throw designError({
          code: "two-drivers",
          message: first
            ? `${wire?.name ?? "a wire"} has more than one driver`
            : "this drives a wire that is also assigned a constant",
          src: placeOf(driver),
          related: first && [{ message: "it is also driven here", src: placeOf(first) }],
          fix: "Assign each signal in one always block or one assign statement.",
        });
      }
    }
  }

  private translate(name: string, cell: JsonCell): void {
    const { wiring, options } = this;
    wiring.src = sourceOf(cell);
    const outputs = this.outputs.get(cell) ?? new Map<string, NetId>();
    const translator = TRANSLATORS.get(cell.type) ?? checkTranslator(cell, name);
    if (!translator) {
      const isBuiltIn = cell.type.startsWith("$") && !options.moduleOf(cell.type);
      if (isBuiltIn && !options.forDrawing && !cell.type.startsWith("$paramod")) {
        throw unsupported(cell, "this construct", "Describe it with clocked or plain logic.");
      }
      this.addInstance(name, cell, outputs);
      return;
    }
    // Yosys allows results of no bits.
    if (outputs.size === 0 && ("Y" in cell.connections || "Q" in cell.connections)) return;
    const context: ModuleContext = {
      wiring,
      producer: this.producer,
      forDrawing: this.options.forDrawing,
      initialBits: (bits) => bits.map((bit) => this.initial.get(bit) ?? "x"),
      likeliestClock: this.likeliestClock,
      initialState: () => this.initialState(cell),
      drive: (output, driver) => {
        const net = outputs.get(output);
        const named = cell.hide_name === 0 ? { name } : undefined;
        if (net !== undefined) this.drive(net, { ...driver, ...named });
      },
    };
    translator(cell, context);
  }

  private addInstance(name: string, cell: JsonCell, outputs: ReadonlyMap<string, NetId>): void {
    const ports = Object.entries(cell.connections)
      .filter(([, bits]) => bits.length > 0)
      .map(([pin, bits]): InstancePort => {
        const net = outputs.get(pin);
        if (net !== undefined) return { name: pin, direction: "output", net };
        const direction = portDirection(cell, pin, this.options.moduleOf) ?? "input";
        return { name: pin, direction, net: this.wiring.exact(bits) };
      });
    const parameters = Object.entries(cell.parameters ?? {});
    this.wiring.builder.cell({
      kind: "instance",
      scope: 0,
      name,
      module: cell.type,
      parameters: Object.fromEntries(parameters.map(([key, value]) => [key, plainValue(value)])),
      ports,
      src: this.wiring.src,
      attributes: attributesOf(cell),
    });
  }

  private drive(out: NetId, driver: Driver): void {
    this.wiring.builder.cell({ src: this.wiring.src, ...driver, scope: 0, out });
  }

  private driveWire({ net, bits }: NamedWire): void {
    this.wiring.src = at(this.wiring.builder.nets, net).src;
    this.drive(net, this.wiring.driverOf(bits));
  }

  private initialState(user: JsonCell): NetId {
    const { wiring } = this;
    const once = (trigger: Trigger): NetId =>
      wiring.make(1, { kind: "register", ...trigger, data: wiring.constant(0n, 1), init: 1n });
    if (this.options.formal) return once(wiring.globalClock());
    const cells = Object.values(this.module.cells ?? {});
    const clocked = cells.find((cell) => cell.type.includes("dff"));
    if (clocked) {
      return once(triggerOf(wiring, port(clocked, "CLK"), flag(clocked, "CLK_POLARITY")));
    }
    const clock = this.wires.find((wire) => /cl(oc)?k/i.test(wire.name) && wire.bits.length === 1);
    if (!clock) {
      const fix = "Move it to a module that has a clock, or into an always block.";
      throw unsupported(user, "an initial property or display of a signal without a clock", fix);
    }
    return once(triggerOf(wiring, clock.bits, true));
  }

  private warnOfUndriven(): void {
    const { undriven, builder } = this.wiring;
    if (undriven.size === 0) return;
    const pending = new Set<Bit>(undriven.keys());
    for (const { name, bits, net } of this.wires) {
      const count = bits.filter((bit) => pending.delete(bit)).length;
      if (count === 0) continue;
      this.options.warnings.push({
        severity: "warning",
        code: "undriven",
        message: `nothing drives ${count < bits.length ? "part of " : ""}${name}, so it reads as 0`,
        src: at(builder.nets, net).src,
      });
    }
  }
}
