import { component, elaborate, signed, unsigned, type Module, type Value } from "@lateen/hdl-core";
import { at, findNet, type NetId } from "@lateen/netlist";
import type { Trace } from "../differential/trace";
import { Random } from "../random";
import type { RandomDesign } from "./netlist";
import type { Word } from "./pool";
import { assignment, statements, type Effect, type Writer } from "./statements";
import { randomSteps, type Step } from "./stimulus";
import { Expressions, bitsOf, unsignedWord, wrap, type Twin, type Values } from "./twins";

interface Domain {
  readonly name: string;
  readonly clock: string;
  readonly activeLevel: bigint;
  readonly reset?: { readonly port: string; readonly level: bigint; readonly async: boolean };
  readonly resettable: Twin[];
  /** In order, with a memory's reads after its writes. */
  readonly effects: Effect[];
}

/** Writes a random component, and keeps a model of it that knows nothing of netlists. */
class Model implements Writer {
  readonly expressions: Expressions;
  readonly ports: Record<string, Value> = {};
  readonly inputs = new Map<string, Twin>();
  readonly outputs = new Map<string, Twin>();
  readonly domains: Domain[];
  private readonly initial: Values = new Map();
  private readonly logic: { signals: Twin[]; effect: Effect }[] = [];
  private readonly levels = new Map<string, bigint>();
  private values: Values;

  constructor(
    readonly m: Module,
    readonly random: Random,
  ) {
    this.expressions = new Expressions(random);
    const { leaves } = this.expressions;
    this.domains = random.several(1, 3, (index) => this.addDomain(index));
    leaves.push(...random.several(3, 5, () => this.addInput()));
    const registers = this.domains.map((domain) =>
      random.several(1, 2, () => this.addOutput(domain)),
    );
    leaves.push(...registers.flat());
    const finishMemory = random.chance(0.6) ? this.addMemory() : undefined;
    random.several(2, 4, () => {
      const signals = random.several(1, 2, () => this.addOutput());
      this.logic.push({ signals, effect: statements(this, () => assignment(this, signals), 2) });
      leaves.push(...signals);
    });
    random.several(3, 5, () => this.show(this.expressions.any(3)));
    finishMemory?.();
    this.domains.forEach(({ name, effects }, index) => {
      effects.push(statements(this, () => assignment(this, at(registers, index), name), 2));
    });
    this.values = new Map(this.initial);
    this.settle();
  }

  /** Changes ports at one instant. */
  apply(changes: readonly (readonly [port: string, bits: bigint])[]): void {
    const now = this.values;
    const next = new Map(now);
    const changed = new Map(changes);
    for (const [port, bits] of changes) {
      const input = this.inputs.get(port);
      if (input) next.set(input, wrap(bits, input));
      else this.levels.set(port, bits);
    }
    for (const { clock, activeLevel, reset, resettable, effects } of this.domains) {
      const fired = changed.get(clock) === activeLevel;
      if (fired) for (const effect of effects) effect(now, next);
      if (reset && this.levels.get(reset.port) === reset.level && (fired || reset.async)) {
        for (const register of resettable) next.set(register, register.read(this.initial));
      }
    }
    this.values = next;
    this.settle();
  }

  row(): string[] {
    return [...this.outputs.values()].map((output) => bitsOf(output, this.values).toString(16));
  }

  private settle(): void {
    for (const { signals, effect } of this.logic) {
      for (const signal of signals) this.values.set(signal, signal.read(this.initial));
      effect(this.values, this.values);
    }
  }

  private word(): Word {
    return { width: this.random.width(), signed: this.random.chance(0.4) };
  }

  private variable(value: Value, word: Word, init: bigint): Twin {
    const made: Twin = { ...word, value, read: (values) => values.get(made) ?? 0n };
    this.initial.set(made, init);
    return made;
  }

  private port(ports: Map<string, Twin>, prefix: string, made: Twin): Twin {
    const name = `${prefix}${ports.size}`;
    ports.set(name, made);
    this.ports[name] = made.value;
    return made;
  }

  private addInput(word = this.word()): Twin {
    return this.port(this.inputs, "i", this.variable(this.m.input(shapeOf(word)), word, 0n));
  }

  private addOutput(domain?: Domain, word = this.word()): Twin {
    const init = this.random.chance(0.5) ? wrap(this.random.bits(word.width), word) : 0n;
    const resetLess = domain !== undefined && this.random.chance(0.2);
    const made = this.variable(this.m.output(shapeOf(word), { init, resetLess }), word, init);
    if (!resetLess) domain?.resettable.push(made);
    return this.port(this.outputs, "o", made);
  }

  private show(source: Twin): void {
    const output = this.addOutput(undefined, { width: source.width, signed: source.signed });
    this.m.comb(output.value, source.value);
    this.logic.push({ signals: [], effect: (now, next) => next.set(output, source.read(now)) });
  }

  private addDomain(index: number): Domain {
    const { m, random } = this;
    const name = index === 0 ? "sync" : `d${index}`;
    const prefix = index === 0 ? "" : `${name}_`;
    const [isFalling, async, isLow, hasNone] = [0.3, 0.4, 0.3, 0.15].map(
      (odds) => index > 0 && random.chance(odds),
    );
    const resetOptions = hasNone ? { reset: false } : { asyncReset: async, resetActiveLow: isLow };
    if (index > 0) m.domain(name, { edge: isFalling ? "falling" : "rising", ...resetOptions });
    const reset = {
      port: `${prefix}${isLow ? "rst_n" : "rst"}`,
      level: isLow ? 0n : 1n,
      async: Boolean(async),
    };
    return {
      name,
      clock: `${prefix}clk`,
      activeLevel: isFalling ? 0n : 1n,
      reset: hasNone ? undefined : reset,
      resettable: [],
      effects: [],
    };
  }

