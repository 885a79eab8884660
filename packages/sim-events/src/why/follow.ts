// Follows an x or z back to where it began.
import { BEFORE_START } from "../trace/recording";
import { fromProcesses } from "./from-processes";
import { fromWiring } from "./from-wiring";
import { keyOf, type Finding, type Link, type Trail, type Unknown } from "./trail";

const MAX_LINKS = 200;

export function follow(trail: Trail, first: Unknown): Link[] {
  const links: Link[] = [];
  let next: Unknown | undefined = first;
  while (next && links.length < MAX_LINKS) {
    const key = keyOf(next);
    // What feeds itself is followed from the moment that it became unknown.
    const unknown: Unknown = trail.seen.has(key) ? { ...next, time: trail.since(next) } : next;
    trail.seen.add(key);
    const { reason, place, when, next: source } = explain(trail, unknown);
    if (links.some((link) => keyOf(link.unknown) === key && link.unknown.time === unknown.time)) {
      return [...links, { unknown, reason: "unexplained", place }];
    }
    links.push({ unknown, reason, place, when });
    next = source;
  }
  return links;
}

function explain(trail: Trail, unknown: Unknown): Finding {
  const { place, net } = unknown.signal.variable;
  const { start } = trail.past.recording;
  const found = fromWiring(trail, unknown) ?? fromProcesses(trail, unknown);
  if (found) return found;
  if (net || unknown.signal.net) return { reason: "undriven", place };
  const since = trail.since(unknown);
  if (since === BEFORE_START) return { reason: "unassigned", place };
  if (since <= start && start > 0) return { reason: "forgotten", place };
  return since < unknown.time
    ? explain(trail, { ...unknown, time: since })
    : { reason: "unexplained", place };
}
