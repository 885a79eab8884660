/** When each path must arrive: the library's checks and the ports' delays, against the clocks. */
import {
  RISE,
  TRANSITIONS,
  evaluateLogic,
  lookUp,
  namesIn,
  opposite,
  senseOf,
  type CheckKind,
  type LibraryCell,
  type Transition,
} from "@lateen/gates";
import { at } from "@lateen/netlist";
import {
  NO_CLOCK,
  corner,
  latencyOf,
  type Constraints,
  type PathException,
} from "../constraints/constraints";
import type { Delays } from "../delay/calculate";
import { BOUNDS, EARLY, LATE, movement, slot, type Bound, type Circuit, type Pin } from "./circuit";
import { closestCapture, commonStep, type ClockEdge, type ClockNetwork } from "./clocks";
import type { Tag, Tags } from "./exceptions";
import type { Node, PathGraph } from "./graph";
import { levelsAt, type Constants, type Levels } from "./stages";

/** What one check asks of one node. Times count from the launching edge. */
export interface Requirement {
  readonly node: Node;
  readonly capture: ClockEdge;
  /** The time of the capturing edge, or the delay that an exception allows. */
  readonly allowance: number;
  /** The allowance grows and shrinks with the clocks' periods. */
  readonly followsClock: boolean;
  readonly latency: number;
  readonly uncertainty: number;
  /** The setup or hold time, or the like of it outside a port. */
  readonly margin: number;
  readonly wireDelay: number;
}

/** A pin with one kind of check. */
export interface Endpoint {
  readonly pin: Pin;
  readonly kind: CheckKind;
  readonly bound: Bound;
  readonly requirements: Requirement[];
}

export function boundOf(kind: CheckKind): Bound {
  return kind === "setup" || kind === "recovery" ? LATE : EARLY;
}

/** `factor` is the variation of the capturing cell. */
export function requiredTime(requirement: Requirement, bound: Bound, factor: number): number {
  const { allowance, latency, uncertainty, margin } = requirement;
  const guard = uncertainty + margin * factor;
  return allowance + latency + (bound === LATE ? -guard : guard);
}

interface Parts {
  readonly circuit: Circuit;
  readonly constraints: Constraints;
  readonly constants: Constants;
  readonly clocks: ClockNetwork;
  readonly delays: Delays;
  readonly tags: Tags;
  readonly graph: PathGraph;
}

/** The time from launch to capture, or nothing for a false path. */
function allowanceOf(
  tags: Tags,
  tag: Tag,
  { pin, bound }: Endpoint,
  capture: ClockEdge,
): Pick<Requirement, "allowance" | "followsClock"> | undefined {
  const find = (kind: PathException["kind"], side: Bound): PathException | undefined =>
    tags.find(tag, pin, capture.clock, kind, side);
  if (find("false", bound)) return undefined;
  const limit = find("delay", bound);
  if (limit) return { allowance: limit.value, followsClock: false };
  if (tag.launch.clock === NO_CLOCK || capture.clock === NO_CLOCK) return undefined;
  const cycles = (side: Bound, usual: number): number => {
    const rule = find("cycles", side);
    return rule
      ? (rule.value - usual) * (rule.counts === "launch" ? tag.launch : capture).clock.period
      : 0;
  };
  const setup = closestCapture(tag.launch, capture) + cycles(LATE, 1);
  const allowance =
    bound === LATE ? setup : setup - commonStep(tag.launch.clock, capture.clock) - cycles(EARLY, 0);
  return { allowance, followsClock: true };
}

/** How long before this edge the clock made its other one. */
function pulseBefore({ clock, edge }: ClockEdge): number {
  const gap = clock.edges[edge] - clock.edges[opposite(edge)];
  return gap > 0 ? gap : gap + clock.period;
}

/** As is the scan input of a flip-flop whose scan enable is tied off. */
function isIgnored(cell: LibraryCell | undefined, pin: string, levels: Levels): boolean {
  const next = cell?.isScan ? cell.storage?.data : undefined;
  return next !== undefined && namesIn(next).includes(pin) && senseOf(next, pin, levels) === "none";
}

/** The endpoints that some path reaches. */
export function findEndpoints(parts: Parts): Endpoint[] {
  const { circuit, constraints, constants, clocks, delays, tags, graph } = parts;
  const endpoints = new Map<string, Endpoint>();
  const require = (
    pin: Pin,
    kind: CheckKind,
    transition: Transition,
    capture: ClockEdge,
    margin: number,
    sooner = 0,
  ): void => {
    const key = `${kind} ${pin.id}`;
    const bound = boundOf(kind);
    const endpoint = endpoints.get(key) ?? { pin, kind, bound, requirements: [] };
    for (const node of graph.nodesAt(pin.wire, transition)) {
      const allowed = allowanceOf(tags, tags.pass(node.tag, pin), endpoint, capture);
      if (!allowed) continue;
      const between = constraints.uncertainties.findLast(
        (pair) =>
          pair.from === node.tag.launch.clock && pair.to === capture.clock && pair.bound === bound,
      );
      endpoint.requirements.push({
        node,
        capture,
        allowance: allowed.allowance - (allowed.followsClock ? sooner : 0),
        followsClock: allowed.followsClock,
        latency: latencyOf(capture.clock, bound === LATE ? EARLY : LATE),
        uncertainty: between?.value ?? capture.clock.uncertainty[bound],
        margin,
        wireDelay:
          (delays.wireDelays[slot(pin, bound, transition)] ?? 0) * constraints.derates[bound],
      });
      endpoints.set(key, endpoint);
    }
  };

  circuit.cells.forEach((cell, gate) => {
    for (const check of cell?.checks ?? []) {
      const { kind, clockTransition, dataTransition, when } = check;
      const clock = circuit.pinOf(gate, check.clock);
      const data = circuit.pinOf(gate, check.data);
      if (!clock || !data) continue;
      const levels = levelsAt(circuit, constants, gate);
      if ((when && evaluateLogic(when, levels) === false) || isIgnored(cell, check.data, levels))
        continue;
      const dataSlew = at(delays.slews, slot(data, boundOf(kind), dataTransition));
      const margin = lookUp(check.margin, delays.clockSlew(clock, clockTransition), dataSlew);
      // No time is borrowed through a latch, so its data is due when it opens.
      const isDueAtOpening = kind === "setup" && cell?.storage?.kind === "latch";
      for (const capture of clocks.get(movement(clock.wire, clockTransition)) ?? []) {
        if (isDueAtOpening)
          require(data, kind, dataTransition, capture, Math.max(
            0,
            margin - pulseBefore(capture),
          ), pulseBefore(capture));
        else require(data, kind, dataTransition, capture, margin);
      }
    }
  });
  for (const [pin, settings] of constraints.portDelays) {
    for (const setting of pin.drives ? [] : settings) {
      for (const bound of BOUNDS) {
        for (const transition of TRANSITIONS) {
          const delay = corner(setting.delays, bound, transition);
          if (delay === undefined) continue;
          require(pin, bound === LATE ? "setup" : "hold", transition, setting, bound === LATE
            ? delay
            : -delay);
        }
      }
    }
  }
  for (const pin of circuit.ports) {
    if (pin.drives || constraints.portDelays.has(pin) || !tags.isLimited(pin)) continue;
    for (const kind of ["setup", "hold"] as const) {
      for (const way of TRANSITIONS) require(pin, kind, way, { clock: NO_CLOCK, edge: RISE }, 0);
    }
  }
  return [...endpoints.values()];
}
