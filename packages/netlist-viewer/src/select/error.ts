/** A fault in a selection expression. The message names the word and its column. */
export class SelectionError extends Error {
  override readonly name: string = "SelectionError";

  constructor(word: Word, cause: string) {
    super(`column ${word.column}, ${word.text}: ${cause}`);
  }
}

export interface Word {
  readonly text: string;
  /** From 1. */
  readonly column: number;
}
