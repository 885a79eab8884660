// Random designs in the shapes that particular optimisations look for.
import { NetlistBuilder, ones, type NetId, type RegisterCell } from "@lateen/netlist";
import { addLogic } from "../../../../testing/generator/logic";
import { BIT, Pool, type Word } from "../../../../testing/generator/pool";
import { randomSteps, type Step } from "../../../../testing/generator/stimulus";
import { Random } from "../../../../testing/random";
import type { Trial } from "./harness";

const unsigned = (width: number): Word => ({ width, signed: false });

class Sketch {
  readonly builder = new NetlistBuilder();
  readonly random: Random;
  readonly pool: Pool;
  readonly clocks: NetId[];
  readonly reset: NetId;
  readonly data: NetId[];

  constructor(readonly seed: number) {
    this.random = new Random(seed);
    const scope = this.builder.scope({ name: "top", module: "top" });
    const pool = (this.pool = new Pool(this.builder, scope, this.random));
    const input = (word: Word) =>
      this.builder.port("input", { ...word, scope, name: pool.name("i") });
    this.clocks = this.random.several(1, 2, () => input(BIT));
    this.reset = input(BIT);
    const words = [unsigned(4), unsigned(16), unsigned(70), pool.word()];
    this.data = words.map((word) => pool.offer(input(word)));
  }

  register(out: NetId, data: NetId, more: Partial<RegisterCell> = {}) {
    const { scope, width } = this.builder.nets[out]!;
    const trigger = { clock: this.clocks[0]!, edge: "rising" } as const;
    const init = this.random.bits(width);
    this.builder.cell({ kind: "register", scope, out, data, init, ...trigger, ...more });
  }

  /** Makes the design itself, and not only a probe, compute a net. */
  keep(net: NetId) {
    this.register(this.pool.declare(this.pool.wordOf(net), "kept"), net);
  }

  finish(cycles: number): Trial {
    const netlist = this.builder.finish();
    const roles = { clocks: this.clocks, resets: [this.reset], gates: [], data: this.data };
    const steps = randomSteps(netlist, roles, this.random, { cycles, races: true });
    return { seed: this.seed, netlist, steps };
  }
}

/** Nested decisions on a few subjects, tables of constants, and checks and prints. */
export function controller(seed: number): Trial {
  const sketch = new Sketch(seed);
  const { pool, random, builder } = sketch;
  const registers = random.several(4, 9, () => pool.offer(pool.declare(pool.word(), "r")));
  const subjects = [pool.takeBits(2), sketch.data[0]!, pool.takeBits(random.pick([3, 9, 32]))];
  const valueOf = (subject: NetId) => {
    const { width } = pool.wordOf(subject);
    return random.chance(0.7) ? BigInt(random.int(0, 9)) & ones(width) : random.bits(width);
  };
  const conditions = random.several(3, 5, () => pool.condition());
  for (const a of subjects) {
    const test = () =>
      pool.drive(BIT, { kind: "eq", a, b: pool.constant(pool.wordOf(a), valueOf(a)) });
    conditions.push(test(), test());
  }
  for (const kind of ["and", "or", "and", "xor"] as const) {
    conditions.push(
      pool.drive(BIT, { kind, a: random.pick(conditions), b: random.pick(conditions) }),
    );
  }
  const cases = (word: Word, arm: () => NetId) => {
    const subject = random.pick(subjects);
    const mask = ones(pool.wordOf(subject).width);
    const patterns = () => random.several(1, 3, () => ({ mask, value: valueOf(subject) }));
    const arms = random.several(1, 6, () => ({ patterns: patterns(), value: arm() }));
    return pool.drive(word, { kind: "switch", subject, cases: arms, fallback: arm() });
  };
  const tree = (word: Word, held: NetId, depth: number): NetId => {
    if (depth === 0) {
      if (random.chance(0.15)) return random.pick(conditions);
      if (random.chance(0.5)) return random.chance(0.6) ? held : pool.constant(word);
      return pool.drive(word, { kind: "add", a: pool.take(), b: pool.take() });
    }
    const earlier = random.chance(0.3) ? pool.offer(tree(word, held, depth - 1)) : held;
    const arm = () => tree(word, earlier, random.int(0, depth - 1));
    if (random.chance(0.35))
      return cases(word, random.chance(0.3) ? () => pool.constant(word) : arm);
    const select = random.pick(conditions);
    return pool.drive(word, { kind: "mux", select, whenTrue: arm(), whenFalse: arm() });
  };
  for (const out of registers) {
    if (random.chance(0.3)) conditions.push(tree(BIT, pool.constant(BIT), 2));
    sketch.register(out, tree(pool.wordOf(out), out, 3));
  }
  random.several(1, 4, () => {
    const edge = random.pick(["rising", "falling"] as const);
    const trigger = random.chance(0.6) ? { clock: random.pick(sketch.clocks), edge } : undefined;
    const parts = random.several(0, 2, () => ({ net: pool.take(), as: "hex" as const }));
    const common = { scope: 0, trigger, enable: random.pick([...conditions, ...sketch.clocks]) };
    const flavor = random.pick(["assert", "assume", "cover"] as const);
    return random.chance(0.4)
      ? builder.cell({ kind: "print", ...common, format: parts })
      : builder.cell({
          kind: "check",
          ...common,
          flavor,
          condition: random.pick(conditions),
          message: parts,
        });
  });
  return sketch.finish(16);
}

