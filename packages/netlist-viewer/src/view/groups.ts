import type { Circuit, Part } from "../circuit/types";

/** A part together with the logic that feeds it and nothing else. */
export interface Group {
  readonly root: Part;
  readonly members: Part[];
}

/** Past this a group is cut in two, so that each lays out quickly. */
const MAX_GROUP = 80;
/** A named signal with this little logic stays with the one group that reads it. */
const SMALL_GROUP = 2;

function isPort(part: Part): boolean {
  return part.port !== undefined;
}

function standsAlone(part: Part): boolean {
  return (
    isPort(part) || part.stateful === true || part.child !== undefined || part.outputs.length !== 1
  );
}

/** Sorts parts into groups, by the register, output or named signal that they feed. */
export function groupParts(circuit: Circuit, parts: readonly Part[]): Group[] {
  const present = new Set(parts);
  const readersOf = (part: Part): Part[] =>
    part.outputs
      .flatMap(({ source }) => circuit.signals.get(source)?.readers ?? [])
      .filter((reader) => present.has(reader));
  const isNamed = (part: Part): boolean =>
    part.outputs.some(({ source }) => circuit.signals.get(source)?.name !== undefined);

  const groups = new Map<Part, Group>();
  const soleGroup = (readers: readonly Part[]): Group | undefined => {
    const [first, ...others] = readers.map((reader) => groups.get(reader));
    const takesLogic = first && !isPort(first.root) && first.root.child === undefined;
    return takesLogic && others.every((group) => group === first) ? first : undefined;
  };
  const order = readersFirst(circuit, parts, readersOf);
  for (const part of order) {
    const host = standsAlone(part) || isNamed(part) ? undefined : soleGroup(readersOf(part));
    const group = host && host.members.length < MAX_GROUP ? host : { root: part, members: [] };
    group.members.push(part);
    groups.set(part, group);
  }
  for (const part of order) {
    const own = groups.get(part);
    if (own?.root !== part || standsAlone(part) || own.members.length > SMALL_GROUP) continue;
    const host = soleGroup(readersOf(part));
    if (!host || host === own || host.members.length >= MAX_GROUP) continue;
    host.members.push(...own.members);
    for (const member of own.members) groups.set(member, host);
  }
  return [...new Set(parts.flatMap((part) => groups.get(part) ?? []))];
}

/** Combinational parts come after everything that reads them, except within a loop. */
function readersFirst(
  circuit: Circuit,
  parts: readonly Part[],
  readersOf: (part: Part) => Part[],
): Part[] {
  const waiting = new Map(
    parts.map((part) => [part, standsAlone(part) ? 0 : readersOf(part).length]),
  );
  const order = new Set(parts.filter((part) => waiting.get(part) === 0));
  for (const part of order) {
    const drivers = part.inputs.map(
      ({ feed }) => feed.from && circuit.signals.get(feed.from.net)?.driver,
    );
    for (const driver of new Set(drivers)) {
      const count = driver && waiting.get(driver);
      if (!driver || !count) continue;
      waiting.set(driver, count - 1);
      if (count === 1) order.add(driver);
    }
  }
  return [...new Set([...order, ...parts])];
}
