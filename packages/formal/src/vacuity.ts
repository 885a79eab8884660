import type { NamedCheck } from "@lateen/sim-wasm";
import type { Ledger } from "./ledger";
import { FALSE, TRUE, not, type Literal } from "./model/aig";
import type { Model } from "./model/model";
import { need } from "./model/snapshot";
import { searchEach, searchUnbounded } from "./solve/abc";
import { Problem } from "./solve/problem";
import { countSteps } from "./wording";

/** These questions are easy as a rule, and they are asked even when the time is up. */
const SECONDS = 10;
/** PDR is asked about this many assertions at most, for a second each. */
const MOST_FOLLOWED_UP = 4;

/** For each goal, whether it can be true within `depth` steps; undefined if that was not found out. */
async function reachable(
  { aig }: Model,
  goals: readonly Literal[],
  depth: number,
): Promise<(boolean | undefined)[]> {
  const asked = [...new Set(goals)].filter((goal) => goal !== TRUE && goal !== FALSE);
  if (asked.length === 0) return goals.map((goal) => goal === TRUE);
  const found = await searchEach(new Problem(aig, asked), { to: depth, seconds: SECONDS });
  return goals.map((goal) => {
    if (goal === TRUE || found.reached.has(asked.indexOf(goal))) return true;
    return goal === FALSE || found.complete ? false : undefined;
  });
}

/**
 * Asks whether passing meant anything: whether some run of `depth` steps keeps the assumptions, and
 * whether each assertion that passed is ever looked at.
 */
export async function checkVacuity(
  ledger: Ledger,
  model: Model,
  checks: readonly NamedCheck[],
  depth: number,
): Promise<void> {
  const { aig, assumed, sampled, clocking } = model;
  const passed = ledger.those(checks, "proved", "bounded");
  const assumptions = ledger.those(checks, "assumed");
  const hasDoubts = ledger.those(checks, "uncovered").length > 0 && assumptions.length > 0;
  if (passed.length === 0 && !hasDoubts) return;
  ledger.announce("Checking that the result is not vacuous");
  const activeOf = ({ cell }: NamedCheck): Literal => need(sampled.get(cell)).active;
  const lasts = (steps: number): Literal =>
    assumed === TRUE ? TRUE : aig.and(assumed, aig.inStep(steps - 1));
  const isEarly = not(aig.fromStep(depth >> 1));
  const isCalm = assumed === TRUE ? TRUE : aig.soFar(aig.or(isEarly, not(model.resetting)));
  const watched = [...passed, ...assumptions];
  const goals = watched.map((check) => aig.and(assumed, activeOf(check)));
  const [canLast, canRun, ...areActive] = await reachable(
    model,
    [lasts(depth), aig.and(lasts(depth), isCalm), ...goals],
    depth,
  );
  const isIdle = (check: NamedCheck): boolean => areActive[watched.indexOf(check)] === false;
  // `if (bad) assert(0)` is meant never to be reached.
  const hasCondition = (check: NamedCheck): boolean =>
    need(sampled.get(check.cell)).hit !== activeOf(check);

  const span = (steps: number): string => countSteps(steps, clocking.stepping);
  const [first, ...others] = assumptions.slice(0, 6).map(({ cell }) => cell.src);
  const related = others.map((src) => ({ message: "another assumption", src }));
  const blame = (code: string, message: string): void =>
    ledger.warn({ code, message, src: first, related, fix: "Weaken or remove an assumption." });
  const contradict = (message: string): void => {
    blame(
      "contradictory-assumptions",
      `the assumptions contradict each other or the design: ${message}`,
    );
    ledger.note(passed, { state: "vacuous" });
  };
  if (canLast === undefined) {
    const message = "there was no time to check that the assumptions can hold together";
    ledger.warn({ code: "vacuity-unchecked", message, src: first });
  }
  if (canLast === false) {
    const lengths = Array.from({ length: depth }, (_, index) => lasts(index + 1));
    const longest = (await reachable(model, lengths, depth)).lastIndexOf(true) + 1;
    return contradict(
      longest > 0 ? `no run keeps them for more than ${span(longest)}` : "nothing satisfies them",
    );
  }
  // A run can also last by staying in reset, or by stopping its clocks, where nothing is checked.
  const idle = passed.filter(hasCondition).filter(isIdle);
  const groups = [
    passed.filter(hasCondition),
    assumptions.filter(hasCondition),
    canRun === false ? passed : [],
  ];
  const starved = assumed === TRUE ? [] : groups.filter((group) => group.every(isIdle)).flat();
  if ((await reachable(model, starved.map(activeOf), depth)).includes(true)) {
    return contradict(`they hold for ${span(depth)} only while nothing is checked`);
  }
  if (canRun === false && depth > 1) {
    blame(
      "assumptions-need-reset",
      `no run keeps the assumptions for ${span(depth)} without a late reset`,
    );
  }
  for (const [index, check] of idle.entries()) {
    const isProved = ledger.get(check).state === "proved";
    const goal = aig.and(assumed, activeOf(check));
    if (isProved && goal !== FALSE) {
      if (index >= MOST_FOLLOWED_UP || !model.isUnbounded) continue;
      if ((await searchUnbounded(new Problem(aig, [goal]), 1)).kind !== "unreachable") continue;
    }
    ledger.note([check], { neverChecked: true });
    ledger.warn({
      code: "never-checked",
      message: `this assertion is never checked${isProved ? "" : ` in ${span(depth)}`}: the conditions around it do not come true`,
      src: check.cell.src,
    });
  }
}
