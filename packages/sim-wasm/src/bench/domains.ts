import { at, sourceNet, type NetId } from "@lateen/netlist";
import { misuse, suggest } from "../errors";
import { findDomain } from "../live/clocks";
import type { Engine } from "../live/engine";
import type { Access, Handle } from "../signals/access";
import type { Signal } from "../types";

/** An edge of a one-bit signal, such as the one that a domain acts on. */
export interface ClockEdge {
  readonly signal: Handle;
  /** The net that the signal is wired to, if it is a whole one. */
  readonly source: NetId | undefined;
  readonly rising: boolean;
}

/** Finds the edge that a bench means by a domain. */
export class Domains {
  private readonly engine: Engine;
  private readonly access: Access;
  private readonly named = new Map<string, ClockEdge>();
  private main: ClockEdge | undefined;

  constructor(engine: Engine, access: Access) {
    this.engine = engine;
    this.access = access;
  }

  /** The edge of a named domain, of a clock signal, or by default of the main domain. */
  find(domain: Signal | undefined): ClockEdge {
    if (domain === undefined) return (this.main ??= this.mainEdge());
    if (typeof domain !== "string") return this.edgeOf(domain, true);
    let edge = this.named.get(domain);
    if (!edge) this.named.set(domain, (edge = this.namedEdge(domain)));
    return edge;
  }

  /** The number of the running clock that makes an edge, or -1. */
  clockOf({ source }: ClockEdge): number {
    const { clocks } = this.engine;
    for (let index = 0; index < clocks.length; index++) {
      if (clocks[index]?.net === source) return index;
    }
    return -1;
  }

  edgeOf(clock: Signal, rising: boolean): ClockEdge {
    const signal = this.access.handle(clock);
    if (signal.word.width !== 1) {
      throw misuse(
        "bad-argument",
        `${signal.name} has ${signal.word.width} bits, and only one bit has edges`,
        "pick a bit, or wait with changed",
      );
    }
    const [probe] = signal.probes ?? [];
    const whole = probe && !probe.slice && probe.row === undefined;
    return {
      signal,
      rising,
      source: whole ? sourceNet(this.access.names.netlist, probe.signal) : undefined,
    };
  }

  private namedEdge(name: string): ClockEdge {
    const { netlist } = this.access.names;
    const domain = findDomain(netlist, name);
    if (domain) return this.edgeOf({ net: domain.clock }, domain.edge === "rising");
    try {
      this.access.handle(name);
    } catch {
      const known = [...netlist.domains, ...this.engine.clocks].map((each) => each.name);
      throw misuse(
        "no-clock",
        `there is no clock domain or signal called "${name}"`,
        suggest(name, known),
      );
    }
    return this.edgeOf(name, true);
  }

  private mainEdge(): ClockEdge {
    const { netlist } = this.access.names;
    if (findDomain(netlist, "sync")) return this.namedEdge("sync");
    const { clocks } = this.engine;
    const [main] = clocks;
    const domains = netlist.domains.filter(({ scope }) => scope === 0);
    if (main && (clocks.length === 1 || main.name === "clk")) {
      const own = domains.filter(({ clock }) => sourceNet(netlist, clock) === main.net);
      return this.edgeOf(
        { net: main.net },
        own.length === 0 || own.some(({ edge }) => edge === "rising"),
      );
    }
    if (domains.length === 1) return this.namedEdge(at(domains, 0).name);
    const names = (domains.length > 0 ? domains : clocks).map(({ name }) => `"${name}"`);
    throw names.length === 0
      ? misuse(
          "no-clock",
          "the design has no clock to wait for",
          'logic settles within set; to let time pass, use delay("10ns")',
        )
      : misuse(
          "no-clock",
          'the design has several clocks, and no domain "sync"',
          `name one of ${names.join(", ")}, as in tick(1, ${names[0]})`,
        );
  }
}
