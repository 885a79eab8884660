// The items of a module, other than generate constructs and plain declarations.
import { illegal } from "../fault";
import { timeExponent } from "../source/settings";
import type { GateKind } from "../tree";
import { tags, type Cursor } from "./cursor";
import {
  parseDeclaration,
  parseDelayValue,
  parseDelays,
  parseDirection,
  parseFormals,
  parseLifetime,
  parseStrength,
} from "./declarations";
import {
  parseArguments,
  parseEvents,
  parseExpression,
  parseParenthesised,
  parseTypical,
  parseUnary,
  types,
} from "./expressions";
import type {
  BindItem,
  InstanceSyntax,
  InstancesItem,
  Item,
  ModportItem,
  SubroutineItem,
} from "./items";
import type { Argument, AttributeSyntax, FormalSyntax } from "./nodes";
import { expectEnd, parseContents } from "./statements";
import { startsKeywordType } from "./types";

export const GATES =
  tags(`and nand or nor xor xnor buf not bufif0 bufif1 notif0 notif1 pullup pulldown nmos
  pmos rnmos rpmos cmos rcmos tran rtran tranif0 tranif1 rtranif0 rtranif1`);

export function parseInstances(
  cursor: Cursor,
  attributes: AttributeSyntax | undefined,
): InstancesItem {
  const { tag, text: module, place } = cursor.advance();
  const gate = tag === "#name" ? undefined : (tag as GateKind);
  if (!gate) cursor.mentions.add(module);
  const strength = parseStrength(cursor, tag.startsWith("pull") ? "pull" : "strong");
  let parameters: Argument[] = [];
  if (cursor.eat("#"))
    parameters = cursor.is("(")
      ? parseArguments(cursor)
      : [{ value: parseDelayValue(cursor), place }];
  const instances = cursor.list(parseInstance);
  cursor.expect(";");
  return { kind: "instances", module, gate, parameters, strength, instances, attributes, place };
}

function parseInstance(cursor: Cursor): InstanceSyntax {
  const { place } = cursor;
  const name = cursor.is("(") ? "" : cursor.name();
  const dimensions = types.dimensions(cursor);
  const all = parseArguments(cursor);
  const wildcard = all.some((one) => one.name === "*");
  return {
    name,
    dimensions,
    connections: wildcard ? all.filter((one) => one.name !== "*") : all,
    wildcard,
    place,
  };
}

export function parseBind(cursor: Cursor): BindItem {
  const { place } = cursor.advance();
  const target = parseUnary(cursor);
  const only = cursor.eat(":") ? cursor.list(parseUnary) : [];
  if (!cursor.is("#name")) throw cursor.unexpected("the name of a module");
  return { kind: "bind", target, only, instances: parseInstances(cursor, undefined), place };
}

/** `assign` or `defparam`. */
export function parseAssignments(cursor: Cursor, items: Item[]): void {
  const kind = cursor.advance().tag === "assign" ? "assign" : "defparam";
  const [strength, delays] = [parseStrength(cursor), parseDelays(cursor)];
  do {
    const target = parseUnary(cursor);
    cursor.expect("=");
    items.push({
      kind,
      target,
      value: parseTypical(cursor),
      strength,
      delays,
      place: target.place,
    });
  } while (cursor.eat(","));
  cursor.expect(";");
}

export function parseSubroutine(cursor: Cursor): SubroutineItem | undefined {
  const opening = cursor.advance();
  const kind = opening.tag === "task" ? "task" : "function";
  const lifetime = parseLifetime(cursor);
  const result = types.optionalType(cursor);
  // The body of a class's method.
  if (cursor.peek(1) === "::") {
    cursor.skipPast(`end${kind}`);
    if (cursor.eat(":")) cursor.advance();
    return undefined;
  }
  const { place } = cursor;
  const name = cursor.name();
  const listed = parseFormals(cursor);
  cursor.expect(";");
  const contents = parseContents(cursor);
  expectEnd(cursor, `end${kind}`, kind, opening.place);
  cursor.endLabel(name);
  const { formals, items } = separateFormals(contents.items);
  return {
    kind,
    name,
    lifetime,
    result,
    formals: [...listed, ...formals],
    items,
    statements: contents.statements,
    place,
  };
}

