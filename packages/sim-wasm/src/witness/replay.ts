import {
  at,
  designError,
  driverOf,
  memoryPath,
  netPath,
  toBits,
  topPorts,
  type Cell,
  type Diagnostic,
  type NetId,
  type Netlist,
} from "@lateen/netlist";
import { SimulationError } from "../errors";
import { signalsBehind } from "../live/events";
import { Simulator } from "../simulator";
import type { SimulatorOptions } from "../types";
import { listChecks, type NamedCheck } from "./checks";
import { withProofClock } from "./proof-clock";
import { witnessNet, type Setting, type Witness } from "./witness";

/** How long a step of a witness lasts: 10 ns, in femtoseconds. */
export const STEP_TIME = 10_000_000n;
const HISTORY_BYTES = 64 * 2 ** 20;

export interface Replay {
  readonly simulator: Simulator;
  /** The step, from 0, in which the assertion first failed or the cover first held, if it did. */
  readonly reachedIn: number | undefined;
  /** The step in which an assumption first failed, if one did. */
  readonly strayedIn: number | undefined;
  /** The moment to look at: where the values are those that the check saw. */
  readonly time: bigint;
  /** The simulator's own report of what failed first. */
  readonly diagnostics: readonly Diagnostic[];
}

/** An edit may have removed a signal or narrowed it. */
export function resolveSettings(
  netlist: Netlist,
  settings: readonly Setting[],
): Map<NetId, bigint> {
  const values = new Map<NetId, bigint>();
  for (const [path, bits] of settings) {
    const net = witnessNet(netlist, path);
    if (net !== undefined) values.set(net, toBits(BigInt(bits), at(netlist.nets, net).width));
  }
  return values;
}

/** The design as it powers up in the witness, with no assertion or cover but the witness's own. */
export function poweredUp(netlist: Netlist, witness: Witness, check?: NamedCheck): Netlist {
  const start = resolveSettings(netlist, witness.start);
  const { clocks = [], inputs = [] } = witness.steps[0] ?? {};
  const first = resolveSettings(netlist, [...clocks, ...inputs]);
  const cells = netlist.cells.flatMap((cell, id): Cell | [] => {
    if (cell.kind === "check") return cell.flavor === "assume" || id === check?.cellId ? cell : [];
    const init = "out" in cell ? start.get(cell.out) : undefined;
    if (init === undefined) return cell;
    if (cell.kind === "anyConstant") return { ...cell, kind: "const", value: init };
    return cell.kind === "register" || cell.kind === "latch" ? { ...cell, init } : cell;
  });
  const nets = netlist.nets.map((net, id) =>
    first.has(id) && !driverOf(netlist, id) ? { ...net, init: first.get(id) } : net,
  );
  const memories = netlist.memories.map((memory, id) => {
    const init = [...memory.init];
    for (const [path, row, bits] of witness.rows) {
      if (path !== memoryPath(netlist, id) || row >= memory.depth) continue;
      while (init.length < row) init.push(0n);
      init[row] = toBits(BigInt(bits), memory.width);
    }
    return { ...memory, init };
  });
  return { ...netlist, cells, nets, memories };
}

/** Runs a witness in the simulator, to its end whatever fails. `design` is built for a proof. */
export function replayWitness(
  design: Netlist,
  witness: Witness,
  { onPrint = () => {} }: Pick<SimulatorOptions, "onPrint"> = {},
): Replay {
  const stepped = withProofClock(design);
  const check = listChecks(stepped).find(({ id }) => id === witness.check);
  if (!check) {
    throw designError({ code: "no-check", message: "The property of this trace is gone." });
  }
  const netlist = poweredUp(stepped, witness, check);
  const simulator = new Simulator(netlist, { clocks: false, onPrint, historyBytes: HISTORY_BYTES });
  const isFree = (net: NetId): boolean =>
    (driverOf(netlist, net)?.kind ?? "anyValue") === "anyValue";
  const free = (settings: readonly Setting[]): [NetId, bigint][] =>
    [...resolveSettings(netlist, settings)].filter(([net]) => isFree(net));
  const levels = (paths: readonly string[], bits: string): Setting[] => paths.map((p) => [p, bits]);
  const running = free(levels(witness.running, "0")).map(([net]) => net);
  for (const { net } of topPorts(netlist).filter((port) => running.includes(port.net))) {
    simulator.addClock(STEP_TIME, { domain: netPath(netlist, net) });
  }

  let step = 0;
  let reached: { step: number; time: bigint } | undefined;
  let strayedIn: number | undefined;
  let diagnostics: readonly Diagnostic[] = [];
  const watching = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      if (!(error instanceof SimulationError)) throw error;
      const codes = new Set(error.diagnostics.map(({ code }) => code));
      if (codes.has("oscillation")) throw error;
      if (codes.has("assumption-failed")) strayedIn ??= step;
      if (codes.has("assertion-failed")) reached ??= { step, time: error.time };
      if (diagnostics.length === 0) diagnostics = error.diagnostics;
    }
    const time = simulator.covers[0]?.firstTime;
    if (time !== undefined) reached ??= { step, time };
  };
  const set = (settings: readonly Setting[]): void =>
    watching(() => simulator.setAll(free(settings).map(([net, bits]) => [{ net }, bits])));
  const runTo = (to: bigint): void => {
    while (simulator.time < to) watching(() => simulator.runSlice({ milliseconds: Infinity, to }));
  };
  for (const { clocks = [], inputs, pulses = [] } of witness.steps) {
    const begun = BigInt(step) * STEP_TIME;
    set(clocks);
    set(inputs);
    runTo(begun + STEP_TIME / 2n);
    set(levels(pulses, "1"));
    runTo(begun + STEP_TIME);
    set(levels(pulses, "0"));
    step++;
  }
  // A check sees the values from before its edge.
  const before = (reached?.time ?? simulator.time - STEP_TIME / 2n) - STEP_TIME / 10n;
  const time = before > 0n ? before : 0n;
  return { simulator, reachedIn: reached?.step, strayedIn, time, diagnostics };
}

/** The paths of the signals that a witness's check is computed from. */
export function signalsOfWitness(design: Netlist, witness: Witness): string[] {
  const check = listChecks(design).find(({ id }) => id === witness.check);
  return check ? signalsBehind(design, check.cell).map((net) => netPath(design, net)) : [];
}
