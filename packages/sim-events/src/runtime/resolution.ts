// Nets with several drivers, strengths or switches, worked out bit by bit.
import type { NetKind } from "@lateen/verilog";
import { LANE_WORDS, type Signal } from "../model/signal";
import type { Memory } from "./memory";
import {
  FLOATING,
  STRONG_LEVELS,
  State,
  UNKNOWN_LEVEL,
  charge,
  combine,
  level,
  stateOf,
} from "./strengths";
import type { Bias, Level, SwitchFunction } from "./strengths";

export interface BitOf {
  readonly signal: Signal;
  readonly bit: number;
}

/** With no `levels` to look its state up in, the signal holds a level itself. */
export interface BitDriver extends BitOf {
  readonly levels: readonly Level[] | undefined;
}

/** A switch of the `tran` family, as seen from one end. */
export interface Link {
  readonly to: Wire;
  readonly pass: SwitchFunction;
  readonly control: Signal | undefined;
}

const PULLS: Partial<Record<NetKind, Level>> = {
  tri0: level(-5),
  tri1: level(5),
  supply0: level(-7),
  supply1: level(7),
};

const UNRESOLVED = -1;

/** One bit of a net, under all its names. */
export class Wire {
  readonly names: BitOf[] = [];
  readonly drivers: BitDriver[] = [];
  readonly links: Link[] = [];
  kind: NetKind = "wire";
  level: Level = FLOATING;
  /** From its own drivers, and then with what switches bring. */
  own: Level = FLOATING;
  next: Level = FLOATING;
  /** Holds `level`, if compiled code reads it. */
  levelSignal: Signal | undefined = undefined;

  get bias(): Bias {
    return this.kind === "wand" ? -1 : this.kind === "wor" ? 1 : 0;
  }
}

/** Wires that are worked out together. */
export class Island {
  private readonly switched: readonly Wire[];

  constructor(
    private readonly memory: Memory,
    private readonly wires: readonly Wire[],
    private readonly isForced: (signal: Signal, bit: number) => boolean,
  ) {
    this.switched = wires.filter((wire) => wire.links.length > 0);
    for (const wire of wires) wire.level = wire.kind === "trireg" ? UNKNOWN_LEVEL : UNRESOLVED;
  }

  resolve(): void {
    for (const wire of this.wires) wire.next = wire.own = this.driven(wire);
    for (const wire of this.switched) this.spread(wire);
    for (const wire of this.wires) if (wire.next !== wire.level) this.publish(wire);
  }

  private driven(wire: Wire): Level {
    const { memory } = this;
    const { kind, bias } = wire;
    let result = kind === "wire" ? FLOATING : (PULLS[kind] ?? FLOATING);
    for (const { signal, bit, levels } of wire.drivers) {
      const driven = levels
        ? levels[memory.state(signal.address, bit)]
        : memory.word(signal.address);
      result = combine(result, driven as Level, bias);
    }
    return kind === "trireg" && result === FLOATING ? charge(wire.level) : result;
  }

  /** Takes a wire's own level through the switches, to each wire that it reaches. */
  private spread(source: Wire): void {
    const own = this.forcedLevel(source) ?? source.own;
    if (own === FLOATING) return;
    const reached = new Map([[source, own]]);
    const pending = [source];
    for (const wire of pending) {
      if (wire !== source && this.forcedLevel(wire) !== undefined) continue;
      for (const { to, pass, control } of wire.links) {
        if (to === source) continue;
        const state = control ? this.memory.state(control.address, 0) : State.one;
        const before = reached.get(to) ?? FLOATING;
        const after = combine(before, pass(reached.get(wire) as Level, state, 0), 0);
        if (after === before) continue;
        reached.set(to, after);
        pending.push(to);
      }
    }
    reached.delete(source);
    for (const [wire, brought] of reached) wire.next = combine(wire.next, brought, wire.bias);
  }

  private forcedLevel({ names }: Wire): Level | undefined {
    const forced = names.find(({ signal, bit }) => signal.unforced && this.isForced(signal, bit));
    return forced && STRONG_LEVELS[this.memory.state(forced.signal.address, forced.bit)];
  }

  private publish(wire: Wire): void {
    const state = stateOf(wire.next);
    wire.level = wire.next;
    for (const { signal, bit } of wire.names) {
      const offset = LANE_WORDS * (bit >> 5);
      this.memory.assignLane(signal, offset, 1 << bit, (state & 1) << bit, (state >> 1) << bit);
    }
    if (wire.levelSignal) this.memory.assignLane(wire.levelSignal, 0, -1, wire.level, 0);
  }
}
