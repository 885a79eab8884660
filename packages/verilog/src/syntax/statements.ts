import { fault } from "../fault";
import type { Place, Qualifier } from "../tree";
import { tags, type Cursor } from "./cursor";
import { parseDataHead, parseDeclaration, parseDelayValue } from "./declarations";
import {
  ASSIGNMENTS,
  parseAttributes,
  parseEvents,
  parseExpression,
  parseMember,
  parseParenthesised,
  parseUnary,
  types,
} from "./expressions";
import type {
  AssertionSyntax,
  BlockSyntax,
  CaseSyntax,
  IfSyntax,
  Item,
  LoopSyntax,
  Stmt,
} from "./items";
import type { AttributeSyntax, Expr, TimingSyntax } from "./nodes";
import { parseProperty } from "./properties";
import { pastNamedType, startsKeywordType } from "./types";

/** No statement starts with one of these, so whatever is open there lacks its end. */
export const ITEM_STARTS =
  tags(`always always_comb always_ff always_latch initial final endmodule module
  function task generate endgenerate endinterface endpackage endprogram defparam genvar #end`);
const CLOSERS = tags("end join join_any join_none endcase endfunction endtask");
const STOPS = new Set([...ITEM_STARTS, ...CLOSERS, "begin", "if", "case", "for"]);
export const ASSERTIONS = tags("assert assume cover restrict");
const JOINS = new Map(Object.entries({ join: "all", join_any: "any", join_none: "none" } as const));

const nothing = (place: Place): Stmt => ({ kind: "block", items: [], statements: [], place });

export function parseStatement(cursor: Cursor, given?: AttributeSyntax): Stmt {
  cursor.enter();
  let label: string | undefined;
  if (cursor.is("#name") && cursor.peek(1) === ":") {
    label = cursor.advance().text;
    cursor.advance();
  }
  const attributes = parseAttributes(cursor) ?? given;
  const { tag, place } = cursor.token;
  if (tag === "begin" || tag === "fork") return cursor.leave(parseBlock(cursor, label));
  if (ASSERTIONS.has(tag)) return cursor.leave(parseAssertion(cursor, label, attributes));
  const statement = cursor.leave(parseUnlabelled(cursor, attributes));
  return label === undefined
    ? statement
    : { kind: "block", name: label, items: [], statements: [statement], place };
}

function parseUnlabelled(cursor: Cursor, attributes: AttributeSyntax | undefined): Stmt {
  const { tag, place } = cursor.token;
  switch (tag) {
    case ";":
      return nothing(cursor.advance().place);
    case "unique":
    case "unique0":
    case "priority":
      cursor.advance();
      return cursor.is("if") ? parseIf(cursor, tag) : parseCase(cursor, tag, attributes);
    case "if":
      return parseIf(cursor, undefined);
    case "case":
    case "casez":
    case "casex":
      return parseCase(cursor, undefined, attributes);
    case "for":
    case "while":
    case "do":
    case "forever":
      return parseLoop(cursor);
    case "foreach":
      return parseForeach(cursor);
    case "wait":
    case "repeat":
      cursor.advance();
      if (tag === "wait" && cursor.eat("fork")) return ended(cursor, { kind: "waitFork", place });
      return {
        kind: tag,
        operand: parseParenthesised(cursor),
        body: parseStatement(cursor),
        place,
      };
    case "#":
    case "@":
      return { kind: "timed", timing: parseTiming(cursor), body: parseStatement(cursor), place };
    case "##":
    case "expect":
    case "wait_order":
    case "randcase":
    case "randsequence":
      return skipUnsupported(cursor);
    default:
      return ended(cursor, parseSimple(cursor));
  }
}

function ended(cursor: Cursor, statement: Stmt): Stmt {
  cursor.expect(";");
  return statement;
}

function skipUnsupported(cursor: Cursor): Stmt {
  const { tag, place } = cursor.advance();
  if (tag.startsWith("rand")) cursor.skipPast(tag === "randcase" ? "endcase" : "endsequence");
  else {
    cursor.skipGroup();
    parseActions(cursor);
  }
  return { kind: "unsupported", construct: tag === "##" ? "a delay in cycles" : tag, place };
}

/** A statement that ends in `;`, without it. */
function parseSimple(cursor: Cursor): Stmt {
  const { tag, place } = cursor.token;
  switch (tag) {
    case "break":
    case "continue":
      cursor.advance();
      return { kind: tag, place };
    case "return":
      cursor.advance();
      return { kind: tag, value: cursor.is(";") ? undefined : parseExpression(cursor), place };
    case "disable":
      cursor.advance();
      return cursor.eat("fork")
        ? { kind: "disableFork", place }
        : { kind: tag, target: parseUnary(cursor), place };
    case "->":
    case "->>": {
      cursor.advance();
      const timing = cursor.is("#") || cursor.is("@") ? parseTiming(cursor) : undefined;
      return {
        kind: "trigger",
        event: parseUnary(cursor),
        nonblocking: tag === "->>",
        timing,
        place,
      };
    }
    case "assign":
    case "force": {
      cursor.advance();
      const target = parseUnary(cursor);
      cursor.expect("=");
      return {
        kind: tag === "force" ? tag : "proceduralAssign",
        target,
        value: parseExpression(cursor),
        place,
      };
    }
    case "deassign":
    case "release":
      cursor.advance();
      return { kind: tag, target: parseUnary(cursor), place };
    default:
      return parseAssignment(cursor);
  }
}

