import { at, designError } from "@lateen/netlist";

/** Twice a node's number, plus one if it is inverted, as in the AIGER format. */
export type Literal = number;

export const FALSE: Literal = 0;
export const TRUE: Literal = 1;

export const not = (literal: Literal): Literal => literal ^ 1;
export const nodeOf = (literal: Literal): number => literal >>> 1;

/** In place of a first operand, for the nodes that are not gates. */
export const INPUT = -1;
export const LATCH = -2;

/** Beyond this, neither the solver's memory nor anyone's patience would last. */
const MOST_NODES = 3_000_000;

function tooLarge(): Error {
  return designError({
    code: "too-large-to-prove",
    message: `the properties depend on more than ${MOST_NODES / 1e6} million gates and stored bits`,
    fix: "Prove a part of the design, or one with smaller memories and narrower words. A bounded check needs less.",
  });
}

export function requireRoom(nodes: number): void {
  if (nodes > MOST_NODES) throw tooLarge();
}

/**
 * A state machine of and-gates, inverters, inputs and latches that start at 0. Equal gates are made
 * once, and a gate comes after its operands.
 */
export class Aig {
  readonly first: number[] = [INPUT];
  /** A gate's second operand, or a latch's next value. */
  readonly second: Literal[] = [FALSE];
  private readonly gates = new Map<number, Literal>();
  private readonly steps: Literal[] = [];

  input(): Literal {
    return this.add(INPUT, FALSE);
  }

  /** Give it a next value with `feed`. */
  latch(initial = false): Literal {
    return this.add(LATCH, FALSE) ^ Number(initial);
  }

  feed(latch: Literal, next: Literal): void {
    this.second[nodeOf(latch)] = next ^ (latch & 1);
  }

  /** What `value` was one step ago. */
  previous(value: Literal, initial = false): Literal {
    const latch = this.latch(initial);
    this.feed(latch, value);
    return latch;
  }

  /** True if `value` has been true in every step before this one. */
  alwaysBefore(value: Literal): Literal {
    if (value === TRUE) return TRUE;
    const latch = this.latch(true);
    this.feed(latch, this.and(latch, value));
    return latch;
  }

  /** True if `value` has been true in every step up to and including this one. */
  soFar(value: Literal): Literal {
    return this.and(this.alwaysBefore(value), value);
  }

  /** True in one step alone, counted from 0. */
  inStep(step: number): Literal {
    const { steps } = this;
    if (steps.length === 0) steps.push(this.previous(FALSE, true));
    while (steps.length <= step) steps.push(this.previous(at(steps, steps.length - 1)));
    return at(steps, step);
  }

  /** True in this step and all later ones. */
  fromStep(step: number): Literal {
    return step === 0 ? TRUE : not(this.soFar(not(this.inStep(step))));
  }

  and(a: Literal, b: Literal): Literal {
    const low = Math.min(a, b);
    const high = Math.max(a, b);
    if (low === FALSE || low === not(high)) return FALSE;
    if (low === TRUE || low === high) return high;
    const key = high * 2 ** 23 + low;
    let gate = this.gates.get(key);
    if (gate === undefined) this.gates.set(key, (gate = this.add(high, low)));
    return gate;
  }

  or(a: Literal, b: Literal): Literal {
    return not(this.and(not(a), not(b)));
  }

  xor(a: Literal, b: Literal): Literal {
    return this.or(this.and(a, not(b)), this.and(not(a), b));
  }

  mux(select: Literal, whenTrue: Literal, whenFalse: Literal): Literal {
    if (whenTrue === whenFalse) return whenTrue;
    return this.or(this.and(select, whenTrue), this.and(not(select), whenFalse));
  }

  all(literals: readonly Literal[]): Literal {
    return literals.reduce((all, literal) => this.and(all, literal), TRUE);
  }

  any(literals: readonly Literal[]): Literal {
    return not(this.all(literals.map(not)));
  }

  private add(first: number, second: Literal): Literal {
    requireRoom(this.first.length);
    this.second.push(second);
    return 2 * (this.first.push(first) - 1);
  }
}
