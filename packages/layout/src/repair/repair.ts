import type { ProgressListener } from "../progress";
import { repairHold } from "./hold";
import { PlacedTiming, type TimingContext } from "./placed-timing";
import { repairSetup } from "./setup";
import { repairSlews } from "./slews";
import { Workshop } from "./workshop";

export interface RepairOptions {
  /** Before the clock trees are built, clocks are ideal and hold is left alone. */
  readonly hasClockTrees: boolean;
  readonly corrections?: ArrayLike<number> | undefined;
  readonly onProgress?: ProgressListener | undefined;
}

const SLEW_ROUNDS = 4;
const SETUP_ROUNDS = 30;
const HOLD_ROUNDS = 4;
/** Rounds of setup repair without a gain, after which the goal is taken to be out of reach. */
const PATIENCE = 3;
/** The shares of the rows that repairs may fill. The clock trees and hold repair come later, and need some. */
const FULLNESS = { early: 0.88, late: 0.94, hold: 0.96 };

/** Repairs slews, then setup, then hold. New and grown cells are left unplaced. Gives the last timing. */
export function repairTiming(
  context: TimingContext,
  options: RepairOptions,
): { edits: number; timing: PlacedTiming } {
  const { hasClockTrees, corrections, onProgress } = options;
  const { layout, settings } = context;
  const retime = (): PlacedTiming => new PlacedTiming(context, hasClockTrees, corrections);
  let timing = retime();
  /** Says whether the repair changed anything. */
  const attempt = (repair: typeof repairSetup, shop: Workshop, fraction: number): boolean => {
    const slack = timing.slacks.worst("setup");
    const detail = Number.isFinite(slack) ? `slack ${slack.toFixed(2)} ns` : undefined;
    onProgress?.({ step: "repair", fraction, detail, snapshot: () => layout });
    const before = shop.edits;
    repair(timing, shop);
    if (shop.edits > before) timing = retime();
    return shop.edits > before;
  };

  const shop = new Workshop(context, hasClockTrees ? FULLNESS.late : FULLNESS.early);
  for (let round = 0; round < SLEW_ROUNDS && attempt(repairSlews, shop, 0.05 * round);) round++;
  let best = { slack: timing.slacks.worst("setup"), round: 0, timing, restore: shop.checkpoint() };
  for (let round = 1; round <= Math.min(SETUP_ROUNDS, best.round + PATIENCE); round++) {
    if (
      best.slack >= settings.setupMarginNs ||
      !attempt(repairSetup, shop, 0.2 + (0.7 * round) / SETUP_ROUNDS)
    )
      break;
    const slack = timing.slacks.worst("setup");
    if (slack > best.slack + 0.002) best = { slack, round, timing, restore: shop.checkpoint() };
  }
  best.restore();
  timing = best.timing;

  const holdShop = new Workshop(context, FULLNESS.hold);
  for (let round = 0; hasClockTrees && round < HOLD_ROUNDS && attempt(repairHold, holdShop, 0.9);)
    round++;
  return { edits: shop.edits + holdShop.edits, timing };
}