/** Takes the formals out of a subroutine's declarations. `input a; integer a;` is one formal. */
function separateFormals(all: readonly Item[]): { formals: FormalSyntax[]; items: Item[] } {
  const formals = all.flatMap((item) => {
    if (item.kind !== "data" || !item.direction) return [];
    const { direction, type } = item;
    return item.declarators.map((declarator) => ({ ...declarator, direction, type }));
  });
  const items = all.flatMap((item): Item[] => {
    if (item.kind !== "data") return [item];
    if (item.direction) return [];
    const declarators = item.declarators.filter(({ name }) => {
      const formal = formals.find((one) => one.name === name && one.type.kind === "implicit");
      if (formal) formal.type = { ...item.type, signed: item.type.signed ?? formal.type.signed };
      return !formal;
    });
    return [{ ...item, declarators }];
  });
  return { formals, items };
}

export function parseModports(cursor: Cursor, items: Item[]): void {
  cursor.advance();
  do {
    const { place } = cursor;
    const name = cursor.name();
    const ports: ModportItem["ports"][number][] = [];
    cursor.expect("(");
    while (!cursor.eat(")")) {
      if (ports.length > 0) cursor.expect(",");
      ports.push(parseModportEntry(cursor, ports.at(-1)));
    }
    items.push({ kind: "modport", name, ports, place });
  } while (cursor.eat(","));
  cursor.expect(";");
}

function parseModportEntry(
  cursor: Cursor,
  before: ModportItem["ports"][number] | undefined,
): ModportItem["ports"][number] {
  while (cursor.is("(*")) cursor.skipGroup();
  const isSignal = !cursor.eat("import") && !cursor.eat("export") && !cursor.eat("clocking");
  const direction = isSignal ? (parseDirection(cursor) ?? before?.direction) : undefined;
  if (cursor.eat("task") || cursor.eat("function")) types.optionalType(cursor);
  if (cursor.eat(".")) return { name: cursor.name(), direction, value: parseParenthesised(cursor) };
  const name = cursor.name();
  if (cursor.is("(")) cursor.skipGroup();
  return { name, direction };
}

/** `default disable iff`, and clocking blocks, of which only the clock is kept. */
export function parseClocking(cursor: Cursor): Item {
  const { place } = cursor;
  const isDefault = cursor.eat("default");
  if (cursor.eat("disable")) {
    cursor.expect("iff");
    const condition = parseExpression(cursor);
    cursor.expect(";");
    return { kind: "defaultDisable", condition, place };
  }
  cursor.eat("#name");
  cursor.expect("clocking");
  const name = cursor.is("#name") ? cursor.name() : undefined;
  if (cursor.eat(";")) return { kind: "clocking", name, isDefault, place };
  cursor.expect("@");
  const events = parseEvents(cursor);
  cursor.skipPast("endclocking");
  cursor.endLabel(name);
  return { kind: "clocking", name, isDefault, events, place };
}

export function parseTimeUnits(cursor: Cursor): Item {
  const { tag, place } = cursor.advance();
  const exponent = (): number => timeExponent(cursor.advance().text, place);
  const first = exponent();
  const second = cursor.eat("/") ? exponent() : undefined;
  cursor.expect(";");
  return tag === "timeunit"
    ? { kind: "timeunit", unit: first, precision: second, place }
    : { kind: "timeunit", precision: first, place };
}

/** The timing checks whose last two arguments are delayed copies of their first two. */
const DELAYED_COPIES = tags("$setuphold $recrem");

/** Keeps the specparams, and the wires that timing checks drive, without which cell models are dead. */
export function parseSpecify(cursor: Cursor, items: Item[]): void {
  items.push({ kind: "specify", place: cursor.advance().place });
  while (!cursor.is("endspecify") && !cursor.is("endmodule") && !cursor.is("#end")) {
    const pulse = cursor.tokenAt(1).text.startsWith("PATHPULSE$");
    if (cursor.is("specparam") && !pulse) parseDeclaration(cursor, items, undefined);
    else if (DELAYED_COPIES.has(cursor.advance().text)) parseDelayedCopies(cursor, items);
  }
  cursor.expect("endspecify");
}

