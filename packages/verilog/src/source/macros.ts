// Defining a macro, and putting a call's arguments into its text.
import type { SourceLocation } from "@lateen/netlist";
import { fault, illegal } from "../fault";
import type { Place } from "../tree";
import type { Copy } from "./places";
import { endOfComment, endOfLine, endOfString, type Scanner } from "./scanner";

export interface Macro {
  readonly name: string;
  /** Absent if it takes no brackets. */
  readonly formals?:
    readonly { readonly name: string; readonly initial?: string | undefined }[] | undefined;
  readonly body: string;
  readonly defined: SourceLocation;
}

export interface MacroArgument {
  readonly text: string;
  readonly place: Place;
}

export function sameMacro(a: Macro | undefined, b: Macro | undefined): boolean {
  return (
    a === b || (a?.body === b?.body && JSON.stringify(a?.formals) === JSON.stringify(b?.formals))
  );
}

/** The rest of a `define's line and of those that continue it, without comments. */
export function readMacroText(scanner: Scanner): { text: string; openString: boolean } {
  const { text } = scanner;
  const pieces: string[] = [];
  let [quoting, openString] = [false, false];
  let at = scanner.position;
  while (at < text.length && text[at] !== "\n") {
    let end = at + 1;
    let piece: string | undefined;
    if (text[at] === "\\") {
      const continued = /^\\[ \t]*\n/.exec(text.slice(at, at + 80));
      if (continued) [end, piece] = [at + continued[0].length, "\n"];
    } else if (text[at] === "`") {
      end = at + (text.startsWith('`\\`"', at) ? 4 : '"`'.includes(text[at + 1] ?? " ") ? 2 : 1);
      if (text[at + 1] === '"') quoting = !quoting;
    } else if (text[at] === '"') {
      openString ||= endOfString(text, at) < 0;
      end = Math.max(endOfString(text, at), end);
    } else if (!quoting && endOfComment(text, at) > at) {
      [end, piece] = [endOfComment(text, at), " "];
      if (text[at + 1] === "/" && text[end - 1] === "\\") [end, piece] = [end + 1, "\n"];
    }
    pieces.push(piece ?? text.slice(at, end));
    at = end;
  }
  scanner.position = Math.min(at, text.length);
  return { text: pieces.join(""), openString };
}

/** Splits the list that opens at `from` at its outermost commas. Comments become spaces. */
export function splitArguments(
  text: string,
  from: number,
): { items: { text: string; offset: number }[]; end: number } | undefined {
  const items: { text: string; offset: number }[] = [];
  let [depth, start, item] = [0, from + 1, ""];
  for (let at = start; at < text.length;) {
    const character = text.charAt(at);
    if (depth === 0 && (character === "," || character === ")")) {
      // An escaped name needs the space that ends it.
      const trimmed = item.trim().replace(/\\\S+$/, "$& ");
      items.push({ text: trimmed, offset: start + item.length - item.trimStart().length });
      [start, item] = [++at, ""];
      if (character === ")") return { items, end: at };
      continue;
    }
    let end = at + 1;
    const commentEnd = character === "/" ? endOfComment(text, at) : at;
    if (commentEnd > at) end = commentEnd;
    else if (character === '"') end = Math.max(endOfString(text, at), end);
    else if (character === "`" && text[end] === '"') end++;
    else if (character === "\\")
      end = at + (/^\S+/.exec(text.slice(at, endOfLine(text, at)))?.[0].length ?? 1);
    else if ("([{".includes(character)) depth++;
    else if (")]}".includes(character)) depth--;
    item += commentEnd > at ? " ".repeat(end - at) : text.slice(at, end);
    at = end;
  }
  return undefined;
}

/** `text` is all that follows the macro's name. */
export function defineMacro(
  name: string,
  text: string,
  defined: SourceLocation,
  place: Place,
): Macro {
  if (!text.startsWith("(")) return { name, body: text.trim(), defined };
  const list = splitArguments(text, 0);
  if (!list) throw illegal(`the list of arguments of the macro ${name} needs its )`, place);
  const given = list.items.length === 1 && list.items[0]?.text === "" ? [] : list.items;
  const formals = given.map((item) => {
    const [, formal, initial] = /^([a-z_][\w$]*)\s*(?:=([^]*))?$/i.exec(item.text) ?? [];
    if (formal === undefined)
      throw illegal(`each argument of the macro ${name} must be a name`, place);
    return { name: formal, initial: initial?.trim() };
  });
  return { name, formals, body: text.slice(list.end).trim(), defined };
}

const MACRO_PIECE = /`\\`"|`"|``|"(?:[^"\\\n]|\\[^])*"|[a-zA-Z_][\w$]*|[$\d][\w$]*/g;

/** What a call expands to, before the macros in that are expanded in their turn. */
export function substitute(
  macro: Macro,
  args: readonly MacroArgument[],
  use: Place,
): { text: string; copies: Copy[] } {
  const { name, body, formals = [] } = macro;
  if (formals.length === 0 && !body.includes("`") && args.every((one) => one.text === "")) {
    return { text: body, copies: [] };
  }
  const missing = formals.slice(args.length).some((formal) => formal.initial === undefined);
  if (missing || args.length > Math.max(formals.length, args[0]?.text === "" ? 1 : 0)) {
    throw fault("macro-arguments", { name, wanted: formals.length, given: args.length }, use);
  }
  const copies: Copy[] = [];
  let [text, position] = ["", 0];
  for (const { 0: piece, index } of body.matchAll(MACRO_PIECE)) {
    text += body.slice(position, index);
    position = index + piece.length;
    const formal = formals.findIndex((one) => one.name === piece);
    const given = args[formal];
    if (given?.text)
      copies.push({ offset: text.length, length: given.text.length, from: given.place });
    if (formal >= 0) text += given?.text || (formals[formal]?.initial ?? "");
    else if (piece !== "``") text += piece;
  }
  return { text: text + body.slice(position), copies };
}