/** Words made bit by bit from inverting gates, as synthesis leaves them. */
export function gateLevel(seed: number, layers = 4): Trial {
  const sketch = new Sketch(seed);
  const { pool, random } = sketch;
  const width = random.int(9, 20);
  const not = (a: NetId) => pool.drive(BIT, { kind: "not", a });
  const gate = (kind: "and" | "or" | "xor", a: NetId, b: NetId, isDual: boolean): NetId => {
    const dual = kind === "xor" ? kind : kind === "and" ? "or" : "and";
    if (!isDual) return pool.drive(BIT, { kind, a, b });
    return not(pool.drive(BIT, { kind: dual, a: not(a), b: kind === "xor" ? b : not(b) }));
  };
  const bitsOf = (net: NetId, from: number) =>
    Array.from({ length: width }, (_, i) => pool.slice(net, from + i, 1));
  const flops = Array.from({ length: width }, () => pool.declare(BIT, "q"));
  const words = [bitsOf(sketch.data[2]!, 0), bitsOf(sketch.data[2]!, 70 - width), flops];
  for (let layer = 0; layer < layers; layer++) {
    const [x, y, z] = [words.at(-1)!, random.pick(words), random.pick(words)];
    const [select, isRegular, isDual] = [random.pick(z), random.chance(0.5), random.chance(0.5)];
    const style = random.pick(["gates", "gates", "mux", "lanes", "and", "or", "xor"] as const);
    const dual = () => (isRegular ? isDual : random.chance(0.5));
    const from = isRegular ? random.pick(words.slice(0, 2)) : x;
    const made = from.map((a, i) => {
      const b = y[i]!;
      if (style === "gates") {
        return gate(
          "or",
          gate("and", select, a, dual()),
          gate("and", b, not(select), dual()),
          dual(),
        );
      }
      if (style !== "mux" && style !== "lanes") return gate(style, a, b, dual());
      const chooser = style === "mux" ? select : z[i]!;
      return pool.drive(BIT, { kind: "mux", select: chooser, whenTrue: not(a), whenFalse: b });
    });
    words.push(made);
    sketch.keep(pool.concat(made));
  }
  flops.forEach((out) => sketch.register(out, random.pick(words.at(-1)!)));
  return sketch.finish(8);
}