  /** Adds a memory and its reads. Its writes come later, when they have more to choose from. */
  private addMemory(): () => void {
    const { m, random, expressions } = this;
    const word = this.word();
    const depth = random.pick([2, 3, 4, 5, 8]);
    const init = random.several(0, depth, () => wrap(random.bits(word.width), word));
    const memory = m.memory(shapeOf(word), depth, { init });
    const rows = Array.from({ length: depth }, (_, row) =>
      this.variable(memory.read(row), word, init[row] ?? 0n),
    );
    const rowAt = (address: Twin, values: Values): Twin | undefined =>
      rows[Number(address.read(values))];
    const writer = random.pick(this.domains);
    const reads: [Domain, Effect][] = [];

    const addRead = (): Twin => {
      const isPort = random.chance(0.4);
      const address = expressions.narrow(memory.addressWidth + (isPort ? 0 : random.int(0, 1)));
      if (random.chance(0.3)) {
        const port = isPort ? memory.readPort({ domain: "comb" }) : undefined;
        if (port) m.comb(port.address, address.value);
        return {
          ...word,
          value: port?.data ?? memory.read(address.value),
          read: (values) => rowAt(address, values)?.read(values) ?? 0n,
        };
      }
      const domain = random.chance(0.7) ? writer : random.pick(this.domains);
      const options = { domain: domain.name, transparent: domain === writer && random.chance(0.5) };
      const enable = random.chance(0.5) ? expressions.narrow(1) : undefined;
      const port = isPort ? memory.readPort(options) : undefined;
      if (port) m.comb(port.address, address.value);
      if (port && enable) m.comb(port.enable, enable.value);
      const data = this.variable(
        port?.data ?? memory.readSync(address.value, { ...options, enable: enable?.value }),
        word,
        0n,
      );
      const effect: Effect = (now, next) => {
        if (enable?.read(now) !== 0n)
          next.set(data, rowAt(address, now)?.read(options.transparent ? next : now) ?? 0n);
      };
      reads.push([domain, effect]);
      return data;
    };
    for (const data of random.several(1, 3, addRead)) {
      expressions.leaves.push(data);
      this.show(data);
    }

    const addWrite = (isPort: boolean): Effect => {
      const address = expressions.narrow(memory.addressWidth + (isPort ? 0 : random.int(0, 1)));
      const data = expressions.any(1);
      const lanes = random.pick([1, 2, 3, 4].filter((count) => word.width % count === 0));
      const share = word.width / lanes;
      const mask = isPort || lanes > 1 ? this.addInput(unsignedWord(lanes)) : undefined;
      if (isPort && mask) {
        const port = memory.writePort({ domain: writer.name, granularity: share });
        m.comb(port.address, address.value);
        m.comb(port.data, data.value);
        m.comb(port.enable, mask.value);
      } else {
        memory.write(address.value, data.value, { domain: writer.name, mask: mask?.value });
      }
      return (now, next) => {
        const row = rowAt(address, now);
        for (let lane = 0; row && lane < lanes; lane++) {
          if (mask && ((mask.read(now) >> BigInt(lane)) & 1n) === 0n) continue;
          const bits = ((1n << BigInt(share)) - 1n) << BigInt(lane * share);
          next.set(row, wrap((row.read(next) & ~bits) | (data.read(now) & bits), word));
        }
      };
    };
    return () => {
      writer.effects.push(statements(this, () => addWrite(false), 1));
      if (random.chance(0.4)) writer.effects.push(addWrite(true));
      for (const [domain, effect] of reads) domain.effects.push(effect);
    };
  }
}

function shapeOf({ width, signed: isSigned }: Word) {
  return isSigned ? signed(width) : unsigned(width);
}

/** A design written in the language, with the outputs that the manual says it must give. */
export function randomLanguageDesign(
  seed: number,
  cycles = 12,
): RandomDesign & { readonly expected: Trace } {
  const random = new Random(seed);
  const models: Model[] = [];
  const Top = component(
    `language${seed}`,
    (m) => at(models, models.push(new Model(m, random)) - 1).ports,
  );
  const { netlist } = elaborate(Top());
  const model = at(models, 0);
  const netsOf = (names: Iterable<string>): NetId[] =>
    [...names].flatMap((name) => findNet(netlist, name) ?? []);
  const roles = {
    clocks: netsOf(model.domains.map(({ clock }) => clock)),
    resets: netsOf(model.domains.flatMap(({ reset }) => reset?.port ?? [])),
    gates: [],
    data: netsOf(model.inputs.keys()),
  };
  const steps = randomSteps(netlist, roles, random, { cycles });
  const after = (step: Step): string[] => {
    model.apply(step.map(({ net, value }) => [at(netlist.nets, net).name ?? "", value]));
    return model.row();
  };
  return {
    seed,
    netlist,
    steps,
    outputs: netsOf(model.outputs.keys()),
    expected: [model.row(), ...steps.map(after)],
  };
}
