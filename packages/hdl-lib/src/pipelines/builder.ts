import { constant, shapeOf } from "@lateen/hdl-core";
import type { Constant, Data, Module, SignalOptions, Value, ValueLike } from "@lateen/hdl-core";
import { checkOptions } from "../options";
import { balancingAttributes, type Balancing } from "./balancing";

/** Values by name. */
export type Named = Readonly<Record<string, Data>>;

/** `Earlier`, with whatever a stage adds or replaces. */
export type Carried<Earlier, Added> = Omit<Earlier, keyof Added> & Added;

export interface PipelineStageOptions<Values, Added> {
  /** While high, this stage and all before it keep their items, and a gap goes on. */
  readonly stall?: ValueLike | ((values: Values) => ValueLike);
  /** What the registers of this stage's new values hold after a reset. By default 0. */
  readonly init?: { readonly [K in keyof Added]?: Constant<Added[K]> };
}

export interface PipelineOptions {
  /** High when the inputs are an item. By default they always are. */
  readonly valid?: Value;
  /** The start of the registers' names. */
  readonly name?: string;
  /** A synchronous reset for this pipeline alone. It acts in a stall too, and no item enters. */
  readonly reset?: Value;
  /** Only the valid bits have a reset, which makes the other registers smaller and free to move. */
  readonly resetLess?: boolean;
  /** Which way synthesis may move the registers of the values. */
  readonly balancing?: Balancing;
}

/** A value as one stage sees it. It is made on first use, so only what is needed gets a register. */
interface Slot {
  readonly get: () => Data;
  readonly init: unknown;
}

function once<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

/** Stages with a rank of registers after each. Made by `pipeline`. */
export class Pipeline<Values> {
  /** The values after the last register. */
  readonly values: Values;
  readonly #valid: () => Value;
  readonly #m: Module;
  readonly #name: string;
  readonly #slots: ReadonlyMap<string, Slot>;
  readonly #domain: string;
  /** For the inputs and then for each rank: high while it has to keep its item. */
  readonly #holds: readonly Value[];
  readonly #options: PipelineOptions;

  constructor(
    m: Module,
    name: string,
    slots: ReadonlyMap<string, Slot>,
    valid: () => Value,
    holds: readonly Value[],
    options: PipelineOptions = {},
  ) {
    this.#options = options;
    this.#m = m;
    this.#name = name;
    this.#slots = slots;
    this.#holds = holds;
    this.#domain = m.defaultDomain;
    this.#valid = valid;
    const getters = [...slots].map(([key, { get }]) => [key, { get, enumerable: true }]);
    this.values = Object.defineProperties({}, Object.fromEntries(getters)) as Values;
  }

  /** High when `values` belong to an item and not to a gap. */
  get valid(): Value {
    return this.#valid();
  }

  /** High when the pipeline takes its inputs at the coming edge. */
  get ready(): Value {
    const { reset } = this.#options;
    const hold = this.#holds[0] as Value;
    return (reset ? hold.or(reset.any()) : hold).not();
  }

  /** High when `values` stay as they are at the coming edge. */
  get stalled(): Value {
    return this.#holds.at(-1) as Value;
  }

  /** Holds the last registers, and with them everything, while `condition` is high. */
  stallWhile(condition: ValueLike): this {
    const m = this.#m;
    m.always(() => m.if(condition, () => this.#holds.forEach((hold) => m.comb(hold, 1))));
    return this;
  }

  /**
   * Adds a stage. It sees every value named before it, and returns those that it adds or replaces.
   * `before.valid` tells it whether they are an item.
   */
  stage<Added extends Named = Record<never, never>>(
    work: (values: Values, before: Pipeline<Values>) => Added | void,
    options: PipelineStageOptions<Values, NoInfer<Added>> = {},
  ): Pipeline<Carried<Values, Added>> {
    checkOptions(options, "pipelineStage");
    const { stall, init } = options;
    const m = this.#m;
    const prefix = `${this.#name}${this.#holds.length}`;
    const hold = m.signal(1, { name: `${prefix}_hold`, init: 0 });
    const { reset, resetLess, balancing } = this.#options;
    const register = (
      key: string,
      next: Data,
      start: unknown,
      options: SignalOptions = {},
    ): Data => {
      const name = `${prefix}_${key}`;
      const signal = m.signal(shapeOf(next), { ...options, name, init: start as 0 });
      m.always(() => {
        m.if(hold.not(), () => m.sync(signal, next, this.#domain));
        if (!reset || options.resetLess) return;
        m.if(reset, () => m.sync(signal, constant((start ?? 0) as 0, shapeOf(next)), this.#domain));
      });
      return signal;
    };
    const forValues = { resetLess, attributes: balancing && balancingAttributes(balancing) };

    const slots = new Map(this.#slots);
    for (const [key, value] of Object.entries(work(this.values, this) ?? {})) {
      const given: unknown = init?.[key];
      slots.set(key, { get: () => value, init: given ?? slots.get(key)?.init });
    }
    const registered = [...slots].map(([key, slot]): [string, Slot] => {
      return [key, { ...slot, get: once(() => register(key, slot.get(), slot.init, forValues)) }];
    });

    const stalled = typeof stall === "function" ? stall(this.values) : stall;
    if (stalled !== undefined) this.stallWhile(stalled);
    const goesOn = (): Value =>
      stalled === undefined ? this.valid : this.valid.and(this.stalled.not());
    const valid = once(() => register("valid", goesOn(), 0) as Value);
    const holds = [...this.#holds, hold];
    return new Pipeline(m, this.#name, new Map(registered), valid, holds, this.#options);
  }

  /** Adds a stage for each function of a list, as a loop makes them. They add no new names. */
  stages(list: readonly ((values: Values) => Partial<Values> | void)[]): Pipeline<Values> {
    return list.reduce<Pipeline<Values>>(
      (built, work) =>
        built.stage(work as (values: Values) => Named) as Pipeline<unknown> as Pipeline<Values>,
      this,
    );
  }
}

/**
 * Starts a pipeline. A value named in one stage is carried, through as many registers as it takes,
 * to whichever later stage uses it.
 *
 * @example
 * const { values, valid } = pipeline(m, { a, b, c }, { valid: start })
 *   .stage(({ a, b }) => ({ product: a.mul(b) }))
 *   .stage(({ product, c }) => ({ sum: product.add(c) }));
 */
export function pipeline<Values extends Named>(
  m: Module,
  inputs: Values,
  options: PipelineOptions = {},
): Pipeline<Values> {
  checkOptions(options, "pipeline");
  const { valid = constant(1), name = "stage" } = options;
  const slots = Object.entries(inputs).map(
    ([key, value]) => [key, { get: () => value, init: undefined }] as const,
  );
  const hold = m.signal(1, { name: `_${name}0_hold`, init: 0 });
  return new Pipeline(m, name, new Map(slots), () => valid, [hold], options);
}
