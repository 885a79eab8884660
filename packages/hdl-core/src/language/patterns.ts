import { ones, toBits, toNumber, type Pattern, type WordType } from "@lateen/netlist";
import type { Site } from "../source/site";
import { BIT, constNode, either, operator, unsignedWord, type Node } from "./node";
import { integerOf, memberBits } from "./plain";
import { bitCount, fail, warn } from "./report";

/** A number, or a string of `0`, `1` and `-` (either), most significant bit first. */
export type PatternLike = number | bigint | boolean | string;

export function exactPattern(bits: bigint, width: number): Pattern {
  return { mask: ones(width), value: bits };
}

function parseBitString(text: string, word: WordType, site: Site): Pattern {
  const digits = text.replace(/[\s_]/g, "");
  if (!/^[01-]*$/.test(digits)) {
    fail(site, {
      code: "bad-pattern",
      message: `the pattern "${text}" may hold only 0, 1, - and, to group them, spaces or _`,
    });
  }
  if (digits.length !== word.width) {
    fail(site, {
      code: "bad-pattern",
      message: `the pattern "${text}" has ${bitCount(digits.length)}, but the value has ${word.width}`,
      fix: "give one of 0, 1 or - for every bit, most significant first",
    });
  }
  return {
    mask: BigInt(`0b0${digits.replaceAll("0", "1").replaceAll("-", "0")}`),
    value: BigInt(`0b0${digits.replaceAll("-", "0")}`),
  };
}

/** Leaves out, with a warning, a number that `word` cannot hold. */
export function parsePatterns(given: readonly unknown[], word: WordType, site: Site): Pattern[] {
  return given.flatMap((pattern) => {
    if (typeof pattern === "string") {
      const members = word.type?.kind === "enum" ? word.type.members : undefined;
      const isName = members?.some(({ name }) => name === pattern) || !/^[-01\s_]+$/.test(pattern);
      if (members && isName) return exactPattern(memberBits(members, pattern, site), word.width);
      return parseBitString(pattern, word, site);
    }
    const value = integerOf(pattern, site);
    if (toNumber(value, word) === value) return exactPattern(toBits(value, word.width), word.width);
    warn(site, {
      code: "never-matches",
      message: `${value} can never match ${word.signed ? "a signed" : "an unsigned"} value of ${bitCount(word.width)}`,
      fix: "correct the number or widen the value",
    });
    return [];
  });
}

export function matchNode(subject: Node, patterns: readonly Pattern[], site: Site): Node {
  const word = unsignedWord(subject.width);
  let result: Node | undefined;
  for (const { mask, value } of patterns) {
    const masked =
      mask === ones(subject.width)
        ? subject
        : operator("and", word, [subject, constNode(mask, word)], site);
    const test = operator("eq", BIT, [masked, constNode(value, masked)], site);
    result = either(result, test, site);
  }
  return result ?? constNode(0n, BIT, site);
}

/** The patterns of a switch so far. Exact ones are hashed, which keeps a large table linear. */
export class PatternSet {
  /** Whether some value matches two of the patterns. */
  overlapping: boolean = false;
  readonly #fullMask: bigint;
  readonly #exact = new Map<bigint, Site>();
  readonly #loose: (Pattern & { readonly site: Site })[] = [];

  constructor(width: number) {
    this.#fullMask = ones(width);
  }

  /** Warns if an earlier pattern takes every value that this one would. */
  add(pattern: Pattern, site: Site): void {
    const { mask, value } = pattern;
    const isExact = mask === this.#fullMask;
    const meeting = this.#loose.filter((p) => ((p.value ^ value) & p.mask & mask) === 0n);
    const shadow =
      (isExact ? this.#exact.get(value) : undefined) ??
      meeting.find((p) => (p.mask & ~mask) === 0n)?.site;
    this.overlapping ||=
      shadow !== undefined ||
      meeting.length > 0 ||
      (!isExact && [...this.#exact.keys()].some((bits) => (bits & mask) === value));
    if (shadow) {
      warn(site, {
        code: "never-matches",
        message: "this case can never match, because an earlier one takes all its values",
        related: [{ message: "the earlier case", src: shadow.src }],
        fix: "remove it, or move it before the earlier one",
      });
    } else if (isExact) this.#exact.set(value, site);
    else this.#loose.push({ ...pattern, site });
  }
}
