// The declarations that may stand both in a module and in a block.
import { NET_KINDS } from "../source/settings";
import type { Direction, DriveStrength, Strength } from "../tree";
import { tags, type Cursor } from "./cursor";
import { parseAttributes, parseExpression, parseTypical, types } from "./expressions";
import type { DataItem, ImportItem, Item, ParameterItem } from "./items";
import { integerLiteral, parseNumber } from "./literals";
import type { AttributeSyntax, Expr, FormalSyntax, TypeSyntax } from "./nodes";
import { parseProperty } from "./properties";
import { pastNamedType, startsKeywordType } from "./types";

export const DIRECTIONS = tags("input output inout ref");
const QUALIFIERS = tags("const var static automatic rand");
const STRENGTH = /^(supply|strong|pull|weak|highz)([01])$/;

export function parseDirection(cursor: Cursor): Direction | undefined {
  if (cursor.is("const") && cursor.peek(1) === "ref") cursor.advance();
  return DIRECTIONS.has(cursor.token.tag) ? (cursor.advance().tag as Direction) : undefined;
}

export function parseLifetime(cursor: Cursor): "static" | "automatic" | undefined {
  return cursor.eat("static") ? "static" : cursor.eat("automatic") ? "automatic" : undefined;
}

export function parseStrength(
  cursor: Cursor,
  usual: Strength = "strong",
): DriveStrength | undefined {
  if (!cursor.is("(")) return undefined;
  if (["small", "medium", "large"].includes(cursor.peek(1))) cursor.skipGroup();
  if (!cursor.is("(") || !STRENGTH.test(cursor.peek(1))) return undefined;
  cursor.advance();
  const strength = { zero: usual, one: usual };
  do {
    const [, level, value] = STRENGTH.exec(cursor.token.tag) ?? [];
    if (!level) throw cursor.unexpected("a strength");
    cursor.advance();
    strength[value === "0" ? "zero" : "one"] = level as Strength;
  } while (cursor.eat(","));
  cursor.expect(")");
  return strength;
}

/** What follows `#` when it has no brackets. */
export function parseDelayValue(cursor: Cursor): Expr {
  const { tag, text, place } = cursor.token;
  if (tag === "#name") return types.name(cursor);
  // In `#1 'b0` the number is no size.
  if (
    tag === "#number" &&
    cursor.peek(1) === "#based" &&
    cursor.tokenAt(1).place > place + text.length
  ) {
    cursor.advance();
    return integerLiteral(BigInt(text.replaceAll("_", "")), place);
  }
  if (!["#number", "#real", "#time", "#based"].includes(tag)) throw cursor.unexpected("a delay");
  return parseNumber(cursor);
}

export function parseDelays(cursor: Cursor): Expr[] | undefined {
  if (!cursor.eat("#")) return undefined;
  if (!cursor.eat("(")) return [parseDelayValue(cursor)];
  const delays = cursor.list(parseTypical);
  cursor.expect(")");
  return delays;
}

/** All of a declaration of nets, variables or ports that comes before the first name. */
export function parseDataHead(
  cursor: Cursor,
  attributes: AttributeSyntax | undefined,
): Omit<DataItem, "declarators"> {
  const { place } = cursor;
  const direction = parseDirection(cursor);
  const words: string[] = [];
  while (QUALIFIERS.has(cursor.token.tag)) words.push(cursor.advance().tag);
  let net = NET_KINDS.get(cursor.token.tag);
  if (net) cursor.advance();
  const strength = net && parseStrength(cursor);
  if (!cursor.eat("vectored")) cursor.eat("scalared");
  // Yosys takes `wire reg`, and `wire #1 [3:0]`.
  if (net && cursor.is("reg")) net = undefined;
  const early = parseDelays(cursor);
  const type = types.optionalType(cursor);
  return {
    kind: "data",
    direction,
    net,
    isVar: words.includes("var"),
    isConst: words.includes("const"),
    isRandom: words.includes("rand"),
    lifetime: words.includes("static")
      ? "static"
      : words.includes("automatic")
        ? "automatic"
        : undefined,
    type,
    delays: early ?? parseDelays(cursor),
    strength,
    attributes,
    place,
  };
}

function startsData(cursor: Cursor): boolean {
  const { tag } = cursor.token;
  if (startsKeywordType(tag)) return cursor.peek(1) !== "'" && cursor.peek(1) !== "'{";
  if (DIRECTIONS.has(tag) || QUALIFIERS.has(tag) || NET_KINDS.has(tag)) return true;
  const name = pastNamedType(cursor);
  return name > 0 && cursor.peek(cursor.pastDimensions(name + 1)) !== "(";
}

