import { at } from "@lateen/netlist";
import { INPUT, LATCH, nodeOf, type Aig, type Literal } from "../model/aig";

/** The problem's inputs in each step, one byte for each. */
export type Frames = readonly Uint8Array[];

/** The part of a graph that some outputs depend on, numbered as the AIGER format wants. */
export class Problem {
  readonly inputCount: number;
  readonly outputs: readonly Literal[];
  private readonly numbers: Int32Array;
  /** The next value of each latch. */
  private readonly latches: Int32Array;
  /** Two operands for each gate, the greater first. */
  private readonly gates: Int32Array;

  constructor(aig: Aig, outputs: readonly Literal[]) {
    const { first, second } = aig;
    // ABC's engines refuse a machine without a latch.
    const stack = [aig.inStep(0), ...outputs].map(nodeOf);
    const isUsed = new Uint8Array(first.length);
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (node === 0 || isUsed[node]) continue;
      isUsed[node] = 1;
      stack.push(nodeOf(at(second, node)), nodeOf(Math.max(0, at(first, node))));
    }
    const [inputs, latches, gates]: [number[], number[], number[]] = [[], [], []];
    first.forEach((kind, node) => {
      if (isUsed[node]) (kind === INPUT ? inputs : kind === LATCH ? latches : gates).push(node);
    });
    // Nor do they work without an input, so the first is a spare.
    this.inputCount = inputs.length + 1;
    this.numbers = new Int32Array(first.length);
    [...inputs, ...latches, ...gates].forEach((node, index) => (this.numbers[node] = index + 2));
    const renumber = (literal: Literal): Literal =>
      2 * at(this.numbers, nodeOf(literal)) + (literal & 1);
    this.outputs = outputs.map(renumber);
    this.latches = Int32Array.from(latches, (node) => renumber(at(second, node)));
    this.gates = new Int32Array(2 * gates.length);
    gates.forEach((node, index) => {
      const [a, b] = [renumber(at(first, node)), renumber(at(second, node))];
      this.gates[2 * index] = Math.max(a, b);
      this.gates[2 * index + 1] = Math.min(a, b);
    });
  }

  /** The work of simulating one step. */
  get size(): number {
    return this.inputCount + this.latches.length + this.gates.length / 2;
  }

  /** Where a frame holds an input of the graph; nowhere if no output depends on it. */
  placeOf(input: Literal): number | undefined {
    const number = this.numbers[nodeOf(input)];
    return number ? number - 1 : undefined;
  }

  /** The problem in the binary AIGER format. */
  toAiger(outputs: readonly Literal[] = this.outputs): Uint8Array {
    const { inputCount, latches, gates, size } = this;
    const counts = [size, inputCount, latches.length, outputs.length, gates.length / 2];
    const text = [`aig ${counts.join(" ")}`, ...latches, ...outputs, ""].join("\n");
    const bytes = new Uint8Array(text.length + 4 * gates.length);
    let length = new TextEncoder().encodeInto(text, bytes).written;
    const firstGate = 1 + inputCount + latches.length;
    gates.forEach((operand, index) => {
      let delta = (index % 2 ? at(gates, index - 1) : 2 * firstGate + index) - operand;
      for (; delta >= 0x80; delta >>>= 7) bytes[length++] = 0x80 | (delta & 0x7f);
      bytes[length++] = delta;
    });
    return bytes.subarray(0, length);
  }

  /** For each output, the first step in which it is true, if there is one. */
  firstTrue(frames: Frames): (number | undefined)[] {
    const { inputCount, latches, gates, outputs } = this;
    const values = new Uint8Array(1 + this.size);
    const read = (literal = 0): number => (values[literal >>> 1] ?? 0) ^ (literal & 1);
    const found: (number | undefined)[] = outputs.map(() => undefined);
    const firstGate = 1 + inputCount + latches.length;
    for (const [step, frame] of frames.entries()) {
      values.set(frame, 1);
      for (let index = 0; index < gates.length; index += 2) {
        values[firstGate + (index >>> 1)] = read(gates[index]) & read(gates[index + 1]);
      }
      outputs.forEach((output, index) => read(output) && (found[index] ??= step));
      values.set(
        latches.map((next) => read(next)),
        1 + inputCount,
      );
    }
    return found;
  }
}
