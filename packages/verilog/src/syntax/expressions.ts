// Expressions and data types, which contain each other.
import { tags, type Cursor } from "./cursor";
import { integerLiteral, parseNumber, stringBytes } from "./literals";
import type { Argument, AttributeSyntax, EventSyntax, Expr, Member, PatternExpr } from "./nodes";
import { TypeParser, startsKeywordType } from "./types";

const LEVELS = [
  "||",
  "&&",
  "|",
  "^ ~^ ^~",
  "&",
  "== != === !== ==? !=?",
  "< <= > >= inside dist",
  "<< >> <<< >>>",
  "+ -",
  "* / %",
  "**",
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((level, index) => level.split(" ").map((tag) => [tag, index + 1])),
);
const UNARY = tags("+ - ! ~ & | ^ ~& ~| ~^ ^~");
const NUMBERS = tags("#number #based #fill #real #time");
export const ASSIGNMENTS = tags("= += -= *= /= %= &= |= ^= <<= >>= <<<= >>>=");
const EDGES = tags("posedge negedge edge");
/** Methods whose names are keywords. */
const KEYWORD_METHODS = tags("and or xor unique");

export const types: TypeParser = new TypeParser(parseExpression);

export function parseExpression(cursor: Cursor): Expr {
  cursor.enter();
  const first = parseBinary(cursor, 1);
  const { tag, place } = cursor.token;
  if (tag === "matches") return cursor.leave(skipMatch(cursor));
  const left = tag === "?" ? parseChoices(cursor, first) : first;
  if (!cursor.is("->") && !cursor.is("<->")) return cursor.leave(left);
  const operator = cursor.advance().tag;
  return cursor.leave({ kind: "binary", operator, left, right: parseExpression(cursor), place });
}

function skipMatch(cursor: Cursor): Expr {
  const { place } = cursor;
  while (![")", ";", "#end"].includes(cursor.token.tag)) cursor.skipGroup();
  return { kind: "unsupported", construct: "pattern matching", place };
}

/** A chain of `?:`, read without recursion since a table may have thousands. */
function parseChoices(cursor: Cursor, first: Expr): Expr {
  const arms = [];
  let last = first;
  while (cursor.is("?")) {
    const { place } = cursor.advance();
    parseAttributes(cursor);
    const whenTrue = parseExpression(cursor);
    cursor.expect(":");
    arms.push({ condition: last, whenTrue, place });
    last = parseBinary(cursor, 1);
  }
  return arms.reduceRight<Expr>(
    (whenFalse, arm) => ({ kind: "conditional", ...arm, whenFalse }),
    last,
  );
}

function parseBinary(cursor: Cursor, least: number): Expr {
  let left = parseUnary(cursor);
  for (;;) {
    const { tag, place } = cursor.token;
    const level = PRECEDENCE.get(tag);
    if (level === undefined || level < least) return left;
    cursor.advance();
    if (tag === "inside")
      left = { kind: "inside", subject: left, members: parseSet(cursor), place };
    else if (tag === "dist") {
      cursor.skipGroup();
      left = { kind: "unsupported", construct: "dist", place };
    } else {
      parseAttributes(cursor);
      left = {
        kind: "binary",
        operator: tag === "^~" ? "~^" : tag,
        left,
        right: parseBinary(cursor, level + 1),
        place,
      };
    }
  }
}

function parseSet(cursor: Cursor): Member[] {
  cursor.expect("{");
  const members = cursor.list(parseMember);
  cursor.expect("}");
  return members;
}

export function parseMember(cursor: Cursor): Member {
  if (!cursor.eat("[")) return { value: parseExpression(cursor) };
  const value = parseExpression(cursor);
  cursor.expect(":");
  const high = parseExpression(cursor);
  cursor.expect("]");
  return { value, high };
}

export function parseUnary(cursor: Cursor): Expr {
  const { tag, place } = cursor.token;
  const steps = tag === "++" || tag === "--";
  if (!steps && !UNARY.has(tag)) return parsePostfix(cursor, parsePrimary(cursor));
  cursor.enter();
  cursor.advance();
  parseAttributes(cursor);
  const operand = cursor.leave(parseUnary(cursor));
  if (steps)
    return {
      kind: "assignment",
      operator: tag.charAt(0),
      target: operand,
      value: integerLiteral(1n, place),
      place,
    };
  return { kind: "unary", operator: tag === "^~" ? "~^" : tag, operand, place };
}

