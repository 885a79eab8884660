import { at } from "@lateen/netlist";
import type { FileSet } from "./file-set";
import { nameOf, skipGroup, sourceText, type Token } from "./lexer";

/** One item of a list in parentheses, and the comma or parenthesis after it. */
interface Item {
  readonly tokens: readonly Token[];
  readonly after: Token;
}

function itemsAt(tokens: readonly Token[], open: number): Item[] {
  const items: Item[] = [];
  const close = tokens[open]?.text === "(" ? skipGroup(tokens, open) - 1 : open;
  for (let index = open + 1, from = index; index <= close; index = skipGroup(tokens, index)) {
    if (index < close && at(tokens, index).text !== ",") continue;
    items.push({ tokens: tokens.slice(from, index), after: at(tokens, index) });
    from = index + 1;
  }
  return items;
}

/** The index after the parameters that follow `name`, if it has any. */
function skipParameters(tokens: readonly Token[], name: number): number {
  return tokens[name + 1]?.text === "#" ? skipGroup(tokens, name + 2) : name + 1;
}

interface HeaderPort {
  /** Its direction and type; nothing if it shares those of the port before. */
  readonly declaration: readonly Token[];
  readonly name: Token;
  readonly hasValue: boolean;
}

function headerPorts(module: readonly Token[]): HeaderPort[] {
  const plain = module.filter(({ kind }) => kind !== "pragma");
  return itemsAt(plain, skipParameters(plain, 1)).flatMap(({ tokens }) => {
    let [index, name] = [0, -1];
    for (
      ;
      index < tokens.length && at(tokens, index).text !== "=";
      index = skipGroup(tokens, index)
    ) {
      if (at(tokens, index).kind === "word") name = index;
    }
    if (name < 0) return [];
    return {
      declaration: tokens.slice(0, name),
      name: at(tokens, name),
      hasValue: index < tokens.length,
    };
  });
}

/** Yosys cannot read `output reg a = 5, b = 9`, so each such port gets a declaration of its own. */
export function repeatDeclarations(module: readonly Token[], files: FileSet): void {
  let shared: readonly Token[] = [];
  let hasValues = false;
  for (const { declaration, name, hasValue } of headerPorts(module)) {
    if (declaration.length > 0) [shared, hasValues] = [declaration, hasValue];
    else if (shared.length > 0 && (hasValues ||= hasValue)) {
      files.surround(name, name, `${sourceText(shared).slice(1, -1)} `, "");
    }
  }
}

const BUILT_IN =
  /^(input|output|inout|wire|reg|logic|bit|var|(un)?signed|int|integer|byte|(short|long)int)$/;

function hasOwnType({ declaration }: HeaderPort): boolean {
  for (let index = 0; index < declaration.length; index = skipGroup(declaration, index)) {
    const { kind, text } = at(declaration, index);
    if (kind === "word" && !BUILT_IN.test(text)) return true;
  }
  return false;
}

/** Yosys moves a port whose type is a `typedef` to the end, so connections by order get names. */
export function nameConnections(modules: readonly (readonly Token[])[], files: FileSet): void {
  const reordered = new Map<string, HeaderPort[]>();
  for (const module of modules) {
    const ports = headerPorts(module);
    if (ports.some(hasOwnType)) reordered.set(nameOf(module[1]), ports);
  }
  for (const tokens of reordered.size > 0 ? modules : []) {
    for (const [start, token] of tokens.entries()) {
      const ports = start > 1 ? reordered.get(nameOf(token)) : undefined;
      if (!ports) continue;
      for (let index = skipParameters(tokens, start); tokens[index]?.kind === "word"; index++) {
        index++;
        while (tokens[index]?.text === "[") index = skipGroup(tokens, index);
        nameItems(tokens, index, ports, files);
        index = skipGroup(tokens, index);
        if (tokens[index]?.text !== ",") break;
      }
    }
  }
}

function nameItems(
  tokens: readonly Token[],
  open: number,
  ports: readonly HeaderPort[],
  files: FileSet,
): void {
  const items = itemsAt(tokens, open);
  const isNamed = items.some(
    (item) => item.tokens.find(({ kind }) => kind !== "pragma")?.text === ".",
  );
  if (items.length === 0 || items.length > ports.length || isNamed) return;
  const opening = (position: number): string => `.${at(ports, position).name.text} (`;
  files.replace(at(tokens, open), at(tokens, open), `(${opening(0)}`);
  for (const [position, { after }] of items.entries()) {
    files.replace(after, after, position < items.length - 1 ? `), ${opening(position + 1)}` : "))");
  }
}