/** Pipelines with no enable, whose inputs rest for long enough that they fall asleep. */
export function resting(seed: number): Trial {
  const sketch = new Sketch(seed);
  const { builder, random, pool: top } = sketch;
  const registers: NetId[] = [];
  const memory = builder.memory({ ...unsigned(16), scope: 0, name: "m", depth: 2, init: [] });
  const [data, address] = [sketch.data[1]!, top.slice(sketch.data[0]!, 0, 1)];
  const [clock, enable] = [sketch.clocks.at(-1)!, top.slice(sketch.data[0]!, 1, 1)];
  builder.cell({
    kind: "memoryWrite",
    scope: 0,
    memory,
    address,
    data,
    enable,
    clock,
    edge: "falling",
  });
  // The compiler does not mind that these blocks read across scopes.
  for (const name of ["a", "b", "c"]) {
    const pool = new Pool(builder, builder.scope({ name, module: name, parent: 0 }), random);
    const row = { kind: "memoryRead", memory, address: top.constant(BIT) } as const;
    let last = random.chance(0.3)
      ? pool.drive(unsigned(16), row)
      : random.pick([data, ...registers]);
    const isResettable = random.chance(0.5);
    pool.offer(last);
    random.several(6, 9, () => {
      addLogic(pool, false);
      const word = unsigned(random.pick([16, 40]));
      const product = pool.drive(word, { kind: "mul", a: last, b: pool.constant(word, 77n) });
      const sum = pool.drive(word, { kind: "xor", a: product, b: pool.values.at(-1)! });
      const async = random.chance(0.7);
      const reset = { signal: sketch.reset, async, activeLow: false, value: random.bits(16) };
      last = pool.offer(pool.declare(word, "stage"));
      registers.push(last);
      sketch.register(last, sum, isResettable ? { reset } : {});
    });
  }
  const steps: Step[] = [];
  for (let burst = 0; burst < 6; burst++) {
    const net = random.pick([random.pick(registers), sketch.reset, ...sketch.data.slice(0, 2)]);
    if (net === sketch.reset) steps.push([{ net, value: 1n }], [{ net, value: 0n }]);
    else steps.push([{ net, value: random.bits(top.wordOf(net).width) }]);
    for (let cycle = random.pick([1, 15, 16, 17, 18, 40, 60]); cycle > 0; cycle--) {
      for (const value of [1n, 0n]) steps.push(sketch.clocks.map((net) => ({ net, value })));
    }
  }
  return { seed, netlist: builder.finish(), steps, togglesOnly: true };
}

/** Words that are made from their own other bits, through wiring, logic and adders. */
export function falseCycles(seed: number): Trial {
  const sketch = new Sketch(seed);
  const { pool, random, builder } = sketch;
  random.several(1, 3, () => {
    const [step, width] = [random.int(1, 9), random.pick([3, 8, 30, 66])];
    const word = { width, signed: random.chance(0.5) };
    const whole = pool.declare({ width: width + step, signed: random.chance(0.5) }, "whole");
    const low = { width: random.int(1, width), signed: random.chance(0.5) };
    let fed = pool.drive(low, { kind: "slice", a: whole, offset: 0 });
    random.several(1, 3, () => {
      const kind = random.pick(["xor", "or", "add", "not", "buf", "mux", "switch"] as const);
      const [a, b] = [fed, pool.take()];
      const cases = [{ patterns: [{ mask: 3n, value: 1n }], value: b }];
      if (kind === "mux")
        fed = pool.drive(word, { kind, select: pool.condition(), whenTrue: a, whenFalse: b });
      else if (kind === "switch")
        fed = pool.drive(word, { kind, subject: sketch.data[0]!, cases, fallback: a });
      else if (kind === "not" || kind === "buf") fed = pool.drive(word, { kind, a });
      else fed = pool.drive(word, { kind, a, b });
    });
    builder.cell({ kind: "concat", scope: 0, out: whole, parts: [pool.takeBits(step), fed] });
    sketch.keep(pool.offer(whole));
  });
  return sketch.finish(5);
}
