/** Which of two exceptions of one kind governs a path that both name. */
import { at } from "@lateen/netlist";
import { EARLY, type Bound } from "../static/circuit";
import type { PathException, PathPoint } from "./constraints";

const namesClocks = (point: PathPoint | undefined): boolean =>
  point?.objects.values().next().value?.kind === "clock";

/** The exception that names its paths most closely wins, and then the one meant for this check alone. */
function rank({ from, through, to, bounds }: PathException): number {
  const marks = [
    from && !namesClocks(from),
    to && !namesClocks(to),
    through.length > 0,
    namesClocks(from),
    namesClocks(to),
    bounds.length === 1,
  ];
  return marks.reduce((sum: number, mark) => 2 * sum + (mark ? 1 : 0), 0);
}

/** Of two that rank alike, the tighter wins. */
export function outranks(one: PathException, other: PathException, bound: Bound): boolean {
  const lead = rank(one) - rank(other);
  if (lead !== 0) return lead > 0;
  return one.kind === "delay" && bound === EARLY
    ? one.value > other.value
    : one.value < other.value;
}

const pointsOf = ({ from, through, to }: PathException): (PathPoint | undefined)[] => [
  from,
  ...through,
  to,
];

function overlap(a: PathPoint | undefined, b: PathPoint | undefined): boolean {
  if (!a || !b) return a === b;
  if (a.transition !== b.transition) return false;
  const [fewer, more] = a.objects.size < b.objects.size ? [a, b] : [b, a];
  for (const object of fewer.objects) if (more.objects.has(object)) return true;
  return false;
}

/** A later exception replaces an earlier one where it names the very same objects. Gives what is left. */
export function afterRestating(earlier: PathException, later: PathException): PathException[] {
  const isAlike =
    earlier.kind === later.kind &&
    earlier.bounds.length === later.bounds.length &&
    earlier.bounds[0] === later.bounds[0] &&
    earlier.endTransition === later.endTransition &&
    earlier.through.length === later.through.length;
  if (!isAlike || !overlap(earlier.to, later.to) || !overlap(earlier.from, later.from))
    return [earlier];
  if (!earlier.through.every((point, index) => overlap(point, at(later.through, index))))
    return [earlier];
  earlier.source.isAccountedFor = true;
  const [points, restated] = [pointsOf(earlier), pointsOf(later)];
  return points.flatMap((point, index) => {
    const rest = [...(point?.objects ?? [])].filter(
      (object) => !restated[index]?.objects.has(object),
    );
    if (!point || rest.length === 0) return [];
    const kept = points.with(index, { ...point, objects: new Set(rest) });
    const through = kept.slice(1, -1).filter((one) => one !== undefined);
    return [{ ...earlier, from: kept[0], through, to: kept.at(-1) }];
  });
}
