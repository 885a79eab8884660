// A file: its modules and their headers.
import { illegal } from "../fault";
import type { Preprocessor } from "../source/preprocessor";
import { Cursor, tags } from "./cursor";
import {
  DIRECTIONS,
  isBlank,
  parseDataHead,
  parseDirection,
  parseImports,
  parseLifetime,
  parseParameterHead,
} from "./declarations";
import { parseAttributes, parseExpression, parseUnary, types } from "./expressions";
import type {
  DataItem,
  Definition,
  FileSyntax,
  InterfacePortItem,
  Item,
  ModuleSyntax,
  ParameterItem,
  PortSyntax,
} from "./items";
import { ITEM_STOPS, parseItem, parseItems } from "./module-items";
import type { AttributeSyntax, Expr } from "./nodes";
import { parsePrimitive } from "./primitives";
import { expectEnd } from "./statements";
import { pastNamedType } from "./types";

const UNITS = tags("module macromodule interface program package");
const FILE_STOPS = new Set([...UNITS, "primitive"]);
/** Items that make sense only inside a module. */
const MODULE_ONLY = new Set([
  "process",
  "assign",
  "instances",
  "defparam",
  "generateFor",
  "generateChoice",
  "generateBlock",
]);

export function parseFile(source: Preprocessor): FileSyntax {
  const cursor = new Cursor(source);
  const definitions: Definition[] = [];
  const items: Item[] = [];
  while (!cursor.is("#end")) {
    cursor.recovering(FILE_STOPS, () => {
      const attributes = parseAttributes(cursor);
      const earlierFaults = source.faults.length;
      if (UNITS.has(cursor.token.tag) && cursor.peek(1) !== "class")
        parseModule(cursor, attributes, definitions);
      else if (cursor.eat("primitive")) {
        definitions.push({
          ...parsePrimitive(cursor),
          kind: "primitive",
          faults: source.faults.splice(earlierFaults),
        });
      } else if (cursor.isWord("config")) {
        while (!cursor.is("#end") && cursor.advance().text !== "endconfig");
        cursor.endLabel(cursor.tokenAt(1).text);
      } else {
        const { place } = cursor;
        const count = items.length;
        parseItem(cursor, items, attributes);
        if (
          items
            .slice(count)
            .some((item) => MODULE_ONLY.has(item.kind) || (item.kind === "data" && item.direction))
        ) {
          items.length = count;
          cursor.report(illegal("this must stand inside a module", place));
        }
      }
    });
  }
  return { definitions, items, faults: source.faults };
}

function parseModule(
  cursor: Cursor,
  attributes: AttributeSyntax | undefined,
  definitions: Definition[],
): void {
  const { source, count } = cursor;
  const { settings } = source.footprint;
  const earlierFaults = source.faults.length;
  const opening = cursor.advance();
  const kind = (opening.tag === "macromodule" ? "module" : opening.tag) as ModuleSyntax["kind"];
  const automatic = parseLifetime(cursor) === "automatic";
  const { place } = cursor;
  const name = cursor.name();
  const mentions = (cursor.mentions = new Set<string>());
  const header: Item[] = [];
  const ports: PortSyntax[] = [];
  source.insideModule = true;
  cursor.forgetErrors();
  cursor.recovering(ITEM_STOPS, () => parseHeader(cursor, header, ports));
  const items: Item[] = [];
  for (
    parseItems(cursor, items);
    ["end", "endgenerate", "endcase"].includes(cursor.token.tag);
    parseItems(cursor, items)
  ) {
    cursor.report(illegal(`this ${cursor.token.tag} closes nothing`, cursor.advance().place));
  }
  source.insideModule = false;
  // Faults that the next token brings belong to the file, not to this module.
  const closed = cursor.is(`end${kind}`);
  if (!closed) expectEnd(cursor, `end${kind}`, kind, opening.place);
  const faults = source.faults.splice(earlierFaults);
  if (closed) cursor.advance();
  cursor.endLabel(name);
  const size = cursor.count - count;
  definitions.push({
    kind,
    name,
    automatic,
    ports,
    items: [...header, ...items],
    settings,
    attributes,
    faults,
    mentions,
    size,
    place,
  });
}

