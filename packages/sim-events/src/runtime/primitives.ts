// User-defined primitives.
import type { Primitive, PrimitiveRow } from "@lateen/verilog";
import { State } from "./strengths";

const LETTERS = "01xx";
const LEVELS: Readonly<Record<string, string>> = { "?": "01x", b: "01" };
const EDGES: Readonly<Record<string, readonly string[]>> = {
  r: ["01"],
  f: ["10"],
  p: ["01", "0x", "x1"],
  n: ["10", "1x", "x0"],
  "*": ["??"],
};

const matches = (symbol: string, letter: string): boolean =>
  (LEVELS[symbol] ?? symbol).includes(letter);
const edgesOf = (symbol: string): readonly string[] | undefined =>
  symbol.length === 2 ? [symbol] : EDGES[symbol];

/** Inputs are packed two bits each, as `State`s with z made x, the first lowest. */
export const MAX_PRIMITIVE_INPUTS = 15;
const letterAt = (inputs: number, position: number): string =>
  LETTERS.charAt((inputs >> (2 * position)) & 3);

/** A primitive's table, which remembers the answers that it has given. */
export class PrimitiveTable {
  private readonly answers = new Map<number, number>();

  constructor(private readonly primitive: Primitive) {}

  /** The output once the inputs have gone from `before` to `inputs`, one at a time. */
  next(before: number, inputs: number, output: number): number {
    if (!this.primitive.sequential) return this.answer(inputs, 0, 0, 0);
    let [current, state] = [before, output];
    for (let position = 0; current !== inputs; position++) {
      const field = 3 << (2 * position);
      if (((current ^ inputs) & field) === 0) continue;
      const old = (current >> (2 * position)) & 3;
      current = (current & ~field) | (inputs & field);
      state = this.answer(current, position, old, state);
    }
    return state;
  }

  private answer(inputs: number, changed: number, old: number, state: number): number {
    const key = inputs * 256 + (changed << 4) + (old << 2) + state;
    let output = this.answers.get(key);
    if (output === undefined) {
      const fits = (row: PrimitiveRow): boolean =>
        matches(row.state ?? "?", LETTERS.charAt(state)) &&
        row.inputs.every((symbol, position) => {
          const [now, edges] = [letterAt(inputs, position), edgesOf(symbol)];
          if (!edges) return matches(symbol, now);
          const fitsEdge = ([from = "", to = ""]: string): boolean =>
            matches(from, LETTERS.charAt(old)) && matches(to, now);
          return position === changed && edges.some(fitsEdge);
        });
      const rows = this.primitive.rows.filter(fits);
      // A row of levels overrules one with an edge.
      const letter = (rows.find((row) => !row.inputs.some(edgesOf)) ?? rows[0])?.output ?? "x";
      output = letter === "-" ? state : stateOfLetter(letter);
      this.answers.set(key, output);
    }
    return output;
  }
}

export const stateOfLetter = (letter: string): number =>
  letter === "x" ? State.x : Number(letter);
