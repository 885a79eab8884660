import { at, type CellId, type NetId, type Netlist, type ScopeId } from "@lateen/netlist";
import { circuitOf } from "../circuit/build";
import { ancestry } from "../circuit/members";
import type { Circuit, Part, Signal } from "../circuit/types";
import { traceFeed } from "../circuit/wiring";
import type { Selected } from "../select/evaluate";
import type { Cone } from "./types";

/** Some parts of some scopes, and the named nets to show even where no such part touches them. */
export class Subset {
  readonly parts = new Map<ScopeId, Set<Part>>();
  readonly nets: NetId[] = [];

  constructor(
    private readonly netlist: Netlist,
    private readonly literal: boolean,
  ) {}

  circuit(scope: ScopeId): Circuit {
    return circuitOf(this.netlist, scope, this.literal);
  }

  add(scope: ScopeId, part?: Part): void {
    const parts = this.parts.get(scope) ?? new Set();
    if (part) parts.add(part);
    this.parts.set(scope, parts);
  }

  /** The innermost scope that holds everything, after adding the instances that lead down from it. */
  root(fallback: ScopeId): ScopeId {
    const chains = Array.from(this.parts.keys(), (scope) => ancestry(this.netlist, scope));
    const shared = chains[0]?.filter((scope, depth) =>
      chains.every((chain) => chain[depth] === scope),
    );
    if (!shared) return fallback;
    for (const chain of chains) {
      for (let depth = shared.length; depth < chain.length; depth++) {
        const parent = at(chain, depth - 1);
        this.add(
          parent,
          this.circuit(parent).parts.find((part) => part.child === chain[depth]),
        );
      }
    }
    this.addOutputsInUse();
    return shared.at(-1) ?? fallback;
  }

  /** An open instance shows only some of its ports, but must show those that are read outside it. */
  private addOutputsInUse(): void {
    for (const [scope, parts] of [...this.parts].sort(([a], [b]) => a - b)) {
      const { signals } = this.circuit(scope);
      for (const { feed } of [...parts].flatMap((part) => part.inputs)) {
        const child = feed.from && signals.get(feed.from.net)?.driver.child;
        if (feed.from && child !== undefined && this.parts.has(child))
          this.add(child, this.portPart(child, feed.from.net));
      }
    }
  }

  addCells(cells: Iterable<CellId>): void {
    const wanted = new Set(cells);
    for (const scope of new Set(Array.from(wanted, (id) => at(this.netlist.cells, id).scope))) {
      for (const part of this.circuit(scope).parts) {
        if (part.cells.some((id) => wanted.has(id))) this.add(scope, part);
      }
      this.addJoins(scope);
    }
  }

  /** A concatenation is wiring, which nothing selects, yet the cells on its two sides need it. */
  private addJoins(scope: ScopeId): void {
    const { signals, parts } = this.circuit(scope);
    const isKept = (part: Part | undefined): boolean =>
      !!part && !!this.parts.get(scope)?.has(part);
    for (const join of parts.filter((part) => part.symbol === "join")) {
      const drivers = join.inputs.map(
        ({ feed }) => feed.from && signals.get(feed.from.net)?.driver,
      );
      const readers = join.outputs.flatMap(({ source }) => signals.get(source)?.readers ?? []);
      if (drivers.some(isKept) && readers.some(isKept)) this.add(scope, join);
    }
  }

  /** A port is drawn as its flag, and any other named net as a label. */
  addNets(nets: Iterable<NetId>): void {
    for (const net of nets) {
      const { scope, name } = at(this.netlist.nets, net);
      if (name === undefined) continue;
      const isPort = at(this.netlist.scopes, scope).ports.some((port) => port.net === net);
      this.add(scope, isPort ? this.portPart(scope, net) : undefined);
      if (!isPort) this.nets.push(net);
    }
  }

