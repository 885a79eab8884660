/** In Tcl everything is text. A list is kept as its members until its text is needed. */
export type Value = string | readonly string[];

/** A fault in a script. The interpreter adds the place. */
export class TclFault extends Error {
  constructor(
    message: string,
    readonly fix?: string,
  ) {
    super(message);
  }
}

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", r: "\r", v: "\v", f: "\f" };
const ESCAPE = /\\(?:\r?\n[ \t]*|x([\da-f]{1,2})|u([\da-f]{1,4})|([^]))?/iy;

/** What the backslash at `start` stands for, and where it ends. */
export function readEscape(text: string, start: number): [text: string, end: number] {
  ESCAPE.lastIndex = start;
  const [whole = "\\", short, code = short, sign] = ESCAPE.exec(text) ?? [];
  const end = start + whole.length;
  if (code) return [String.fromCharCode(Number.parseInt(code, 16)), end];
  if (sign !== undefined) return [ESCAPES[sign] ?? sign, end];
  return [whole.length > 1 ? " " : "\\", end];
}

/** The place of the brace that closes the one at `start`, or -1. */
export function closingBrace(text: string, start: number): number {
  for (let [place, open] = [start, 0]; place < text.length; place++) {
    const sign = text[place];
    if (sign === "\\") place++;
    else if (sign === "{") open++;
    else if (sign === "}" && --open === 0) return place;
  }
  return -1;
}

const isSpace = (sign: string | undefined): boolean => sign !== undefined && sign <= " ";

export function asList(value: Value): readonly string[] {
  if (typeof value !== "string") return value;
  if (!/[{"\\]/.test(value)) return value.match(/\S+/g) ?? [];
  const members: string[] = [];
  for (let place = 0; place < value.length;) {
    if (isSpace(value[place])) {
      place++;
      continue;
    }
    const [member, end] = readMember(value, place);
    if (end < value.length && !isSpace(value[end]))
      throw new TclFault("a list needs a space after each closing brace or quotation mark");
    members.push(member);
    place = end;
  }
  return members;
}

function readMember(list: string, start: number): [member: string, end: number] {
  if (list[start] === "{") {
    const end = closingBrace(list, start);
    if (end < 0) throw new TclFault("a { in a list is never closed");
    return [list.slice(start + 1, end), end + 1];
  }
  const isQuoted = list[start] === '"';
  let [member, place] = ["", isQuoted ? start + 1 : start];
  while (place < list.length && !(isQuoted ? list[place] === '"' : isSpace(list[place]))) {
    const [piece, end] =
      list[place] === "\\" ? readEscape(list, place) : [list.charAt(place), place + 1];
    [member, place] = [member + piece, end];
  }
  if (isQuoted && place >= list.length)
    throw new TclFault("a quotation mark in a list is never closed");
  return [member, isQuoted ? place + 1 : place];
}

function quoted(member: string): string {
  if (member !== "" && !/[\s{}[\]$";\\]/.test(member)) return member;
  if (closingBrace(`{${member}}`, 0) === member.length + 1) return `{${member}}`;
  return member.replace(/[ {}[\]$";\\]/g, "\\$&").replaceAll("\n", "\\n");
}

export function asText(value: Value | undefined): string {
  return typeof value === "object" ? value.map(quoted).join(" ") : (value ?? "");
}

/** Enough of a user's text to recognise it in a message. */
export function excerpt(value: Value | undefined): string {
  return `"${asText(value).slice(0, 60)}"`;
}

export function asInteger(value: Value | undefined): number {
  const text = asText(value).trim();
  if (/^[+-]?\d{1,15}$|^0x[\da-f]{1,13}$/i.test(text)) return Number(text);
  throw new TclFault(`expected a whole number, not ${excerpt(text)}`);
}

/** A place such as `3`, `end` or `end-1` among `count` things. */
export function asIndex(value: Value | undefined, count: number): number {
  const [, base, step = "0"] = /^\s*(end|[+-]?\d+)([+-]\d+)?\s*$/.exec(asText(value)) ?? [];
  if (base === undefined) throw new TclFault(`expected an index, not ${excerpt(value)}`);
  return (base === "end" ? count - 1 : Number(base)) + Number(step);
}

export const flag = (isTrue: boolean): string => (isTrue ? "1" : "0");
