import { create } from "zustand";

interface InstructionsState {
  /** Something shows words as instructions, so the project's instruction set should be read. */
  readonly wanted: boolean;
  /** Once it has been: the width of an instruction, and a word's assembly. */
  readonly reader: { readonly width: number; textOf(word: bigint): string } | undefined;
}

export const useInstructions = create<InstructionsState>(() => ({
  wanted: false,
  reader: undefined,
}));
