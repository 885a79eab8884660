import {
  at,
  cellInputs,
  cellTrigger,
  connectivity,
  driverOf,
  netName,
  scopePath,
  sourceNet,
  topPorts,
  type DomainInfo,
  type NetId,
  type Netlist,
} from "@lateen/netlist";
import { looksLikeClock, netlistTree } from "@lateen/waveform";
import { misuse, suggest } from "../errors";
import type { Program } from "../kernel/program";
import { checkOptions } from "../options";
import { formatTime, parseDuration } from "../time";
import type { ClockInfo, ClockOptions, ResetInfo, SimulatorOptions } from "../types";

export const DEFAULT_PERIOD = "10ns";

/** The top-level input that `net` is, or is wired to. */
function inputBehind(netlist: Netlist, net: NetId): NetId | undefined {
  const source = sourceNet(netlist, net);
  return driverOf(netlist, source) ? undefined : source;
}

/** A domain by its name, or by its path if an instance declares it. */
export function findDomain(netlist: Netlist, name: string): DomainInfo | undefined {
  const pathOf = (domain: DomainInfo): string =>
    [...scopePath(netlist, domain.scope), domain.name].join(".");
  const named = netlist.domains.filter((domain) => domain.name === name);
  return (
    netlist.domains.find((domain) => pathOf(domain) === name) ??
    (named.length === 1 ? named[0] : undefined)
  );
}

/**
 * The inputs that should tick by themselves, the main one first. An input that leads to a clock pin
 * may also be a gate's enable or a bus's strobe, so its name decides, unless it is the only one.
 */
export function detectClocks({ netlist, design }: Program): NetId[] {
  const { signals } = netlistTree(netlist);
  const inputs = topPorts(netlist).filter((port) => port.direction === "input");
  const candidates = new Set([
    ...netlist.domains.flatMap(({ clock }) => inputBehind(netlist, clock) ?? []),
    ...design.clocks,
  ]);
  const named = inputs
    .map(({ net }) => net)
    .filter((net) => candidates.has(net) || netName(netlist, net) === "clk")
    .filter((net) => looksLikeClock(at(signals, net)));
  const clocks = named.length === 0 && candidates.size === 1 ? [...candidates] : named;
  return mainFirst(netlist, clocks, (net) => net);
}

export function mainFirst<T>(
  netlist: Netlist,
  clocks: readonly T[],
  netOf: (clock: T) => NetId,
): T[] {
  const sync = findDomain(netlist, "sync");
  const main = sync && inputBehind(netlist, sync.clock);
  const rank = (net: NetId): number => (net === main ? 0 : netName(netlist, net) === "clk" ? 1 : 2);
  return clocks.toSorted((a, b) => rank(netOf(a)) - rank(netOf(b)));
}

/** The input that clocks the domain of this name, or the one-bit input of this name. */
export function findClockInput(netlist: Netlist, name: string): NetId {
  const inputs = topPorts(netlist)
    .filter(({ direction, net }) => direction !== "output" && at(netlist.nets, net).width === 1)
    .map(({ net }) => net);
  const domain = findDomain(netlist, name);
  const net =
    (domain && inputBehind(netlist, domain.clock)) ??
    inputs.find((input) => netName(netlist, input) === name);
  if (net !== undefined) return net;
  if (domain) {
    throw misuse(
      "not-a-clock-input",
      `the clock of domain "${name}" is made inside the design, so it cannot be given a period`,
      "give the period of the input that it is made from",
    );
  }
  const names = [
    ...netlist.domains.map((known) => known.name),
    ...inputs.map((input) => netName(netlist, input)),
  ];
  throw misuse(
    "unknown-clock",
    `there is no clock domain or one-bit input called "${name}"`,
    suggest(name, names),
  );
}

export function makeClock(netlist: Netlist, net: NetId, options: ClockOptions): ClockInfo {
  const period = parseDuration(options.period ?? DEFAULT_PERIOD);
  if (period < 2n)
    throw misuse("bad-duration", `a period of ${formatTime(period)} is too short for two edges`);
  return { name: netName(netlist, net), net, period, phase: parseDuration(options.phase ?? 0n) };
}

/** The clocks that the options ask for, and which of them run only because they were detected. */
export function chooseClocks(
  program: Program,
  { clocks = {}, period }: SimulatorOptions,
): { clocks: ClockInfo[]; detected: Set<NetId> } {
  const { netlist } = program;
  if (clocks === false) return { clocks: [], detected: new Set() };
  const detected = new Set(detectClocks(program));
  const chosen = new Map([...detected].map((net) => [net, makeClock(netlist, net, { period })]));
  for (const [name, setting] of Object.entries(clocks)) {
    const net = findClockInput(netlist, name);
    detected.delete(net);
    if (setting === false) chosen.delete(net);
    else {
      const given = typeof setting === "object" ? setting : { period: setting };
      checkOptions(given, ["period", "phase"]);
      chosen.set(net, makeClock(netlist, net, { ...given, period: given.period ?? period }));
    }
  }
  return { clocks: mainFirst(netlist, [...chosen.values()], ({ net }) => net), detected };
}

/** The inputs that reset a clock domain. */
export function detectResets(netlist: Netlist): ResetInfo[] {
  const resets = new Map<NetId, ResetInfo>();
  for (const { reset } of netlist.domains) {
    const net = reset && inputBehind(netlist, reset.signal);
    if (!reset || net === undefined || resets.has(net)) continue;
    resets.set(net, { name: netName(netlist, net), net, activeLow: reset.activeLow });
  }
  return [...resets.values()];
}

/** Whether a clock leads, through plain wires, to nothing but pins that act on its rising edge. */
export function hasQuietFall(netlist: Netlist, clock: NetId): boolean {
  const { readers } = connectivity(netlist);
  const wires = [clock];
  for (const net of wires) {
    for (const id of readers(net)) {
      const cell = at(netlist.cells, id);
      const trigger = cellTrigger(cell);
      if (cell.kind === "buf" && at(netlist.nets, cell.out).width === 1) wires.push(cell.out);
      else if (trigger?.clock !== net || trigger.edge !== "rising") return false;
      else if (cellInputs(cell).filter((input) => input === net).length > 1) return false;
    }
  }
  return true;
}

export function firstRise({ period, phase }: ClockTiming): bigint {
  return phase + period / 2n;
}

type ClockTiming = Pick<ClockInfo, "period" | "phase">;

/** How many times a clock has risen by the end of the instant `time`. */
export function risesBy(clock: ClockTiming, time: bigint): bigint {
  return time < firstRise(clock) ? 0n : (time - firstRise(clock)) / clock.period + 1n;
}
