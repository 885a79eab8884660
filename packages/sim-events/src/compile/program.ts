import { DesignError } from "@lateen/netlist";
import { scopedName, vector, bitsOf, unknownOf } from "@lateen/verilog";
import type {
  Design,
  EventControl,
  Place,
  Scope,
  Subroutine,
  Type,
  Variable,
  VariableReference,
  Vector,
} from "@lateen/verilog";
import type { HostFunction } from "../code/code";
import { emptyRoutine } from "../code/emitter";
import type { Linked } from "../code/link";
import { Hierarchy, type LiveInstance } from "../model/hierarchy";
import { Edge, EVERY_BIT, LANE_WORDS, Signal, lanesOf, type Reaction } from "../model/signal";
import { Survey } from "../model/survey";
import { problem } from "../problems";
import { MAX_WORDS, Memory } from "../runtime/memory";
import { SignalCell } from "../runtime/references";
import type { Wire } from "../runtime/resolution";
import { Scheduler, Site } from "../runtime/scheduler";
import { Disablable } from "../runtime/threads";
import type { Environment } from "../system/environment";
import { System } from "../system/system";
import type { Callee } from "./calls";
import type { Overrides } from "./forces";
import { Notices } from "./notices";
import { ReferenceArguments } from "./reference-arguments";
import type { Usage } from "./stores";
import type { Table } from "./tables";
import { plainWatch, edgesOf, type Watch } from "./timing";
import { Unit } from "./unit";
import { assign } from "./writes";

/** A unit that is a reaction. */
export interface Reacting {
  readonly unit: Unit;
  readonly reaction: Reaction;
  /** What sets it off. If absent, what it reads. */
  readonly watches?: readonly Watch[] | undefined;
  /** It is set off by what its functions read, too. */
  readonly throughCalls?: boolean | undefined;
  /** It runs at time 0 even if nothing changes. */
  readonly atStart: boolean;
  /** It runs after the others of its phase. */
  readonly last?: boolean | undefined;
  /** The first values of variables are no events for it. */
  readonly missesFirstValues?: boolean | undefined;
}

function getOrMake<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

/** Everything that the units of a design share while they are compiled. */
export class Program {
  readonly memory = new Memory();
  readonly scheduler = new Scheduler(this.memory);
  readonly notices = new Notices();
  readonly referenced = new ReferenceArguments();
  readonly hierarchy: Hierarchy;
  readonly survey: Survey;
  readonly system: System;

  readonly units: Unit[] = [];
  /** The units that the host runs. */
  readonly entries: Unit[] = [];
  readonly reacting: Reacting[] = [];
  /** Routines for every design. They are written last. */
  readonly library = {
    fire: emptyRoutine(),
    notify: emptyRoutine(),
    update: emptyRoutine(),
    enqueue: emptyRoutine(),
    delay: emptyRoutine(),
  };
  /** Words that have a value before anything runs. */
  readonly constants: { address: number; words: readonly number[] }[] = [];
  readonly tables = new Map<object, Table>();
  readonly usages = new Map<Signal, Usage>();
  readonly overrides = new Map<Signal, Overrides>();
  readonly wires = new Map<Signal, Map<number, Wire>>();
  /** Signals that have no variable of their own: see `Signal.unforced` and `Signal.sampled`. */
  readonly twins: Signal[] = [];
  /** Functions that touch no signal, and so serve every instance. */
  readonly pureCallees = new Map<Subroutine, Callee>();
  /** What to do when an automatic variable that a thread may wait on is written. */
  readonly wakers = new Map<Variable, () => void>();
  /** Set once the code has been linked. */
  linked!: Linked;

  private readonly callees = new Map<LiveInstance, Map<Subroutine, Callee>>();
  private readonly blocks = new Map<LiveInstance, Map<Scope, Disablable>>();
  private readonly cells = new Map<Signal, SignalCell>();
  private readonly sites = new Map<string, number>();
  private readonly made = new Map<unknown, HostFunction>();
  private readonly givers = new Map<unknown, HostFunction>();
  private scratchArea = { address: 0, words: 0 };

  constructor(
    readonly design: Design,
    readonly twoState: boolean,
    environment: Environment,
  ) {
    this.hierarchy = new Hierarchy(design);
    this.survey = new Survey(this.hierarchy);
    this.system = new System(this, environment);
  }

  /** Small tasks of the host's, by number. */
  readonly actions: (() => void)[] = [];
  readonly act = (number: number): void => this.actions[number]?.();
  readonly sleep = (ticks: number): void => this.scheduler.sleep(ticks);
  readonly waitAt = (site: number): void => this.scheduler.waitAt(site);
  readonly updateAfter = (
    ticks: number,
    address: number,
    mask: number,
    a: number,
    b: number,
    table: number,
  ): void => this.scheduler.updateAfter(ticks, address, mask, a, b, table);
  readonly endlessLoop = (place: Place): void => this.system.endless("endless-loop", place);

  /** One function for each key, which keeps the imports few. */
  once(key: unknown, make: () => HostFunction): HostFunction {
    return getOrMake(this.made, key, make);
  }

  /** A function that gives the value. */
  constant(value: unknown): HostFunction {
    // A map takes -0 for 0.
    return Object.is(value, -0) ? () => value : getOrMake(this.givers, value, () => () => value);
  }

  /** In two states, an x is 0. A z is kept, since it may let go of a net. */
  inStates(value: Vector): Vector {
    if (!this.twoState) return value;
    const [bits, unknown] = [bitsOf(value), unknownOf(value)];
    return vector(bits & ~unknown, unknown & ~bits);
  }

