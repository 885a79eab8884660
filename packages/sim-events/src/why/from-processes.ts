// Why a process gave an x.
import { bitsOf, walkStatement, writtenBy } from "@lateen/verilog";
import type { EventControl, Process, Statement, Vector } from "@lateen/verilog";
import { unwrapped } from "../compile/processes";
import type { LiveInstance } from "../model/hierarchy";
import type { Signal } from "../model/signal";
import { BEFORE_START } from "../trace/recording";
import { suspects } from "./blame";
import { Moment, withTarget } from "./moment";
import { hasUnknown, type Finding, type Trail, type Unknown } from "./trail";

type Writer = Extract<Statement, { kind: "assign" | "force" | "proceduralAssign" }>;

const MAX_EDGES = 1000;

export function fromProcesses(trail: Trail, unknown: Unknown): Finding | undefined {
  for (const at of trail.past.hierarchy.instances) {
    for (const process of at.body.processes) {
      const found =
        assignmentsIn(trail, at, process.body, unknown.signal).length > 0 &&
        fromProcess(trail, at, process, unknown);
      if (found) return found;
    }
  }
  return undefined;
}

/** Also those in the tasks of the same instance that it calls. */
function assignmentsIn(trail: Trail, at: LiveInstance, root: Statement, signal: Signal): Writer[] {
  const found: Writer[] = [];
  const bodies = new Set([root]);
  for (const body of bodies) {
    for (const { subroutine, route } of trail.survey.of(body).calls)
      if (!route && subroutine.owner === at.body) bodies.add(subroutine.body);
    walkStatement(body, (node) => {
      if (!("value" in node)) return;
      const written = writtenBy(node.target).filter(({ variable }) => !variable.automatic);
      if (written.some((reference) => trail.past.hierarchy.signal(at, reference) === signal))
        found.push(node);
    });
  }
  return found;
}

function fromProcess(
  trail: Trail,
  at: LiveInstance,
  process: Process,
  unknown: Unknown,
): Finding | undefined {
  const body = unwrapped(process.body);
  const timing = body.kind === "timed" ? body.timing : undefined;
  const inner = body.kind === "timed" ? body.body : body;
  const repeats =
    process.kind !== "initial" && timing?.kind !== "delay" && !trail.survey.suspends(inner);
  if (!repeats) return fromThread(trail, at, process, unknown);
  if (timing?.kind !== "events" || !timing.events.some(({ edge }) => edge)) {
    return replay(trail, trail.at(at, unknown.time), inner, unknown, unknown.time);
  }
  const clocks = new Set(
    timing.events.map(({ expression }) => trail.at(at, 0).locate(expression)?.signal),
  );
  const since = trail.since(unknown);
  let when = edgeBefore(trail, at, timing, unknown.time);
  for (let count = 0; when !== undefined && count < MAX_EDGES; count++) {
    const edge = when;
    const found =
      replay(
        trail,
        new Moment(trail.past, at, (signal) => (clocks.has(signal) ? edge : edge - 1)),
        inner,
        unknown,
        edge,
      ) ??
      // A bench may have changed an input at the very time of the edge.
      (edge === since ? replay(trail, trail.at(at, edge), inner, unknown, edge) : undefined);
    if (found || edge <= since) return found;
    when = edgeBefore(trail, at, timing, edge - 1);
  }
  return undefined;
}

/** The latest time, up to `time`, at which one of the edges happened. */
function edgeBefore(
  trail: Trail,
  at: LiveInstance,
  { events }: EventControl,
  time: number,
): number | undefined {
  const times = events.flatMap(({ edge, expression }) => {
    const located = trail.at(at, time).locate(expression);
    if (!located) return [];
    const track = trail.trackOf(located);
    const level = (entry: number): number => {
      const value = track.value(entry) as Vector;
      return hasUnknown(value, located.offset)
        ? 0.5
        : Number((bitsOf(value) >> BigInt(located.offset)) & 1n);
    };
    for (let entry = track.entryAt(time); entry > 0; entry--) {
      const step = level(entry) - level(entry - 1);
      if (edge === "posedge" ? step > 0 : edge === "negedge" ? step < 0 : step !== 0)
        return track.times[entry] as number;
    }
    return [];
  });
  return times.length > 0 ? Math.max(...times) : undefined;
}

function replay(
  trail: Trail,
  moment: Moment,
  body: Statement,
  unknown: Unknown,
  when: number,
): Finding | undefined {
  moment.run(body);
  const last = moment.executed.findLast(
    ({ part, moment: then }) => trail.bitIn(then, part, unknown) !== undefined,
  );
  if (last) {
    const { assign, part, from, moment: then } = last;
    const found = suspects(
      then,
      withTarget(assign.value, assign.target),
      from + (trail.bitIn(then, part, unknown) ?? 0),
    );
    const finding = trail.choose(unknown, found, {
      reason: "assigned",
      place: assign.place,
      when,
    });
    if (finding) return finding;
  }
  for (const { condition, guarded, moment: then } of moment.doubts) {
    if (assignmentsIn(trail, moment.at, guarded, unknown.signal).length === 0) continue;
    const finding = trail.choose(unknown, suspects(then, condition), {
      reason: "condition",
      place: condition.place,
      when,
    });
    if (finding) return finding;
  }
  return undefined;
}

/** Where a thread was is not recorded, so this takes an assignment that would have given an x. */
function fromThread(
  trail: Trail,
  at: LiveInstance,
  { body }: Process,
  unknown: Unknown,
): Finding | undefined {
  const when = trail.since(unknown);
  for (const time of when === BEFORE_START ? [] : [when, when - 1]) {
    for (const { target, value, place } of assignmentsIn(trail, at, body, unknown.signal)) {
      const moment = trail.at(at, time);
      const found = suspects(
        moment,
        withTarget(value, target),
        trail.bitIn(moment, target, unknown),
      );
      const finding = trail.choose(unknown, found, { reason: "assigned", place, when });
      if (finding) return finding;
    }
  }
  return undefined;
}