function parseDelayedCopies(cursor: Cursor, items: Item[]): void {
  cursor.expect("(");
  const signals = cursor.list(() => {
    if (cursor.eat("edge") && cursor.is("[")) cursor.skipGroup();
    if (!cursor.eat("posedge")) cursor.eat("negedge");
    const signal = cursor.is("#name") ? parseUnary(cursor) : undefined;
    while (![",", ")", "#end", "endmodule"].includes(cursor.token.tag)) cursor.skipGroup();
    return signal;
  });
  const text = (value: unknown): string =>
    JSON.stringify(value, (key, part: unknown) =>
      key === "place" ? 0 : typeof part === "bigint" ? `${part}` : part,
    );
  for (const index of [0, 1]) {
    const [value, target] = [signals[index], signals[index + 7]];
    if (
      !value ||
      !target ||
      items.some((item) => item.kind === "assign" && text(item.target) === text(target))
    )
      continue;
    items.push({ kind: "assign", target, value, place: target.place });
  }
}

const SKIPPED: ReadonlyMap<string, readonly [closer: string, construct: string]> = new Map(
  Object.entries({
    class: ["endclass", "a class"],
    covergroup: ["endgroup", "a covergroup"],
    checker: ["endchecker", "a checker"],
    nettype: [";", "a nettype"],
  } as const),
);

const BUILT_IN_METHODS = tags("randomize rand_mode constraint_mode");

/** The few rules of a class that its words alone decide. `before` is the tag of the last token. */
function checkClassMember(cursor: Cursor, before: string, isAbstract: boolean): void {
  const { text, place } = cursor.token;
  if (text === "pure" && !isAbstract && ["virtual", "constraint"].includes(cursor.peek(1)))
    cursor.report(illegal("only a virtual class may have a pure member", place));
  const isDeclared = before === "function" || startsKeywordType(before);
  if (isDeclared && BUILT_IN_METHODS.has(text) && cursor.peek(1) === "(")
    cursor.report(illegal(`the built-in method ${text} cannot be overridden`, place));
}

/** Passes over what Lateen refuses, and declares its name so that only a use of it is an error. */
export function skipUnsupportedItem(cursor: Cursor, items: Item[]): boolean {
  const { tag, place } = cursor.token;
  if ((tag === "virtual" || tag === "interface") && cursor.peek(1) === "class") cursor.advance();
  else if (tag === "constraint" || (tag === "static" && cursor.peek(1) === "constraint")) {
    while (!cursor.is("{") && !cursor.is("#end")) cursor.advance();
    cursor.skipGroup();
    return true;
  } else if (
    tag === "extern" ||
    ((tag === "import" || tag === "export") && cursor.peek(1) === "#string")
  ) {
    let name = "";
    while (!["(", ";", "#end"].includes(cursor.token.tag)) name = cursor.advance().text;
    cursor.skipPast(";");
    if (tag === "import")
      items.push({ kind: "unsupported", name, construct: "a DPI import", place });
    return true;
  }
  const opener = cursor.token.tag;
  const [closer, construct] = SKIPPED.get(opener) ?? [];
  if (!closer || !construct) return false;
  cursor.advance();
  parseLifetime(cursor);
  if (opener === "nettype") types.dataType(cursor);
  const name = cursor.name();
  for (let depth = 1, before = ""; depth > 0; before = cursor.advance().tag) {
    if (cursor.is("#end")) throw cursor.unexpected(`'${closer}'`);
    if (opener === "class" && depth === 1) checkClassMember(cursor, before, tag !== "class");
    if (cursor.is(closer)) depth--;
    else if (cursor.is(opener) && before !== "typedef") depth++;
  }
  cursor.endLabel(name);
  items.push({ kind: "unsupported", name, construct, place });
  return true;
}
