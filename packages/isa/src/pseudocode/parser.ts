import { at, type SourceLocation } from "@lateen/netlist";
import { refuse } from "../problems";
import { LineParser } from "./expressions";
import { tokenLines, type Line, type TokenLine } from "./lexer";
import type { Block, Case, Routine, Statement } from "./syntax";

/** These are calls even without brackets. */
const BARE_CALLS = new Set(["TRAP", "HALT", "NOTHING"]);
const DEEPEST = 200;

/** Reads statements, whose blocks are marked by indentation. */
class BlockParser {
  private readonly lines: readonly TokenLine[];
  private position = 0;
  private depth = 0;

  constructor(lines: readonly Line[]) {
    this.lines = tokenLines(lines);
  }

  /** All the lines, which must start at one depth. */
  whole<Item>(item: (line: LineParser, indent: number) => Item): Item[] {
    const items = this.indented(-1, item);
    const stray = this.lines[this.position];
    return stray ? refuse("isa-indentation", {}, at(stray.tokens, 0).src) : items;
  }

  routine(line: LineParser, indent: number): Routine {
    const { src } = line.next;
    line.expect("def");
    const name = line.name();
    line.expect("(");
    const parameters = line.list(() => line.name());
    line.take(":");
    return { name, parameters, body: this.suite(line, indent), src };
  }

  statement(line: LineParser, indent: number): Statement {
    const { src } = line.next;
    if (++this.depth > DEEPEST) refuse("isa-limit", { what: "nested blocks", most: DEEPEST }, src);
    const statement = this.compound(line, indent, src) ?? this.simple(line, src);
    this.depth--;
    return statement;
  }

  private indented<Item>(outer: number, item: (line: LineParser, indent: number) => Item): Item[] {
    const indent = this.lines[this.position]?.indent ?? outer;
    const items: Item[] = [];
    for (let line = this.lines[this.position]; line; line = this.lines[this.position]) {
      if (line.indent <= outer) break;
      if (line.indent !== indent) refuse("isa-indentation", {}, at(line.tokens, 0).src);
      this.position++;
      items.push(item(new LineParser(line.tokens), indent));
    }
    return items;
  }

  /** The rest of the line, or else the lines indented below it. */
  private suite(line: LineParser, indent: number, mayBeEmpty = false): Block {
    if (!line.ended) return [this.statement(line, indent)];
    const block = this.indented(indent, (inner, depth) => this.statement(inner, depth));
    return block.length > 0 || mayBeEmpty ? block : line.fail("a statement or an indented block");
  }

  private compound(line: LineParser, indent: number, src: SourceLocation): Statement | undefined {
    if (line.take("if")) {
      const condition = line.expression();
      line.expect("then");
      return {
        kind: "if",
        condition,
        yes: this.suite(line, indent),
        no: this.otherwise(indent),
        src,
      };
    }
    if (line.take("switch")) {
      const subject = line.expression();
      line.expectEnd();
      const cases = this.indented(indent, (inner, depth) => this.case(inner, depth));
      return { kind: "switch", subject, cases, src };
    }
    if (!line.take("do") && !line.take("for")) return undefined;
    if (line.take("while")) {
      return { kind: "while", condition: line.expression(), body: this.suite(line, indent), src };
    }
    const counter = line.name();
    line.expect("=");
    const from = line.expression();
    line.expect("to");
    const to = line.expression();
    return { kind: "count", counter, from, to, body: this.suite(line, indent), src };
  }

  private otherwise(indent: number): Block {
    const next = this.lines[this.position];
    if (next?.indent !== indent || next.tokens[0]?.text !== "else") return [];
    this.position++;
    const line = new LineParser(next.tokens);
    line.expect("else");
    return this.suite(line, indent);
  }

  private case(line: LineParser, indent: number): Case {
    const isDefault = line.take("default");
    if (!isDefault) {
      line.expect("case");
      line.expect("(");
      if (line.next.text === ")") line.fail("a value");
    }
    const values = isDefault ? [] : line.list(() => line.expression());
    line.expect(":");
    return { values, body: this.suite(line, indent, true) };
  }

  private simple(line: LineParser, src: SourceLocation): Statement {
    const statement = ((): Statement => {
      if (line.take("leave")) return { kind: "leave", src };
      if (line.take("return")) {
        return { kind: "return", value: line.ended ? undefined : line.expression(), src };
      }
      const target = line.sliced();
      if (line.ended && target.kind === "call") return { kind: "perform", call: target, src };
      if (line.ended && target.kind === "name" && BARE_CALLS.has(target.name)) {
        return { kind: "perform", call: { ...target, kind: "call", args: [] }, src };
      }
      line.expect("<-");
      return { kind: "assign", target, value: line.expression(), src };
    })();
    line.expectEnd();
    return statement;
  }
}

export function parseBlock(lines: readonly Line[]): Block {
  const parser = new BlockParser(lines);
  return parser.whole((line, indent) => parser.statement(line, indent));
}

export function parseRoutines(lines: readonly Line[]): Routine[] {
  const parser = new BlockParser(lines);
  return parser.whole((line, indent) => parser.routine(line, indent));
}
