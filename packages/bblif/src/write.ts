import { at } from "@lateen/netlist";
import { KIND, KIND_BITS, WORD, type Network } from "./network";

/** ABC's own buffer for the name is never shorter. */
const LEAST_NAME_WORDS = 4;
const NO_COVER = -1;

/** Text as little-endian words, with at least one zero byte after it. */
function textWords(text: string, least: number = 0): number[] {
  const bytes = new TextEncoder().encode(text);
  const padded = new Uint8Array(WORD * Math.max(least, Math.floor((bytes.length + 1) / WORD) + 1));
  padded.set(bytes);
  const view = new DataView(padded.buffer);
  return Array.from({ length: padded.length / WORD }, (_, index) =>
    view.getInt32(index * WORD, true),
  );
}

export function writeBblif({ name, inputs, nodes, outputs }: Network): Uint8Array {
  const [objects, functions]: [number[], number[]] = [[], []];
  const offsets: number[] = [];
  const covers = new Map<string, number>();
  const addObject = (kind: number, cover: number, fanins: readonly number[]): void => {
    const own = objects.length * WORD;
    objects.push(offsets.push(own), cover, (fanins.length << KIND_BITS) | kind);
    for (const fanin of fanins) objects.push(own - at(offsets, fanin));
  };

  for (let input = 0; input < inputs; input++) addObject(KIND.input, NO_COVER, []);
  for (const { fanins, cover } of nodes) {
    if (!covers.has(cover)) {
      covers.set(cover, functions.length * WORD);
      const words = textWords(cover);
      for (const word of [words.length, ...words]) functions.push(word);
    }
    addObject(KIND.node, covers.get(cover) ?? NO_COVER, fanins);
  }
  for (const output of outputs) addObject(KIND.output, NO_COVER, [output]);

  const sections = [textWords(name, LEAST_NAME_WORDS), objects, functions];
  const words = sections.flatMap((section) => [section.length * WORD, ...section]);
  const view = new DataView(new ArrayBuffer(words.length * WORD));
  words.forEach((word, index) => view.setInt32(index * WORD, word, true));
  return new Uint8Array(view.buffer);
}
