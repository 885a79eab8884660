// What chooses among the branches of an `if` or a `case`.
import type { Pattern } from "@lateen/netlist";
import type { Place } from "../tree";
import type { Circuit } from "./circuit";
import { mux, pick, select } from "./logic";
import { areExclusive } from "./patterns";
import { FALSE, TRUE, sameWord, type Word } from "./word";

/** Both take one word for each branch. The last branch is the one taken when no other is. */
export interface Choice {
  value(words: readonly Word[], signed: boolean): Word;
  /** For single bits that only steer other logic. */
  flag(bits: readonly Word[]): Word;
}

/** Whether the branch `index` of `count` is taken. */
export function isTaken(choice: Choice, index: number, count: number): Word {
  return choice.flag(Array.from({ length: count }, (_, other) => (other === index ? TRUE : FALSE)));
}

export interface Test {
  readonly condition: Word;
  readonly place: Place;
}

/** The first branch whose condition holds. */
export function firstOf(circuit: Circuit, tests: readonly Test[]): Choice {
  const chain = (
    words: readonly Word[],
    step: (condition: Word, word: Word, rest: Word) => Word,
  ): Word =>
    tests.reduceRight(
      (rest, { condition, place }, index) => {
        circuit.place = place;
        return step(condition, words[index] as Word, rest);
      },
      words.at(-1) as Word,
    );
  return {
    value: (words, signed) =>
      chain(words, (condition, word, rest) => mux(circuit, condition, word, rest, signed)),
    flag: (bits) => chain(bits, (condition, bit, rest) => pick(circuit, condition, bit, rest)),
  };
}

/** The first branch with a pattern that matches the subject. */
export function matching(
  circuit: Circuit,
  subject: Word,
  patterns: readonly (readonly Pattern[])[],
  place: Place,
): Choice {
  const exclusive = areExclusive(patterns);
  const value = (words: readonly Word[], signed: boolean): Word => {
    circuit.place = place;
    const fallback = words.at(-1) as Word;
    const arms = patterns.map((list, index) => ({ patterns: list, value: words[index] as Word }));
    return select(
      circuit,
      subject,
      exclusive ? arms.filter((arm) => !sameWord(arm.value, fallback)) : arms,
      fallback,
      signed,
    );
  };
  return { value, flag: (bits) => value(bits, false) };
}
