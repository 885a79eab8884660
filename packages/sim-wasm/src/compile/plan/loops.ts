import { at, type NetId } from "@lateen/netlist";
import type { Slot } from "../abi";
import type { Feedback } from "../circuit/circuit";
import { storedAt } from "../circuit/layout";
import type { Write } from "../ir/node";
import { equal } from "../lower/logic";
import { storedWord } from "../lower/word";
import { writeWord, type Context } from "./context";

/** Loops that do not feed each other, and so can be iterated together. */
export interface LoopLevel {
  readonly cuts: Write[];
  /** Made only once the cuts are stable, so that no latch catches a passing value. */
  readonly latches: Write[];
  /** After this many rounds it oscillates. */
  limit: number;
}

/** Rounds to allow beyond one for each bit that is fed back. */
const SPARE_ROUNDS = 1000;

/**
 * The writes of one round, by level. A loop that changes also writes its status to `unsettled`.
 * Each is added to `oscillations`.
 */
export function planLoops(
  { g, circuit, layout, lowered }: Context,
  unsettled: Slot,
  oscillations: (readonly NetId[])[],
): LoopLevel[] {
  const levels: LoopLevel[] = [];
  for (const loop of circuit.loops) {
    const status = g.constant(oscillations.push(loop.nets));
    const level = (levels[loop.level] ??= { cuts: [], latches: [], limit: 0 });
    let rounds = SPARE_ROUNDS;
    const feedBack = (writes: Write[], { stored, next }: Feedback): void => {
      const slot = storedAt(layout, stored);
      const value = lowered.word(next);
      const when = [g.not(equal(g, value, storedWord(g, slot)))];
      writes.push({ target: unsettled, value: status, when }, ...writeWord(g, slot, value, when));
      rounds += at(circuit.nets, stored).width;
    };
    for (const cut of loop.cuts) feedBack(level.cuts, cut);
    for (const latch of loop.latches) feedBack(level.latches, latch);
    level.limit = Math.max(level.limit, rounds);
  }
  return levels;
}
