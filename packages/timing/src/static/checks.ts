/** Everything that makes a demand of a path: the library's checks, gated clocks, ports and delay limits. */
import { TRANSITIONS, evaluateLogic, lookUp, namesIn, opposite, senseOf } from "@lateen/gates";
import type { LibraryCell, Transition } from "@lateen/gates";
import { corner, type Constraints } from "../constraints/constraints";
import type { Delays } from "../delay/calculate";
import { BOUNDS, LATE, PORT, otherBound, slot, type Circuit, type Pin } from "./circuit";
import type { ClockTap, ClockTree } from "./clock-tree";
import type { Constants, Levels } from "./constants";
import { UNCLOCKED, type DataPaths } from "./data-paths";
import type { Tags } from "./exceptions";
import type { Gating } from "./gating";
import { Requirements, boundOf, type Endpoint, type Opening } from "./requirements";

interface Parts {
  readonly circuit: Circuit;
  readonly constraints: Constraints;
  readonly constants: Constants;
  readonly delays: Delays;
  readonly tags: Tags;
  readonly tree: ClockTree;
  readonly paths: DataPaths;
  readonly gatings: readonly Gating[];
}

/** As is the scan input of a flip-flop whose scan enable is tied off. */
function isIgnored(cell: LibraryCell, pin: string, levels: Levels): boolean {
  const next = cell.isScan ? cell.storage?.data : undefined;
  return next !== undefined && namesIn(next).includes(pin) && senseOf(next, pin, levels) === "none";
}

function openingOf(
  parts: Parts,
  data: Pin,
  way: Transition,
  enable: Pin,
  opens: Transition,
  closing: ClockTap,
): Opening | undefined {
  const { tree, paths, constraints } = parts;
  const tap = tree
    .at(enable, opens)
    .find(({ clock, edge }) => clock === closing.clock && edge !== closing.edge);
  if (!tap) return undefined;
  const departure = paths.departureOf(data, way, tap);
  // With no delay from the data to the output, borrowed time would be charged to nobody.
  const mostBorrowed =
    departure === undefined ? 0 : constraints.mostBorrowed.narrowest(data, enable, tap.clock);
  return { tap, departure, mostBorrowed: mostBorrowed ?? Infinity };
}

type PlacedCheck = { readonly check: LibraryCell["checks"][number]; clock: Pin; pin: Pin };

/** A gate's checks whose pins are connected, and that no constant or constraint turns off. */
function activeChecks(
  { circuit, constants }: Parts,
  cell: LibraryCell,
  gate: number,
): PlacedCheck[] {
  const levels = constants.levelsAt(gate);
  const isOff = ({ check: { when }, clock, pin }: PlacedCheck): boolean =>
    constants.isStill(pin) ||
    constants.isStill(clock) ||
    constants.isDisabled(clock, pin) ||
    (when !== undefined && evaluateLogic(when, levels) === false) ||
    isIgnored(cell, pin.name, levels);
  const placed = cell.checks.flatMap((check) => {
    const [clock, pin] = [circuit.pinOf(gate, check.clock), circuit.pinOf(gate, check.data)];
    return clock && pin ? [{ check, clock, pin }] : [];
  });
  return constants.touches(gate) ? placed.filter((one) => !isOff(one)) : placed;
}

function addCellChecks(parts: Parts, cell: LibraryCell, gate: number, all: Requirements): void {
  const { constraints, delays, tree, tags } = parts;
  const isLatch = cell.storage?.kind === "latch" && cell.arcs.some(({ role }) => role === "launch");
  const active = activeChecks(parts, cell, gate);
  for (const { check, clock, pin } of active) {
    const { kind, clockTransition, dataTransition: transition } = check;
    const bound = boundOf(kind);
    const clockSlew = delays.clockSlew(clock, otherBound(bound), clockTransition);
    const dataSlew = delays.slews[slot(pin, bound, transition)] ?? 0;
    const margin =
      lookUp(check.margin, clockSlew, dataSlew) * constraints.derates.data.check[bound];
    // A reset may be checked against a set too. A delay limit uses that only for want of a clock.
    const isClocked = (other: PlacedCheck): boolean =>
      other.pin === pin &&
      other.check.dataTransition === transition &&
      boundOf(other.check.kind) === bound &&
      tree.reaches(other.clock);
    const taps =
      tags.hasLimits && !active.some(isClocked) ? [UNCLOCKED] : tree.at(clock, clockTransition);
    for (const capture of taps) {
      const borrows = isLatch && kind === "setup";
      const opening = borrows
        ? openingOf(parts, pin, transition, clock, opposite(clockTransition), capture)
        : undefined;
      all.add({ pin, kind, transition, capture, margin, opening });
    }
  }
}

function addGatingChecks({ gatings, tree, constraints }: Parts, all: Requirements): void {
  for (const { clock, enable: pin, leading } of gatings) {
    if (leading === undefined) continue;
    for (const bound of BOUNDS) {
      const kind = bound === LATE ? "gating-setup" : "gating-hold";
      for (const capture of tree.at(clock, bound === LATE ? leading : opposite(leading))) {
        const margin = constraints.gatingMargins[bound].narrowest(pin, clock, capture.clock) ?? 0;
        for (const transition of TRANSITIONS) all.add({ pin, kind, transition, capture, margin });
      }
    }
  }
}

function addOutputChecks({ constraints, constants, tree }: Parts, all: Requirements): void {
  for (const [pin, settings] of constraints.portDelays) {
    for (const setting of pin.drives || constants.isStill(pin) ? [] : settings) {
      const capture = tree.outside(setting, setting.includes);
      for (const transition of TRANSITIONS) {
        for (const bound of BOUNDS) {
          const delay = corner(setting.delays, bound, transition);
          if (delay === undefined) continue;
          const [kind, margin] =
            bound === LATE ? (["setup", delay] as const) : (["hold", -delay] as const);
          all.add({ pin, kind, transition, capture, margin });
        }
      }
    }
  }
}

/** A delay limit also times outputs that have no delay, and the pins that it names. */
function addLimitedPins({ circuit, constraints, constants }: Parts, all: Requirements): void {
  const hasCheck = ({ gate, name }: Pin): boolean =>
    circuit.cells[gate]?.checks.some(({ data }) => data === name) ?? false;
  const named = constraints.exceptions
    .flatMap(({ kind, to }) => (kind === "delay" && to ? [...to.objects] : []))
    .flatMap(({ kind, pins }) => (kind === "pin" ? pins : []));
  for (const pin of new Set([...circuit.ports.filter(({ drives }) => !drives), ...named])) {
    if (constants.isStill(pin) || (pin.gate !== PORT && hasCheck(pin))) continue;
    for (const bound of BOUNDS) {
      for (const transition of TRANSITIONS) {
        if (
          constraints.portDelays
            .get(pin)
            ?.some(({ delays }) => corner(delays, bound, transition) !== undefined)
        )
          continue;
        all.add({
          pin,
          kind: bound === LATE ? "setup" : "hold",
          transition,
          capture: UNCLOCKED,
          margin: 0,
        });
      }
    }
  }
}

/** The endpoints that some path reaches. */
export function findEndpoints(parts: Parts): Endpoint[] {
  const all = new Requirements(parts);
  parts.circuit.cells.forEach(
    (cell, gate) => cell?.checks.length && addCellChecks(parts, cell, gate, all),
  );
  addGatingChecks(parts, all);
  addOutputChecks(parts, all);
  if (parts.tags.hasLimits) addLimitedPins(parts, all);
  return all.endpoints;
}
