import { at, type NetId, type Netlist, type ScopeId } from "@lateen/netlist";
import { localName } from "../text/expression";
import type { Feed, Part, Signal } from "./types";

/** Joins the parts up, and gives each signal the name and the width that the designer knows. */
export function collectSignals(
  netlist: Netlist,
  scope: ScopeId,
  parts: readonly Part[],
  namedFeeds: readonly Feed[],
): Map<NetId, Signal> {
  const signals = new Map<NetId, Signal>();
  for (const driver of parts) {
    for (const { source } of driver.outputs) {
      signals.set(source, {
        source,
        driver,
        readers: [],
        net: source,
        width: 0,
        name: undefined,
        aliases: [],
      });
    }
  }
  const widen = ({ from }: Feed): Signal | undefined => {
    const signal = from && signals.get(from.net);
    if (signal) signal.width = Math.max(signal.width, from.offset + from.width);
    return signal;
  };
  for (const part of parts) {
    for (const pin of part.inputs) {
      const readers = widen(pin.feed)?.readers;
      if (readers && readers.at(-1) !== part) readers.push(part);
    }
  }
  for (const feed of namedFeeds) widen(feed)?.aliases.push(feed.net);

  const ports = new Set(parts.map((part) => part.port));
  const feeds = new Map(namedFeeds.map((feed) => [feed.net, feed]));
  for (const signal of signals.values()) {
    const own = at(netlist.nets, signal.source);
    if (own.name !== undefined || signal.width === 0) signal.width = own.width;
    const isWhole = (net: NetId): boolean => {
      const from = feeds.get(net)?.from;
      return from?.offset === 0 && from.width === signal.width;
    };
    // An instance's output keeps its own name rather than take that of a port it is passed on to.
    const candidates = signal.aliases.filter(
      (net) => isWhole(net) && (own.scope === scope || !ports.has(net)),
    );
    const named =
      candidates.find((net) => net === signal.source) ??
      candidates.find((net) => at(netlist.nets, net).width === signal.width) ??
      (own.name === undefined ? candidates[0] : signal.source);
    if (named === undefined) continue;
    signal.net = named;
    signal.name = localName(netlist, scope, named);
  }
  return signals;
}

/** A part is known by its name, or else by the pin that it feeds. Readers come before drivers. */
export function assignKeys(parts: readonly Part[], signals: ReadonlyMap<NetId, Signal>): void {
  const counts = new Map<string, number>();
  for (const part of parts) {
    const signal = part.outputs[0] && signals.get(part.outputs[0].source);
    const isTitled =
      part.port !== undefined || part.child !== undefined || part.memory !== undefined;
    const name = isTitled ? part.text : signal?.name;
    const reader = signal?.readers.find((candidate) => candidate.key !== "");
    const pin = reader?.inputs.findIndex(({ feed }) => feed.from?.net === signal?.source);
    const base = `${part.symbol}:${name ?? (reader ? `${hash(reader.key)}.${pin}` : part.text)}`;
    const count = counts.get(base) ?? 0;
    counts.set(base, count + 1);
    part.key = count === 0 ? base : `${base}#${count}`;
  }
}

/** FNV-1a, so that keys along a deep chain stay short. */
function hash(text: string): string {
  let state = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) state = Math.imul(state ^ text.charCodeAt(i), 0x01000193);
  return (state >>> 0).toString(36);
}
