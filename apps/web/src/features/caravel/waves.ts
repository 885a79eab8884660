import { BUS_SIGNALS, FIRST_WAVES, type Chip, type Transaction } from "@lateen/caravel-model";
import { useRun } from "../../stores/run";
import { savedView, saveView } from "../waves/saved";
import { showMoment, showSignals } from "../waves/show";

/** Of the chip's thousands of signals, lists those worth a first look, unless the user has chosen. */
export function offerWaves(chip: Chip): void {
  const subject = { kind: "bench", name: chip } as const;
  if (!savedView(subject).rows) saveView(subject, { rows: FIRST_WAVES });
}

/** When a transaction began, or nothing if the clock has no steady period. */
export function timeOf({ cycle }: Transaction): bigint | undefined {
  const { period, phase } = useRun.getState();
  return period && cycle * period + period / 2n + phase;
}

export async function showTransaction(transaction: Transaction): Promise<void> {
  const time = timeOf(transaction);
  await showSignals(BUS_SIGNALS[transaction.bus]);
  if (time !== undefined) await showMoment(time);
}