  addSelected({ cells, nets, instances, memories }: Selected): void {
    this.addNets(nets);
    this.addCells(cells);
    for (const child of instances) {
      const parent = at(this.netlist.scopes, child).parent ?? 0;
      this.add(
        parent,
        this.circuit(parent).parts.find((part) => part.child === child),
      );
    }
    for (const memory of memories) {
      const { scope } = at(this.netlist.memories, memory);
      this.add(
        scope,
        this.circuit(scope).parts.find((part) => part.memory === memory),
      );
    }
  }

  /** A step is one symbol. Ports cost none, so a cone passes through the hierarchy. */
  addCone({ net, back, forward }: Cone): void {
    const { scope } = at(this.netlist.nets, net);
    this.addNets([net]);
    const start = this.placeOf(scope, net);
    if (!start) return;
    this.grow(start, back, (place) => this.stepBack(place));
    this.grow(start, forward, (place) => this.stepForward(place));
  }

  private grow(start: Place, steps: number, step: (place: Place) => Step): void {
    const seen = new Set<Signal>();
    let frontier = [start];
    for (let done = 0; done < steps && frontier.length > 0; done++) {
      const next: Place[] = [];
      for (const place of frontier) {
        if (seen.has(place.signal)) continue;
        seen.add(place.signal);
        const { across, beyond } = step(place);
        frontier.push(...across);
        for (const further of beyond) next.push(further);
      }
      frontier = next;
    }
  }

  private stepBack({ scope, signal }: Place): Step {
    const { driver, source } = signal;
    const { parent } = at(this.netlist.scopes, scope);
    this.add(scope, driver);
    if (driver.child !== undefined) {
      this.add(driver.child, this.portPart(driver.child, source));
      return { across: present(this.placeOf(driver.child, source)), beyond: [] };
    }
    if (driver.port !== undefined) {
      return {
        across: parent === undefined ? [] : present(this.placeOf(parent, source)),
        beyond: [],
      };
    }
    const data = driver.inputs.filter(({ role }) => role === undefined || role === "select");
    return {
      across: [],
      beyond: data.flatMap(({ feed }) => present(this.placeOf(scope, feed.net))),
    };
  }

  private stepForward({ scope, signal }: Place): Step {
    const step: Step = { across: [], beyond: [] };
    const { parent } = at(this.netlist.scopes, scope);
    for (const reader of signal.readers) {
      this.add(scope, reader);
      if (reader.child !== undefined) {
        for (const { feed, inner } of reader.inputs) {
          if (feed.from?.net !== signal.source || inner === undefined) continue;
          this.add(reader.child, this.portPart(reader.child, inner));
          step.across.push(...present(this.placeOf(reader.child, inner)));
        }
      } else if (reader.port === undefined) {
        step.beyond.push(
          ...reader.outputs.flatMap(({ source }) => present(this.placeOf(scope, source))),
        );
      } else if (parent !== undefined)
        step.across.push(...present(this.placeOf(parent, reader.port)));
    }
    return step;
  }

  private portPart(scope: ScopeId, net: NetId): Part | undefined {
    return this.circuit(scope).parts.find((part) => part.port === net);
  }

  private placeOf(scope: ScopeId, net: NetId): Place | undefined {
    const signal = signalOfNet(this.netlist, this.circuit(scope), net);
    return signal && { scope, signal };
  }
}

interface Place {
  readonly scope: ScopeId;
  readonly signal: Signal;
}

interface Step {
  /** The same bits on the other side of a port. */
  readonly across: Place[];
  readonly beyond: Place[];
}

function present<T>(item: T | undefined): T[] {
  return item === undefined ? [] : [item];
}

/** The signal that carries a net; for a net inside a symbol, that symbol's result. */
export function signalOfNet(netlist: Netlist, circuit: Circuit, net: NetId): Signal | undefined {
  const { from } = traceFeed(netlist, circuit.scope, net);
  if (!from) return undefined;
  const direct = circuit.signals.get(from.net);
  if (direct) return direct;
  const makesIt = (id: CellId): boolean => {
    const cell = at(netlist.cells, id);
    return "out" in cell && cell.out === from.net;
  };
  const result = circuit.parts.find((part) => part.cells.some(makesIt))?.outputs[0];
  return result && circuit.signals.get(result.source);
}
