// Sequences and properties.
import { tags, type Cursor } from "./cursor";
import {
  parseEvents,
  parseExpression,
  parseParenthesised,
  startsRepetition,
  types,
} from "./expressions";
import { integerLiteral, parseNumber } from "./literals";
import type { Member, PropertyArgument, PropertySyntax } from "./nodes";

/** Loosest first. */
const LEVELS = [
  "|-> |=> #-# #=#",
  "until s_until until_with s_until_with implies",
  "iff",
  "or",
  "and",
  "",
  "intersect",
  "within",
  "throughout",
  "##",
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, index) => level.split(" ").map((tag) => [tag, index + 1])),
);
const NOT_LEVEL = 6;
const DELAY_LEVEL = LEVELS.length;
const LEFT_ASSOCIATIVE = tags("or and intersect within ##");
const TIGHT_PREFIXES = tags("not nexttime s_nexttime strong weak first_match");
const LOOSE_PREFIXES = tags(
  "always s_always eventually s_eventually accept_on reject_on sync_accept_on sync_reject_on",
);
/** Tokens that no plain expression has. */
const TEMPORAL = new Set([
  ...PRECEDENCE.keys(),
  ...TIGHT_PREFIXES,
  ...LOOSE_PREFIXES,
  "if",
  "disable",
  "case",
  "posedge",
  "negedge",
]);

export function parseProperty(cursor: Cursor, least = 1): PropertySyntax {
  cursor.enter();
  let left = parseOperand(cursor);
  for (;;) {
    const { tag, place } = cursor.token;
    const level = PRECEDENCE.get(tag);
    if (level === undefined || level < least) return cursor.leave(left);
    if (tag === "##") left = parseDelayed(cursor, left);
    else {
      cursor.advance();
      const right = parseProperty(cursor, LEFT_ASSOCIATIVE.has(tag) ? level + 1 : level);
      left = { kind: "infix", operator: tag, left, right, place };
    }
  }
}

function parseDelayed(cursor: Cursor, first: PropertySyntax | undefined): PropertySyntax {
  const { place } = cursor.advance();
  let span: Member;
  if (cursor.eat("["))
    span = parseSpan(cursor, cursor.is("*") || cursor.is("+") ? cursor.advance().tag : "");
  else if (cursor.is("(")) span = { value: parseParenthesised(cursor) };
  else span = { value: cursor.is("#name") ? types.name(cursor) : parseCount(cursor) };
  return { kind: "then", first, span, second: parseProperty(cursor, DELAY_LEVEL + 1), place };
}

function parseCount(cursor: Cursor): Member["value"] {
  if (!cursor.is("#number") && !cursor.is("#based")) throw cursor.unexpected("a number of cycles");
  return parseNumber(cursor);
}

/** What is left of `[a]`, `[a:b]`, `[*]` or `[+]`, after the bracket and the `sign`. */
function parseSpan(cursor: Cursor, sign: string): Member {
  const { place } = cursor;
  if (sign && cursor.eat("]"))
    return {
      value: integerLiteral(sign === "+" ? 1n : 0n, place),
      high: { kind: "dollar", place },
    };
  const span = {
    value: parseExpression(cursor),
    high: cursor.eat(":") ? parseExpression(cursor) : undefined,
  };
  cursor.expect("]");
  return span;
}

