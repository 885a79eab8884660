import { cat, component } from "@lateen/hdl-core";
import type { Constant, Data, Design, ShapeLike, Value } from "@lateen/hdl-core";
import { checkOptions } from "../options";
import { requireCount } from "../require";

/** Asks FPGA tools to place the registers together and to leave them out of retiming. */
const ASYNC_REG = { async_reg: "true" };

export interface SynchroniserOptions<T = Value> {
  /** Default 2. */
  readonly stages?: number;
  readonly init?: Constant<T>;
}

/**
 * Brings a level from another clock, or from a pin, into this domain through registers in a row.
 * Each bit crosses by itself, so of several only one may change at a time, as in Gray code.
 */
export function Synchroniser<T extends Data = Value>(
  shape: ShapeLike<T> = 1,
  options: SynchroniserOptions<T> = {},
): Design<{ readonly input: T; readonly output: T }> {
  checkOptions(options, "synchroniser");
  return synchroniserDesign(shape, options, false);
}

/** `showsFirst` makes the first register a port, for a proof of the component around it. */
export function synchroniserDesign<T extends Data = Value>(
  shape: ShapeLike<T>,
  { stages = 2, init }: SynchroniserOptions<T>,
  showsFirst: boolean,
): Design<{ readonly input: T; readonly output: T; readonly first?: T }> {
  requireCount(stages, "the number of stages", 2);
  return component("synchroniser", (m) => {
    const input = m.input(shape);
    const output = m.output(shape);
    const first = showsFirst ? m.output(shape) : undefined;
    let previous = input;
    for (let index = 0; index < stages; index++) {
      const stage = m.signal(shape, { init, attributes: ASYNC_REG });
      m.sync(stage, previous);
      if (first && index === 0) m.comb(first, stage);
      previous = stage;
    }
    m.comb(output, previous);
    return { input, output, ...(first && { first }) };
  })();
}

/**
 * Gives one cycle of `output` in the domain `destination` for each cycle of `input` in `source`.
 * Pulses must be at least two cycles of the destination apart.
 */
export const PulseSynchroniser = component("pulse_synchroniser", (m, stages: number = 2) => {
  m.domain("source");
  m.domain("destination");
  const input = m.input(1);
  const output = m.output(1);

  const toggle = m.signal(1);
  m.sync(toggle, toggle.xor(input), "source");
  const crossing = m.add(Synchroniser(1, { stages }), { domain: "destination" });
  m.comb(crossing.input, toggle);
  const seen = m.signal(1);
  m.sync(seen, crossing.output, "destination");
  m.comb(output, seen.xor(crossing.output));
  return { input, output };
});

/**
 * Makes a reset safe for this clock: `output` rises at once with `input`, and falls at the
 * `stages`th edge after it. It is also high from power-up until then.
 */
export const ResetSynchroniser = component("reset_synchroniser", (m, stages: number = 2) => {
  requireCount(stages, "the number of stages", 2);
  const input = m.input(1);
  const output = m.output(1);

  m.domain("sync", { reset: input, asyncReset: true });
  const released = m.signal(stages, { attributes: ASYNC_REG });
  m.sync(released, cat(1, released));
  m.comb(output, released.bit(-1).not());
  return { input, output };
});
