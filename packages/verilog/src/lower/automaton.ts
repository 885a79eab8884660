// A property as a state machine. A state is what is still to be shown, and the next one is its
// derivative by this cycle's conditions, as Brzozowski takes that of a regular expression.
import type { Expression, Property, Sequence, Span } from "../tree";

/** `none` and `empty` are the sequences with no match and with one of no cycles. */
type Operator =
  | "none"
  | "empty"
  | "test"
  | "then"
  | "fused"
  | "either"
  | "intersect"
  | "repeat"
  | "first"
  | "true"
  | "false"
  | "matches"
  | "implies"
  | "not"
  | "all"
  | "some";

export interface Term {
  readonly id: number;
  readonly operator: Operator;
  readonly operands: readonly Term[];
  /** Of `repeat`, the least and most; of `test`, the condition's number (-1 for none) and the level wanted. */
  readonly a: number;
  readonly b: number;
}

/** The levels of the conditions so far asked about. */
export type Levels = ReadonlyMap<number, boolean>;

/** Thrown when a derivative depends on a condition whose level is not given. */
export class Undecided {
  constructor(readonly condition: number) {}
}

export class Terms {
  readonly conditions: Expression[] = [];
  private readonly known = new Map<string, Term>();
  readonly none = this.make("none");
  readonly empty = this.make("empty");
  readonly true = this.make("true");
  readonly false = this.make("false");
  private readonly tick = this.make("test", [], -1, 1);
  private readonly anything = this.repeat(this.tick, 0, Infinity);

  private make(operator: Operator, operands: readonly Term[] = [], a = 0, b = 0): Term {
    const key = `${operator} ${operands.map(({ id }) => id).join()} ${a} ${b}`;
    let term = this.known.get(key);
    if (!term) this.known.set(key, (term = { id: this.known.size, operator, operands, a, b }));
    return term;
  }

  /** In a set, order and repeats do not matter, which is what keeps the states finite. */
  private set(
    operator: Operator,
    given: readonly Term[],
    neutral: Term | undefined,
    absorbing: Term | undefined,
  ): Term {
    const members = new Set(
      given
        .flatMap((term) => (term.operator === operator ? term.operands : term))
        .filter((term) => term !== neutral),
    );
    if (absorbing && members.has(absorbing)) return absorbing;
    const sorted = [...members].sort((p, q) => p.id - q.id);
    return sorted.length > 1 ? this.make(operator, sorted) : (sorted[0] ?? neutral ?? this.none);
  }

  private either = (...terms: Term[]): Term => this.set("either", terms, this.none, undefined);
  private all = (...terms: Term[]): Term => this.set("all", terms, this.true, this.false);
  private some = (...terms: Term[]): Term => this.set("some", terms, this.false, this.true);

  private intersect(...terms: Term[]): Term {
    if (terms.includes(this.empty))
      return terms.every((term) => this.canBeEmpty(term)) ? this.empty : this.none;
    return this.set("intersect", terms, undefined, this.none);
  }

  private followed(first: Term, second: Term): Term {
    if (first === this.none || second === this.none) return this.none;
    return first === this.empty
      ? second
      : second === this.empty
        ? first
        : this.make("then", [first, second]);
  }

  private fused(first: Term, second: Term): Term {
    return [first, second].some((term) => term === this.none || term === this.empty)
      ? this.none
      : this.make("fused", [first, second]);
  }

  private repeat(operand: Term, least: number, most: number): Term {
    return most === 0
      ? this.empty
      : least === 1 && most === 1
        ? operand
        : this.make("repeat", [operand], least, most);
  }

  not(operand: Term): Term {
    if (operand.operator === "not") return operand.operands[0] as Term;
    return operand === this.true
      ? this.false
      : operand === this.false
        ? this.true
        : this.make("not", [operand]);
  }

  private implies(antecedent: Term, consequent: Term): Term {
    return antecedent === this.none || antecedent === this.empty
      ? this.true
      : this.make("implies", [antecedent, consequent]);
  }

  private test(condition: Expression, level = true): Term {
    if (!this.conditions.includes(condition)) this.conditions.push(condition);
    return this.make("test", [], this.conditions.indexOf(condition), Number(level));
  }

  private delayed(first: Term, { min, max }: Span, second: Term): Term {
    const later =
      max > 0
        ? this.followed(
            first,
            this.followed(this.repeat(this.tick, Math.max(min - 1, 0), max - 1), second),
          )
        : this.none;
    return this.either(min === 0 ? this.fused(first, second) : this.none, later);
  }

