import { at, scopePath, type NetId, type Netlist, type ScopeId } from "@lateen/netlist";
import { circuitOf } from "../circuit/build";
import type { Part, Signal } from "../circuit/types";
import { select } from "../select/evaluate";
import { blockNode } from "./blocks";
import { cardSections } from "./cards";
import { signalOfNet, Subset } from "./focus";
import { groupParts, type Group } from "./groups";
import { NodeWriter } from "./nodes";
import { summarise, type Summary } from "./summary";
import type { Grouping, Section, Sheet, SheetNode, ViewRequest } from "./types";

/** Sizes in symbols, ports aside. */
export const LIMITS = {
  /** What is never worth folding. */
  plain: 45,
  /** What a reader can follow as one wired sheet. */
  readable: 70,
  /** What one wired sheet may hold when asked for, before layout takes many seconds. */
  wired: 700,
  /** What is drawn at all; a larger view is a summary. */
  drawn: 2500,
} as const;

/** A group with fewer parts is clearer as it is than as a box. */
const MIN_BLOCK = 3;
/** A sheet with more connections than this is busy. */
const BUSY_SHEET = 60;
const CONTROL_WIDTH = 4;
const MAX_WIRED_READERS = { control: 1, data: 7 };

export type Plan = { readonly scope: ScopeId } & (
  | { readonly grouping: "flat" | "blocks"; readonly sheet: Sheet }
  | { readonly grouping: "cards"; readonly sections: readonly Section[] }
  | { readonly grouping: "summary"; readonly summary: Summary }
);

type SignalTest = (signal: Signal) => boolean;

/** Decides which symbols a view has and how they are joined; everything but their places. */
export function planView(netlist: Netlist, request: ViewRequest): Plan {
  return new Planner(netlist, request).plan();
}

function idPrefix(netlist: Netlist, scope: ScopeId): string {
  return scopePath(netlist, scope)
    .map((name) => `${name}/`)
    .join("");
}

/** The id of an instance's box, for `ViewRequest.open`. */
export function instanceId(netlist: Netlist, scope: ScopeId): string {
  const { name, parent = 0 } = at(netlist.scopes, scope);
  return `${idPrefix(netlist, parent)}instance:${name}`;
}

class Planner {
  private readonly subset: Subset | undefined;
  private readonly open: ReadonlySet<string>;

  constructor(
    private readonly netlist: Netlist,
    private readonly request: ViewRequest,
  ) {
    const { focus, everyCell = false, scope = 0 } = request;
    this.open = new Set(request.open);
    if (!focus) return;
    const subset = (this.subset = new Subset(netlist, everyCell));
    if (focus.kind === "cones") for (const cone of focus.cones) subset.addCone(cone);
    else if (focus.kind === "select")
      subset.addSelected(select(netlist, focus.expression, { scope, saved: focus.saved }));
    else {
      subset.addCells(focus.cells);
      subset.addNets(focus.nets);
    }
  }

  plan(): Plan {
    const asked = this.request.scope ?? 0;
    const scope = this.subset?.root(asked) ?? asked;
    const writer = this.writer(scope);
    const parts = this.partsOf(writer);
    if (sizeOf(parts) > LIMITS.drawn) {
      return {
        scope,
        grouping: "summary",
        summary: summarise(this.netlist, writer.circuit, parts),
      };
    }
    const grouping = this.choose(writer, parts, this.request.grouping ?? "auto");
    if (grouping !== "cards")
      return { scope, grouping, sheet: this.sheet(writer, parts, grouping) };
    const sections = cardSections(writer, parts, (part, isWired, isTagged) =>
      this.node(writer, part, isWired, isTagged),
    );
    const nodes = this.looseNets(writer, parts);
    const loose = {
      title: "Nets",
      cards: [{ title: "nets", sheet: { id: `${writer.prefix}nets`, nodes } }],
    };
    return { scope, grouping, sections: nodes.length > 0 ? [...sections, loose] : sections };
  }

  private writer(scope: ScopeId): NodeWriter {
    const { everyCell, clockWires = false } = this.request;
    const prefix = idPrefix(this.netlist, scope);
    return new NodeWriter(
      this.netlist,
      circuitOf(this.netlist, scope, everyCell),
      prefix,
      clockWires,
    );
  }

  private partsOf({ circuit }: NodeWriter): readonly Part[] {
    if (!this.subset) return circuit.parts;
    const kept = this.subset.parts.get(circuit.scope);
    return circuit.parts.filter((part) => kept?.has(part));
  }

  private choose(
    writer: NodeWriter,
    parts: readonly Part[],
    asked: Grouping,
  ): Exclude<Grouping, "auto"> {
    const size = sizeOf(parts);
    const folded = (): number =>
      groupParts(writer.circuit, parts).reduce(
        (sum, group) => sum + (isBlock(group) ? 1 : sizeOf(group.members)),
        0,
      );
    if (asked === "flat") return size <= LIMITS.wired ? "flat" : "cards";
    if (asked === "blocks") return folded() <= LIMITS.wired ? "blocks" : "cards";
    if (asked === "cards") return "cards";
    // A cone or a path is there to be followed along its wires.
    if (this.subset && size <= 3 * LIMITS.readable && this.request.focus?.kind !== "select")
      return "flat";
    if (size <= LIMITS.plain || (size <= LIMITS.readable && folded() > size / 2)) return "flat";
    return folded() <= LIMITS.readable ? "blocks" : "cards";
  }

