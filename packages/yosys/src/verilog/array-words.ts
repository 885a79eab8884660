import { at } from "@lateen/netlist";
import type { FileSet } from "./file-set";
import { colonOf, skipGroup, sourceText, type Token } from "./lexer";

/** A declaration's range, such as `[0:7]` or `[11:4]`, that does not end at 0. */
interface OddRange {
  readonly brackets: readonly Token[];
  readonly left: string;
  readonly right: string;
  /** Every select of bits from one of the declared names, with its brackets. */
  readonly selects: (readonly Token[])[];
}

interface Declared {
  readonly range: OddRange | undefined;
  readonly dimensions: number;
}

/** Each `[...]` in a row from `start`, and the index after them. */
function bracketsAt(tokens: readonly Token[], start: number): [Token[][], number] {
  const groups: Token[][] = [];
  let index = start;
  while (tokens[index]?.text === "[")
    groups.push(tokens.slice(index, (index = skipGroup(tokens, index))));
  return [groups, index];
}

function oddRange(brackets: readonly Token[]): OddRange | undefined {
  const inside = brackets.slice(1, -1);
  const colon = colonOf(inside);
  if (colon === undefined) return undefined;
  const [left, right] = [sourceText(inside.slice(0, colon)), sourceText(inside.slice(colon + 1))];
  if (/^\(0 ?\)$/.test(right)) return undefined;
  return { brackets, left, right, selects: [] };
}

const DECLARES = /^(reg|wire|logic|bit|input|output|inout|integer)$/;

/** Notes the names that the declaration at `start` lists, and returns their tokens. */
function declare(tokens: readonly Token[], start: number, names: Map<string, Declared>): Token[] {
  const hasSign = /^(un)?signed$/.test(tokens[start + 1]?.text ?? "");
  let [[packed, ...more], index] = bracketsAt(tokens, start + (hasSign ? 2 : 1));
  const range = packed && more.length === 0 ? oddRange(packed) : undefined;
  const declared: Token[] = [];
  for (; tokens[index]?.kind === "word"; index++) {
    const name = at(tokens, index);
    if (DECLARES.test(name.text)) break;
    names.set(name.text, { range, dimensions: bracketsAt(tokens, index + 1)[0].length });
    declared.push(name);
    while (!/^[,;)]$/.test(tokens[index]?.text ?? ";")) index = skipGroup(tokens, index);
    if (tokens[index]?.text !== ",") break;
  }
  return declared;
}

function renumber({ brackets, left, right, selects }: OddRange, files: FileSet): void {
  const ascends = `${left} < ${right}`;
  const [open, close] = [`(${ascends} ? -1 : 1) * ((`, `) - ${right})`];
  const position = (bound: readonly Token[], rest = ""): void =>
    files.surround(at(bound, 0), at(bound, bound.length - 1), open, close + rest);
  for (const select of [brackets, ...selects]) {
    const inside = select.slice(1, -1);
    const colon = colonOf(inside);
    const sign = inside[(colon ?? 0) - 1]?.text;
    if (colon === undefined) position(inside);
    else if (sign === "+" || sign === "-") {
      const extent = `(${ascends} ? ${sourceText(inside.slice(colon + 1))} - 1 : 0)`;
      position(inside.slice(0, colon - 1), ` ${sign === "+" ? "-" : "+"} ${extent} `);
    } else {
      position(inside.slice(0, colon));
      position(inside.slice(colon + 1));
    }
  }
}

/**
 * In `memory[row][2]`, Yosys often counts bits from 0 upward whatever range the words were declared
 * with. So such words are declared to end at 0, and every select of their bits is renumbered.
 */
export function renumberArrayWords(tokens: readonly Token[], files: FileSet): void {
  const ranges = new Set<OddRange>();
  const declarations = new Set<Token>();
  let names = new Map<string, Declared>();
  let outerNames = names;
  for (const [index, token] of tokens.entries()) {
    const { text } = token;
    if (text === "function" || text === "task") [outerNames, names] = [names, new Map(names)];
    if (text === "endfunction" || text === "endtask") names = outerNames;
    if (DECLARES.test(text))
      for (const name of declare(tokens, index, names)) declarations.add(name);
    const { range, dimensions = 0 } = names.get(text) ?? {};
    if (!range || declarations.has(token)) continue;
    const select = bracketsAt(tokens, index + 1)[0][dimensions];
    if (!select || select.length < 3) continue;
    range.selects.push(select);
    if (dimensions > 0) ranges.add(range);
  }
  for (const range of ranges) renumber(range, files);
}