function parseOperand(cursor: Cursor): PropertySyntax {
  const { tag, place } = cursor.token;
  if (tag === "##") return parseDelayed(cursor, undefined);
  if (cursor.eat("@"))
    return { kind: "clocked", events: parseEvents(cursor), operand: parseProperty(cursor), place };
  if (cursor.eat("disable")) {
    cursor.expect("iff");
    return {
      kind: "disabled",
      condition: parseParenthesised(cursor),
      operand: parseProperty(cursor),
      place,
    };
  }
  if (cursor.eat("if")) {
    const [condition, whenTrue] = [parseParenthesised(cursor), parseProperty(cursor)];
    return {
      kind: "choice",
      condition,
      whenTrue,
      whenFalse: cursor.eat("else") ? parseProperty(cursor) : undefined,
      place,
    };
  }
  if (tag === "case") {
    cursor.skipPast("endcase");
    return { kind: "unsupported", construct: "a case in a property", place };
  }
  if (!TIGHT_PREFIXES.has(tag) && !LOOSE_PREFIXES.has(tag))
    return parseRepetition(cursor, parseTerm(cursor));
  cursor.advance();
  if (tag.endsWith("_on")) cursor.skipGroup();
  const span = cursor.eat("[") ? parseSpan(cursor, "") : undefined;
  const bracketed = tag === "first_match" || tag === "strong" || tag === "weak";
  const operand = bracketed
    ? parseTerm(cursor)
    : parseProperty(cursor, TIGHT_PREFIXES.has(tag) ? NOT_LEVEL : 1);
  return { kind: "prefix", operator: tag, span, operand, place };
}

function parseRepetition(cursor: Cursor, operand: PropertySyntax): PropertySyntax {
  if (!startsRepetition(cursor)) return operand;
  const { place } = cursor.advance();
  const sign = cursor.advance().tag;
  const style = sign === "->" ? "goto" : sign === "=" ? "nonconsecutive" : "consecutive";
  return { kind: "repetition", style, operand, span: parseSpan(cursor, sign), place };
}

/** Whether the brackets at `distance` hold more than an expression can. */
function holdsSequence(cursor: Cursor, distance: number, commas: boolean): boolean {
  const end = cursor.pastGroup(distance);
  let depth = 0;
  for (let at = distance; at < end; at++) {
    const tag = cursor.peek(at);
    if (cursor.peek(at - 1) === "#system" && tag === "(") at = cursor.pastGroup(at) - 1;
    else if (TEMPORAL.has(tag) || tag === "@" || (commas && depth === 1 && tag === ","))
      return true;
    else if (tag === "[" && ["*", "=", "->", "+"].includes(cursor.peek(at + 1))) return true;
    else if (tag === "(" || tag === "{") depth++;
    else if (tag === ")" || tag === "}") depth--;
  }
  return false;
}

function parseTerm(cursor: Cursor): PropertySyntax {
  const { place } = cursor;
  if (cursor.is("#name") && cursor.peek(1) === "(" && holdsSequence(cursor, 1, false)) {
    const name = types.name(cursor);
    cursor.advance();
    const args = cursor.list(parsePropertyArgument);
    cursor.expect(")");
    return { kind: "instance", name, args, place };
  }
  if (!cursor.is("(") || !holdsSequence(cursor, 0, true)) {
    return { kind: "expression", expression: parseExpression(cursor), place };
  }
  cursor.advance();
  const inner = parseProperty(cursor);
  if (cursor.eat(")")) return inner;
  if (!cursor.is(",")) throw cursor.unexpected("')'");
  while (!cursor.is(")") && !cursor.is("#end") && !cursor.is("endmodule")) cursor.skipGroup();
  cursor.expect(")");
  return { kind: "unsupported", construct: "an action inside a sequence", place };
}

function parsePropertyArgument(cursor: Cursor): PropertyArgument {
  const { place } = cursor;
  if (cursor.is(",") || cursor.is(")")) return {};
  if (cursor.is("posedge") || cursor.is("negedge")) {
    const events = [
      { edge: cursor.advance().tag as "posedge" | "negedge", expression: parseExpression(cursor) },
    ];
    return { value: { kind: "expression", expression: { kind: "clock", events, place }, place } };
  }
  if (!cursor.eat(".")) return { value: parseProperty(cursor) };
  const name = cursor.name();
  cursor.expect("(");
  const { value } = parsePropertyArgument(cursor);
  cursor.expect(")");
  return { name, value };
}
