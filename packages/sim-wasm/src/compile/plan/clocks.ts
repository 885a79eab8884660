import { at, topPorts, type NetId } from "@lateen/netlist";
import type { Slot } from "../abi";
import { allLatches, storedAt } from "../circuit/layout";
import type { Node, Write } from "../ir/node";
import { addressesRead, cone, rewrite, type Renaming } from "../ir/walk";
import { writeWord, type Context } from "./context";
import type { Domain } from "./domains";

/** An input that `toggle` and `run` can drive. */
export interface Clock {
  readonly net: NetId;
  readonly slot: Slot;
  /** The edge detection and the latches as they are while the input is 0, and while it is 1. */
  readonly atLevel: readonly [Renaming, Renaming] | undefined;
}

const MAX_CLOCKS = 32;
/** How many nodes may be visited to specialise the clocks after the first. */
const SPECIALISATION_BUDGET = 40_000;

/** The inputs that are clocks themselves come first, then those that gate or choose one. */
export function planClocks(context: Context, domains: readonly Domain[]): Clock[] {
  const { g, netlist, circuit, layout, lowered } = context;
  const pins = [
    ...domains.filter(({ kind }) => kind === "clock").map(({ level }) => level),
    ...allLatches(circuit).map(({ cell }) => lowered.bit(cell.enable)),
  ];
  const reached = addressesRead(pins);
  const direct = new Set(pins);
  const isDirect = (slot: Slot): number =>
    Number(direct.has(g.load(slot)) || direct.has(g.not(g.load(slot))));
  const inputs = topPorts(netlist)
    .filter(({ direction, net }) => direction !== "output" && at(netlist.nets, net).width === 1)
    .map(({ net }) => ({ net, slot: storedAt(layout, net) }))
    .filter(({ slot }) => reached.has(slot.address))
    .sort((a, b) => isDirect(b.slot) - isDirect(a.slot))
    .slice(0, MAX_CLOCKS);

  const control = cone(controlRoots(context, domains));
  return inputs.map(({ net, slot }, index) => {
    const input = g.load(slot);
    const fix = (level: Node): Renaming =>
      rewrite(g, control, (node) => (node === input ? level : undefined));
    const isSpecialised =
      g.enabled.has("specialise-edges") && index * control.length <= SPECIALISATION_BUDGET;
    return { net, slot, atLevel: isSpecialised ? [fix(g.zero), fix(g.one)] : undefined };
  });
}

/** What must be looked at in each step: the level of every domain, and every latch. */
export function controlRoots(context: Context, domains: readonly Domain[]): Node[] {
  return [...domains.map(({ level }) => level), ...latchWrites(context).map(({ value }) => value)];
}

export function latchWrites({ g, circuit, layout, lowered }: Context): Write[] {
  return circuit.latches.flatMap(({ stored, next }) =>
    writeWord(g, storedAt(layout, stored), lowered.word(next)),
  );
}

/** Whether a domain fires when a settled design's clock goes to `level`; 0 if it cannot. */
export function firesOn({ g }: Context, domain: Domain, { atLevel }: Clock, level: 0 | 1): Node {
  const after = atLevel?.[level](domain.level) ?? domain.level;
  if (after === domain.level) return g.zero;
  if (!domain.previous) return after;
  const before = atLevel?.[level === 0 ? 1 : 0](domain.level);
  return g.and(after, g.not(before?.op === "const" ? before : g.load(domain.previous)));
}
