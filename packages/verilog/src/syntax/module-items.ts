// Which item starts here, and the generate constructs that hold more of them.
import { fault, illegal } from "../fault";
import type { Process } from "../tree";
import { tags, type Cursor } from "./cursor";
import { parseDeclaration } from "./declarations";
import { parseAttributes, parseExpression, parseParenthesised, parseUnary } from "./expressions";
import type { GenerateBlock, GenerateChoice, GenerateFor, Item } from "./items";
import {
  GATES,
  parseAssignments,
  parseBind,
  parseClocking,
  parseInstances,
  parseModports,
  parseSpecify,
  parseSubroutine,
  parseTimeUnits,
  skipUnsupportedItem,
} from "./members";
import type { AttributeSyntax } from "./nodes";
import {
  ASSERTIONS,
  ITEM_STARTS,
  expectEnd,
  parseAssertion,
  parseAssignment,
  parseStatement,
} from "./statements";

const PROCESSES = tags("initial final always always_comb always_ff always_latch");
/** Where a list of items ends, rightly or not. */
export const LIST_ENDS =
  tags(`end endgenerate endcase endmodule endinterface endpackage endprogram module
  macromodule package primitive #end`);
export const ITEM_STOPS: ReadonlySet<string> = new Set([
  ...LIST_ENDS,
  ...ITEM_STARTS,
  "assign",
  "wire",
  "reg",
]);

export function parseItems(cursor: Cursor, items: Item[]): void {
  const parse = (): void => parseItem(cursor, items, parseAttributes(cursor));
  while (!LIST_ENDS.has(cursor.token.tag)) cursor.recovering(ITEM_STOPS, parse);
}

export function parseItem(
  cursor: Cursor,
  items: Item[],
  attributes: AttributeSyntax | undefined,
): void {
  const { tag, place } = cursor.token;
  if (tag === "#name") parseNamedItem(cursor, items, attributes);
  else if (GATES.has(tag)) items.push(parseInstances(cursor, attributes));
  else if (PROCESSES.has(tag)) {
    cursor.advance();
    items.push({
      kind: "process",
      process: tag as Process["kind"],
      body: parseStatement(cursor),
      attributes,
      place,
    });
  } else if (ASSERTIONS.has(tag)) items.push(parseAssertionItem(cursor, undefined, attributes));
  else if (
    !parseKeywordItem(cursor, items) &&
    !skipUnsupportedItem(cursor, items) &&
    !parseDeclaration(cursor, items, attributes)
  ) {
    throw cursor.unexpected("a declaration, an assign, an always block or an instance");
  }
}

function parseAssertionItem(
  cursor: Cursor,
  label: string | undefined,
  attributes: AttributeSyntax | undefined,
): Item {
  const body = parseAssertion(cursor, label, attributes);
  return {
    kind: "process",
    process: body.mode === "concurrent" ? "assertion" : "always_comb",
    body,
    place: body.place,
  };
}

function parseNamedItem(
  cursor: Cursor,
  items: Item[],
  attributes: AttributeSyntax | undefined,
): void {
  const { text, place } = cursor.token;
  const next = cursor.peek(1);
  if (next === ":") {
    if (cursor.peek(2) === "begin") return void items.push(parseGenerateBlock(cursor));
    cursor.advance();
    cursor.advance();
    if (!ASSERTIONS.has(cursor.token.tag)) throw cursor.unexpected("an assertion");
    items.push(parseAssertionItem(cursor, text, attributes));
  } else if (text === "global" && next === "clocking") items.push(parseClocking(cursor));
  else if (["=", "<="].includes(cursor.peek(cursor.pastDimensions(1))))
    throw fault("stray-assignment", { name: text }, place);
  else if (!parseDeclaration(cursor, items, attributes))
    items.push(parseInstances(cursor, attributes));
}