/** An assignment or a call. */
export function parseAssignment(cursor: Cursor): Stmt {
  const { tag: first, place } = cursor.token;
  if (!/^(#name|#system|\{|'\{|\+\+|--|void|\()$/.test(first))
    throw cursor.unexpected("a statement");
  const target = parseUnary(cursor);
  if (target.kind === "assignment") {
    return {
      kind: "assign",
      target: target.target,
      value: target.value,
      operator: target.operator,
      nonblocking: false,
      place,
    };
  }
  const { tag } = cursor.token;
  if (tag !== "<=" && !ASSIGNMENTS.has(tag)) {
    const isCall = !["index", "range", "concat", "pattern", "type"].includes(target.kind);
    if (!isCall || (target.kind === "name" && !cursor.is(";")))
      throw cursor.unexpected("'=' or '<='");
    return {
      kind: "evaluate",
      expression: target.kind === "cast" ? target.operand : target,
      place,
    };
  }
  cursor.advance();
  const repeat = cursor.eat("repeat") ? parseParenthesised(cursor) : undefined;
  const timing = cursor.is("#") || cursor.is("@") ? parseTiming(cursor) : undefined;
  const operator = tag === "<=" || tag === "=" ? undefined : tag.slice(0, -1);
  return {
    kind: "assign",
    target,
    value: parseExpression(cursor),
    operator,
    nonblocking: tag === "<=",
    timing,
    repeat,
    place,
  };
}

function parseTiming(cursor: Cursor): TimingSyntax {
  const { tag, place } = cursor.advance();
  if (tag === "#")
    return {
      kind: "delay",
      amount: cursor.is("(") ? parseParenthesised(cursor) : parseDelayValue(cursor),
      place,
    };
  if (cursor.eat("*")) return { kind: "anyChange", place };
  if (!cursor.is("(") || cursor.peek(1) !== "*")
    return { kind: "events", events: parseEvents(cursor), place };
  for (const part of "(*)") cursor.expect(part);
  return { kind: "anyChange", place };
}

/** Declarations and statements, up to whatever may close them. */
export function parseContents(cursor: Cursor): { items: Item[]; statements: Stmt[] } {
  const items: Item[] = [];
  const statements: Stmt[] = [];
  while (!CLOSERS.has(cursor.token.tag) && !ITEM_STARTS.has(cursor.token.tag)) {
    cursor.recovering(STOPS, () => {
      const attributes = parseAttributes(cursor);
      if (!parseDeclaration(cursor, items, attributes))
        statements.push(parseStatement(cursor, attributes));
    });
  }
  return { items, statements };
}

/** Consumes `closer`, or reports that what was opened at `place` lacks it. */
export function expectEnd(cursor: Cursor, closer: string, opener: string, place: Place): void {
  if (cursor.eat(closer)) return;
  const found = cursor.is("#end") ? "the end of the file" : `'${cursor.token.text}'`;
  cursor.report(
    fault("missing-end", { closer, opener, found }, cursor.place).also(
      `the ${opener} is here`,
      place,
    ),
  );
}

function parseBlock(cursor: Cursor, label: string | undefined): BlockSyntax {
  const { tag, place } = cursor.advance();
  const name = cursor.eat(":") ? cursor.name() : label;
  const contents = parseContents(cursor);
  const join = tag === "fork" ? (JOINS.get(cursor.token.tag) ?? "all") : undefined;
  expectEnd(cursor, !join ? "end" : join === "all" ? "join" : `join_${join}`, tag, place);
  cursor.endLabel(name);
  return { kind: "block", name, join, ...contents, place };
}

function parseIf(cursor: Cursor, qualifier: Qualifier | undefined): IfSyntax {
  const { place } = cursor;
  const arms = [];
  do {
    arms.push({
      place: cursor.advance().place,
      condition: parseParenthesised(cursor),
      body: parseStatement(cursor),
    });
    if (!cursor.eat("else")) return { kind: "if", arms, qualifier, place };
  } while (cursor.is("if"));
  return { kind: "if", arms, otherwise: parseStatement(cursor), qualifier, place };
}

function parseCase(
  cursor: Cursor,
  qualifier: Qualifier | undefined,
  attributes: AttributeSyntax | undefined,
): Stmt {
  const { tag, place } = cursor.token;
  if (tag !== "case" && tag !== "casez" && tag !== "casex")
    throw cursor.unexpected("'if' or 'case'");
  cursor.advance();
  const commentBefore = cursor.source.fullCase;
  const subject = parseParenthesised(cursor);
  const full =
    cursor.source.fullCase !== commentBefore ||
    (attributes ?? []).some(({ name }) => name === "full_case");
  if (cursor.is("matches")) {
    cursor.skipPast("endcase");
    return { kind: "unsupported", construct: "pattern matching", place };
  }
  const match = cursor.eat("inside") ? "inside" : tag;
  const arms: CaseSyntax["arms"][number][] = [];
  let otherwise: Stmt | undefined;
  while (!CLOSERS.has(cursor.token.tag) && !ITEM_STARTS.has(cursor.token.tag)) {
    cursor.recovering(STOPS, () => {
      const start = cursor.place;
      if (cursor.eat("default")) {
        cursor.eat(":");
        if (otherwise)
          cursor.report(fault("illegal", { rule: "a case may have only one default" }, start));
        otherwise = parseStatement(cursor);
        return;
      }
      const labels = cursor.list(parseMember);
      cursor.expect(":");
      arms.push({ labels, body: parseStatement(cursor), place: start });
    });
  }
  expectEnd(cursor, "endcase", tag, place);
  return { kind: "case", match, subject, arms, otherwise, qualifier, full, place };
}

function parseLoop(cursor: Cursor): LoopSyntax {
  const { tag, place } = cursor.advance();
  const plain = {
    kind: "loop",
    items: [],
    start: [],
    step: [],
    bodyFirst: tag === "do",
    place,
  } as const;
  if (tag === "forever") return { ...plain, body: parseStatement(cursor) };
  if (tag === "while")
    return { ...plain, condition: parseParenthesised(cursor), body: parseStatement(cursor) };
  if (tag === "do") {
    const body = parseStatement(cursor);
    cursor.expect("while");
    const condition = parseParenthesised(cursor);
    cursor.expect(";");
    return { ...plain, condition, body };
  }
  cursor.expect("(");
  const first = parseLoopStart(cursor);
  const condition = cursor.is(";") ? undefined : parseExpression(cursor);
  cursor.expect(";");
  const step = cursor.is(")") ? [] : cursor.list(parseAssignment);
  cursor.expect(")");
  return { ...plain, ...first, condition, step, body: parseStatement(cursor) };
}

function parseLoopStart(cursor: Cursor): { items: Item[]; start: Stmt[] } {
  const items: Item[] = [];
  const start: Stmt[] = [];
  let head: ReturnType<typeof parseDataHead> | undefined;
  while (!cursor.eat(";")) {
    if (items.length + start.length > 0) cursor.expect(",");
    if (
      cursor.is("var") ||
      cursor.is("automatic") ||
      startsKeywordType(cursor.token.tag) ||
      pastNamedType(cursor) > 0
    ) {
      head = parseDataHead(cursor, undefined);
    }
    if (head)
      items.push({ ...head, lifetime: "automatic", declarators: [types.declarator(cursor)] });
    else start.push(parseAssignment(cursor));
  }
  return { items, start };
}

function parseForeach(cursor: Cursor): Stmt {
  const { place } = cursor.advance();
  cursor.expect("(");
  let array: Expr = types.name(cursor);
  while (!cursor.is("[") || cursor.peek(cursor.pastGroup(0)) !== ")") {
    if (cursor.eat("[")) {
      array = { kind: "index", base: array, index: parseExpression(cursor), place };
      cursor.expect("]");
    } else {
      cursor.expect(".");
      array = { kind: "member", base: array, name: cursor.name(), place };
    }
  }
  cursor.advance();
  const indices = cursor.list(() => (cursor.is("#name") ? cursor.name() : undefined));
  for (const closer of "])") cursor.expect(closer);
  return { kind: "foreach", array, indices, body: parseStatement(cursor), place };
}

function parseActions(cursor: Cursor): { pass?: Stmt | undefined; fail?: Stmt | undefined } {
  // After `assert (a);` an `else` belongs to the `if` around it.
  if (cursor.eat(";")) return {};
  const pass = cursor.is("else") ? undefined : parseStatement(cursor);
  return { pass, fail: cursor.eat("else") ? parseStatement(cursor) : undefined };
}

export function parseAssertion(
  cursor: Cursor,
  label: string | undefined,
  attributes: AttributeSyntax | undefined,
): AssertionSyntax {
  const { tag, place } = cursor.advance();
  const flavor = tag === "assert" || tag === "cover" ? tag : "assume";
  const common = { kind: "assertion", flavor, label, attributes, place } as const;
  if (cursor.eat("property") || cursor.eat("sequence")) {
    cursor.expect("(");
    const property = parseProperty(cursor);
    cursor.expect(")");
    return { ...common, mode: "concurrent", property, ...parseActions(cursor) };
  }
  const deferred = cursor.eat("final") || (cursor.eat("#") && cursor.eat("#number"));
  const property = { kind: "expression", expression: parseParenthesised(cursor), place } as const;
  return {
    ...common,
    mode: deferred ? "deferred" : "immediate",
    property,
    ...parseActions(cursor),
  };
}