function parseHeader(cursor: Cursor, items: Item[], ports: PortSyntax[]): void {
  while (cursor.is("import")) items.push(...parseImports(cursor));
  if (cursor.eat("#")) parseParameterList(cursor, items);
  if (cursor.eat("(") && !cursor.eat(")")) {
    parsePorts(cursor, items, ports);
    if (!cursor.eat(")")) throw cursor.unexpected("',' or ')'");
  }
  cursor.expect(";");
}

function parseParameterList(cursor: Cursor, items: Item[]): void {
  cursor.expect("(");
  let head: Omit<ParameterItem, "declarators"> | undefined;
  while (!cursor.eat(")")) {
    parseAttributes(cursor);
    const keyword =
      cursor.is("parameter") || cursor.is("localparam") ? cursor.advance().tag : undefined;
    const continues = !keyword && cursor.is("#name") && pastNamedType(cursor) === 0;
    if (!head || !continues)
      head = parseParameterHead(
        cursor,
        keyword ? keyword === "localparam" : (head?.local ?? false),
      );
    items.push({ ...head, declarators: [types.declarator(cursor)] });
    if (!cursor.is(")") && !cursor.eat(",")) throw cursor.unexpected("',' or ')'");
  }
}

type PortHead = Omit<DataItem, "declarators"> | Omit<InterfacePortItem, "declarator">;

function parsePorts(cursor: Cursor, items: Item[], ports: PortSyntax[]): void {
  let head: PortHead | undefined;
  do {
    const attributes = parseAttributes(cursor);
    // Yosys lets a list end in a comma.
    if (cursor.is(")") && head) return;
    if (cursor.is(".") || (DIRECTIONS.has(cursor.token.tag) && cursor.peek(1) === ".")) {
      ports.push(parseNamedPort(cursor));
      continue;
    }
    head = parsePortHead(cursor, attributes, head);
    const { place } = cursor;
    if (!head) {
      const value = cursor.is(",") || cursor.is(")") ? undefined : parseUnary(cursor);
      ports.push({ name: value?.kind === "name" ? value.name : "", value, place });
      continue;
    }
    const declarator = types.declarator(cursor);
    items.push(
      head.kind === "data" ? { ...head, declarators: [declarator] } : { ...head, declarator },
    );
    ports.push({
      name: declarator.name,
      value: { kind: "name", name: declarator.name, place },
      place,
    });
  } while (cursor.eat(","));
}

function parseNamedPort(cursor: Cursor): PortSyntax {
  const direction = parseDirection(cursor);
  const { place } = cursor.expect(".");
  const name = cursor.name();
  cursor.expect("(");
  const value: Expr | undefined = cursor.is(")") ? undefined : parseExpression(cursor);
  cursor.expect(")");
  return { name, value, direction, place };
}

/** What is declared for the next port. Nothing if the list has only names. */
function parsePortHead(
  cursor: Cursor,
  attributes: AttributeSyntax | undefined,
  before: PortHead | undefined,
): PortHead | undefined {
  const { place } = cursor;
  const hasModport = cursor.peek(1) === "." && cursor.peek(3) === "#name";
  if (cursor.is("interface") || hasModport) {
    const name = cursor.advance();
    const modport = cursor.eat(".") ? cursor.name() : undefined;
    return {
      kind: "interfacePort",
      interface: name.tag === "#name" ? name.text : undefined,
      modport,
      place,
    };
  }
  const head = parseDataHead(cursor, attributes);
  if (!head.direction && !head.net && !head.isVar && isBlank(head.type)) return before;
  return {
    ...head,
    direction:
      head.direction ?? (before?.kind === "data" ? before.direction : undefined) ?? "inout",
  };
}
