import { bundle, cat, component, flipped, input, mux, output, range } from "@lateen/hdl-core";
import type { Data, Design, ShapeLike, Value } from "@lateen/hdl-core";
import { checkOptions, withOptions } from "../options";
import { whenProvedAlone } from "../proofs/streams";
import { requireCount } from "../require";
import { transfers } from "../streams/stream";
import { balancingAttributes, type Balancing } from "./balancing";

const ValidReady = bundle({ valid: output(1), ready: input(1) });

/**
 * The handshake of a pipeline of `stages` registers, without its data. Give `enable` to the
 * `PipelineRegisters` that carry the data: with no reset and one enable, synthesis is free to move
 * them through the logic. Nothing moves while `clockEnable` is low. `reset` empties the pipeline.
 */
export const PipelineController = withOptions(
  "pipelineController",
  1,
  component(
    "pipeline_controller",
    (m, stages: number, { resetActiveLow = false }: { readonly resetActiveLow?: boolean } = {}) => {
      requireCount(stages, "the number of stages");
      const upstream = m.port(flipped(ValidReady));
      const downstream = m.port(ValidReady);
      const clockEnable = m.input(1, { init: 1 });
      const reset = m.input(1, { init: resetActiveLow });
      const enable = m.output(1);
      const occupied = m.signal(stages);

      const resetting = resetActiveLow ? reset.not() : reset;
      const running = clockEnable.and(resetting.not());
      m.comb(downstream.valid, running.and(occupied.bit(-1)));
      m.comb(enable, running.and(occupied.bit(-1).implies(downstream.ready)));
      m.comb(upstream.ready, enable);
      m.if(enable, () => m.sync(occupied, cat(upstream.valid, occupied)));
      m.if(resetting, () => m.sync(occupied, 0));

      whenProvedAlone(m, () => {
        const inside = m.signal(range(stages + 2));
        m.sync(
          inside,
          mux(resetting, 0, inside.add(transfers(upstream)).sub(transfers(downstream))),
        );
        m.assert(occupied.countOnes().eq(inside), "holds what went in and has not come out");
        m.assert(
          transfers(upstream).or(transfers(downstream)).implies(enable),
          "data moves with each transfer",
        );
        m.if(downstream.valid.and(downstream.ready.not()), () =>
          m.assert(enable.not(), "data stands still in a stall"),
        );
        m.assert(enable.implies(clockEnable), "nothing moves without the clock enable");
        m.cover(transfers(downstream), "an item passes through");
      });
      return { input: upstream, output: downstream, clockEnable, reset, enable };
    },
  ),
);

/** `stages` registers in a row, with no reset, that move while `enable` is high. */
export function PipelineRegisters<T extends Data = Value>(
  payload: ShapeLike<T>,
  stages: number,
  options: { readonly balancing?: Balancing } = {},
): Design<{ readonly enable: Value; readonly input: T; readonly output: T }> {
  checkOptions(options, "pipelineController");
  const { balancing = "yes" } = options;
  requireCount(stages, "the number of stages");
  const attributes = balancingAttributes(balancing);
  return component("pipeline_registers", (m) => {
    const ports = { enable: m.input(1), input: m.input(payload), output: m.output(payload) };
    let previous = ports.input;
    for (let index = 0; index < stages; index++) {
      const rank = m.signal(payload, { resetLess: true, attributes });
      m.if(ports.enable, () => m.sync(rank, previous));
      previous = rank;
    }
    m.comb(ports.output, previous);
    return ports;
  })();
}
