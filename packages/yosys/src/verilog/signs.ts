import { at, bitLength } from "@lateen/netlist";
import type { FileSet } from "./file-set";
import { nameOf, skipGroup, type Token } from "./lexer";

/** For each type's name, whether it is signed. */
export type TypeSigns = Map<string, boolean>;

export function builtInSigns(): TypeSigns {
  return new Map(["byte", "shortint", "int", "longint", "integer"].map((name) => [name, true]));
}

function noteTypedef(tokens: readonly Token[], start: number, signs: TypeSigns): void {
  const words: string[] = [];
  for (let index = start + 1; index < tokens.length; index = skipGroup(tokens, index)) {
    const { text } = at(tokens, index);
    if (text === ";") break;
    words.push(text);
  }
  const name = words.pop() ?? "";
  const isInteger = words.join("") === "enum{" || signs.get(words.findLast((w) => w !== "{") ?? "");
  signs.set(name, words.includes("signed") || (!words.includes("unsigned") && Boolean(isInteger)));
}

/** Yosys takes `int'(x)` for a cast of size alone, which keeps the signedness of `x`. */
export function signCasts(tokens: readonly Token[], signs: TypeSigns, files: FileSet): void {
  for (const [index, token] of tokens.entries()) {
    if (token.text === "typedef") noteTypedef(tokens, index, signs);
    if (!token.text.endsWith("'") || tokens[index + 1]?.text !== "(") continue;
    const signed = signs.get(token.text.slice(0, -1));
    const first = tokens[index - 1]?.text === "::" ? tokens[index - 2] : token;
    const last = tokens[skipGroup(tokens, index + 1) - 1];
    if (signed === undefined || !first || !last) continue;
    files.surround(first, last, `(1'sb0|${signed ? "$signed" : "$unsigned"}(`, "))");
  }
}

/** Yosys crashes on a port given `$signed(wire)`. An operation makes it a wire of the right sign. */
export function signConnection(tokens: readonly Token[], index: number, files: FileSet): void {
  const token = at(tokens, index);
  if (!/^\$(un)?signed$/.test(token.text) || !/^[(,]$/.test(tokens[index - 1]?.text ?? "")) return;
  const end = skipGroup(tokens, index + 1);
  if (/^[),]$/.test(tokens[end]?.text ?? ""))
    files.surround(token, at(tokens, end - 1), "1'sb0|", "");
}

/** Yosys extends a number without a size, such as `'h80000000`, by its top bit. */
export function sizeLiterals(tokens: readonly Token[], files: FileSet): void {
  for (const [index, token] of tokens.entries()) {
    const [, base, joined] = /^'([bodh])([\da-f_]*)$/i.exec(token.text) ?? [];
    if (base === undefined || /^(\d+|`\w+|`)$/.test(tokens[index - 1]?.text ?? "")) continue;
    const digits = (joined || (tokens[index + 1]?.text ?? "")).replaceAll("_", "");
    const value = `${BASES[base.toLowerCase()]}${digits}`;
    if (!(Number(value) >= 2 ** 31) || tokens[index + 1]?.text === "?") continue;
    files.surround(token, token, ` ${bitLength(BigInt(value))}`, "");
  }
}

const BASES: Readonly<Record<string, string>> = { b: "0b", o: "0o", d: "", h: "0x" };

interface Parameter {
  readonly name: string;
  /** It is declared with a range or a type. */
  readonly isSized: boolean;
  readonly isLocal: boolean;
  readonly value: readonly Token[];
}

function parametersOf(tokens: readonly Token[]): Parameter[] {
  const parameters: Parameter[] = [];
  for (const [start, { text }] of tokens.entries()) {
    if (text !== "parameter" && text !== "localparam") continue;
    let isSized: boolean | undefined;
    for (let index = start + 1; index < tokens.length; index = skipGroup(tokens, index)) {
      if (/^([;)]|parameter|localparam)$/.test(at(tokens, index).text)) break;
      if (tokens[index + 1]?.text !== "=") continue;
      isSized ??= index > start + 1;
      let end = index + 2;
      while (!/^[,;)]$/.test(tokens[end]?.text ?? ";")) end = skipGroup(tokens, end);
      const value = tokens.slice(index + 2, end);
      parameters.push({
        name: nameOf(tokens[index]),
        isSized,
        isLocal: text === "localparam",
        value,
      });
    }
  }
  return parameters;
}

/** In a parameter's value Yosys takes `'1` for 1, and `~'0` too. One signed bit does fill any width. */
function fill(value: readonly Token[], files: FileSet): void {
  const text = value.map((token) => token.text).join("");
  if (!/^([^]*\?)?(~?'[01]:)?~?'[01]$/.test(text)) return;
  const arms = value.slice(value.findLastIndex((token) => token.text === "?") + 1);
  for (const arm of arms)
    if (/^'[01]$/.test(arm.text)) files.replace(arm, arm, `1'sb${arm.text[1]}`);
}

export function fillDeclaredParameters(tokens: readonly Token[], files: FileSet): void {
  for (const { isSized, value } of parametersOf(tokens)) if (isSized) fill(value, files);
}

/** The same for the values that instances give to parameters. */
export function fillGivenParameters(
  tokens: readonly Token[],
  tokensOf: (module: string) => readonly Token[] | undefined,
  files: FileSet,
): void {
  for (const [start, { text }] of tokens.entries()) {
    const module = text === "#" && start > 2 ? tokensOf(nameOf(tokens[start - 1])) : undefined;
    if (!module || tokens[start + 1]?.text !== "(") continue;
    const end = skipGroup(tokens, start + 1);
    for (let index = start + 2, position = 0; index < end; index = skipGroup(tokens, index)) {
      if (at(tokens, index).text === ",") position++;
      const isNamed = at(tokens, index).text === ".";
      const place = isNamed ? index + 3 : index;
      const isAlone = /^[(,]'1[),]$/.test(
        tokens
          .slice(place - 1, place + 2)
          .map((t) => t.text)
          .join(""),
      );
      if (!isAlone) continue;
      const parameter = parametersOf(module)
        .filter(({ isLocal }) => !isLocal)
        .find(({ name }, order) =>
          isNamed ? name === nameOf(tokens[index + 1]) : order === position,
        );
      if (parameter?.isSized) files.replace(at(tokens, place), at(tokens, place), "1'sb1");
    }
  }
}
