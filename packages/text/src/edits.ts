import { diffArrays } from "diff";

/** Replaces the characters from `from` up to `to` of the old text. Lists are in order. */
export interface TextEdit {
  readonly from: number;
  readonly to: number;
  readonly insert: string;
}

/** The search is quadratic in this. Past it, what differs counts as one edit. */
const MOST_DIFFERENCES = 1000;

const LINES = /[^\n]*\n|[^\n]+/g;
const WORDS = /[\p{L}\p{N}_$]+|[^]/gu;

/** Edits of whole words that turn one text into another: lines are matched first, then words. */
export function wordEdits(before: string, after: string): TextEdit[] {
  if (before === after) return [];
  return refine(before, changedLines(before, after), LINES).flatMap((edit) =>
    refine(before, edit, WORDS),
  );
}

/** The same edits, each cut down to the characters that differ. */
export function editsBetween(before: string, after: string): TextEdit[] {
  return wordEdits(before, after).map((edit) => narrowed(before, edit));
}

/** One edit from the first line that differs to the last, so that a long file is never split. */
function changedLines(before: string, after: string): TextEdit {
  const prefix = commonPrefix(before, after);
  const from = prefix === 0 ? 0 : before.lastIndexOf("\n", prefix - 1) + 1;
  const suffix = commonSuffix(before.slice(from), after.slice(from));
  const to = before.indexOf("\n", before.length - suffix) + 1 || before.length;
  return { from, to, insert: after.slice(from, after.length - (before.length - to)) };
}

function refine(before: string, edit: TextEdit, pieces: RegExp): TextEdit[] {
  if (edit.from === edit.to || edit.insert === "") return [edit];
  const split = (text: string): string[] => text.match(pieces) ?? [];
  const parts = diffArrays(split(before.slice(edit.from, edit.to)), split(edit.insert), {
    maxEditLength: MOST_DIFFERENCES,
  });
  if (!parts) return pieces === LINES ? lineByLine(before, edit) : [edit];
  const edits: TextEdit[] = [];
  let at = edit.from;
  for (const { value, added, removed } of parts) {
    const text = value.join("");
    const start = at;
    if (!added) at += text.length;
    if (!added && !removed) continue;
    const open = edits.at(-1)?.to === start ? edits.pop() : undefined;
    const insert = (open?.insert ?? "") + (added ? text : "");
    edits.push({ from: open?.from ?? start, to: at, insert });
  }
  return edits;
}

/** Replacing a name all through a file changes many lines, but leaves each in its place. */
function lineByLine(before: string, edit: TextEdit): TextEdit[] {
  const oldLines = before.slice(edit.from, edit.to).match(LINES) ?? [];
  const newLines = edit.insert.match(LINES) ?? [];
  if (oldLines.length !== newLines.length) return [edit];
  let at = edit.from;
  return oldLines.flatMap((line, index) => {
    const from = at;
    at += line.length;
    return line === newLines[index] ? [] : [{ from, to: at, insert: newLines[index] ?? "" }];
  });
}

export function narrowed(before: string, { from, to, insert }: TextEdit): TextEdit {
  const old = before.slice(from, to);
  const prefix = commonPrefix(old, insert);
  const suffix = commonSuffix(old.slice(prefix), insert.slice(prefix));
  return {
    from: from + prefix,
    to: to - suffix,
    insert: insert.slice(prefix, insert.length - suffix),
  };
}

const isSecondHalf = (text: string, at: number): boolean =>
  (text.charCodeAt(at) & 0xfc00) === 0xdc00;

function commonPrefix(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return length > 0 && isSecondHalf(a, length) ? length - 1 : length;
}

function commonSuffix(a: string, b: string): number {
  let length = 0;
  while (a.charCodeAt(a.length - 1 - length) === b.charCodeAt(b.length - 1 - length)) length++;
  return isSecondHalf(a, a.length - length) ? length - 1 : length;
}

export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const pieces = edits.map(
    ({ from, insert }, n) => text.slice(edits[n - 1]?.to ?? 0, from) + insert,
  );
  return pieces.join("") + text.slice(edits.at(-1)?.to);
}

/** Where a place in the old text is after the edits. `side` is for text inserted just there. */
export function mapOffset(
  offset: number,
  edits: readonly TextEdit[],
  side: "before" | "after" = "before",
): number {
  let shift = 0;
  for (const { from, to, insert } of edits) {
    if (from > offset || (from === offset && (side === "before" || to > from))) break;
    shift += insert.length - (Math.min(to, offset) - from);
  }
  return offset + shift;
}

/** A caret stays before another's word that is inserted at it, but moves down with its own line. */
export function mapCaret(text: string, offset: number, edits: readonly TextEdit[]): number {
  const startsLine = offset === 0 || text[offset - 1] === "\n";
  const pushed = edits.some(({ from, insert }) => from === offset && insert.endsWith("\n"));
  return mapOffset(offset, edits, startsLine && pushed ? "after" : "before");
}
