import {
  at,
  type NetId,
  type RegisterCell,
  type ResetLine,
  type ScopeId,
  type Trigger,
} from "@lateen/netlist";
import type { Slot } from "../abi";
import { storedAt } from "../circuit/layout";
import type { Node, Write } from "../ir/node";
import { choose, equal } from "../lower/logic";
import { constantWord, storedWord } from "../lower/word";
import { writeWord, type Context } from "./context";
import type { Events } from "./events";
import { planWritePort, type WritePort } from "./write-ports";

/** Everything that one clock edge, one asynchronous reset or one asynchronous load sets off. */
export interface Domain {
  readonly kind: "clock" | "reset" | "load";
  /** The domain fires when this rises, or for a load, while it is 1. */
  readonly level: Node;
  /** Where the last level is kept, if the domain fires on a rise. */
  readonly previous: Slot | undefined;
  /** What to blame if it keeps firing. */
  readonly nets: readonly NetId[];
  writes: Write[];
  /** For a clock: the writes that are those of registers, by the instance that holds them. */
  readonly registers: Map<ScopeId, Write[]>;
  readonly ports: WritePort[];
  hasEvents: boolean;
}

export interface Domains {
  readonly domains: readonly Domain[];
  /** In cell order, so that the later write wins. */
  readonly ports: readonly WritePort[];
}

export function planDomains(context: Context, events: Events): Domains {
  const { g, arena, lowered, netlist, layout } = context;
  const byLevel = new Map<string, Domain>();
  const ports: WritePort[] = [];

  const domainOf = (kind: Domain["kind"], level: Node, net: NetId): Domain => {
    const key = `${kind} ${level.id}`;
    let domain = byLevel.get(key);
    if (!domain) {
      const previous = kind === "load" ? undefined : arena.slot(1);
      domain = {
        kind,
        level,
        previous,
        nets: [net],
        writes: [],
        registers: new Map(),
        ports: [],
        hasEvents: false,
      };
      byLevel.set(key, domain);
    }
    return domain;
  };
  const levelOf = (net: NetId, isInverted: boolean): Node =>
    isInverted ? g.not(lowered.bit(net)) : lowered.bit(net);
  const clocked = ({ clock, edge }: Trigger): Domain =>
    domainOf("clock", levelOf(clock, edge === "falling"), clock);
  const isActive = ({ signal, activeLow }: ResetLine): Node => levelOf(signal, activeLow);

  const addRegister = (cell: RegisterCell): void => {
    const { enable, load, reset } = cell;
    const slot = storedAt(layout, cell.out);
    const { width } = at(netlist.nets, cell.out);
    const current = storedWord(g, slot);
    let next = lowered.sized(cell.data, width);
    if (enable !== undefined) next = choose(g, lowered.bit(enable), next, current);
    if (load) {
      const value = lowered.sized(load.value, width);
      next = choose(g, lowered.bit(load.signal), value, next);
      const loads = g.and(lowered.bit(load.signal), reset?.async ? g.not(isActive(reset)) : g.one);
      const isDue = g.mux(loads, g.not(equal(g, value, current)), g.zero);
      domainOf("load", isDue, cell.out).writes.push(...writeWord(g, slot, value));
    }
    if (reset) {
      const value = constantWord(g, reset.value, width);
      next = choose(g, isActive(reset), value, next);
      if (reset.async) {
        domainOf("reset", isActive(reset), reset.signal).writes.push(...writeWord(g, slot, value));
      }
    }
    const { writes, registers } = clocked(cell);
    const own = writeWord(g, slot, next);
    writes.push(...own);
    if (registers.has(cell.scope)) registers.get(cell.scope)?.push(...own);
    else registers.set(cell.scope, own);
  };

  netlist.cells.forEach((cell, id) => {
    if (cell.kind === "register") addRegister(cell);
    else if (cell.kind === "memoryWrite") {
      const port = planWritePort(context, cell);
      ports.push(port);
      clocked(cell).ports.push(port);
      clocked(cell).writes.push(...port.sample);
    } else if (cell.kind === "check" || cell.kind === "print") {
      const writes = events.add(id, cell);
      if (!cell.trigger) return;
      clocked(cell.trigger).hasEvents = true;
      clocked(cell.trigger).writes.push(...writes);
    }
  });
  return { domains: [...byLevel.values()], ports };
}
