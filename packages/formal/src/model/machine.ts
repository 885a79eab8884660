import type { CheckCell, MemoryId, NetId, RegisterCell, Trigger } from "@lateen/netlist";
import { FALSE, TRUE, not, type Aig, type Literal } from "./aig";
import type { Cone } from "./cone";
import { bitOf, numberOf } from "./logic";
import { writeRow, type Contents } from "./memory";
import { Snapshot, need, type Stored } from "./snapshot";
import { choose, constantWord, differ, sameWord, type Word } from "./words";

/** What became of a check so far. */
export interface Sampled {
  /** It was looked at: its clock ticked while it was enabled. */
  readonly active: Literal;
  /** An assertion or assumption was false, or a cover true. */
  readonly hit: Literal;
}

/**
 * The simulator's rules, applied to gates instead of numbers. When inputs change, logic settles,
 * everything that is triggered samples it and then changes together, and so on in rounds.
 */
export class Machine {
  now: Snapshot;
  readonly sampled = new Map<CheckCell, Sampled>();
  /** True if the design was still changing after the last round. */
  unsettled: Literal = FALSE;
  private readonly aig: Aig;
  private readonly cone: Cone;
  private readonly rounds: number;
  /** The asynchronous controls that a register has obeyed. Obeying them again changes nothing. */
  private readonly obeyed = new Map<RegisterCell, Word>();

  constructor(aig: Aig, cone: Cone, stored: Stored, rounds: number) {
    this.aig = aig;
    this.cone = cone;
    this.rounds = rounds;
    this.now = new Snapshot(aig, cone, stored);
    for (const check of cone.checks) this.sampled.set(check, { active: FALSE, hit: FALSE });
  }

  /** Changes some inputs at one instant. Edges count only if `seesEdges`, which power-up does not. */
  apply(inputs: ReadonlyMap<NetId, Word>, seesEdges: Literal = TRUE): void {
    const { aig, cone } = this;
    let values = inputs;
    let memories: Stored["memories"] = new Map();
    for (let round = 0; round === 0 || values.size + memories.size > 0; round++) {
      if (round === this.rounds) return this.giveUp(values, memories);
      const before = this.now;
      const now = new Snapshot(aig, cone, {
        values: new Map([...before.stored.values, ...values]),
        latches: this.latches(),
        memories: new Map([...before.stored.memories, ...memories]),
      });
      const fired = ({ clock, edge }: Trigger): Literal => {
        const inverted = Number(edge === "falling");
        const [was, is] = [bitOf(before, clock) ^ inverted, bitOf(now, clock) ^ inverted];
        return aig.and(seesEdges, aig.and(not(was), is));
      };
      this.now = now;
      ({ values, memories } = this.sample(fired));
      this.unsettled = aig.any([this.unsettled, before.unsettled, now.unsettled]);
    }
  }

  /** What each latch shows now, and so holds if it closes. */
  latches(): Map<NetId, Word> {
    const { aig, now } = this;
    const shown = new Map([...now.stored.latches.keys()].map((net) => [net, now.bits(net)]));
    this.unsettled = aig.or(this.unsettled, now.unsettled);
    return shown;
  }

  private sample(fired: (trigger: Trigger) => Literal): Omit<Stored, "latches"> {
    const { aig, now } = this;
    const values = new Map<NetId, Word>();
    const memories = new Map<MemoryId, Contents>();
    for (const cell of this.cone.cells) {
      if (cell.kind === "register") {
        const next = this.nextValue(cell, fired(cell));
        if (!sameWord(next, now.bits(cell.out))) values.set(cell.out, next);
      } else if (cell.kind === "memoryWrite" && fired(cell) !== FALSE) {
        const contents = memories.get(cell.memory) ?? now.contents(cell.memory);
        const write = {
          address: now.bits(cell.address),
          data: numberOf(now, cell.data, contents.width),
          lanes: now.bits(cell.enable).map((enable) => aig.and(fired(cell), enable)),
        };
        memories.set(cell.memory, writeRow(aig, contents, write));
      }
    }
    for (const [check, { active, hit }] of this.sampled) {
      const edge = fired(need(check.trigger));
      if (edge === FALSE) continue;
      const looks = aig.and(edge, bitOf(now, check.enable));
      const finds = bitOf(now, check.condition) ^ Number(check.flavor !== "cover");
      this.sampled.set(check, {
        active: aig.or(active, looks),
        hit: aig.or(hit, aig.and(looks, finds)),
      });
    }
    return { values, memories };
  }

  private nextValue(cell: RegisterCell, edge: Literal): Word {
    const { aig, now } = this;
    const { reset, load, enable } = cell;
    let value = now.bits(cell.out);
    const width = value.length;
    const resetLevel = (): Literal =>
      reset ? bitOf(now, reset.signal) ^ Number(reset.activeLow) : FALSE;
    const clears = reset?.async ? resetLevel() : FALSE;
    const loads = load ? bitOf(now, load.signal) : FALSE;
    const loaded = load ? numberOf(now, load.value, width) : value;
    const controls = load ? [clears, loads, ...loaded] : [clears];
    const obeyed = this.obeyed.get(cell);
    if (edge === FALSE && obeyed && sameWord(controls, obeyed)) return value;
    this.obeyed.set(cell, controls);

    let resets = clears;
    if (edge !== FALSE) {
      const takes = enable === undefined ? edge : aig.and(edge, bitOf(now, enable));
      value = choose(aig, takes, numberOf(now, cell.data, width), value);
      if (!reset?.async) resets = aig.and(edge, resetLevel());
      // A synchronous reset beats a load at the edge, but not after it.
      if (load && !reset?.async) this.obeyed.delete(cell);
    }
    value = choose(aig, loads, loaded, value);
    return choose(aig, resets, constantWord(reset?.value ?? 0n, width), value);
  }

  private giveUp(values: Stored["values"], memories: Stored["memories"]): void {
    const { aig, now } = this;
    const changes = [...values].map(([net, word]) => differ(aig, word, now.bits(net)));
    for (const [memory, { rows }] of memories) {
      changes.push(differ(aig, rows.flat(), now.contents(memory).rows.flat()));
    }
    this.unsettled = aig.or(this.unsettled, aig.any(changes));
  }
}
