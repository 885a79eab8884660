import { at } from "@lateen/netlist";
import type { Slot } from "../abi";
import type { Write } from "../ir/node";
import { cone, renameWrites, rewrite, rootsOf } from "../ir/walk";
import { assign, stored, type Statement } from "../schedule/program";
import { firesOn, type Clock } from "./clocks";
import type { Context } from "./context";
import type { Domain } from "./domains";

/**
 * Domains that are compiled together, so that they share logic: usually one edge of a clock and of
 * all its gated forms. The units of a step run one after another, each storing in place.
 */
export interface Unit {
  readonly domains: readonly Domain[];
  /** Raised when any of the domains fires. */
  readonly flag: Slot;
  /** Raised when that domain fires. A lone domain needs none. */
  readonly domainFlags: ReadonlyMap<Domain, Slot>;
  readonly writes: readonly Write[];
  /** Runs before any unit does: it copies what this one reads and an earlier one stores. */
  readonly snapshot: readonly Statement[];
  /** By address, the slots that it can change, and the memories, which have no slot. */
  readonly changes: ReadonlyMap<number, Slot | undefined>;
}

/** Logic that units share is compiled once for each, so their number is bounded. */
const MAX_UNITS = 12;

export function planUnits(
  context: Context,
  domains: readonly Domain[],
  clocks: readonly Clock[],
): Unit[] {
  const { g, arena } = context;
  const storedEarlier = new Set<number>();
  return groupDomains(context, domains, clocks).map((members) => {
    const domainFlags = new Map(members.length > 1 ? members.map((d) => [d, arena.slot(1)]) : []);
    let writes = members.flatMap((domain) => {
      const flag = domainFlags.get(domain);
      return domain.writes.map((w) => (flag ? { ...w, when: [g.load(flag), ...w.when] } : w));
    });
    const snapshot: Statement[] = [];
    if (storedEarlier.size > 0) {
      const renamed = rewrite(g, cone(rootsOf(writes)), ({ op, imm: address, width }) => {
        if (op !== "load" || !storedEarlier.has(address)) return undefined;
        const copy = arena.slot(width);
        snapshot.push(assign(stored(copy), stored({ address, width })));
        return g.load(copy);
      });
      writes = renameWrites(writes, renamed);
    }
    const changes = new Map<number, Slot | undefined>(
      writes.map(({ target }) => [target.address, target]),
    );
    for (const address of changes.keys()) storedEarlier.add(address);
    for (const { addresses } of members.flatMap(({ ports }) => ports)) {
      for (const address of addresses) changes.set(address, undefined);
    }
    return { domains: members, flag: arena.slot(1), domainFlags, writes, snapshot, changes };
  });
}

/** The largest groups come first, so that the small ones take the snapshots. Resets come last. */
function groupDomains(
  context: Context,
  domains: readonly Domain[],
  clocks: readonly Clock[],
): Domain[][] {
  const groups = new Map<Domain | string, Domain[]>();
  const asynchronous: Domain[] = [];
  for (const domain of domains) {
    if (domain.kind !== "clock") {
      asynchronous.push(domain);
      continue;
    }
    const key = firstCause(context, domain, clocks) ?? domain;
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(domain);
  }
  const size = (group: readonly Domain[]): number =>
    group.reduce((sum, { writes }) => sum + writes.length, 0);
  const sorted = [...groups.values()].sort((a, b) => size(b) - size(a));
  const rest = sorted.splice(MAX_UNITS).flat();
  return [...sorted, rest, asynchronous].filter((group) => group.length > 0);
}

/** Names the edges of the first input that can fire a domain. */
function firstCause(
  context: Context,
  domain: Domain,
  clocks: readonly Clock[],
): string | undefined {
  for (let index = 0; index < clocks.length; index++) {
    const edges = ([0, 1] as const).filter(
      (level) => firesOn(context, domain, at(clocks, index), level) !== context.g.zero,
    );
    if (edges.length > 0) return `${index} ${edges.join()}`;
  }
  return undefined;
}
