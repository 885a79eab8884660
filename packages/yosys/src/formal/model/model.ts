import { at, driverOf, ones, sourceNet, topPorts } from "@lateen/hdl-core";
import type { CheckCell, MemoryId, NetId } from "@lateen/hdl-core";
import { Aig, FALSE, TRUE, not, requireRoom, type Literal } from "./aig";
import type { Clocking } from "./clocking";
import type { Cone } from "./cone";
import { Machine, type Sampled } from "./machine";
import { need } from "./snapshot";
import { choose, constantWord, type Word } from "./words";

/** A word that the solver chooses. `rest` is what it is in a simulation that nobody drives. */
export type Choice = { readonly word: Word; readonly rest: bigint } & (
  | { readonly role: "input" | "clock" | "pulse" | "start"; readonly net: NetId }
  | { readonly role: "row"; readonly memory: MemoryId; readonly row: number }
);

/** A design as a state machine, whose every step is one step of a proof. */
export interface Model {
  readonly aig: Aig;
  readonly cone: Cone;
  readonly clocking: Clocking;
  readonly choices: readonly Choice[];
  /** Every assumption has held in all steps up to and including this one. */
  readonly assumed: Literal;
  readonly sampled: ReadonlyMap<CheckCell, Sampled>;
  /** A reset input is active. */
  readonly resetting: Literal;
  /** The rounds of this step were too few. The model is exact only if this can never be true. */
  readonly unsettled: Literal;
}

export interface ModelOptions {
  /** Start in any state at all, as the step of an induction does. */
  readonly anyStart: boolean;
  /** How often registers may trigger one another within one instant. */
  readonly rounds: number;
}

export function buildModel(cone: Cone, clocking: Clocking, options: ModelOptions): Model {
  const state = new State(cone, options.anyStart);
  const { aig } = state;
  const { netlist } = cone;
  const { stepping, clocks, proofClock } = clocking;
  const isPulsed = (net: NetId): boolean =>
    net === proofClock || (stepping !== "change" && clocks.includes(net));

  const free = new Map<NetId, Word>();
  const freeClocks = new Map<NetId, Word>();
  const [high, low] = [new Map<NetId, Word>(), new Map<NetId, Word>()];
  const ports = topPorts(netlist).filter(({ direction }) => direction !== "output");
  const freeCells = cone.cells.flatMap((cell) => (cell.kind === "anyValue" ? cell.out : []));
  for (const net of [...ports.map((port) => port.net), ...freeCells]) {
    if (isPulsed(net)) {
      const isChosen = stepping === "edge" && net !== proofClock;
      high.set(net, isChosen ? state.choose("pulse", net) : [TRUE]);
      low.set(net, [FALSE]);
      state.values.set(net, [FALSE]);
    } else if (cone.nets.has(net) || clocks.includes(net)) {
      const isClock = clocks.includes(net);
      const word = state.choose(isClock ? "clock" : "input", net);
      (isClock ? freeClocks : free).set(net, word);
      const earlier = word.map((bit) => aig.previous(bit));
      // The design powers up with the inputs of its first step.
      state.values.set(net, choose(aig, state.isFirst, word, earlier));
    }
  }

  const machine = new Machine(aig, cone, state, options.rounds);
  if (stepping === "change") machine.apply(freeClocks, not(state.isFirst));
  machine.apply(free, not(state.isFirst));
  machine.apply(high);
  machine.apply(low);
  state.carryOver(machine);

  const { sampled } = machine;
  const kept = [...sampled].flatMap(([{ flavor }, { hit }]) =>
    flavor === "assume" ? not(hit) : [],
  );
  const resets = netlist.domains.flatMap(({ reset }) => {
    const level = reset && free.get(sourceNet(netlist, reset.signal))?.[0];
    return level === undefined ? [] : level ^ Number(reset?.activeLow);
  });
  const assumed = aig.soFar(aig.all(kept));
  const { choices } = state;
  const { unsettled } = machine;
  return { aig, cone, clocking, choices, assumed, sampled, resetting: aig.any(resets), unsettled };
}

