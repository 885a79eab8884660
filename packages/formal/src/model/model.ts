import { sourceNet, topPorts, type CheckCell, type NetId } from "@lateen/netlist";
import { FALSE, TRUE, not, type Aig, type Literal } from "./aig";
import type { Clocking } from "./clocking";
import type { Cone } from "./cone";
import { Machine, type Sampled } from "./machine";
import { State, type Choice, type Kept } from "./state";
import { choose, type Word } from "./words";

/** A design as a state machine, whose every step is one step of a proof. */
export interface Model {
  readonly aig: Aig;
  readonly cone: Cone;
  readonly clocking: Clocking;
  readonly choices: readonly Choice[];
  readonly kept: Kept;
  /** Every assumption has held in all steps up to and including this one. */
  readonly assumed: Literal;
  readonly sampled: ReadonlyMap<CheckCell, Sampled>;
  /** A reset input is active. */
  readonly resetting: Literal;
  /** The rounds of this step were too few. The model is exact only if this can never be true. */
  readonly unsettled: Literal;
  /** It is right for any number of steps. */
  readonly isUnbounded: boolean;
}

export interface ModelOptions {
  /** Start in any state at all, as the step of an induction does. */
  readonly anyStart: boolean;
  /** How often registers may trigger one another within one instant. */
  readonly rounds: number;
  /** If given, the model need be right for only this many steps, which makes large memories cheap. */
  readonly steps?: number | undefined;
}

export function buildModel(cone: Cone, clocking: Clocking, options: ModelOptions): Model {
  // A log has a place for one write by each port in each step, which is all that plain clocks allow.
  const state = new State(
    cone,
    options.anyStart,
    clocking.stepping === "change" ? undefined : options.steps,
  );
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
  const isUnbounded = [...state.memories.values()].every(({ log }) => !log);
  return {
    aig,
    cone,
    clocking,
    choices,
    kept: state.kept,
    assumed,
    sampled,
    resetting: aig.any(resets),
    unsettled,
    isUnbounded,
  };
}

/** Whether nothing that the checks depend on outlasts a step. */
export function isStateless({ cells }: Cone, { stepping }: Clocking): boolean {
  const kinds = ["register", "latch", "memoryWrite"];
  return stepping !== "change" && !cells.some(({ kind }) => kinds.includes(kind));
}
