import type { ClockSetting, Stimulus } from "@lateen/session";
import { formatTime, parseDuration } from "@lateen/sim-wasm";
import * as v from "valibot";
import { viewState } from "./project";

/** A femtosecond for each level. */
export const SHORTEST_PERIOD = 2n;

function isDuration(text: string): boolean {
  try {
    return parseDuration(text) >= 0n;
  } catch {
    return false;
  }
}

const duration = v.pipe(v.string(), v.maxLength(40), v.check(isDuration));
const period = v.pipe(
  duration,
  v.check((text) => !isDuration(text) || parseDuration(text) >= SHORTEST_PERIOD),
);
const hex = v.pipe(v.string(), v.regex(/^0x[\da-f]+$/i));

const schema = v.object({
  version: v.literal(1),
  /** How far the run has gone. */
  end: v.optional(duration),
  changes: v.optional(v.array(v.object({ time: duration, input: v.string(), bits: hex }))),
  /** By port name: a period, or a period and a phase. */
  clocks: v.optional(
    v.record(v.string(), v.union([period, v.object({ period, phase: v.optional(duration) })])),
  ),
  bench: v.optional(
    v.object({ file: v.string(), name: v.string(), extension: v.optional(v.string()) }),
  ),
  cursor: v.optional(duration),
  /** Cycles per second. Without it, as fast as possible. */
  speed: v.optional(v.pipe(v.number(), v.minValue(1))),
  until: v.optional(v.string()),
});
type RunView = v.InferOutput<typeof schema>;

/** All that is needed to bring back the same waves after a reload, or at the far end of a link. */
export const runView = viewState<RunView>("run", schema, { version: 1 });

export function changeRunView(change: Partial<RunView>): void {
  runView.set({ ...runView.get(), ...change });
}

export function savedClocks(): ClockSetting[] {
  return Object.entries(runView.get().clocks ?? {}).map(([name, setting]) => {
    const timing = typeof setting === "string" ? { period: setting, phase: undefined } : setting;
    return { name, period: parseDuration(timing.period), phase: parseDuration(timing.phase ?? 0n) };
  });
}

export function saveClock(clock: ClockSetting): void {
  const timing = { period: formatTime(clock.period), phase: formatTime(clock.phase) };
  const setting = clock.phase === 0n ? timing.period : timing;
  changeRunView({ clocks: { ...runView.get().clocks, [clock.name]: setting } });
}

export function savedStimulus(): Stimulus | undefined {
  const { end, changes = [] } = runView.get();
  if (end === undefined) return undefined;
  return {
    end: parseDuration(end),
    changes: changes.map(({ time, input, bits }) => ({
      time: parseDuration(time),
      input,
      bits: BigInt(bits),
    })),
  };
}

export function saveStimulus({ end, changes }: Stimulus): void {
  changeRunView({
    end: formatTime(end),
    changes: changes.map(({ time, input, bits }) => ({
      time: formatTime(time),
      input,
      bits: `0x${bits.toString(16)}`,
    })),
  });
}
