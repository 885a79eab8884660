import { at } from "@lateen/netlist";
import type { NamedCheck } from "@lateen/sim-wasm";
import type { Ledger } from "./ledger";
import { matchByName, supposingEqual } from "./matching";
import { FALSE, not, type Literal } from "./model/aig";
import type { Model } from "./model/model";
import { need } from "./model/snapshot";
import { searchBounded, searchUnbounded, type Answer } from "./solve/abc";
import { Problem, type Frames } from "./solve/problem";
import { Trace } from "./solve/trace";
import { countSteps } from "./wording";

/** The solver says nothing while it runs, so a search starts short and reports before it goes on. */
const FIRST_SLICE_SECONDS = 4;

/** True in a step in which the check fails or is covered, with all assumptions kept. */
export function goalOf({ aig, assumed, sampled }: Model, { cell }: NamedCheck): Literal {
  return aig.and(assumed, need(sampled.get(cell)).hit);
}

/** Tries to reach some checks, or to show that they cannot be reached, and notes what it finds. */
export class Search {
  /** None of the open checks can be reached in this many first steps. */
  clear = 0;
  private readonly ledger: Ledger;
  private readonly checks: readonly NamedCheck[];
  private readonly model: Model;
  /** The seconds that it leaves for what comes after it. */
  private readonly spared: number;

  constructor(ledger: Ledger, model: Model, checks: readonly NamedCheck[], spared = 0) {
    this.spared = spared;
    this.ledger = ledger;
    this.model = model;
    this.checks = checks;
  }

  get secondsLeft(): number {
    return this.ledger.secondsLeft - this.spared;
  }

  get open(): NamedCheck[] {
    return this.ledger.those(this.checks, "pending");
  }

  /** Bounded model checking, to `depth` or until the time is up. */
  async deepen(depth: number, { seconds = Infinity, sweep = false } = {}): Promise<void> {
    const { ledger, model } = this;
    const left = this.allowance(seconds);
    let slice = FIRST_SLICE_SECONDS;
    while (this.open.length > 0 && this.clear < depth && left() > 0) {
      const { open } = this;
      const sought = at(open, 0).cell.flavor === "cover" ? "covers" : "failures";
      ledger.engines.add("bmc");
      ledger.announce(`Searching ${countSteps(depth, model.clocking.stepping)} for ${sought}`);
      const problem = this.problemOf(open, this.clear);
      const bounds = { to: depth, seconds: Math.min(slice, left()), sweep };
      const answer = await searchBounded(problem, bounds);
      if (answer.kind === "reached") {
        this.clear = answer.frames.length - 1;
        this.reach(open, problem, answer.frames);
      } else if (answer.kind === "unreachable") this.clear = depth;
      else {
        this.clear = Math.max(this.clear, answer.steps);
        slice *= 4;
      }
      ledger.note(this.open, { steps: this.clear });
    }
  }

  /**
   * k-induction over the steps that are clear: from any state, `k` good steps lead to another. The
   * assertions serve as each other's hypotheses, so those that break are dropped until the rest hold.
   */
  async induct(free: Model, k: number, seconds = Infinity): Promise<void> {
    const { ledger } = this;
    const { aig } = free;
    const left = this.allowance(seconds);
    const proved = ledger.those(this.checks, "proved");
    let candidates = this.clear >= k ? this.open : [];
    while (candidates.length > 0 && left() > 0) {
      ledger.engines.add("induction");
      ledger.announce(`Trying induction over ${countSteps(k, free.clocking.stepping)}`);
      const holds = [...proved, ...candidates].map((check) => not(goalOf(free, check)));
      const premise = aig.and(aig.inStep(k), aig.alwaysBefore(aig.all(holds)));
      const goals = candidates.map((check) => aig.and(premise, goalOf(free, check)));
      const problem = new Problem(aig, [aig.any(goals), ...goals]);
      const answer = await searchBounded(problem, { to: k + 1, seconds: left() });
      if (answer.kind === "open" && answer.steps <= k) return;
      if (answer.kind !== "reached") return this.prove(candidates);
      const [, ...steps] = reachedBy(problem, answer.frames);
      candidates = candidates.filter((check, index) => {
        if (steps[index] === undefined) return true;
        const trace = new Trace(free, problem, answer.frames).tidy(at(goals, index));
        ledger.note([check], { witness: trace.toWitness(check.id) });
        return false;
      });
    }
  }

  /** Property-directed reachability, which ends with a proof or a failure at any depth. */
  async close(seconds: number): Promise<void> {
    const { ledger } = this;
    const left = this.allowance(seconds);
    while (this.open.length > 0 && left() > 0) {
      const { open } = this;
      ledger.engines.add("pdr");
      ledger.announce("Looking for an invariant with PDR");
      const problem = this.problemOf(open);
      const answer: Answer =
        problem.outputs[0] === FALSE
          ? { kind: "unreachable" }
          : await searchUnbounded(problem, left());
      if (answer.kind === "open") return;
      if (answer.kind === "unreachable") return this.prove(open);
      // Its traces wander, so a bounded search gets a moment to find a shorter one.
      await this.deepen(answer.frames.length, { seconds: 2 });
      if (this.open.length === open.length) this.reach(open, problem, answer.frames);
    }
  }

  /** Proves all the open checks, if the registers that share a name are indeed always equal. */
  async closeByMatching(seconds: number): Promise<void> {
    const { ledger, model, open } = this;
    const twins = matchByName(model);
    if (open.length === 0 || twins.size === 0) return;
    ledger.engines.add("matching");
    ledger.announce("Matching registers by name");
    const goal = model.aig.any(open.map((check) => goalOf(model, check)));
    const problem = supposingEqual(model.aig, twins, goal);
    const isProved =
      problem.outputs[0] === FALSE ||
      (await searchUnbounded(problem, seconds, { sweep: true })).kind === "unreachable";
    if (isProved) this.prove(open);
  }

  prove(checks: readonly NamedCheck[]): void {
    this.ledger.note(checks, { state: "proved", witness: undefined });
  }

  private allowance(seconds: number): () => number {
    const reserve = Math.max(this.spared, this.ledger.secondsLeft - seconds);
    return () => this.ledger.secondsLeft - reserve;
  }

  /** Masking the steps before `from` spares the solver from clearing them again. */
  private problemOf(checks: readonly NamedCheck[], from = 0): Problem {
    const { aig } = this.model;
    const goals = checks.map((check) => goalOf(this.model, check));
    return new Problem(aig, [aig.and(aig.fromStep(from), aig.any(goals)), ...goals]);
  }

  private reach(checks: readonly NamedCheck[], problem: Problem, frames: Frames): void {
    const [, ...steps] = reachedBy(problem, frames);
    for (const check of checks.filter((_, index) => steps[index] !== undefined)) {
      const trace = new Trace(this.model, problem, frames).tidy(goalOf(this.model, check));
      this.ledger.reach(check, trace.toWitness(check.id));
    }
  }
}

function reachedBy(problem: Problem, frames: Frames): (number | undefined)[] {
  const steps = problem.firstTrue(frames);
  if (steps[0] === undefined) throw new Error("The solver's trace does not reach what it claims.");
  return steps;
}
