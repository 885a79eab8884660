/**
 * ABC's binary BLIF: a flat combinational network, with no names but the model's. A file has three
 * sections, each a length in bytes and then that many: the name, the objects and the covers.
 *
 * An object is 32-bit words: an id; the offset of its cover, or -1; its kind and, from bit 4, the
 * number of its fanins; and for each fanin, its own offset less the fanin's. A cover is a count of
 * words, and then BLIF's lines as text, padded with zeros.
 */
import { problemCatalogue } from "@lateen/netlist";

/** Signals are numbered: first the inputs, and then the nodes, each after its fanins. */
export interface Network {
  readonly name: string;
  readonly inputs: number;
  readonly nodes: readonly Node[];
  readonly outputs: readonly number[];
}

export interface Node {
  readonly fanins: readonly number[];
  /** Lines such as `1-0 1`, each with its newline. They all end in 1, or all in 0. */
  readonly cover: string;
}

export const WORD = 4;
export const HEADER_WORDS = 3;
export const KIND = { node: 0, input: 1, output: 2 } as const;
export const KIND_BITS = 4;

export const problem = problemCatalogue({
  "bblif-corrupt": ({ file, offset, fault }: { file: string; offset: number; fault: string }) => ({
    message: `${file} is not sound binary BLIF: at byte ${offset}, ${fault}`,
    fix: "Write it again with ABC, and copy it as binary, not as text.",
  }),
  "bblif-is-text": ({ file }: { file: string }) => ({
    message: `${file} is text BLIF, not binary`,
    fix: "Rename it to end in .blif.",
  }),
  "bblif-loop": () => ({ message: "binary BLIF cannot hold a combinational loop" }),
});

/**
 * Numbers the nodes so that each follows its fanins, or gives nothing if they form a loop. A key
 * that is neither an input nor a node reads as 0, and nodes that no output needs are left out.
 */
export function inOrder<Key>(
  name: string,
  inputs: readonly Key[],
  nodes: ReadonlyMap<Key, { readonly fanins: readonly Key[]; readonly cover: string }>,
  outputs: readonly Key[],
): Network | undefined {
  const numbers = new Map(inputs.map((key, number) => [key, number]));
  const ordered: Node[] = [];
  const open = new Set<Key>();
  const numberOf = (key: Key): number => numbers.get(key) as number;
  for (const pending = outputs.toReversed(); pending.length > 0;) {
    const key = pending.at(-1) as Key;
    const { fanins = [], cover = " 0\n" } = nodes.get(key) ?? {};
    if (numbers.has(key)) pending.pop();
    else if (open.delete(key)) {
      numbers.set(key, inputs.length + ordered.push({ fanins: fanins.map(numberOf), cover }) - 1);
    } else {
      open.add(key);
      if (fanins.some((fanin) => open.has(fanin))) return undefined;
      for (const fanin of fanins) pending.push(fanin);
    }
  }
  return { name, inputs: inputs.length, nodes: ordered, outputs: outputs.map(numberOf) };
}