  /** Words that may be used until the next call of the host. */
  scratch(words: number): number {
    if (words > this.scratchArea.words)
      this.scratchArea = { address: this.memory.allocate(words), words };
    return this.scratchArea.address;
  }

  /** Gives a signal its storage. An array has one more element, for bad indices to read. */
  allocate(signal: Signal): Signal {
    const spare = signal.type.kind === "array" ? lanesOf(signal.vector?.width ?? 0) : 0;
    signal.address = this.memory.allocate(signal.vector ? LANE_WORDS * (signal.lanes + spare) : 1);
    if (this.memory.size <= MAX_WORDS) return signal;
    const { scope, name, place } = signal.variable;
    const src = this.design.locate(place);
    throw new DesignError([
      problem("simulation-too-large", { name: scopedName(scope, name) }, { src }),
    ]);
  }

  hide(at: LiveInstance, type: Type, place: Place): VariableReference {
    const reference = this.hierarchy.hide(at, type, place);
    this.allocate(this.hierarchy.signal(at, reference)).twoState ||= this.twoState;
    return reference;
  }

  twin(signal: Signal): Signal {
    const twin = this.allocate(new Signal(signal.variable));
    twin.twoState = signal.twoState;
    this.twins.push(twin);
    return twin;
  }

  sampled(signal: Signal): Signal {
    return (signal.sampled ??= this.twin(signal));
  }

  isTemporary(variable: Variable): boolean {
    return this.survey.temporaries.has(variable);
  }

  usage(signal: Signal): Usage {
    return getOrMake(this.usages, signal, () => ({
      blocking: false,
      nonblocking: false,
      partial: false,
      needsQueue: false,
    }));
  }

  cell(signal: Signal): SignalCell {
    return getOrMake(this.cells, signal, () => new SignalCell(this.memory, signal));
  }

  writableCell(signal: Signal): SignalCell {
    return this.cell(signal.unforced ?? signal);
  }

  calleesOf(at: LiveInstance): Map<Subroutine, Callee> {
    return getOrMake(this.callees, at, () => new Map());
  }

  disablable(at: LiveInstance, scope: Scope): Disablable {
    return getOrMake(
      getOrMake(this.blocks, at, () => new Map()),
      scope,
      () => new Disablable(),
    );
  }

  onChange(signal: Signal, act: (address: number) => void): void {
    signal.listeners.push({
      ...EVERY_BIT,
      edges: Edge.any,
      kind: "hook",
      hook: this.memory.hooks.push(act) - 1,
    });
  }

  newSite(): number {
    return this.scheduler.sites.push(new Site(this.memory.allocate(1))) - 1;
  }

  watch(site: number, { signal, from, to, edges }: Watch): void {
    signal.listeners.push({
      from,
      to,
      edges,
      kind: "site",
      address: (this.scheduler.sites[site] as Site).address,
    });
  }

  /** Threads that wait for the same events share a site. */
  siteFor(watches: readonly Watch[]): number {
    const key = watches.map(({ signal, edges }) => `${signal.address} ${edges}`).join();
    return getOrMake(this.sites, key, () => {
      const site = this.newSite();
      for (const watch of watches) this.watch(site, watch);
      return site;
    });
  }

  newUnit(at: LiveInstance, options: { place: Place; suspends?: boolean; entry?: boolean }): Unit {
    const unit = new Unit(this, at, options.place, options.suspends ?? false);
    this.units.push(unit);
    if (options.entry) this.entries.push(unit);
    return unit;
  }

  addReaction(
    at: LiveInstance,
    reaction: Omit<Reaction, "rank">,
    options: Omit<Reacting, "unit" | "reaction">,
    compile: (unit: Unit) => void,
  ): Reaction {
    const unit = this.newUnit(at, reaction);
    unit.reaction = { ...reaction, rank: 0 };
    this.reacting.push({ unit, reaction: unit.reaction, ...options });
    compile(unit);
    return unit.reaction;
  }

  /** Code that runs whenever what it reads changes, as a continuous assignment does. */
  addLogic(at: LiveInstance, place: Place, compile: (unit: Unit) => void): void {
    this.addReaction(at, { place, phase: "logic", hearsItself: true }, { atStart: true }, compile);
  }

  addTriggered(
    at: LiveInstance,
    clock: EventControl,
    compile: (unit: Unit) => void,
    options?: Partial<Reacting>,
  ): Reaction {
    const reaction = { place: clock.place, phase: "triggered", hearsItself: false } as const;
    const [first] = clock.events;
    return this.addReaction(
      at,
      reaction,
      { atStart: false, watches: this.watchesOf(at, clock), ...options },
      (unit) => {
        if (clock.events.length > 1 && clock.events.some(({ iff }) => iff))
          throw unit.cannot("A clock with several events and iff", clock);
        unit.when(first?.iff ? unit.truth(first.iff).surely : 1, () => compile(unit));
      },
    );
  }

  /** An event on anything but a whole variable is one on a net that follows its expression. */
  watchesOf(at: LiveInstance, { events }: EventControl): Watch[] {
    return events.map((term) => {
      const plain = plainWatch(this.hierarchy, at, term);
      if (plain) return plain;
      const { expression } = term;
      const follower = this.hide(at, expression.type, expression.place);
      this.addLogic(at, expression.place, (unit) => assign(unit, follower, expression));
      return { ...EVERY_BIT, signal: this.hierarchy.signal(at, follower), edges: edgesOf(term) };
    });
  }
}