function parseKeywordItem(cursor: Cursor, items: Item[]): boolean {
  const { tag, text, place } = cursor.token;
  if (tag === ";") cursor.advance();
  else if (tag === "assign" || tag === "defparam") parseAssignments(cursor, items);
  else if (tag === "function" || tag === "task") {
    const subroutine = parseSubroutine(cursor);
    if (subroutine) items.push(subroutine);
  } else if (tag === "generate") {
    cursor.enter();
    cursor.advance();
    parseItems(cursor, items);
    cursor.leave(expectEnd(cursor, "endgenerate", tag, place));
  } else if (tag === "genvar") {
    cursor.advance();
    do items.push({ kind: "genvar", place: cursor.place, name: cursor.name() });
    while (cursor.eat(","));
    cursor.expect(";");
  } else if (tag === "for") items.push(parseGenerateFor(cursor));
  else if (tag === "if") items.push(parseGenerateIf(cursor));
  else if (tag === "case") items.push(parseGenerateCase(cursor));
  else if (tag === "begin") items.push(parseGenerateBlock(cursor));
  else if (tag === "bind") items.push(parseBind(cursor));
  else if (tag === "modport") parseModports(cursor, items);
  else if (tag === "default" || tag === "clocking") items.push(parseClocking(cursor));
  else if (tag === "timeunit" || tag === "timeprecision") items.push(parseTimeUnits(cursor));
  else if (tag === "specify") parseSpecify(cursor, items);
  else if (tag === "alias") {
    cursor.advance();
    const targets = [parseUnary(cursor)];
    while (cursor.eat("=")) targets.push(parseUnary(cursor));
    cursor.expect(";");
    items.push({ kind: "alias", targets, place });
  } else if (tag === "#system" && text !== "$unit") {
    items.push({ kind: "report", call: parseUnary(cursor), place });
    cursor.expect(";");
  } else return false;
  return true;
}

function parseGenerateBlock(cursor: Cursor): GenerateBlock {
  cursor.enter();
  const { place } = cursor;
  const items: Item[] = [];
  let name: string | undefined;
  if (cursor.is("#name") && cursor.peek(1) === ":" && cursor.peek(2) === "begin") {
    name = cursor.advance().text;
    cursor.advance();
  }
  const attributes = parseAttributes(cursor);
  const enclosed = cursor.eat("begin");
  if (!enclosed) parseItem(cursor, items, attributes);
  else {
    if (cursor.eat(":")) name = cursor.name();
    parseItems(cursor, items);
    expectEnd(cursor, "end", "begin", place);
    cursor.endLabel(name);
  }
  return cursor.leave({ kind: "generateBlock", name, enclosed, items, place });
}

function parseGenerateFor(cursor: Cursor): GenerateFor {
  const { place } = cursor.advance();
  cursor.expect("(");
  cursor.eat("genvar");
  const genvar = cursor.name("a genvar");
  cursor.expect("=");
  const start = parseExpression(cursor);
  cursor.expect(";");
  const condition = parseExpression(cursor);
  cursor.expect(";");
  const step = parseAssignment(cursor);
  if (step.kind !== "assign" || step.target.kind !== "name" || step.target.name !== genvar) {
    throw illegal(`the step of this generate loop must assign ${genvar}`, step.place);
  }
  cursor.expect(")");
  const { operator, target: left, value: right } = step;
  const next = operator
    ? ({ kind: "binary", operator, left, right, place: step.place } as const)
    : right;
  return {
    kind: "generateFor",
    genvar,
    start,
    condition,
    next,
    body: parseGenerateBlock(cursor),
    place,
  };
}

function parseGenerateIf(cursor: Cursor): GenerateChoice {
  const { place } = cursor;
  const arms = [];
  do {
    cursor.advance();
    arms.push({ labels: [parseParenthesised(cursor)], body: parseGenerateBlock(cursor) });
    if (!cursor.eat("else")) return { kind: "generateChoice", arms, place };
  } while (cursor.is("if"));
  return { kind: "generateChoice", arms, otherwise: parseGenerateBlock(cursor), place };
}

function parseGenerateCase(cursor: Cursor): GenerateChoice {
  const { place } = cursor.advance();
  const subject = parseParenthesised(cursor);
  const arms = [];
  let otherwise: GenerateBlock | undefined;
  while (!cursor.eat("endcase")) {
    if (cursor.eat("default")) {
      cursor.eat(":");
      otherwise = parseGenerateBlock(cursor);
    } else {
      const labels = cursor.list(parseExpression);
      cursor.expect(":");
      arms.push({ labels, body: parseGenerateBlock(cursor) });
    }
  }
  return { kind: "generateChoice", subject, arms, otherwise, place };
}