function parsePrimary(cursor: Cursor): Expr {
  const { tag, text, place } = cursor.token;
  if (tag === "#name" || text === "$unit" || text === "$root") return types.name(cursor);
  if (NUMBERS.has(tag)) return parseNumber(cursor);
  if (startsKeywordType(tag) || tag === "signed" || tag === "unsigned") {
    return { kind: "type", type: types.dataType(cursor), place };
  }
  switch (tag) {
    case "(":
      return parseParenthesised(cursor);
    case "{":
      return parseBraces(cursor);
    case "'{":
      return parsePattern(cursor, undefined);
    case "#string":
      return { kind: "string", bytes: stringBytes(cursor.advance().text), place };
    case "#system":
      cursor.advance();
      return {
        kind: "system",
        name: text,
        args: cursor.is("(") ? parseArguments(cursor) : [],
        place,
      };
    case "$":
    case "null":
      return { kind: cursor.advance().tag === "$" ? "dollar" : "null", place };
    case "@":
      cursor.advance();
      return { kind: "clock", events: parseEvents(cursor), place };
    case "const":
      cursor.advance();
      cursor.expect("'");
      return parseParenthesised(cursor);
    case "new":
      return parseNew(cursor);
    case "tagged":
      while (![")", ";", ",", "#end"].includes(cursor.token.tag)) cursor.skipGroup();
      return { kind: "unsupported", construct: "a tagged union", place };
    default:
      throw cursor.unexpected("an expression");
  }
}

function parseNew(cursor: Cursor): Expr {
  const { place } = cursor.advance();
  if (!cursor.eat("[")) {
    if (cursor.is("(") || cursor.is("#name")) cursor.skipGroup();
    return { kind: "unsupported", construct: "a class", place };
  }
  const size = parseExpression(cursor);
  cursor.expect("]");
  return {
    kind: "new",
    size,
    from: cursor.is("(") ? parseParenthesised(cursor) : undefined,
    place,
  };
}

/** Of `min:typ:max`, the typical value. */
export function parseTypical(cursor: Cursor): Expr {
  const first = parseExpression(cursor);
  if (!cursor.eat(":")) return first;
  const typical = parseExpression(cursor);
  cursor.expect(":");
  parseExpression(cursor);
  return typical;
}

export function parseParenthesised(cursor: Cursor): Expr {
  cursor.expect("(");
  let inner = parseTypical(cursor);
  if (ASSIGNMENTS.has(cursor.token.tag)) {
    const { tag, place } = cursor.advance();
    inner = {
      kind: "assignment",
      operator: tag.slice(0, -1) || undefined,
      target: inner,
      value: parseExpression(cursor),
      place,
    };
  }
  cursor.expect(")");
  return inner;
}

function parseBraces(cursor: Cursor): Expr {
  const { place } = cursor.advance();
  let result: Expr;
  if (cursor.is("}")) result = { kind: "concat", parts: [], place };
  else if (cursor.is("<<") || cursor.is(">>")) {
    const reversed = cursor.advance().tag === "<<";
    const block = cursor.is("{") ? undefined : parseExpression(cursor);
    cursor.expect("{");
    result = { kind: "stream", reversed, block, parts: cursor.list(parseStreamPart), place };
    cursor.expect("}");
  } else {
    const first = parseExpression(cursor);
    if (cursor.is("{")) {
      cursor.enter();
      result = {
        kind: "replicate",
        count: first,
        operand: cursor.leave(parseBraces(cursor)),
        place,
      };
    } else
      result = {
        kind: "concat",
        parts: cursor.eat(",") ? [first, ...cursor.list(parseExpression)] : [first],
        place,
      };
  }
  cursor.expect("}");
  return result;
}

function parseStreamPart(cursor: Cursor): Expr {
  const part = parseExpression(cursor);
  if (!cursor.eat("with")) return part;
  cursor.skipGroup();
  return { kind: "unsupported", construct: "a stream with a range", place: part.place };
}

function parsePattern(cursor: Cursor, type: Expr | undefined): PatternExpr {
  const { place } = cursor.advance();
  const items: PatternExpr["items"][number][] = [];
  let count: Expr | undefined;
  while (!cursor.is("}")) {
    if (items.length > 0) cursor.expect(",");
    const first = cursor.eat("default") ? "default" : parseExpression(cursor);
    if (first !== "default" && items.length === 0 && cursor.eat("{")) {
      count = first;
      for (const value of cursor.list(parseExpression)) items.push({ value });
      cursor.expect("}");
      break;
    }
    if (first !== "default" && !cursor.is(":")) items.push({ value: first });
    else {
      cursor.expect(":");
      items.push({ key: first, value: parseExpression(cursor) });
    }
  }
  cursor.expect("}");
  return { kind: "pattern", type, count, items, place };
}

/** `[*2]`, `[=2]`, `[->2]` and `[+]` repeat a sequence, and select nothing. */
export function startsRepetition(cursor: Cursor): boolean {
  const tag = cursor.is("[") ? cursor.peek(1) : "";
  return tag === "*" || tag === "=" || tag === "->" || (tag === "+" && cursor.peek(2) === "]");
}

