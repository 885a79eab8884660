import { overlap, type Description, type Instruction, type Pattern } from "./model";

type Candidates = readonly (Pattern & { readonly instruction: Instruction })[];

/** Finds a word's instruction, by way of the bits that every instruction fixes. */
export function decoderOf({
  instructions,
}: Description): (word: bigint) => Instruction | undefined {
  const all: Candidates = instructions.flatMap((instruction) =>
    instruction.patterns.map((pattern) => ({ ...pattern, instruction })),
  );
  const common = all.reduce((bits, { mask }) => bits & mask, -1n);
  const groups = new Map<bigint, Candidates>();
  return (word) => {
    const match = word & common;
    let group = groups.get(match);
    if (!group) {
      group = all.filter((pattern) => overlap(pattern, { mask: common, match }));
      if (group.length > 0) groups.set(match, group);
    }
    return group.find((pattern) => (word & pattern.mask) === pattern.match)?.instruction;
  };
}
