/** What a check asks of the paths that reach it. */
import type { CheckKind, Transition } from "@lateen/gates";
import { NO_CLOCK, type Constraints, type PathException } from "../constraints/constraints";
import type { Delays } from "../delay/calculate";
import { EARLY, LATE, slot, type Bound, type Pin } from "./circuit";
import type { ClockTap } from "./clock-tree";
import { closestCapture, commonStep, pulseBefore, type ClockEdge } from "./clocks";
import { UNCLOCKED, type DataPaths } from "./data-paths";
import type { Governors, Tags } from "./exceptions";

/** A latch is open before the edge that captures, and data that comes then borrows time. */
export interface Opening {
  readonly tap: ClockTap;
  readonly mostBorrowed: number;
  /** The node from which such data goes on. */
  readonly departure: number | undefined;
}

/** One check, for data that moves one way. */
export interface Demand {
  readonly pin: Pin;
  readonly kind: CheckKind;
  readonly transition: Transition;
  readonly capture: ClockTap;
  /** The setup or hold time, or the like of it outside a port. */
  readonly margin: number;
  readonly opening?: Opening | undefined;
}

/** What one check asks of one node. Times count from the launching edge. */
export interface Requirement {
  readonly node: number;
  readonly transition: Transition;
  readonly launch: ClockEdge;
  readonly capture: ClockTap;
  /** The time of the capturing edge, or the delay that an exception allows. */
  readonly allowance: number;
  /** The allowance grows and shrinks with the clocks' periods. */
  readonly followsClock: boolean;
  readonly uncertainty: number;
  readonly margin: number;
  readonly wireDelay: number;
  readonly opening: Opening | undefined;
  /** What the slack gains because the part of the tree that both clocks share cannot be early and late at once. */
  credit: number;
}

/** A pin with one kind of check. */
export interface Endpoint {
  readonly pin: Pin;
  readonly kind: CheckKind;
  readonly bound: Bound;
  readonly requirements: Requirement[];
}

export function boundOf(kind: CheckKind): Bound {
  return kind === "setup" || kind === "recovery" || kind === "gating-setup" ? LATE : EARLY;
}

/** The time from launch to capture that the clocks give. */
function allowanceOf(
  kind: CheckKind,
  launch: ClockEdge,
  capture: ClockEdge,
  rules: Governors,
): number {
  const span = (rule: PathException | undefined, cycles: number): number =>
    rule ? cycles * (rule.counts === "launch" ? launch : capture).clock.period : 0;
  const { setupCycles, holdCycles } = rules;
  const later = span(setupCycles, (setupCycles?.value ?? 1) - 1);
  if (boundOf(kind) === LATE) return closestCapture(launch, capture) + later;
  // With neither -setup nor -hold, the count is for setup.
  const sooner = span(holdCycles, holdCycles?.bounds.length === 1 ? holdCycles.value : 0);
  const step = commonStep(launch.clock, capture.clock);
  if (kind !== "gating-hold") return closestCapture(launch, capture) - step + later - sooner;
  const leading = { clock: capture.clock, edge: (1 - capture.edge) as Transition };
  return closestCapture(launch, leading) - step + pulseBefore(capture) + later - sooner;
}

interface Parts {
  readonly constraints: Constraints;
  readonly delays: Delays;
  readonly tags: Tags;
  readonly paths: DataPaths;
}

/** Gathers the endpoints that some path reaches. */
export class Requirements {
  readonly endpoints: Endpoint[] = [];
  private readonly byPin = new Map<Pin, Endpoint[]>();

  constructor(private readonly parts: Parts) {}

  add(demand: Demand): void {
    const { constraints, delays, tags, paths } = this.parts;
    const { pin, kind, transition, margin } = demand;
    const bound = boundOf(kind);
    for (let node = paths.nodesAt(pin.wire, transition); node; node = node.next) {
      const { launch } = node.tag;
      const tag = pin.drives ? node.tag : tags.pass(node.tag, pin, transition);
      const rules = tags.governors(tag, pin, transition, demand.capture, bound);
      const { limit, isFalse } = rules;
      if (!limit && (launch.clock === NO_CLOCK || demand.capture.clock === NO_CLOCK)) continue;
      // Outside a port, a delay limit takes the place of the clock altogether.
      const capture = limit && pin.gate < 0 ? UNCLOCKED : demand.capture;
      if (isFalse || constraints.areParted(launch.clock, capture.clock)) continue;
      const { wire } = node.isClock ? constraints.derates.clock : constraints.derates.data;
      this.endpointAt(pin, kind).requirements.push({
        node: node.id,
        transition,
        launch,
        capture,
        allowance: limit ? limit.value : allowanceOf(kind, launch, capture, rules),
        followsClock: !limit,
        uncertainty: this.uncertainty(launch, capture, bound),
        margin,
        wireDelay: (delays.wireDelays[slot(pin, bound, transition)] ?? 0) * wire[bound],
        opening: limit ? undefined : demand.opening,
        credit: 0,
      });
    }
  }

  private uncertainty(launch: ClockEdge, capture: ClockEdge, bound: Bound): number {
    const between = this.parts.constraints.uncertainties.findLast(
      (pair) =>
        pair.from === launch.clock &&
        pair.to === capture.clock &&
        pair.bound === bound &&
        launch.edge === (pair.fromEdge ?? launch.edge) &&
        capture.edge === (pair.toEdge ?? capture.edge),
    );
    return between?.value ?? capture.clock.uncertainty[bound];
  }

  private endpointAt(pin: Pin, kind: CheckKind): Endpoint {
    const here = this.byPin.get(pin) ?? [];
    for (const endpoint of here) if (endpoint.kind === kind) return endpoint;
    const endpoint = { pin, kind, bound: boundOf(kind), requirements: [] };
    this.byPin.set(pin, [...here, endpoint]);
    this.endpoints.push(endpoint);
    return endpoint;
  }
}
