import { allOf, anyOf, component, range, shapeOf } from "@lateen/hdl-core";
import type { Data, Module, Shape, Value } from "@lateen/hdl-core";
import { checkOptions } from "../options";
import { requireCount, requireThat } from "../require";
import { pipePorts, type Control } from "../streams/stream";
import { pipeline, type Named, type Pipeline } from "./builder";
import { balancedStages, stagesWithin, stepsInOrder } from "./schedule";
import type { Step } from "./steps";

export interface DepthOptions {
  /**
   * The ranks of registers, and so the latency in cycles; 0 is combinational. They are spread evenly
   * over the logic. By default there are as many as keep a stage to about 40 gates.
   */
  readonly depth?: number;
  /** Finds a quotient or root a bit in each cycle: far smaller, but an item holds up the next. */
  readonly iterative?: boolean;
}

type AnyStep = Step<Data>;

const DEFAULT_PERIOD = 40;
const MOST_RANKS = 1024;

/** Builds steps stage by stage, and finds each one's result in any later stage. */
class StageBuilder {
  readonly #m: Module;
  readonly #keys = new Map<AnyStep, string>();
  readonly #uses = new Map<string, number>();
  /** For each stage: what its steps have made, and what the rank before it carries. */
  readonly #stages: { made: Record<string, Data>; before: Pipeline<Named> }[] = [];

  constructor(m: Module) {
    this.#m = m;
  }

  resultOf(step: AnyStep, stage: number = -1): Data {
    if (step.isConstant) return step.build();
    const key = this.#keys.get(step) as string;
    const { made, before } = this.#stages.at(stage) ?? {};
    return (made?.[key] ?? before?.values[key]) as Data;
  }

  /** `busy` has a bit for each loop, high while the stage has to wait for it. */
  addStage(steps: readonly AnyStep[], before: Pipeline<Named>): { made: Named; busy: Value[] } {
    const made: Record<string, Data> = {};
    const busy: Value[] = [];
    this.#stages.push({ made, before });
    for (const step of steps) {
      const uses = this.#uses.get(step.name) ?? 0;
      const key = uses === 0 ? step.name : `${step.name}_${uses}`;
      this.#uses.set(step.name, uses + 1);
      this.#keys.set(step, key);
      if (step.turns) {
        const { state, running } = this.#addLoop(step, step.turns, key, before);
        made[key] = state;
        busy.push(running.and(before.valid));
      } else made[key] = step.build(...(step.inputs.map((one) => this.resultOf(one)) as never[]));
    }
    return { made, busy };
  }

  #addLoop(
    step: AnyStep,
    turns: number,
    name: string,
    before: Pipeline<Named>,
  ): { state: Data; running: Value } {
    const m = this.#m;
    const [first, ...others] = step.inputs;
    const start = this.resultOf(first as AnyStep, -2);
    const state = m.signal(shapeOf(start), { name, resetLess: true });
    const turn = m.signal(range(turns + 1), { name: `${name}_turn`, resetLess: true });
    const operands = [state, turn, ...others.map((other) => this.resultOf(other))];
    const running = turn.ne(turns);
    m.if(before.stalled.not(), () => {
      m.sync(state, start);
      m.sync(turn, 0);
    }).elif(running, () => {
      m.sync(state, step.build(...(operands as never[])));
      m.sync(turn, turn.add(1));
    });
    return { state, running };
  }
}

/** A control that computes the last step of `describe`, in a pipeline of the chosen depth. */
export function datapath<In extends Data, Out extends Data>(
  name: string,
  [from, to]: readonly [Shape<In>, Shape<Out>],
  options: DepthOptions,
  describe: (data: In) => Step<Out>,
): Control<In, Out> {
  checkOptions(options, "datapath");
  const { depth: wanted } = options;
  if (wanted !== undefined) {
    requireCount(wanted, "a pipeline's depth", 0);
    requireThat(wanted <= MOST_RANKS, `a pipeline's depth is at most ${MOST_RANKS}, not ${wanted}`);
  }
  return component(name, (m) => {
    const { input, output } = pipePorts(m, from, to);
    const last = describe(input.data);
    const steps = stepsInOrder(last);
    const stages =
      wanted === undefined ? stagesWithin(steps, DEFAULT_PERIOD) : balancedStages(steps, wanted);
    const depth = wanted ?? stages.length;
    requireThat(
      depth >= stages.length - 1,
      `an iterative ${name} needs a depth of ${stages.length - 1} or more, not ${depth}`,
    );

    const builder = new StageBuilder(m);
    const first = pipeline<Named>(m, {}, { valid: input.valid, resetLess: true });
    let rank = first;
    for (let stage = 0; stage < depth; stage++) {
      const { made, busy } = builder.addStage(stages[stage] ?? [], rank);
      rank = rank.stage(() => made, busy.length > 0 ? { stall: anyOf(busy) } : {});
    }
    // Steps come after the last rank only if the depth leaves no other place for them.
    const { busy } = builder.addStage(stages[depth] ?? [], rank);
    const finished = allOf(busy.map((bit) => bit.not()));
    rank.stallWhile(rank.valid.and(finished.and(output.ready).not()));
    m.comb(input.ready, first.ready);
    m.comb(output.valid, rank.valid.and(finished));
    m.comb<Data>(output.data, builder.resultOf(last));
    return { input, output };
  })();
}