function parsePostfix(cursor: Cursor, primary: Expr): Expr {
  const { place } = primary;
  for (let base = primary; ;) {
    const { tag } = cursor.token;
    const callable = base.kind === "name" || base.kind === "member";
    if (tag === "[" && !startsRepetition(cursor)) base = parseSelect(cursor, base);
    else if (tag === ".") {
      cursor.advance();
      const name = KEYWORD_METHODS.has(cursor.token.tag) ? cursor.advance().text : cursor.name();
      base = { kind: "member", base, name, place };
    } else if (callable && tag === "(*" && cursor.peek(cursor.pastGroup(0)) === "(")
      parseAttributes(cursor);
    else if (callable && (tag === "(" || (tag === "with" && cursor.peek(1) !== "[")))
      base = parseCall(cursor, base);
    else if (tag === "'") {
      cursor.advance();
      base = { kind: "cast", to: base, operand: parseParenthesised(cursor), place };
    } else if (tag === "'{" && (callable || base.kind === "type"))
      base = parsePattern(cursor, base);
    else if (tag === "++" || tag === "--") {
      cursor.advance();
      const value = integerLiteral(1n, place);
      return {
        kind: "assignment",
        operator: tag.charAt(0),
        target: base,
        value,
        postfix: true,
        place,
      };
    } else return base;
  }
}

function parseCall(cursor: Cursor, callee: Expr): Expr {
  const { place } = callee;
  const args = cursor.is("(") ? parseArguments(cursor) : [];
  if (!cursor.eat("with")) return { kind: "call", callee, args, place };
  const condition = cursor.is("(") ? parseParenthesised(cursor) : undefined;
  if (!cursor.is("{")) return { kind: "call", callee, args, with: condition, place };
  cursor.skipGroup();
  return { kind: "unsupported", construct: "a constraint", place };
}

function parseSelect(cursor: Cursor, base: Expr): Expr {
  const { place } = base;
  cursor.advance();
  const left = parseExpression(cursor);
  const mode = cursor.token.tag;
  let select: Expr = { kind: "index", base, index: left, place };
  if (mode === ":" || mode === "+:" || mode === "-:") {
    cursor.advance();
    select = { kind: "range", base, mode, left, right: parseExpression(cursor), place };
  }
  cursor.expect("]");
  return select;
}

/** A list in round brackets, by order or by name. `.*` is an argument of the name `*`. */
export function parseArguments(cursor: Cursor): Argument[] {
  cursor.expect("(");
  const args = cursor.is(")") ? [] : cursor.list(parseArgument);
  if (!cursor.eat(")")) throw cursor.unexpected("',' or ')'");
  return args;
}

function parseArgument(cursor: Cursor): Argument {
  parseAttributes(cursor);
  const { place } = cursor;
  if (cursor.is(",") || cursor.is(")")) return { name: undefined, value: undefined, place };
  if (cursor.eat(".*")) return { name: "*", value: undefined, place };
  if (!cursor.eat(".")) return { name: undefined, value: parseTypical(cursor), place };
  const name = cursor.name();
  if (!cursor.eat("("))
    return { name, value: { kind: "name", name, place }, place, implicit: true };
  const value = cursor.is(")") ? undefined : parseTypical(cursor);
  cursor.expect(")");
  return { name, value, place };
}

export function parseAttributes(cursor: Cursor): AttributeSyntax | undefined {
  if (!cursor.is("(*")) return undefined;
  const attributes = [];
  while (cursor.eat("(*")) {
    do {
      const name = /^[a-z]/.test(cursor.token.tag) ? cursor.advance().text : cursor.name();
      attributes.push({ name, value: cursor.eat("=") ? parseExpression(cursor) : undefined });
    } while (cursor.eat(","));
    cursor.expect("*)");
  }
  return attributes;
}

/** What follows `@`, unless that is `*`. */
export function parseEvents(cursor: Cursor): EventSyntax[] {
  if (!cursor.eat("(")) {
    let expression = cursor.is("#system") ? parsePrimary(cursor) : types.name(cursor);
    while (cursor.eat("."))
      expression = {
        kind: "member",
        base: expression,
        name: cursor.name(),
        place: expression.place,
      };
    return [{ expression }];
  }
  cursor.enter();
  const events: EventSyntax[] = [];
  do {
    if (cursor.is("(") && EDGES.has(cursor.peek(1))) events.push(...parseEvents(cursor));
    else {
      const edge = EDGES.has(cursor.token.tag)
        ? (cursor.advance().tag as EventSyntax["edge"])
        : undefined;
      const expression = parseExpression(cursor);
      events.push({
        edge,
        expression,
        iff: cursor.eat("iff") ? parseExpression(cursor) : undefined,
      });
    }
  } while (cursor.eat("or") || cursor.eat(","));
  cursor.expect(")");
  return cursor.leave(events);
}