/** The keyword, if any, and the type of a parameter. In a header, what is left out is as before. */
export function parseParameterHead(
  cursor: Cursor,
  local: boolean,
): Omit<ParameterItem, "declarators"> {
  const { place } = cursor;
  const isType = cursor.is("type") && cursor.peek(1) !== "(";
  if (isType) cursor.advance();
  return { kind: "parameter", local, type: isType ? undefined : types.optionalType(cursor), place };
}

export function parseImports(cursor: Cursor): ImportItem[] {
  const kind = cursor.advance().tag === "export" ? "export" : "import";
  const imports = cursor.list((): ImportItem => {
    const { place } = cursor;
    const from = kind === "export" && cursor.eat("*") ? "*" : cursor.name();
    cursor.expect("::");
    return { kind, from, name: cursor.eat("*") ? undefined : cursor.name(), place };
  });
  cursor.expect(";");
  return imports;
}

function parseTypedef(cursor: Cursor): Item | undefined {
  const { place } = cursor.advance();
  const words = ["enum", "struct", "union", "class", "interface"];
  const isForward =
    cursor.peek(1) === ";" ||
    (words.includes(cursor.token.tag) && [2, 3].some((at) => cursor.peek(at) === ";"));
  if (isForward) return void cursor.skipPast(";");
  const item = {
    kind: "typedef",
    type: types.dataType(cursor),
    declarator: types.declarator(cursor),
    place,
  } as const;
  cursor.expect(";");
  return item;
}

/** The formals in brackets, if there are any. Each is like the one before in what it leaves out. */
export function parseFormals(cursor: Cursor): FormalSyntax[] {
  const formals: FormalSyntax[] = [];
  if (!cursor.eat("(")) return formals;
  while (!cursor.eat(")")) {
    if (formals.length > 0) cursor.expect(",");
    parseAttributes(cursor);
    if (cursor.isWord("local") && cursor.peek(1) !== "," && cursor.peek(1) !== ")")
      cursor.advance();
    const direction = parseDirection(cursor);
    const untyped =
      cursor.eat("sequence") ||
      cursor.eat("property") ||
      (cursor.isWord("untyped") && cursor.eat("#name"));
    if (!cursor.eat("var")) cursor.eat("wire");
    let type = types.optionalType(cursor);
    const before = formals.at(-1);
    if (before && !direction && !untyped && isBlank(type)) type = before.type;
    formals.push({
      ...types.declarator(cursor),
      type,
      direction: direction ?? before?.direction ?? "input",
    });
  }
  return formals;
}

/** Nothing was written for the type. */
export function isBlank(type: TypeSyntax): boolean {
  return type.kind === "implicit" && type.signed === undefined && type.dimensions.length === 0;
}

function parseTemplate(cursor: Cursor): Item {
  const { tag } = cursor.advance();
  const { place } = cursor;
  const [name, formals] = [cursor.name(), parseFormals(cursor)];
  if (tag === "let") {
    cursor.expect("=");
    const body = { kind: "expression", expression: parseExpression(cursor), place } as const;
    cursor.expect(";");
    return { kind: "template", name, formals, body, place };
  }
  cursor.expect(";");
  const hasVariables = startsData(cursor);
  const body = hasVariables
    ? ({ kind: "unsupported", construct: "a variable in a sequence or property", place } as const)
    : parseProperty(cursor);
  if (hasVariables) cursor.skipPast(`end${tag}`);
  else {
    cursor.eat(";");
    cursor.expect(`end${tag}`);
  }
  cursor.endLabel(name);
  return { kind: "template", name, formals, body, place };
}

/** Adds the declaration that starts here to `items`. False if none does. */
export function parseDeclaration(
  cursor: Cursor,
  items: Item[],
  attributes: AttributeSyntax | undefined,
): boolean {
  const { tag } = cursor.token;
  if (tag === "typedef") {
    const item = parseTypedef(cursor);
    if (item) items.push(item);
  } else if (tag === "import" || tag === "export") items.push(...parseImports(cursor));
  else if (tag === "let" || tag === "sequence" || tag === "property")
    items.push(parseTemplate(cursor));
  else if (tag === "parameter" || tag === "localparam" || tag === "specparam") {
    cursor.advance();
    items.push({
      ...parseParameterHead(cursor, tag !== "parameter"),
      declarators: types.declarators(cursor),
    });
    cursor.expect(";");
  } else if (startsData(cursor)) {
    items.push({ ...parseDataHead(cursor, attributes), declarators: types.declarators(cursor) });
    cursor.expect(";");
  } else return false;
  return true;
}
