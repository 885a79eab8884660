import {
  at,
  cellInputs,
  cellTrigger,
  connectivity,
  driverOf,
  sourceNet,
  type Cell,
  type NetId,
  type Netlist,
} from "@lateen/netlist";

/** Facts about the whole design that decide how each part is written. */
export interface Analysis {
  /** How often each net is read; for a child's input port, how often by the parent. */
  readonly uses: Uint32Array;
  /**
   * Nets that need a continuous assignment. An `always` block passes through default values, which a
   * clock, an asynchronous reset or a latch would notice, and it does not wake itself in a loop.
   */
  readonly continuous: Uint8Array;
  readonly hasWordLoop: boolean;
  /** Components that somewhere act on an edge other than the rise of a top-level input. */
  readonly withDerivedEdges: ReadonlySet<string>;
}

function logicInputs(cell: Cell | undefined): readonly NetId[] {
  return !cell || cell.kind === "register" || cell.kind === "instance" ? [] : cellInputs(cell);
}

function glitchSensitiveInputs(cell: Cell): (NetId | undefined)[] {
  if (cell.kind === "latch") return [cell.enable];
  if (cell.kind !== "register") return [cellTrigger(cell)?.clock];
  return [cell.clock, cell.reset?.async ? cell.reset.signal : undefined, cell.load?.signal];
}

/** Peels off nets that lead to no loop, then nets that no loop leads to, and returns the rest. */
function netsInLoops(netlist: Netlist): NetId[] {
  const inputsOf = (net: NetId): readonly NetId[] => logicInputs(driverOf(netlist, net));
  const peel = (nets: readonly NetId[], next: (net: NetId) => readonly NetId[]): NetId[] => {
    const arrivals = new Uint32Array(netlist.nets.length);
    for (const net of nets)
      for (const other of next(net)) arrivals[other] = at(arrivals, other) + 1;
    const work = nets.filter((net) => arrivals[net] === 0);
    for (let net = work.pop(); net !== undefined; net = work.pop()) {
      for (const other of next(net)) {
        arrivals[other] = at(arrivals, other) - 1;
        if (arrivals[other] === 0) work.push(other);
      }
    }
    return nets.filter((net) => arrivals[net] !== 0);
  };
  const upstream = peel([...netlist.nets.keys()], inputsOf);
  const readers = new Map(upstream.map((net): [NetId, NetId[]] => [net, []]));
  for (const net of upstream) for (const input of inputsOf(net)) readers.get(input)?.push(net);
  return peel(upstream, (net) => readers.get(net) ?? []);
}

export function analyse(netlist: Netlist): Analysis {
  const { nets, cells, scopes } = netlist;
  const { driver } = connectivity(netlist);
  const uses = new Uint32Array(nets.length);
  const inputPorts = new Set(
    scopes.flatMap(({ ports }) =>
      ports.filter((port) => port.direction === "input").map((port) => port.net),
    ),
  );
  const withDerivedEdges = new Set<string>();
  const sensitive: NetId[] = [];
  const primaryClocks = new Map<NetId, boolean>();
  for (const cell of cells) {
    for (const net of cellInputs(cell)) {
      if (!inputPorts.has(net) || at(nets, net).scope !== cell.scope) uses[net] = at(uses, net) + 1;
    }
    for (const net of glitchSensitiveInputs(cell)) if (net !== undefined) sensitive.push(net);
    const trigger = cellTrigger(cell);
    if (!trigger) continue;
    if (!primaryClocks.has(trigger.clock)) {
      const source = sourceNet(netlist, trigger.clock);
      primaryClocks.set(trigger.clock, driver(source) === undefined && !at(nets, source).init);
    }
    if (trigger.edge === "falling" || !primaryClocks.get(trigger.clock)) {
      withDerivedEdges.add(at(scopes, cell.scope).module);
    }
  }

  const continuous = new Uint8Array(nets.length);
  for (let net = sensitive.pop(); net !== undefined; net = sensitive.pop()) {
    if (continuous[net]) continue;
    continuous[net] = 1;
    for (const input of logicInputs(driverOf(netlist, net))) sensitive.push(input);
  }
  const looped = netsInLoops(netlist);
  for (const net of looped) continuous[net] = 1;
  return { uses, continuous, hasWordLoop: looped.length > 0, withDerivedEdges };
}
