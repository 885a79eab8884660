import { NetlistBuilder, at, type Port } from "@lateen/netlist";
import { signalLabel } from "../language/assign";
import type { Body } from "../language/body";
import type { SignalNode } from "../language/node";
import { fail, warn } from "../language/report";
import { Drivers, initOf } from "./drivers";
import { assignNames } from "./names";
import * as parts from "./parts";
import { ScopeLowering, type Lowering } from "./scope";
import { driveAssigned, driveLatch } from "./signals";

/** A signal that nothing assigns, and the scope that should have. */
type Undriven = readonly [SignalNode, ScopeLowering];

/** Turns what the builders recorded into a netlist, in passes over all the instances. */
export function lowerDesign(top: Body): Lowering {
  const shared: Lowering = {
    builder: new NetlistBuilder(),
    signalNets: new Map(),
    memoryIds: new Map(),
    read: new Set(),
  };
  const scopes = declareScopes(top, shared);
  const undriven = scopes.flatMap(lowerBehaviour);
  // Children first: describing a domain can ask the parent for its clock.
  for (const scope of scopes.toReversed()) parts.describeDomains(scope);
  shared.builder.domains.sort((a, b) => a.scope - b.scope);
  for (const scope of scopes) listPorts(scope);
  for (const scope of scopes) assignNames(scope.names);
  warnOfUndriven(undriven, shared);
  for (const scope of scopes) warnOfUnused(scope);
  return shared;
}

function declareScopes(top: Body, shared: Lowering): ScopeLowering[] {
  const scopes: ScopeLowering[] = [];
  const pending: [Body, ScopeLowering | undefined][] = [[top, undefined]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const scope = new ScopeLowering(...next, shared);
    const pads = scope.parent ? [] : scope.body.pins.map((pin) => pin.pad);
    for (const signal of [...scope.body.signals, ...pads]) {
      if (signal.width > 0) scope.declare(signal);
    }
    parts.declareMemories(scope);
    scopes.push(scope);
    for (const child of scope.body.children.toReversed()) pending.push([child, scope]);
  }
  return scopes;
}

function lowerBehaviour(scope: ScopeLowering): Undriven[] {
  const { body } = scope;
  const { segments } = new Drivers(body);
  const undriven: Undriven[] = [];
  const own = body.signals.filter((signal) => signal.direction !== "input");
  const childInputs = body.children.flatMap((child) =>
    child.ports.filter((port) => port.direction === "input"),
  );
  for (const signal of [...own, ...childInputs].filter(({ width }) => width > 0)) {
    const net = scope.netOfSignal(signal);
    const assigned = segments.get(signal);
    const latched = body.latches.get(signal);
    const free = body.freeValues.get(signal);
    if (latched) driveLatch(scope, signal, latched, assigned);
    else if (assigned) driveAssigned(scope, signal, assigned);
    else if (free) scope.drive(net, { kind: free }, signal.site);
    else if (signal.drivenBy === undefined) {
      scope.lowerInto(net, initOf({ signal, offset: 0, width: signal.width }), signal.site);
      undriven.push([signal, scope]);
    }
  }
  parts.lowerWrites(scope);
  for (const observer of body.observers) parts.lowerObserver(scope, observer);
  parts.lowerBlackBoxes(scope);
  parts.describeFsms(scope);
  if (!scope.parent) parts.lowerPads(scope);
  return undriven;
}

/** Clocks and resets come first, and then the ports in the order in which they were returned. */
function listPorts(scope: ScopeLowering): void {
  const { body, wirePorts } = scope;
  const pins = scope.parent ? [] : body.pins;
  const declared = body.ports.flatMap((signal): Port[] => {
    const pin = pins.find(({ i, o, oe }) => [i, o, oe].includes(signal));
    if (pin)
      return signal === pin.i ? [{ direction: "inout", net: scope.netOfSignal(pin.pad) }] : [];
    if (signal.width === 0 || !signal.direction) return [];
    return [{ direction: signal.direction, net: scope.netOfSignal(signal) }];
  });
  for (const { name } of scope.parent ? [] : wirePorts.keys()) {
    const rival = body.ports.find((port) => port.name === name);
    if (!rival) continue;
    fail(rival.site, {
      code: "bad-port",
      message: `a clock domain already gives "${body.placement.module}" a port called ${name}`,
      fix: 'remove this port, or make the domain use it: m.domain("sync", { clock: clk, reset: rst })',
    });
  }
  const implicit = [...wirePorts].sort(([a], [b]) => (a.name < b.name ? -1 : 1));
  const { ports } = at(scope.shared.builder.scopes, scope.id);
  for (const port of [...implicit.map(([, wire]) => wire), ...declared]) ports.push(port);
}

function warnOfUndriven(undriven: readonly Undriven[], { read }: Lowering): void {
  for (const [signal, { body }] of undriven) {
    // An explicit `init` says that the value is meant as a default.
    if (signal.init !== undefined || !(signal.direction || read.has(signal))) continue;
    const isOwn = signal.owner === body;
    warn(isOwn ? signal.site : signal.owner.placement.site, {
      code: "undriven",
      message: `nothing drives ${signalLabel(signal, body)}, so it is always 0`,
      related: isOwn ? undefined : [{ message: "it is declared here", src: signal.site.src }],
      fix: "assign it with m.comb or m.sync, or give it an init if a constant is meant",
    });
  }
}

function warnOfUnused({ body, shared }: ScopeLowering): void {
  for (const signal of body.signals) {
    const { name, direction, flow, drivenBy, attributes, width } = signal;
    const isExempt = direction === "output" || flow || drivenBy || attributes?.keep || width === 0;
    if (isExempt || shared.read.has(signal) || name.startsWith("_")) continue;
    warn(signal.site, {
      code: "unused",
      message: `nothing reads ${name}`,
      fix: "use it or remove it; if it is only there to be watched, give it attributes: { keep: true }",
    });
  }
}
