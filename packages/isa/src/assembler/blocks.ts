// The directives that enclose lines: macros, repetitions and conditions.
import { at } from "@lateen/netlist";
import { refuse } from "../problems";
import type { Line } from "../pseudocode/lexer";
import { splitList, type Token } from "./tokens";

export const BLOCK_ENDS = new Map([
  [".macro", ".endm"],
  [".rept", ".endr"],
  [".if", ".endif"],
  [".ifdef", ".endif"],
  [".ifndef", ".endif"],
]);

export interface Macro {
  /** With their defaults. */
  readonly parameters: ReadonlyMap<string, string>;
  readonly body: readonly Line[];
}

const directiveOf = ({ text }: Line): string =>
  /^(?:\s*[\w.$]+:)*\s*(\.\w+)/.exec(text)?.[1]?.toLowerCase() ?? "";

/** The lines of the block that `opener` starts before `start`, divided at its own `.else`. */
export function readBlock(
  lines: readonly Line[],
  start: number,
  opener: Token,
): { body: Line[]; otherwise: Line[]; next: number } {
  const end = BLOCK_ENDS.get(opener.text.toLowerCase());
  let depth = 1;
  let divide: number | undefined;
  for (let index = start; index < lines.length; index++) {
    const directive = directiveOf(at(lines, index));
    if (BLOCK_ENDS.get(directive) === end) depth++;
    if (directive === ".else" && depth === 1 && end === ".endif") divide = index;
    if (directive !== end || --depth > 0) continue;
    const otherwise = divide === undefined ? [] : lines.slice(divide + 1, index);
    return { body: lines.slice(start, divide ?? index), otherwise, next: index + 1 };
  }
  return refuse("isa-unclosed", { what: opener.text }, opener.src);
}

const textOf = (tokens: readonly Token[]): string => tokens.map(({ text }) => text).join("");

export function defineMacro(parameters: readonly Token[], body: readonly Line[]): Macro {
  const written = parameters
    .map(({ text }) => text)
    .join(" ")
    .replace(/ ?= ?(- )?/g, (_, minus) => (minus ? "=-" : "="));
  const pairs = (written.match(/[^\s,]+/g) ?? []).map((parameter): [string, string] => {
    const [name = "", fallback = ""] = parameter.split("=");
    return [name, fallback];
  });
  return { parameters: new Map(pairs), body };
}

/** `\name` is an argument, `\@` counts the uses, and `\()` ends a name. */
export function expandMacro(
  { parameters, body }: Macro,
  call: Token,
  operands: readonly Token[],
  uses: number,
): Line[] {
  const given = splitList(operands).map(textOf);
  if (given.length > parameters.size) {
    refuse(
      "isa-arguments",
      { name: call.text, wanted: parameters.size, given: given.length },
      call.src,
    );
  }
  const values = new Map(
    [...parameters].map(([name, fallback], index) => [name, given[index] || fallback]),
  );
  values.set("@", String(uses)).set("()", "");
  return body.map(({ text, src }) => ({
    text: text.replace(/\\(\w+|@|\(\))/g, (whole, name: string) => values.get(name) ?? whole),
    src,
  }));
}
