// One body while it is lowered. All its instances are copies of what this makes.
import {
  ALIAS_ATTRIBUTE,
  type MemoryArray,
  type Net,
  type NetId,
  type NetType,
  type Port,
  type SourceLocation,
  type Trigger,
} from "@lateen/netlist";
import { subroutineAround } from "../evaluate/interpreter";
import type { Slot } from "../evaluate/targets";
import { fault, type Faults } from "../fault";
import type { FileFinder } from "../source/files";
import { bitWidth, hardwarePath } from "../tree";
import type {
  Body,
  Call,
  Design,
  Direction,
  Instance,
  Place,
  Process,
  Route,
  Value,
  Variable,
  VariableReference,
} from "../tree";
import { extractBits, packBits } from "../values";
import { Circuit, type CircuitSettings } from "./circuit";
import { drivenBits, type Floating } from "./floating";
import {
  asStorage,
  isHardware,
  netTypeOf,
  newSignal,
  signalsFor,
  type Memory,
  type Signal,
  type Signals,
  type Storage,
} from "./signals";
import { stateNames } from "./state-names";
import { shapeOf, type ArrayUsage } from "./usage";
import { netWord, type Word } from "./word";

/** What the bodies of one design share. */
export interface Lowering extends CircuitSettings {
  readonly design: Design;
  readonly top: Instance;
  readonly faults: Faults;
  readonly finder: FileFinder;
  readonly usage: ArrayUsage;
  readonly floating: Floating;
  /** The top will be linked into another design, so its inouts are no pads. */
  readonly asChild: boolean;
  /** Whether a process is another engine's to run. */
  readonly leaveOut: (process: Process) => boolean;
  /** What each static variable holds at power-up, if anything says. */
  readonly initial: Map<Variable, Slot>;
  /** The reals and strings whose first values logic has taken for constants. */
  readonly softlyRead: Set<Variable>;
  moduleOf(body: Body): ModuleLowering;
  /** What a function gives for constant arguments, if it depends on nothing else. */
  callWith(call: Call, args: readonly Value[]): Value | undefined;
}

/** Bits of this body's signal that are the same wires as those of another. */
export interface Join {
  readonly ends: readonly [End, End];
  readonly width: number;
  readonly place: Place;
}

export interface End {
  readonly signal: Signal;
  readonly offset: number;
}

/** An array in which each element is a signal of its own may have this many. */
const MOST_SIGNALS = 2 ** 18;

export class ModuleLowering {
  readonly circuit: Circuit;
  readonly definition: SourceLocation;
  readonly memories: MemoryArray[] = [];
  readonly ports: Port[] = [];
  /** Own and foreign. */
  readonly signals: Signal[] = [];
  readonly joins: Join[] = [];
  /** The nets that stand for children's ports. */
  readonly portNets: { readonly net: NetId; readonly child: number; readonly signal: Signal }[] =
    [];
  /** The instances that are no black boxes. */
  readonly children: Instance[] = [];
  /** The top's inouts, each with the net for what the outside drives. */
  readonly pads = new Map<Signal, NetId>();
  readonly signalOfNet = new Map<NetId, Signal>();
  /** The first clock of a process, for what needs some clock and has none. */
  clock: Trigger | undefined;
  globalClock: NetId | undefined;
  firstCycle: Word | undefined;
  hasIgnoredDelay = false;
  readonly afterProcesses: (() => void)[] = [];
  private readonly cellNames = new Map<string, number>();
  private readonly storages = new Map<Variable, Storage>();
  private readonly foreign = new Map<object, Map<Variable, { route: Route; storage: Signals }[]>>();
  private readonly directions = new Map<Variable, Direction>();
  private readonly taken = new Set<string>();
  private readonly states: Map<Variable, NetType>;

  constructor(
    readonly lowering: Lowering,
    readonly body: Body,
  ) {
    this.circuit = new Circuit(lowering);
    this.definition = lowering.locate(body.place);
    this.states = stateNames(body);
    for (const { variable, direction } of body.ports) this.directions.set(variable, direction);
    for (const { scope, name } of body.instances) this.taken.add(hardwarePath(scope, name));
  }

