// From an elaborated design to code that is ready for time 0.
import { link } from "../code/link";
import { lowBits } from "../code/words";
import { Wiring } from "../model/drivers";
import { Nets } from "../model/nets";
import { LANE_WORDS, lanesOf, type Reaction, type Signal } from "../model/signal";
import { spanOf } from "../model/spans";
import { Register } from "../runtime/memory";
import { makeForcible } from "./forces";
import { Processes } from "./processes";
import type { Program } from "./program";
import { connect, writeSettle } from "./reactions";
import type { Unit } from "./unit";
import { compileWiring } from "./wiring";

export interface Compiled {
  readonly nets: Nets;
  /** Gives variables their first values, and readies the processes. */
  start(): void;
  /** Readies the `final` processes. */
  end(): void;
}

/** `observe` may add listeners to the signals. */
export async function compile(program: Program, observe: () => void): Promise<Compiled> {
  const { hierarchy, survey, memory, scheduler, library } = program;
  const nets = new Nets(hierarchy, new Wiring(hierarchy), survey.forced);
  const floating = new Set(
    nets.contributions.map(({ driver, source }) => spanOf(hierarchy, driver.at, source)?.signal),
  );
  // Small signals lie together, where the processor's cache holds them.
  for (const signal of hierarchy
    .signals()
    .sort((a, b) => Number(a.lanes > 16) - Number(b.lanes > 16))) {
    program.allocate(signal).twoState ||= program.twoState && !floating.has(signal);
  }
  for (const signal of new Set(survey.forced.map(({ root }) => root))) {
    program.overrides.set(signal, makeForcible(program, signal));
  }
  compileWiring(program, nets);
  const processes = new Processes(program);
  observe();
  const { settle, sweepLogic } = writeSettle(program, connect(program));

  const entries = [settle, sweepLogic, library.update, library.notify, library.enqueue];
  const linked = await link(
    [...entries, ...program.entries.map(({ routine }) => routine)],
    memory.create(),
  );
  program.linked = linked;
  scheduler.settle = linked.function(settle);
  scheduler.sweepLogic = linked.function(sweepLogic);
  scheduler.enqueue = linked.function(library.enqueue);
  memory.update = linked.function(library.update);
  memory.notify = linked.function(library.notify);
  for (const { address, words } of program.constants) memory.words.set(words, address);
  const signals = hierarchy.signals();
  for (const signal of signals) powerUp(program, signal);

  const startAll = (all: readonly (Unit | Reaction)[]): void => {
    for (const one of all) {
      scheduler.threads.start(
        "routine" in one ? linked.coroutine(one.routine)() : forgetting(program, one),
        one.place,
      );
    }
  };
  return {
    nets,
    start() {
      scheduler.refuel();
      for (const { routine } of processes.initialisers) linked.function(routine)();
      for (const { reaction, atStart, missesFirstValues } of program.reacting) {
        if (atStart || missesFirstValues) setDue(program, reaction, atStart);
      }
      refreshShadows(program);
      keepSampling(
        program,
        signals.filter(({ sampled }) => sampled),
      );
      startAll(processes.listeners);
      // Constants reach their nets before any `initial` looks.
      scheduler.settleLogic();
      startAll(processes.threads);
    },
    end: () => startAll(processes.finals),
  };
}

/** For after a write that no process makes: the copies of a register must agree with it. */
export function refreshShadows(program: Program): void {
  for (const [signal, { shadow, latest = shadow?.address }] of program.usages) {
    if (latest !== undefined) copy(program, signal, latest);
  }
}

function copy({ memory }: Program, { address, lanes }: Signal, to: number): void {
  memory.words.copyWithin(to, address, address + LANE_WORDS * lanes);
}

/** A variable starts as x. A net starts as x where it is driven, and else as z. */
function powerUp(program: Program, signal: Signal): void {
  const { words } = program.memory;
  const { address, vector, lanes, net, twoState, initialWord } = signal;
  if (initialWord !== undefined) words[address] = initialWord;
  if (!vector || twoState) return;
  const stride = lanesOf(vector.width);
  const end = lanes + (signal.type.kind === "array" ? stride : 0);
  for (let lane = 0; lane < end; lane++) {
    const mask = lowBits(vector.width - 32 * (lane % stride));
    words[address + LANE_WORDS * lane] = net && lane < lanes ? 0 : mask;
    words[address + LANE_WORDS * lane + 1] = mask;
  }
  for (const { from, to } of net ? signal.driven : []) {
    for (let lane = from >> 5; 32 * lane < Math.min(to, 32 * lanes); lane++) {
      const at = address + LANE_WORDS * lane;
      const driven = lowBits(to - 32 * lane) & ~lowBits(from - 32 * lane);
      words[at] = (words[at] as number) | (driven & (words[at + 1] as number));
    }
  }
  for (const twin of [signal.unforced, signal.sampled]) {
    if (twin) words.copyWithin(twin.address, address, address + LANE_WORDS * end);
  }
}

function setDue({ memory, notices }: Program, reaction: Reaction, due: boolean): void {
  const { address, bit } = notices.placeOf(reaction);
  memory.words[address] = due ? memory.word(address) | bit : memory.word(address) & ~bit;
  memory.words[Register[reaction.phase]] = 1;
}

/** A thread that stands for the moment at which a reaction first begins to wait. */
// oxlint-disable-next-line require-yield
function* forgetting(program: Program, reaction: Reaction): Generator<void, void, void> {
  setDue(program, reaction, false);
}

function keepSampling(program: Program, signals: readonly Signal[]): void {
  const sample = (): void => {
    for (const signal of signals) copy(program, signal, (signal.sampled as Signal).address);
  };
  sample();
  if (signals.length > 0) program.scheduler.before.push(sample);
}
