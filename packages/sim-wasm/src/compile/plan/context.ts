import type { Netlist } from "@lateen/netlist";
import type { Slot } from "../abi";
import { limbSlots, type Arena } from "../arena";
import type { Circuit } from "../circuit/circuit";
import type { Layout } from "../circuit/layout";
import type { Graph } from "../ir/graph";
import type { Node, Write } from "../ir/node";
import type { Lowering } from "../lower/lower";
import { limb, type Word } from "../lower/word";

/** What the parts of the plan are made from. */
export interface Context {
  readonly netlist: Netlist;
  readonly circuit: Circuit;
  readonly layout: Layout;
  readonly arena: Arena;
  readonly g: Graph;
  readonly lowered: Lowering;
}

export function writeWord(g: Graph, slot: Slot, word: Word, when: readonly Node[] = []): Write[] {
  return limbSlots(slot).map((target, i) => ({ target, value: limb(g, word, i), when }));
}
