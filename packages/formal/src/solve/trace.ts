import { at, memoryPath } from "@lateen/netlist";
import { witnessPath, type Setting, type Witness, type WitnessStep } from "@lateen/sim-wasm";
import { TRUE, type Literal } from "../model/aig";
import type { Model } from "../model/model";
import type { Choice } from "../model/state";
import { Problem, type Frames } from "./problem";

/** The gates that tidying one trace may simulate: about a fifth of a second. */
const TIDYING_WORK = 30_000_000;

const isPerStep = ({ role }: Choice): boolean => role !== "start" && role !== "row";

/** A run of a model, as the value of each choice in each step. */
export class Trace {
  private readonly model: Model;
  private readonly values: Map<Choice, bigint[]>;
  private length: number;

  constructor(model: Model, problem: Problem, frames: Frames) {
    this.model = model;
    this.length = frames.length;
    const read = ({ word, rest }: Choice, frame: Uint8Array): bigint =>
      word.reduceRight((value, bit, index) => {
        const place = bit <= TRUE ? undefined : problem.placeOf(bit);
        const digit = place === undefined ? (rest >> BigInt(index)) & 1n : BigInt(at(frame, place));
        return (value << 1n) | digit;
      }, 0n);
    this.values = new Map(
      model.choices.map((choice) => [
        choice,
        frames.slice(0, isPerStep(choice) ? undefined : 1).map((frame) => read(choice, frame)),
      ]),
    );
  }

  /**
   * A solver gives every input some value. This puts back at rest, or leaves as it was a step
   * before, whatever does not help to make `goal` true, so that what remains is the story.
   */
  tidy(goal: Literal): this {
    const problem = new Problem(this.model.aig, [goal]);
    const frames = Array.from({ length: this.length }, () => new Uint8Array(problem.inputCount));
    const write = (choice: Choice, values: bigint[]): void => {
      this.values.set(choice, values);
      choice.word.forEach((bit, index) => {
        const place = bit <= TRUE ? undefined : problem.placeOf(bit);
        if (place === undefined) return;
        values.forEach(
          (value, step) => (at(frames, step)[place] = Number((value >> BigInt(index)) & 1n)),
        );
      });
    };
    for (const [choice, values] of this.values) write(choice, values);
    let attempts = Math.max(4, TIDYING_WORK / (problem.size * this.length));
    const attempt = (changes: readonly (readonly [Choice, bigint[]])[]): boolean => {
      const before = changes.map(([choice]) => [choice, this.valuesOf(choice)] as const);
      if (changes.every(([choice, values]) => values.join() === this.valuesOf(choice).join()))
        return true;
      if (attempts-- <= 0) return false;
      for (const change of changes) write(...change);
      if (problem.firstTrue(frames)[0] !== undefined) return true;
      for (const change of before) write(...change);
      return false;
    };
    // Halving finds the few rows of a large memory that matter without trying each.
    const groups = [this.model.choices];
    const needed: Choice[] = [];
    for (let group = groups.pop(); group; group = groups.pop()) {
      if (attempt(group.map((one) => [one, this.valuesOf(one).map(() => one.rest)]))) continue;
      if (group.length === 1) needed.push(...group);
      else groups.push(group.slice(group.length >> 1), group.slice(0, group.length >> 1));
    }
    for (const choice of needed.filter(isPerStep)) {
      for (let step = 0; step < this.length; step++) {
        const values = this.valuesOf(choice);
        const earlier = choice.role === "pulse" ? undefined : values[step - 1];
        const simpler = [choice.rest, earlier ?? choice.rest];
        // A clock that stays is calmer than one that goes back to rest.
        if (choice.role === "clock") simpler.reverse();
        simpler.some((value) => attempt([[choice, values.with(step, value)]]));
      }
    }
    this.length = (problem.firstTrue(frames)[0] ?? this.length - 1) + 1;
    return this;
  }

  toWitness(check: string): Witness {
    const { choices, clocking, cone } = this.model;
    const { netlist } = cone;
    const { stepping, clocks, proofClock } = clocking;
    const pathOf = (net: number): string => witnessPath(netlist, net);
    const hex = (bits: bigint): string => `0x${bits.toString(16)}`;
    const changes = (role: Choice["role"], step: number): Setting[] =>
      choices.flatMap((choice): Setting[] => {
        if (choice.role !== role || choice.role === "row") return [];
        const values = this.valuesOf(choice);
        const before =
          step === 0 && role === "clock" ? undefined : (values[step - 1] ?? choice.rest);
        return values[step] === before ? [] : [[pathOf(choice.net), hex(at(values, step))]];
      });
    const always = proofClock === undefined ? [] : [pathOf(proofClock)];
    const steps = Array.from({ length: this.length }, (_, step): WitnessStep => {
      const inputs = changes("input", step);
      if (stepping === "change") return { clocks: changes("clock", step), inputs };
      if (stepping === "cycle") return { inputs };
      const pulses = choices.flatMap((choice) =>
        choice.role === "pulse" && this.valuesOf(choice)[step] ? pathOf(choice.net) : [],
      );
      return { inputs, pulses: [...pulses, ...always] };
    });
    const rows = choices.flatMap((choice): Witness["rows"] => {
      const [bits = choice.rest] = this.valuesOf(choice);
      if (choice.role !== "row" || bits === choice.rest) return [];
      return [[memoryPath(netlist, choice.memory), choice.row, hex(bits)]];
    });
    const running = { cycle: [...clocks.map(pathOf), ...always], edge: [], change: always }[
      stepping
    ];
    return { version: 1, check, running, start: changes("start", 0), rows, steps };
  }

  private valuesOf(choice: Choice): bigint[] {
    return this.values.get(choice) ?? [];
  }
}
