// The files that `$readmemh` and `$readmemb` load.
import { DesignError } from "@lateen/netlist";
import { problem } from "../problems";
import type { Vector } from "../tree";
import { parseDigits } from "./digits";
import { resize } from "./vector";

export type ImageItem = { readonly address: number } | { readonly word: Vector };

const ITEM = /\/\/.*|\/\*[^]*?(?:\*\/|$)|(?:[^\s/]|\/(?![/*]))+/g;

/** The addresses and words of an image, each word cut to `width` bits. Throws at any junk. */
export function parseImage(
  file: string,
  text: string,
  binary: boolean,
  width: number,
): ImageItem[] {
  const items: ImageItem[] = [];
  for (const { 0: word, index } of text.matchAll(ITEM)) {
    if (word.startsWith("//") || word.startsWith("/*")) continue;
    const digits = word.replaceAll("_", "");
    const size = binary ? 1 : 4;
    // `0x56` would read as the digits 0, x, 5 and 6, which nobody means.
    const value = !binary && /^0x[\da-f]/i.test(word) ? undefined : parseDigits(digits, size);
    if (value !== undefined)
      items.push({ word: resize(value, digits.length * size, width, false) });
    else if (/^@[\da-f]+$/i.test(digits)) items.push({ address: parseInt(digits.slice(1), 16) });
    else {
      const before = text.slice(0, index).split("\n");
      const src = { file, line: before.length, column: (before.at(-1)?.length ?? 0) + 1 };
      const args = { word: word.slice(0, 24), radix: binary ? "binary" : "hexadecimal" };
      throw new DesignError([problem("bad-memory-image", args, { src })]);
    }
  }
  return items;
}

/**
 * Stores each word at its address, going from `start` towards `finish`. Gives how many words lay
 * outside those two and were dropped.
 */
export function loadImage(
  items: readonly ImageItem[],
  start: number,
  finish: number,
  store: (address: number, word: Vector) => void,
): number {
  let [address, dropped] = [start, 0];
  for (const item of items) {
    if ("address" in item) address = item.address;
    else {
      if (address < Math.min(start, finish) || address > Math.max(start, finish)) dropped++;
      else store(address, item.word);
      address += finish < start ? -1 : 1;
    }
  }
  return dropped;
}
