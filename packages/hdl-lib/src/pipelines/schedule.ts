import type { Data } from "@lateen/hdl-core";
import type { Step } from "./steps";

type AnyStep = Step<Data>;

/** The steps that `last` needs, each after its inputs. */
export function stepsInOrder(last: AnyStep): AnyStep[] {
  const ordered = new Set<AnyStep>();
  const pending = [last];
  for (let top = pending.at(-1); top; top = pending.at(-1)) {
    const missing = top.inputs.find((input) => !ordered.has(input));
    if (missing) pending.push(missing);
    else ordered.add(pending.pop() as AnyStep);
  }
  return [...ordered].filter(({ isConstant }) => !isConstant);
}

/** The steps of each stage, each step as early as it fits within `period`. */
export function stagesWithin(steps: readonly AnyStep[], period: number): AnyStep[][] {
  const stages: AnyStep[][] = [];
  const places = new Map<AnyStep, { stage: number; end: number }>();
  for (const step of steps) {
    const inputs = step.inputs.flatMap((input) => places.get(input) ?? []);
    const stage = Math.max(0, ...inputs.map((input) => input.stage));
    const start = Math.max(0, ...inputs.map((input) => (input.stage === stage ? input.end : 0)));
    let place = { stage, end: start + step.delay };
    // A loop's result comes from its own register, which stands in the next rank.
    if (step.turns) place = { stage: stage + 1, end: 0 };
    else if (place.end > period && start > 0 && step.delay > 0) {
      place = { stage: stage + 1, end: step.delay };
    }
    places.set(step, place);
    (stages[place.stage] ??= []).push(step);
  }
  return stages;
}

/** At most `count` stages, with the longest as short as can be; or else the fewest possible. */
export function balancedStages(steps: readonly AnyStep[], count: number): AnyStep[][] {
  let [tooShort, enough] = [0, steps.reduce((sum, { delay }) => sum + delay, 1)];
  while (enough - tooShort > 0.25) {
    const middle = (tooShort + enough) / 2;
    if (stagesWithin(steps, middle).length <= count) enough = middle;
    else tooShort = middle;
  }
  return stagesWithin(steps, enough);
}
