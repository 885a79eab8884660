import { allOf, shapeOf } from "@lateen/hdl-core";
import type {
  Assignable,
  Data,
  Module,
  Shape,
  ShapeLike,
  Value,
  ValueLike,
} from "@lateen/hdl-core";
import { checkOptions } from "../options";
import { stream, transfers, type Stream } from "../streams/stream";

/** What a stage can know of the item in front of it. */
export interface Handshake {
  /** An item is waiting at the stage's input. */
  readonly offered: Value;
  /** The item passes the stage at the coming edge. */
  readonly accepted: Value;
}

/** Combinational work on an item. A control adds the registers and the handshake. */
export interface Stage<In extends Data, Out extends Data> {
  readonly input: Shape<In>;
  readonly output: Shape<Out>;
  /** Adds the stage's logic to a component. An item passes only while `open` is high. */
  build(m: Module, data: In, handshake: Handshake): { data: Out; open: Value | undefined };
}

export interface StageDefinition<In extends Data, Out extends Data, Parts> {
  readonly input: ShapeLike<In>;
  readonly output: ShapeLike<Out>;
  /** Adds instances and signals. What it returns is handed to the other functions. */
  readonly setup?: (m: Module, data: In, handshake: Handshake) => Parts;
  /** The output for an input. */
  readonly process: (data: In, parts: Parts, m: Module) => Assignable<Out>;
  /** Runs after `process`, before any register. What it returns, if anything, replaces the result. */
  readonly postprocess?: (
    result: Out,
    parts: Parts,
    m: Module,
    handshake: Handshake,
  ) => Assignable<Out> | void;
  /** Low while the stage cannot take an item. */
  readonly ready?: (parts: Parts, data: In) => ValueLike;
  /** Low while the output is not yet the result for the item at the input. */
  readonly valid?: (parts: Parts, data: In) => ValueLike;
}

/**
 * Defines a stage.
 *
 * @example
 * const square = stage({ input: 8, output: 16, process: (x) => x.mul(x) });
 */
export function stage<In extends Data = Value, Out extends Data = Value, Parts = undefined>(
  definition: StageDefinition<In, Out, Parts>,
): Stage<In, Out> {
  checkOptions(definition, "stage");
  const output = shapeOf<Out>(definition.output);
  return {
    input: shapeOf<In>(definition.input),
    output,
    build(m, data, handshake) {
      const parts = definition.setup?.(m, data, handshake) as Parts;
      const conditions = [definition.ready, definition.valid].flatMap(
        (test) => test?.(parts, data) ?? [],
      );
      const processed = output.of(definition.process(data, parts, m));
      const replaced = definition.postprocess?.(processed, parts, m, handshake);
      const result = replaced === undefined ? processed : output.of(replaced);
      return { data: result, open: conditions.length > 0 ? allOf(conditions) : undefined };
    },
  };
}

/** The stage that changes nothing. */
export function passThrough<T extends Data = Value>(payload: ShapeLike<T>): Stage<T, T> {
  const shape = shapeOf<T>(payload);
  return { input: shape, output: shape, build: (_, data) => ({ data, open: undefined }) };
}

/** Stages one after another, with no register between, as one stage. */
export function chainStages<A extends Data, B extends Data, C extends Data>(
  ...stages: [Stage<A, B>, Stage<B, C>]
): Stage<A, C>;
export function chainStages<A extends Data, B extends Data, C extends Data, D extends Data>(
  ...stages: [Stage<A, B>, Stage<B, C>, Stage<C, D>]
): Stage<A, D>;
export function chainStages<T extends Data>(
  ...stages: [Stage<T, T>, ...Stage<T, T>[]]
): Stage<T, T>;
export function chainStages(
  ...stages: [Stage<Data, Data>, ...Stage<Data, Data>[]]
): Stage<Data, Data> {
  const [first] = stages;
  return {
    input: first.input,
    output: (stages.at(-1) ?? first).output,
    build(m, given, { offered, accepted }) {
      let data = given;
      const gates: Value[] = [];
      for (const next of stages) {
        const handshake = { offered: allOf(offered, gates), accepted };
        const built = next.build(m, next.input.of(data), handshake);
        data = built.data;
        if (built.open) gates.push(built.open);
      }
      return { data, open: gates.length > 0 ? allOf(gates) : undefined };
    },
  };
}

/** The stream of a stage's results for the items of `input`, with no register. */
export function applyStage<In extends Data, Out extends Data>(
  m: Module,
  work: Stage<In, Out>,
  input: Stream<In>,
): Stream<Out> {
  const result = m.wires(stream(work.output));
  const { data, open } = work.build(m, input.data, {
    offered: input.valid,
    accepted: transfers(input),
  });
  m.comb(result.data, data);
  m.comb(result.valid, open ? input.valid.and(open) : input.valid);
  m.comb(input.ready, open ? result.ready.and(open) : result.ready);
  return result;
}