  private sheet(writer: NodeWriter, parts: readonly Part[], grouping: "flat" | "blocks"): Sheet {
    const blocks = grouping === "blocks" ? groupParts(writer.circuit, parts).filter(isBlock) : [];
    const blockOf = new Map(
      blocks.flatMap((group) => group.members.map((part) => [part, group] as const)),
    );
    const present = new Set(parts);
    const homeOf = (part: Part): Part => blockOf.get(part)?.root ?? part;
    const readerCounts = new Map<Signal, number>();
    for (const signal of writer.circuit.signals.values()) {
      if (!present.has(signal.driver)) continue;
      const readers = new Set(signal.readers.filter((part) => present.has(part)).map(homeOf));
      readers.delete(homeOf(signal.driver));
      readerCounts.set(signal, readers.size);
    }
    const byName = this.subset ? new Set<Signal>() : signalsByName(readerCounts);
    const isWired: SignalTest = (signal) => present.has(signal.driver) && !byName.has(signal);
    const nodes = parts.flatMap((part) => {
      const group = blockOf.get(part);
      if (!group) {
        // Output ports, and the buses of instances and memories, are structure: they keep their wires.
        const isBox = part.child !== undefined || part.memory !== undefined;
        const arrives: SignalTest = (signal) =>
          part.symbol === "output" || (isBox && signal.width > CONTROL_WIDTH)
            ? present.has(signal.driver)
            : isWired(signal);
        return this.node(writer, part, arrives, (signal) => byName.has(signal));
      }
      return group.root === part
        ? blockNode(writer, group, (id) => this.open.has(id), isWired)
        : [];
    });
    return { id: writer.prefix, nodes: [...nodes, ...this.looseNets(writer, parts)] };
  }

  private looseNets(writer: NodeWriter, parts: readonly Part[]): SheetNode[] {
    const { circuit } = writer;
    const present = new Set(parts);
    const isLoose = (net: NetId): boolean => {
      const signal = signalOfNet(this.netlist, circuit, net);
      return !signal || ![signal.driver, ...signal.readers].some((part) => present.has(part));
    };
    return [...new Set(this.subset?.nets)]
      .filter((net) => at(this.netlist.nets, net).scope === circuit.scope && isLoose(net))
      .slice(0, LIMITS.drawn)
      .map((net) => writer.looseNet(net));
  }

  /** An instance is open if asked for, or if some of the focus lies within it. */
  private node(
    writer: NodeWriter,
    part: Part,
    isWired: SignalTest,
    isTagged: SignalTest,
  ): SheetNode {
    const node = writer.node(part, isWired, isTagged);
    if (part.child === undefined) return node;
    const isOpen = this.subset ? this.subset.parts.has(part.child) : this.open.has(node.id);
    if (!isOpen) return this.subset ? node : { ...node, fold: "closed" };
    const inside = this.writer(part.child);
    const parts = this.partsOf(inside);
    const fits = sizeOf(parts) <= LIMITS.drawn && this.choose(inside, parts, "blocks") === "blocks";
    if (!fits) return node;
    const grouping = this.choose(inside, parts, "auto") === "flat" ? "flat" : "blocks";
    const sheet = this.sheet(inside, parts, grouping);
    // A clock or reset that ends in stubs on both sides of the frame needs no pin on it.
    const wired = new Set(
      sheet.nodes
        .flatMap(({ inputs }) => inputs)
        .map((pin) => pin.link === "wire" && pin.signal?.source),
    );
    const lines = part.inputs.filter(
      ({ inner }, index) => node.inputs[index]?.link === "line" && !wired.has(inner),
    );
    const isShown = (port: NetId | undefined): boolean =>
      !lines.some(({ inner }) => inner === port);
    const inner = {
      ...sheet,
      nodes: sheet.nodes.filter(
        ({ symbol, subject }) => symbol !== "input" || isShown(subject.net),
      ),
    };
    const terminals = new Map(
      parts.filter(({ port }) => isShown(port)).map(({ port, key }) => [port, inside.prefix + key]),
    );
    const inputs = node.inputs
      .map((pin, index) => ({
        ...pin,
        label: "",
        terminal: terminals.get(at(part.inputs, index).inner ?? -1),
      }))
      .filter((pin) => pin.terminal !== undefined);
    const outputs = node.outputs
      .map((pin) => ({ ...pin, label: "", terminal: terminals.get(pin.signal.source) }))
      .filter((pin) => pin.terminal !== undefined);

    return { ...node, inputs, outputs, inner, fold: this.subset ? undefined : "open" };
  }
}

/**
 * On a busy sheet the datapath keeps its wires, and what would cross it again and again goes by
 * name: control signals with several readers, and buses with very many.
 */
function signalsByName(readerCounts: ReadonlyMap<Signal, number>): Set<Signal> {
  const connections = [...readerCounts.values()].reduce((sum, count) => sum + count, 0);
  const goesByName = ([signal, count]: [Signal, number]): boolean =>
    count > MAX_WIRED_READERS[signal.width <= CONTROL_WIDTH ? "control" : "data"] &&
    (signal.name !== undefined || count > 2);
  return new Set(
    connections > BUSY_SHEET ? [...readerCounts].filter(goesByName).map(([signal]) => signal) : [],
  );
}

function sizeOf(parts: readonly Part[]): number {
  return parts.filter((part) => part.port === undefined).length;
}

function isBlock(group: Group): boolean {
  return group.members.length >= MIN_BLOCK;
}