/** Whether nothing that the checks depend on outlasts a step. */
export function isStateless({ cells }: Cone, { stepping }: Clocking): boolean {
  const kinds = ["register", "latch", "memoryWrite"];
  return stepping !== "change" && !cells.some(({ kind }) => kinds.includes(kind));
}

/** The design's storage at the start of a step. */
class State {
  readonly aig = new Aig();
  readonly isFirst = this.aig.inStep(0);
  readonly choices: Choice[] = [];
  readonly values = new Map<NetId, Word>();
  readonly latches = new Map<NetId, Word>();
  readonly memories = new Map<MemoryId, readonly Word[]>();
  private readonly cone: Cone;
  /** For each stored word, the latches of the graph that keep it from one step to the next. */
  private readonly keepers = new Map<Word, Word>();

  constructor(cone: Cone, anyStart: boolean) {
    this.cone = cone;
    for (const cell of cone.cells) {
      if (cell.kind !== "register" && cell.kind !== "latch" && cell.kind !== "anyConstant")
        continue;
      const { width } = at(cone.netlist.nets, cell.out);
      const isFree = !("init" in cell) || anyStart || cell.uninitialised;
      const rest = "init" in cell ? cell.init : 0n;
      const { word, chosen } = this.store(width, rest, isFree ? 0n : ones(width));
      if (chosen) this.choices.push({ role: "start", net: cell.out, word: chosen, rest });
      (cell.kind === "latch" ? this.latches : this.values).set(cell.out, word);
    }
    for (const memory of cone.memories) this.memories.set(memory, this.storeRows(memory, anyStart));
  }

  choose(role: "input" | "clock" | "pulse", net: NetId): Word {
    const { width, init = 0n } = at(this.cone.netlist.nets, net);
    const word = Array.from({ length: width }, () => this.aig.input());
    const isPort = !driverOf(this.cone.netlist, net);
    this.choices.push({ role, net, word, rest: isPort && role !== "pulse" ? init : 0n });
    return word;
  }

  /** Makes what the machine ends this step with the start of the next. */
  carryOver(machine: Machine): void {
    const keep = (word: Word, next: Word): void =>
      this.keepers.get(word)?.forEach((latch, bit) => this.aig.feed(latch, at(next, bit)));
    const latches = machine.latches();
    for (const [net, word] of this.latches) keep(word, need(latches.get(net)));
    for (const [net, word] of this.values) keep(word, machine.now.bits(net));
    for (const [memory, rows] of this.memories) {
      rows.forEach((word, row) => keep(word, at(machine.now.rows(memory), row)));
    }
  }

  /** A word that powers up with the `given` bits of `init`, and the others as the solver chooses. */
  private store(width: number, init: bigint, given: bigint): { word: Word; chosen?: Word } {
    const { aig } = this;
    const fixed = constantWord(init, width);
    const keeper = fixed.map((bit) => aig.latch(bit === TRUE));
    const isGiven = constantWord(given, width);
    const chosen = fixed.map((bit, index) => (isGiven[index] === TRUE ? bit : aig.input()));
    const word = keeper.map((latch, index) =>
      isGiven[index] === TRUE ? latch : aig.mux(this.isFirst, at(chosen, index), latch),
    );
    this.keepers.set(word, keeper);
    return given === ones(width) ? { word } : { word, chosen };
  }

  private storeRows(memory: MemoryId, anyStart: boolean): Word[] {
    const { width, depth, init, initMask } = at(this.cone.netlist.memories, memory);
    requireRoom(4 * width * depth);
    const isWritten = this.cone.cells.some((c) => c.kind === "memoryWrite" && c.memory === memory);
    return Array.from({ length: depth }, (_, row) => {
      const rest = init[row] ?? 0n;
      const given = anyStart && isWritten ? 0n : initMask ? (initMask[row] ?? 0n) : ones(width);
      if (!isWritten && given === ones(width)) return constantWord(rest, width);
      const { word, chosen } = this.store(width, rest, given);
      if (chosen) this.choices.push({ role: "row", memory, row, word: chosen, rest });
      return word;
    });
  }
}