  get isTop(): boolean {
    return this.body === this.lowering.top.body;
  }

  directionOf(variable: Variable): Direction | undefined {
    return this.directions.get(variable);
  }

  /** Makes the ports and the named nets, in the order of the source. */
  declare(): void {
    const { body, lowering } = this;
    const inner = body.variables.filter(
      (variable) => !this.directions.has(variable) && !subroutineAround(variable.scope),
    );
    for (const variable of [...body.ports.map((port) => port.variable), ...inner]) {
      if (!isHardware(variable.type) && !this.directions.has(variable)) continue;
      lowering.faults.attempt(() => {
        const storage = this.storage(variable, variable.place);
        if (storage.kind === "signals")
          for (const signal of storage.signals.toReversed()) this.wordOf(signal);
      });
    }
  }

  uniqueName(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.taken.has(name); count++) name = `${wanted}$${count}`;
    this.taken.add(name);
    return name;
  }

  /** Whether logic may depend on a variable. */
  isRead(variable: Variable): boolean {
    const storage = this.storages.get(variable);
    if (storage?.kind === "memory")
      return this.circuit.cells.some(
        (cell) => cell.kind === "memoryRead" && cell.memory === storage.id,
      );
    return storage
      ? storage.signals.some(({ read }) => read)
      : this.lowering.softlyRead.has(variable);
  }

  ownMemories(): Memory[] {
    return [...this.storages.values()].filter((storage) => storage.kind === "memory");
  }

  /** A label in a loop or a task names several checks. */
  uniqueCellName(wanted: string): string {
    const count = (this.cellNames.get(wanted) ?? 0) + 1;
    this.cellNames.set(wanted, count);
    return count > 1 ? `${wanted}$${count}` : wanted;
  }

  storage(variable: Variable, place: Place): Storage {
    let storage = this.storages.get(variable);
    if (!storage) this.storages.set(variable, (storage = this.newStorage(variable, place)));
    return storage;
  }

  private newStorage(variable: Variable, place: Place): Storage {
    const { type } = variable;
    if (!isHardware(type))
      throw fault(
        "not-hardware",
        {
          what: `the ${type.kind === "array" || type.kind === "struct" ? "variable" : type.kind} ${variable.name}`,
        },
        place,
      );
    const name = hardwarePath(variable.scope, variable.name);
    const { rows, element } = shapeOf(type);
    const original = this.lowering.floating.originalOf(variable) ?? variable;
    if (
      element.kind === "integral" &&
      original === variable &&
      this.lowering.usage.isMemory(variable)
    ) {
      const { width, signed } = element;
      const src = this.lowering.locate(variable.place);
      const memory = {
        scope: 0,
        name: this.uniqueName(name),
        width,
        signed,
        type: netTypeOf(element),
        depth: rows,
        init: [],
        src,
        attributes: variable.attributes,
      };
      return { kind: "memory", id: this.memories.push(memory) - 1, variable, width, depth: rows };
    }
    if (rows > MOST_SIGNALS)
      throw fault(
        "too-large",
        { what: `elements of ${name}, which cannot be a memory,`, limit: `${MOST_SIGNALS}` },
        variable.place,
      );
    const storage = signalsFor(variable, name, false);
    for (const signal of storage.signals) this.signals.push(signal);
    return storage;
  }

  /** Takes what the variables hold at power-up into their signals. */
  initialOf(signal: Signal): Signal["initial"] {
    const home = signal.foreign?.signal ?? signal;
    const { variable } = home;
    const original = this.lowering.floating.originalOf(variable);
    const given = this.lowering.initial.get(original ?? variable)?.value;
    const value = original ? drivenBits(given, variable.type) : given;
    if (home.initial !== undefined || value === undefined) return home.initial;
    const { signals, offsets } = (
      signal.foreign ? this.lowering.moduleOf(variable.body) : this
    ).storage(variable, variable.place) as Signals;
    const { bits } = packBits(value, variable.type);
    for (const [index, one] of signals.entries())
      one.initial = extractBits(bits, bitWidth(variable.type), offsets[index] ?? 0, one.type.width);
    return home.initial;
  }

  /** What a reference means here: this body's own storage, or stand-ins for another instance's. */
  storageAt({
    variable,
    route,
    place,
  }: Pick<VariableReference, "variable" | "route" | "place">): Storage {
    if (!route) return this.storage(variable, place);
    const key = route.instances.at(-1) ?? (route.from as object);
    const byVariable =
      this.foreign.get(key) ?? new Map<Variable, { route: Route; storage: Signals }[]>();
    this.foreign.set(key, byVariable);
    const known = byVariable.get(variable) ?? [];
    const same = known.find(
      (one) =>
        one.route.from === route.from &&
        one.route.instances.every((instance, index) => instance === route.instances[index]),
    );
    if (same) return same.storage;
    const storage = this.standIns(variable, route, place);
    byVariable.set(variable, [...known, { route, storage }]);
    return storage;
  }

  /** New stand-ins. A port's connection makes them once, so it needs no look-up. */
  standIns(variable: Variable, route: Route, place: Place): Signals {
    const home = this.lowering.moduleOf(variable.body).storage(variable, place);
    if (home.kind === "memory")
      throw fault(
        "not-hardware",
        { what: `reaching the memory ${variable.name} from another module` },
        place,
      );
    const storage = asStorage(
      home.signals.map((signal) =>
        newSignal(signal.name, signal.type, variable, false, { route, signal }),
      ),
    );
    for (const signal of storage.signals) this.signals.push(signal);
    return storage;
  }

  /** The net that carries a signal. */
  wordOf(signal: Signal): Word {
    const { circuit } = this;
    if (signal.net === undefined) {
      const { place } = circuit;
      circuit.place = signal.variable.place;
      signal.net = signal.foreign
        ? circuit.nets.push({ scope: 0, width: signal.type.width, signed: signal.type.signed }) - 1
        : this.addOwnNet(signal);
      circuit.place = place;
      this.signalOfNet.set(signal.net, signal);
    }
    return netWord(signal.net, signal.type.width);
  }

  private addOwnNet(signal: Signal): NetId {
    const { circuit } = this;
    const { variable, type } = signal;
    const original = this.lowering.floating.originalOf(variable);
    // These get a name only if they turn out to matter.
    if (subroutineAround(variable.scope) || original)
      return circuit.addNet(type.width, type.signed);
    const details: Partial<Net> = {
      name: this.uniqueName(signal.name),
      type: this.states.get(variable) ?? netTypeOf(type),
      attributes: attributesOf(signal),
    };
    const net = circuit.addNet(type.width, type.signed, details);
    const direction = this.directions.get(variable);
    if (!direction) return net;
    const isShared = direction === "inout" || direction === "ref";
    signal.open ||= isShared;
    signal.read ||= direction !== "input";
    this.ports.push({
      direction: isShared ? (this.isTop && !this.lowering.asChild ? "inout" : "input") : direction,
      net,
    });
    if (!isShared || !this.isTop) return net;
    this.pads.set(signal, net);
    return circuit.addNet(type.width, type.signed);
  }
}

/** The elements of an array of several dimensions can also be reached by one running index. */
function attributesOf({ variable, name }: Signal): Net["attributes"] {
  if (shapeOf(variable.type).dimensions < 2) return variable.attributes;
  const whole = hardwarePath(variable.scope, variable.name);
  const indices = name.slice(whole.length).match(/-?\d+/g) ?? [];
  let [row, { type }] = [0, variable];
  for (let depth = 0; type.kind === "array"; depth++, type = type.element) {
    const { left, right } = type.range;
    row = row * (Math.abs(left - right) + 1) + Number(indices[depth]) - Math.min(left, right);
  }
  return { ...variable.attributes, [ALIAS_ATTRIBUTE]: `${whole}[${row}]` };
}
