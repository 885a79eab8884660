import { at } from "@lateen/netlist";
import { refuse } from "../problems";
import { readNumber, type Token } from "./lexer";
import type { Expression } from "./syntax";

/** From the loosest to the tightest. */
const LEVELS = [
  ["=", "!=", "<", ">", "<=", ">=", "<u", ">u", "<=u", ">=u"],
  ["|"],
  ["^"],
  ["&"],
  ["||"],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "%"],
];
const LEVEL_OF = new Map(LEVELS.flatMap((level, index) => level.map((text) => [text, index])));
const KEYWORDS = new Set(["if", "then", "else", "do", "while", "for", "switch", "case"]);

/** Reads the tokens of one line. */
export class LineParser {
  private readonly tokens: readonly Token[];
  private position = 0;

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
  }

  get next(): Token {
    const token = this.tokens[this.position];
    if (token) return token;
    const { src, text } = at(this.tokens, this.tokens.length - 1);
    return { kind: "end", text: "", src: { ...src, column: src.column + text.length } };
  }

  get ended(): boolean {
    return this.position >= this.tokens.length;
  }

  take(text: string): boolean {
    const found = this.tokens[this.position]?.text === text;
    if (found) this.position++;
    return found;
  }

  expect(text: string): void {
    if (!this.take(text)) this.fail(`"${text}"`);
  }

  expectEnd(): void {
    if (!this.ended) this.fail("the end of the line");
  }

  fail(expected: string): never {
    const { text, src } = this.next;
    return refuse("isa-syntax", { expected, found: text ? `"${text}"` : "the line ends" }, src);
  }

  name(): string {
    const { kind, text } = this.next;
    if (kind !== "name" || KEYWORDS.has(text)) this.fail("a name");
    this.position++;
    return text;
  }

  /** What stands between brackets, the first of which has been taken. */
  list<Item>(item: () => Item): Item[] {
    if (this.take(")")) return [];
    const items = [item()];
    while (this.take(",")) items.push(item());
    this.expect(")");
    return items;
  }

  expression(): Expression {
    const condition = this.binary(0);
    if (!this.take("?")) return condition;
    const yes = this.expression();
    this.expect(":");
    return { kind: "choice", condition, yes, no: this.expression(), src: condition.src };
  }

  private binary(loosest: number): Expression {
    let left = this.unary();
    for (;;) {
      const { text: operator, src } = this.next;
      const level = LEVEL_OF.get(operator);
      if (level === undefined || level < loosest) return left;
      this.position++;
      left = { kind: "binary", operator, left, right: this.binary(level + 1), src };
    }
  }

  private unary(): Expression {
    const { src } = this.next;
    for (const operator of ["¬", "-"] as const) {
      if (this.take(operator)) return { kind: "unary", operator, operand: this.unary(), src };
    }
    if (!this.take("[")) return this.sliced();
    const bits = this.expression();
    this.expect("]");
    this.expect("*");
    return { kind: "repeat", bits, count: this.unary(), src };
  }

  sliced(): Expression {
    let result = this.atom();
    while (this.take("[")) {
      const from = this.expression();
      const to = this.take(":") ? this.expression() : undefined;
      this.expect("]");
      result = { kind: "slice", of: result, from, to, src: result.src };
    }
    return result;
  }

  private atom(): Expression {
    const { kind, text, src } = this.next;
    if (this.take("(")) {
      const inner = this.expression();
      this.expect(")");
      return { kind: "brackets", inner, src };
    }
    if (kind === "number") {
      const number = readNumber(text) ?? this.fail("a number");
      this.position++;
      return { kind: "number", ...number, src };
    }
    if (kind !== "name" || KEYWORDS.has(text)) this.fail("a value");
    const name = this.name();
    if (!this.take("(")) return { kind: "name", name, src };
    return { kind: "call", name, args: this.list(() => this.expression()), src };
  }
}
