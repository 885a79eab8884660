/** Reads the text of `expr`, and of conditions, into something that can be worked out many times. */
import { BINARY, UNARY, callFunction, isTrue, numberIn, spelled, truth } from "./arithmetic";
import type { Operand } from "./arithmetic";
import type { Interpreter } from "./interpreter";
import { Parser, type Piece } from "./parser";
import { TclFault, asList, asText, excerpt, type Value } from "./values";

type Expression = () => Operand;

/** From the loosest to the tightest. */
const LEVELS = "||,&&,|,^,&,in ni,eq ne,== !=,< > <= >=,<< >>,+ -,* / %,**".split(",");
const STRENGTH = new Map(
  LEVELS.flatMap((signs, level) => signs.split(" ").map((sign) => [sign, level] as const)),
);
const OPERATOR = /\s*(\*\*|\|\||&&|<<|>>|[<>=!]=|[-+*/%<>&|^]|(?:eq|ne|in|ni)\b)/y;
const NUMBER = /0[xbo][\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const MOST_OPERATORS = 1000;

class ExpressionReader {
  private readonly parser: Parser;
  private operators = 0;

  constructor(
    text: string,
    private readonly tcl: Interpreter,
  ) {
    this.parser = new Parser(text, tcl.origin, false);
  }

  whole(): Expression {
    const expression = this.choice();
    this.expect(/\s*$/y);
    return expression;
  }

  private choice(): Expression {
    const condition = this.binary(0);
    if (!this.parser.take(/\s*\?/y)) return condition;
    const yes = this.parser.nested(() => this.choice());
    this.expect(/\s*:/y);
    const no = this.parser.nested(() => this.choice());
    return () => (isTrue(condition()) ? yes() : no());
  }

  private binary(weakest: number): Expression {
    const { parser } = this;
    for (let left = this.operand(); ;) {
      const before = parser.position;
      const sign = parser.take(OPERATOR)?.[1] ?? "";
      const strength = STRENGTH.get(sign) ?? -1;
      if (strength < weakest) {
        parser.position = before;
        return left;
      }
      if (++this.operators > MOST_OPERATORS) throw new TclFault("this expression is too long");
      left = combined(sign, left, this.binary(sign === "**" ? strength : strength + 1));
    }
  }

  private operand(): Expression {
    const { parser } = this;
    parser.take(/\s*/y);
    const unary = UNARY[parser.take(/[-+!~]/y)?.[0] ?? ""];
    if (unary) {
      const inner = parser.nested(() => this.operand());
      return () => unary(inner());
    }
    const literal = (parser.take(NUMBER) ?? parser.take(/(true|false|yes|no|on|off)\b/iy))?.[0];
    if (literal !== undefined) return () => literal;
    const next = parser.text[parser.position];
    if (next === "$" || next === "[") return this.substituted([parser.piece()]);
    if (next === '"') return this.substituted(parser.quoted());
    if (next === "{") return this.substituted([parser.braced()]);
    const name = this.expect(/(\w*)\s*\(/y)[1];
    const args: Expression[] = [];
    do args.push(parser.nested(() => this.choice()));
    while (name && parser.take(/\s*,/y));
    this.expect(/\s*\)/y);
    const values = (): Operand[] => args.map((arg) => arg());
    return () => (name ? callFunction(name, values()) : (values()[0] ?? ""));
  }

  private substituted(pieces: readonly Piece[]): Expression {
    return () => asText(this.tcl.substitute(pieces));
  }

  private expect(pattern: RegExp): RegExpExecArray {
    const match = this.parser.take(pattern);
    if (match) return match;
    throw new TclFault(`cannot work out ${excerpt(this.parser.text)}`);
  }
}

function combined(sign: string, left: Expression, right: Expression): Expression {
  const work = BINARY[sign];
  if (work) return () => work(left(), right());
  if (sign === "&&") return () => truth(isTrue(left()) && isTrue(right()));
  if (sign === "||") return () => truth(isTrue(left()) || isTrue(right()));
  return () => {
    const member = spelled(left());
    return truth(asList(spelled(right())).includes(member) === (sign === "in"));
  };
}

export function calculate(text: string, tcl: Interpreter): string {
  const result = new ExpressionReader(text, tcl).whole()();
  return spelled(numberIn(result) ?? result);
}

export function condition(text: Value | undefined, tcl: Interpreter): () => boolean {
  const expression = new ExpressionReader(asText(text), tcl).whole();
  return () => isTrue(expression());
}