  sequence(node: Sequence): Term {
    if (node.kind === "boolean") return this.test(node.condition);
    if (node.kind === "then")
      return this.delayed(
        node.first ? this.sequence(node.first) : this.tick,
        node.span,
        this.sequence(node.second),
      );
    if (node.kind === "firstMatch") return this.make("first", [this.sequence(node.operand)]);
    if (node.kind === "repetition") {
      const { operand, span, style } = node;
      if (style === "consecutive" || operand.kind !== "boolean")
        return this.repeat(this.sequence(operand), span.min, span.max);
      const waiting = this.repeat(this.test(operand.condition, false), 0, Infinity);
      const counted = this.repeat(
        this.followed(waiting, this.test(operand.condition)),
        span.min,
        span.max,
      );
      return style === "goto" ? counted : this.followed(counted, waiting);
    }
    const [left, right] = [this.sequence(node.left), this.sequence(node.right)];
    const open = (term: Term): Term => this.followed(term, this.anything);
    if (node.operator === "or") return this.either(left, right);
    if (node.operator === "and")
      return this.either(this.intersect(left, open(right)), this.intersect(open(left), right));
    const inner =
      node.operator === "within"
        ? this.followed(this.anything, open(left))
        : node.operator === "throughout"
          ? this.repeat(left, 0, Infinity)
          : left;
    return this.intersect(inner, right);
  }

  /** For a cover, an implication counts only if its antecedent matches. */
  property(node: Property, isCover: boolean): Term {
    const inner = (one: Property): Term => this.property(one, isCover);
    const implication = (antecedent: Term, consequent: Term): Term =>
      isCover
        ? this.not(this.implies(antecedent, this.not(consequent)))
        : this.implies(antecedent, consequent);
    switch (node.kind) {
      case "sequence":
        return this.make("matches", [this.sequence(node.sequence)]);
      case "implication":
        return implication(
          this.followed(this.sequence(node.antecedent), node.nextCycle ? this.tick : this.empty),
          inner(node.consequent),
        );
      case "not":
        return this.not(this.property(node.operand, false));
      case "both":
      case "either":
        return (node.kind === "both" ? this.all : this.some)(inner(node.left), inner(node.right));
      case "choice": {
        const otherwise = node.whenFalse
          ? [implication(this.test(node.condition, false), inner(node.whenFalse))]
          : [];
        return (isCover ? this.some : this.all)(
          implication(this.test(node.condition), inner(node.whenTrue)),
          ...otherwise,
        );
      }
      case "unsupported":
        return this.true;
    }
  }

  private canBeEmpty(term: Term): boolean {
    const { operator, operands } = term;
    if (operator === "either") return operands.some((one) => this.canBeEmpty(one));
    if (operator === "repeat" && term.a === 0) return true;
    return (
      ["empty", "then", "intersect", "repeat", "first"].includes(operator) &&
      operands.every((one) => this.canBeEmpty(one))
    );
  }

  /** What is left of a term after one cycle. */
  after(term: Term, levels: Levels): Term {
    const next = (one: Term): Term => this.after(one, levels);
    const [first, second] = term.operands as [Term, Term];
    switch (term.operator) {
      case "test": {
        const level = term.a < 0 || levels.get(term.a);
        if (level === undefined) throw new Undecided(term.a);
        return Number(level) === term.b ? this.empty : this.none;
      }
      case "then":
        return this.either(
          this.followed(next(first), second),
          this.canBeEmpty(first) ? next(second) : this.none,
        );
      case "either":
      case "all":
      case "some":
        return this[term.operator](...term.operands.map(next));
      case "intersect":
        return this.intersect(...term.operands.map(next));
      case "repeat":
        return this.followed(
          next(first),
          this.repeat(first, this.canBeEmpty(first) ? 0 : Math.max(term.a - 1, 0), term.b - 1),
        );
      case "not":
        return this.not(next(first));
      case "none":
      case "empty":
        return this.none;
      case "true":
      case "false":
        return term;
    }
    const rest = next(first);
    const hasEnded = this.canBeEmpty(rest);
    if (term.operator === "fused")
      return this.either(this.fused(rest, second), hasEnded ? next(second) : this.none);
    if (term.operator === "implies")
      return this.all(hasEnded ? next(second) : this.true, this.implies(rest, second));
    if (term.operator === "first")
      return hasEnded ? this.empty : rest === this.none ? rest : this.make("first", [rest]);
    return hasEnded ? this.true : rest === this.none ? this.false : this.make("matches", [rest]);
  }
}
