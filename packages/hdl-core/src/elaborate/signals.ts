import { at, toBits, type NetId, type ResetLine, type Trigger } from "@lateen/netlist";
import { signalLabel } from "../language/assign";
import type { LatchWrite } from "../language/body";
import type { DomainState } from "../language/domains";
import {
  concat,
  either,
  operator,
  unsignedWord,
  type Node,
  type SignalNode,
} from "../language/node";
import { fail } from "../language/report";
import type { BitRun } from "../language/statements";
import type { Site } from "../source/site";
import { driverKind, initOf, segmentWord, type Segment } from "./drivers";
import type { ScopeLowering } from "./scope";

export function triggerOf(scope: ScopeLowering, domain: DomainState, site: Site): Trigger {
  return { clock: scope.lower(domain.clock, domain.declared ?? site), edge: domain.edge };
}

export function resetLineOf(
  scope: ScopeLowering,
  domain: DomainState,
  site: Site,
): ResetLine | undefined {
  if (!domain.reset) return undefined;
  const { wire, async, activeLow } = domain.reset;
  return { signal: scope.lower(wire, domain.declared ?? site), async, activeLow };
}

/** Neighbouring segments of one domain, which share a register. */
interface Group extends BitRun {
  readonly domain: DomainState | undefined;
  readonly value: Node;
  readonly site: Site;
}

function groupsOf(segments: readonly Segment[]): Group[] {
  const runs: Segment[][] = [];
  for (const segment of segments) {
    const last = runs.at(-1);
    if (last && last[0]?.first?.domain?.clock === segment.first?.domain?.clock) last.push(segment);
    else runs.push([segment]);
  }
  return runs.map((run) => {
    const { signal, offset, first, value } = at(run, 0);
    const site = first?.site ?? signal.site;
    const joined =
      run.length > 1
        ? concat(
            run.map((segment) => segment.value),
            signal.site,
          )
        : value;
    return { signal, offset, width: joined.width, domain: first?.domain, value: joined, site };
  });
}

function driveRegister(scope: ScopeLowering, out: NetId, group: Group, domain: DomainState): void {
  const { signal, site } = group;
  const init = toBits((signal.init ?? 0n) >> BigInt(group.offset), group.width);
  const clear = signal.resetLess ? undefined : domain.clear;
  const data = clear
    ? operator("mux", segmentWord(group), [clear, initOf(group), group.value], site)
    : group.value;
  const enable = domain.enable && either(domain.enable, clear, site);
  const reset = signal.resetLess ? undefined : resetLineOf(scope, domain, site);
  scope.drive(
    out,
    {
      kind: "register",
      clock: triggerOf(scope, domain, site).clock,
      edge: domain.edge,
      data: scope.lower(data, site),
      init,
      enable: enable && scope.lower(enable, site),
      reset: reset && {
        signal: reset.signal,
        async: reset.async,
        activeLow: reset.activeLow,
        value: init,
      },
      attributes: signal.attributes,
    },
    signal.owner === scope.body ? signal.site : site,
  );
}

/** Only a `buf` may drive a child's input, so other cells get a net of this scope to drive. */
function ownNetFor(scope: ScopeLowering, signal: SignalNode, site: Site): NetId {
  const net = scope.netOfSignal(signal);
  if (signal.owner === scope.body) return net;
  const own = scope.net(signal, site);
  const name = signalLabel(signal, scope.body).replace(".", "_");
  scope.nameLater(at(scope.shared.builder.nets, own), name, "inferred");
  scope.drive(net, { kind: "buf", a: own }, site);
  return own;
}

export function driveAssigned(
  scope: ScopeLowering,
  signal: SignalNode,
  segments: readonly Segment[],
): void {
  const groups = groupsOf(segments);
  const { domain, value, site } = at(groups, 0);
  if (groups.length === 1 && !domain)
    return scope.lowerInto(scope.netOfSignal(signal), value, site);
  const out = ownNetFor(scope, signal, site);
  if (groups.length === 1 && domain) return driveRegister(scope, out, at(groups, 0), domain);
  const parts = groups.map((group) => {
    if (!group.domain) return scope.lower(group.value, group.site);
    const net = scope.net(unsignedWord(group.width), signal.site);
    driveRegister(scope, net, group, group.domain);
    return net;
  });
  scope.drive(out, { kind: "concat", parts }, signal.site);
}

export function driveLatch(
  scope: ScopeLowering,
  signal: SignalNode,
  writes: readonly LatchWrite[],
  rivals: readonly Segment[] = [],
): void {
  const { site } = at(writes, 0);
  const rival = rivals.find((segment) => segment.first)?.first;
  if (rival) {
    fail(site, {
      code: "two-drivers",
      message: `${signalLabel(signal, scope.body)} is driven both by a latch and by ${driverKind(rival.domain)}`,
      related: [{ message: `driven by ${driverKind(rival.domain)} here`, src: rival.site.src }],
      fix: "drive each bit in one way only: use two signals, and choose between them",
    });
  }
  let enable: Node | undefined;
  let data: Node | undefined;
  for (const write of writes) {
    const value = operator("buf", signal, [write.value], write.site, "assignment");
    data = data ? operator("mux", signal, [write.enable, value, data], write.site) : value;
    enable = either(enable, write.enable, write.site);
  }
  const [gate, level] = [enable, data].map((node) => scope.lower(node as Node, site)) as [
    NetId,
    NetId,
  ];
  const latch = { kind: "latch", enable: gate, data: level, init: signal.init ?? 0n } as const;
  scope.drive(ownNetFor(scope, signal, site), latch, site);
}
