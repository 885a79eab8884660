import { applyEdits, narrowed, wordEdits, type TextEdit } from "./edits";

export interface MergedText {
  readonly text: string;
  /** Whether edits of the earlier side were left out, because the later side's overlap them. */
  readonly conflict: boolean;
}

/** An edit, and the whole words that it touches. */
interface PlacedEdit extends TextEdit {
  readonly words: TextEdit;
}

const isInsertion = ({ from, to }: TextEdit): boolean => from === to;
const intersect = (a: TextEdit, b: TextEdit): boolean => a.from < b.to && b.from < a.to;
/** The edit changes a number that was there, such as `10`, `0x1f` or the `hff` of `8'hff`. */
function changesNumber(base: string, { words: { from, to } }: PlacedEdit): boolean {
  return /\d/.test(base.charAt(from)) || /^'s?[bodh][\da-fxz_]+$/i.test(base.slice(from - 1, to));
}

const same = (a: TextEdit, b: TextEdit): boolean =>
  a.from === b.from && a.to === b.to && a.insert === b.insert;

/**
 * Merges two texts that were edited from `base`. Edits overlap if they change the same `unit`. By
 * words, 10 changed to 42 and to 100 is a conflict and not 420. Two insertions overlap only in
 * a number, where together they would make a value that nobody wrote.
 */
export function mergeTexts(
  base: string,
  earlier: string,
  later: string,
  unit: "word" | "character" = "word",
): MergedText {
  const editsTo = (text: string): PlacedEdit[] =>
    wordEdits(base, text).map((words) => ({ ...narrowed(base, words), words }));
  const overlap = (a: PlacedEdit, b: PlacedEdit): boolean =>
    unit === "word"
      ? intersect(a.words, b.words) &&
        (!isInsertion(a) || !isInsertion(b) || changesNumber(base, a))
      : intersect(a, b);

  const laterEdits = editsTo(later);
  const earlierEdits = editsTo(earlier).filter((a) => !laterEdits.some((b) => same(a, b)));
  const clashing = earlierEdits.filter((a) => laterEdits.some((b) => overlap(a, b)));
  // Half of a rewritten line would be text that nobody wrote.
  const lost = clashing.map((edit) => wholeLines(base, edit));
  const kept = earlierEdits.filter(
    (edit) => !clashing.includes(edit) && !lost.some((lines) => touches(lines, edit)),
  );
  // At one place the later insertion goes first, as it carries on what its typist wrote before.
  const edits = [...laterEdits, ...kept].sort((a, b) => a.from - b.from || a.to - b.to);
  return { text: applyEdits(base, edits), conflict: clashing.length > 0 };
}

function wholeLines(text: string, { from, to }: TextEdit): TextEdit {
  const end = text.indexOf("\n", Math.max(to - 1, from));
  const start = from === 0 ? 0 : text.lastIndexOf("\n", from - 1) + 1;
  return { from: start, to: end < 0 ? text.length : end, insert: "" };
}

function touches(a: TextEdit, b: TextEdit): boolean {
  return a.from <= b.to && b.from <= a.to;
}
