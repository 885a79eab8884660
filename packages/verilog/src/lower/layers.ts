// What a process has assigned so far, along one path through its branches.
import { mask } from "../values";
import type { Choice } from "./choices";
import type { Circuit } from "./circuit";
import { and } from "./logic";
import type { Signal } from "./signals";
import {
  TRUE,
  cutsOf,
  isOnes,
  isZero,
  join,
  lanesOf,
  part,
  repeated,
  runsOf,
  sameWord,
  type Word,
} from "./word";

export interface Entry {
  readonly value: Word;
  /** Only in a combinational process: the bits that `value` gives. The others keep what they had. */
  readonly written: Word | undefined;
  /** The bits that every path to here assigns. */
  readonly definite: bigint;
}

/** One of a signal's two values in a process: what `=` has stored, or what `<=` will. */
export interface Slot {
  readonly signal: Signal;
  /** What it holds before the process assigns it. */
  readonly start: Entry;
}

export class Layer {
  readonly entries = new Map<Slot, Entry>();
  /** Low where a `break`, `return` or the like has left. */
  alive: Word = TRUE;
  private entered: Word | undefined;

  /** `condition` says when the branch is taken. Few ask, so it is made on demand. */
  constructor(
    readonly parent: Layer | undefined,
    private readonly condition: () => Word = () => TRUE,
  ) {}

  get(slot: Slot): Entry {
    return this.entries.get(slot) ?? this.parent?.get(slot) ?? slot.start;
  }

  /** When control is here, given that it was at `outer`, or at the start of the process. */
  guard(circuit: Circuit, outer?: Layer): Word {
    if (this === outer) return TRUE;
    const reached = (): Word =>
      and(circuit, this.parent?.guard(circuit, outer) ?? TRUE, this.condition());
    return and(circuit, outer ? reached() : (this.entered ??= reached()), this.alive);
  }

  /** All that was assigned since `outer`, as one branch of it. */
  snapshot(outer: Layer): Layer {
    const copy =
      this.parent && this.parent !== outer ? this.parent.snapshot(outer) : new Layer(outer);
    for (const [slot, entry] of this.entries) copy.entries.set(slot, entry);
    return copy;
  }
}

/** Takes into `parent` what its branches assigned. Those in `unreachable` count as assigning x. */
export function mergeBranches(
  parent: Layer,
  choice: Choice,
  branches: readonly Layer[],
  unreachable?: Layer,
): void {
  const live = branches.filter((branch) => !isZero(branch.alive));
  const slots = new Set<Slot>();
  for (const branch of live)
    for (const slot of branch.entries.keys()) if (!slot.signal.expired) slots.add(slot);
  for (const slot of slots) {
    const before = parent.get(slot);
    const entries = branches.map((branch) => {
      if (isZero(branch.alive)) return undefined;
      const isFirst = branch === unreachable && before.written && isZero(before.written);
      return isFirst ? undefined : (branch.entries.get(slot) ?? before);
    });
    const filler = unreachable && entries.at(-1) === undefined ? before.value : undefined;
    parent.entries.set(slot, mergeEntries(choice, entries, slot.signal.type.signed, filler));
  }
}

/** Words for the branches that have none: any will do, so the one that makes the least logic. */
function filled(words: readonly (Word | undefined)[]): Word[] | undefined {
  let next = words.findLast((word) => word !== undefined);
  return (
    next &&
    words
      .toReversed()
      .map((word) => (next = word ?? next) as Word)
      .reverse()
  );
}

function mergeEntries(
  choice: Choice,
  entries: readonly (Entry | undefined)[],
  signed: boolean,
  filler: Word | undefined,
): Entry {
  const present = entries.filter((entry) => entry !== undefined);
  const [first] = present as [Entry];
  const { width } = first.value;
  const definite = present.reduce((bits, entry) => bits & entry.definite, mask(width));
  const values = entries.map(
    (entry, index) => entry?.value ?? (index === entries.length - 1 ? filler : undefined),
  );
  if (present.every(({ written }) => !written || isOnes(written))) {
    return {
      value: mergeWords(choice, filled(values) ?? [], signed),
      written: first.written,
      definite,
    };
  }
  const enables = filled(entries.map((entry) => entry?.written)) ?? [];
  const tops = [
    ...new Set(enables.flatMap((word) => lanesOf(word).map((lane) => lane.offset + lane.width))),
  ].sort((a, b) => a - b);
  const lanes = tops.map((top, index) => {
    const offset = tops[index - 1] ?? 0;
    const bits = enables.map((word) => part(word, offset, 1));
    // Where a branch writes nothing, the latch is shut and its data does not matter.
    const given = filled(
      values.map((word, branch) =>
        word && !isZero(bits[branch] as Word) ? part(word, offset, top - offset) : undefined,
      ),
    );
    return {
      value: given ? mergeWords(choice, given, signed) : part(first.value, offset, top - offset),
      written: repeated(choice.flag(bits), top - offset),
    };
  });
  return {
    value: join(lanes.map((lane) => lane.value)),
    written: join(lanes.map((lane) => lane.written)),
    definite,
  };
}

/** Selects only among the bits in which the words differ. */
export function mergeWords(choice: Choice, words: readonly Word[], signed: boolean): Word {
  const [first] = words as [Word];
  const distinct = [...new Set(words)];
  if (distinct.every((word) => sameWord(word, first))) return first;
  if (distinct.every((word) => word.pieces.length === 1)) return choice.value(words, signed);
  const runs = runsOf(cutsOf(distinct), (offset, width) => {
    const bits = part(first, offset, width);
    // Zeros that extend every arm alike are better left inside the one selection.
    return !isZero(bits) && distinct.every((word) => sameWord(part(word, offset, width), bits));
  });
  return join(
    runs.map(({ offset, width, kind: isSame }) =>
      isSame
        ? part(first, offset, width)
        : choice.value(
            words.map((word) => part(word, offset, width)),
            signed && runs.length === 1,
          ),
    ),
  );
}
