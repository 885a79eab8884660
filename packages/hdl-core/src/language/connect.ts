import type { Site } from "../source/site";
import { assign, signalLabel } from "./assign";
import type { Body } from "./body";
import type { Node } from "./node";
import { bitCount, describe, fail } from "./report";
import { NODE, isData } from "./value";
import { view } from "./views";

/** Whether `body` has to drive a signal or read it; absent for a wire, which it may do either to. */
function roleIn(body: Body, node: Node): "source" | "sink" | undefined {
  if (node.kind !== "signal" || node.drivenBy !== undefined) return "source";
  if (node.isSink) return "sink";
  if (!node.direction) return undefined;
  return (node.direction === "output") === (node.owner === body) ? "sink" : "source";
}

function mismatch(path: string, problem: string, fix: string, ends: Node[], site: Site): never {
  return fail(site, {
    code: "bad-connection",
    message: `cannot connect ${path || "these"}: ${problem}`,
    related: ends.map((end) => ({ message: "one end is declared here", src: end.site.src })),
    fix,
  });
}

function connectSignals(body: Body, a: Node, b: Node, path: string, site: Site): void {
  const label = (node: Node): string =>
    node.kind === "signal" ? signalLabel(node, body) : "a computed value";
  if (a.width !== b.width) {
    const problem = `${label(a)} has ${bitCount(a.width)} and ${label(b)} has ${b.width}`;
    mismatch(path, problem, "give both the same shape, or assign with m.comb", [a, b], site);
  }
  const [roleA, roleB] = [roleIn(body, a), roleIn(body, b)];
  if (roleA && roleA === roleB) {
    const problem = `${label(a)} and ${label(b)} ${roleA === "sink" ? "both need a driver" : "are both driven"}`;
    mismatch(path, problem, "declare one side with flipped(...)", [a, b], site);
  }
  const backward = [a, b].some((node) => node.kind === "signal" && node.flow === "backward");
  const aDrives = roleA ? roleA === "source" : roleB ? roleB === "sink" : !backward;
  const [source, sink] = aDrives ? [a, b] : [b, a];
  assign(sink, view(source), { body, domain: undefined, site, byConnect: true });
}

function holdsSignals(thing: unknown): thing is object {
  if (isData(thing)) return true;
  const isRecord = Array.isArray(thing) || (thing as object | null)?.constructor === Object;
  return isRecord && Object.values(thing as object).some(holdsSignals);
}

/** Assigns each member of two interfaces from whichever side drives it. */
export function connect(body: Body, a: unknown, b: unknown, site: Site, path: string = ""): void {
  if (isData(a) && isData(b)) return connectSignals(body, a[NODE], b[NODE], path, site);
  if (isData(a) || isData(b) || !holdsSignals(a) || !holdsSignals(b)) {
    const side = (thing: unknown): string =>
      isData(thing) ? "a signal" : thing === undefined ? "nothing" : describe(thing);
    const problem = `one side has ${side(a)} and the other ${side(b)}`;
    mismatch(path, problem, "connect two ends of the same interface", [], site);
  }
  const [left, right] = [new Map(Object.entries(a)), new Map(Object.entries(b))];
  for (const key of new Set([...left.keys(), ...right.keys()])) {
    if (!holdsSignals(left.get(key)) && !holdsSignals(right.get(key))) continue;
    connect(body, left.get(key), right.get(key), site, path ? `${path}.${key}` : key);
  }
}
