/** Arithmetic as a graph of steps, which `datapath` cuts into as many stages as the user asks for. */
import { constant, type Data, type Value } from "@lateen/hdl-core";

/** Logic that no register divides. It is built only once its stage is known. */
export interface Step<T extends Data = Value> {
  /** Names the registers that carry the result. */
  readonly name: string;
  /** An estimate, in gates. */
  readonly delay: number;
  readonly inputs: readonly Step<Data>[];
  readonly build: (...inputs: never[]) => T;
  /** The same in every stage, so it needs no register. */
  readonly isConstant?: boolean;
  /** Runs this often on a register, which the first input loads, with the turn as the second. */
  readonly turns?: number;
}

type Results<Inputs> = { [K in keyof Inputs]: Inputs[K] extends Step<infer T> ? T : never };

export function step<const Inputs extends readonly Step<Data>[], T extends Data>(
  name: string,
  delay: number,
  inputs: Inputs,
  build: (...inputs: [...Results<Inputs>]) => T,
): Step<T> {
  return { name, delay, inputs, build: build as Step<T>["build"] };
}

/** A value at the start of the first stage. */
export function given<T extends Data>(name: string, value: T): Step<T> {
  return step(name, 0, [], () => value);
}

export function fixed<T extends Data>(value: T): Step<T> {
  return { ...given("constant", value), isConstant: true };
}

export interface Recurrence<State extends Data, Others extends readonly Step<Data>[]> {
  readonly turns: number;
  /** Of one turn. */
  readonly delay: number;
  readonly start: Step<State>;
  readonly others: Others;
  readonly next: (state: State, turn: Value, ...others: [...Results<Others>]) => State;
}

/** The state after all turns: from a copy of the logic for each, or from one that takes a cycle each. */
export function recur<State extends Data, const Others extends readonly Step<Data>[]>(
  name: string,
  iterative: boolean,
  { turns, delay, start, others, next }: Recurrence<State, Others>,
): Step<State> {
  const build = next as unknown as Step<State>["build"];
  if (iterative) return { name, delay, inputs: [start, ...others], build, turns };
  let state = start;
  for (let turn = 0; turn < turns; turn++) {
    state = { name, delay, inputs: [state, fixed(constant(turn)), ...others], build };
  }
  return state;
}

const levels = (width: number): number => Math.log2(width + 1);

/** Estimates for operands of a width. Only their proportions matter. */
export const DELAY = {
  select: 2,
  reduce: (width: number): number => levels(width) / 2 + 1,
  add: (width: number): number => 2 * levels(width),
  shift: (width: number): number => 2 * levels(width),
  count: (width: number): number => 1.5 * levels(width),
  multiply: (width: number): number => 7 * levels(width),
};
