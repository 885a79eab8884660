// Follows the attempts of one concurrent assertion.
import type { Expression, Property, Sequence } from "@lateen/verilog";
import * as s from "./sequences";
import type { Pattern, Tick } from "./sequences";

/** What an attempt must still do, or how it came out. */
type Duty = boolean | { readonly key: string; after(tick: Tick): Duty };

const advance = (duty: Duty, tick: Tick): Duty =>
  typeof duty === "boolean" ? duty : duty.after(tick);
const keyOf = (duty: Duty): string => (typeof duty === "boolean" ? `${duty}` : duty.key);

function matching(pattern: Pattern): Duty {
  if (pattern === s.NEVER) return false;
  return {
    key: pattern.key,
    after(tick) {
      const rest = pattern.after(tick);
      return rest.matched || matching(rest);
    },
  };
}

function opposite(duty: Duty): Duty {
  return typeof duty === "boolean"
    ? !duty
    : { key: `~${duty.key}`, after: (tick) => opposite(duty.after(tick)) };
}

const conjuncts = new WeakMap<object, readonly Duty[]>();

function all(...given: Duty[]): Duty {
  if (given.includes(false)) return false;
  const parts = given.flatMap((duty) =>
    typeof duty === "boolean" ? [] : (conjuncts.get(duty) ?? [duty]),
  );
  const distinct = [...new Map(parts.map((duty) => [keyOf(duty), duty])).values()];
  if (distinct.length <= 1) return distinct[0] ?? true;
  const duty = {
    key: `{${distinct.map(keyOf).sort().join()}}`,
    after: (tick: Tick) => all(...distinct.map((part) => advance(part, tick))),
  };
  conjuncts.set(duty, distinct);
  return duty;
}

function implying(antecedent: Pattern, consequent: Duty): Duty {
  if (antecedent === s.NEVER || antecedent === s.EMPTY) return true;
  return {
    key: `(${antecedent.key}>${keyOf(consequent)})`,
    after(tick) {
      const rest = antecedent.after(tick);
      return all(implying(rest, consequent), !rest.matched || advance(consequent, tick));
    },
  };
}

export class PropertyChecker {
  /** What must be evaluated at each tick. */
  readonly conditions: Expression[] = [];
  private readonly duty: Duty;
  /** Attempts that have come to the same point are one entry, with their number. */
  private attempts = new Map<string, { duty: Duty; count: number }>();
  private passes = 0;
  private failures = 0;

  constructor(
    property: Property,
    private readonly refuse: (construct: string) => Error,
  ) {
    this.duty = this.dutyOf(property);
  }

  /** The conditions' values are in `words` from `address`. */
  tick(words: Int32Array, address: number, begins: boolean): void {
    const tick: Tick = (condition) => words[address + condition] !== 0;
    const attempts = [
      ...this.attempts.values(),
      ...(begins ? [{ duty: this.duty, count: 1 }] : []),
    ];
    if (this.attempts.size > 0) this.attempts = new Map();
    for (const { duty, count } of attempts) {
      const rest = advance(duty, tick);
      if (rest === true) this.passes += count;
      else if (rest === false) this.failures += count;
      else
        this.attempts.set(rest.key, {
          duty: rest,
          count: count + (this.attempts.get(rest.key)?.count ?? 0),
        });
    }
  }

  /** Takes one attempt that has ended: 1 if it passed, 2 if it failed, and 0 if there is none. */
  nextOutcome(): number {
    if (this.failures > 0) return (this.failures--, 2);
    return this.passes > 0 ? (this.passes--, 1) : 0;
  }

  abandon(): void {
    this.attempts.clear();
  }

  private condition(expression: Expression, wanted = true): Pattern {
    if (!this.conditions.includes(expression)) this.conditions.push(expression);
    return s.holds(this.conditions.indexOf(expression), wanted);
  }

  private dutyOf(node: Property): Duty {
    switch (node.kind) {
      case "sequence":
        return matching(this.patternOf(node.sequence));
      case "implication": {
        const antecedent = s.followed(
          this.patternOf(node.antecedent),
          node.nextCycle ? s.ANY_TICK : s.EMPTY,
        );
        return implying(antecedent, this.dutyOf(node.consequent));
      }
      case "not":
        return opposite(this.dutyOf(node.operand));
      case "both":
        return all(this.dutyOf(node.left), this.dutyOf(node.right));
      case "either":
        return opposite(all(opposite(this.dutyOf(node.left)), opposite(this.dutyOf(node.right))));
      case "choice":
        return all(
          implying(this.condition(node.condition), this.dutyOf(node.whenTrue)),
          implying(
            this.condition(node.condition, false),
            !node.whenFalse || this.dutyOf(node.whenFalse),
          ),
        );
      case "unsupported":
        throw this.refuse(`A property with ${node.construct}`);
    }
  }

  private patternOf(node: Sequence): Pattern {
    switch (node.kind) {
      case "boolean":
        return this.condition(node.condition);
      case "then": {
        const [first, second] = [
          node.first ? this.patternOf(node.first) : s.ANY_TICK,
          this.patternOf(node.second),
        ];
        const { min, max } = node.span;
        const gap = s.repeated(s.ANY_TICK, Math.max(min - 1, 0), max - 1);
        return s.either(
          min === 0 ? s.fused(first, second) : s.NEVER,
          max > 0 ? s.followed(first, s.followed(gap, second)) : s.NEVER,
        );
      }
      case "repetition": {
        const { operand, span, style } = node;
        if (style === "consecutive") return s.repeated(this.patternOf(operand), span.min, span.max);
        if (operand.kind !== "boolean") throw this.refuse("This repetition of a sequence");
        const idle = s.repeated(this.condition(operand.condition, false), 0, Infinity);
        const reached = s.repeated(s.followed(idle, this.patternOf(operand)), span.min, span.max);
        return style === "goto" ? reached : s.followed(reached, idle);
      }
      case "firstMatch":
        return s.firstMatch(this.patternOf(node.operand));
      case "combination":
        return combined(node.operator, this.patternOf(node.left), this.patternOf(node.right));
    }
  }
}

function combined(
  operator: Extract<Sequence, { kind: "combination" }>["operator"],
  left: Pattern,
  right: Pattern,
): Pattern {
  const padded = (pattern: Pattern): Pattern => s.followed(pattern, s.ANY_TICKS);
  switch (operator) {
    case "or":
      return s.either(left, right);
    case "and":
      return s.either(s.intersection(padded(left), right), s.intersection(left, padded(right)));
    case "intersect":
      return s.intersection(left, right);
    case "within":
      return s.intersection(s.followed(s.ANY_TICKS, padded(left)), right);
    case "throughout":
      return s.intersection(s.repeated(left, 0, Infinity), right);
  }
}
