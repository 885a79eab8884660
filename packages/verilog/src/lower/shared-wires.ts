// Wires that several instances share: inouts, members of interfaces and names that reach into
// another module. Each is resolved in the highest scope that has it, and handed down from there.
import { at, dataPort, enablePort, type ScopeId } from "@lateen/netlist";
import { fault } from "../fault";
import type { Place } from "../tree";
import { conflictIn, resolve, sliceDrive, type Level } from "./drivers";
import { STRENGTHS, type Drive, type Signal } from "./signals";
import type { Assembly, Copy } from "./stamp";
import { restingValue, routeName } from "./template";
import { constantIn, isOnes, isZero, join, netWord, part, zeros, type Word } from "./word";

/** An open signal of one instance. */
interface Node {
  readonly copy: Copy;
  readonly signal: Signal;
  /** In the nets of the whole design. */
  readonly drives: (Drive & { readonly label: string })[];
  readonly cuts: Set<number>;
  readonly links: {
    readonly offset: number;
    readonly width: number;
    readonly other: Node;
    readonly otherOffset: number;
    readonly place: Place;
  }[];
  /** By offset. */
  readonly stretches: Map<number, Group>;
}

/** Stretches of signals that are all the same wires. */
interface Group {
  readonly width: number;
  readonly members: { readonly node: Node; readonly offset: number }[];
  level?: Level;
  /** Its value as each scope can read it. */
  readonly seen: Map<ScopeId, Word>;
}

const isPad = ({ copy, signal }: Node): boolean => copy.template.module.pads.has(signal);

export class SharedWires {
  private readonly nodes = new Map<Copy, Map<Signal, Node>>();

  constructor(private readonly assembly: Assembly) {}

  connect(): void {
    const { copies, lowering } = this.assembly;
    for (const copy of copies) this.gather(copy);
    const nodes = [...this.nodes.values()]
      .flatMap((bySignal) => [...bySignal.values()])
      .sort((a, b) => a.copy.scope - b.copy.scope || Number(isPad(b)) - Number(isPad(a)));
    spreadCuts(nodes);
    for (const node of nodes)
      for (const [offset, width] of stretchesIn(node))
        if (!node.stretches.has(offset)) collectGroup(node, offset, width);
    for (const node of nodes) lowering.faults.attempt(() => this.drive(node));
  }

  private nodeOf(from: Copy, reference: Signal): Node {
    const { copy, signal } = this.assembly.homeOf(from, reference);
    const bySignal = this.nodes.get(copy) ?? new Map<Signal, Node>();
    let node = bySignal.get(signal);
    if (!node)
      bySignal.set(
        signal,
        (node = {
          copy,
          signal,
          drives: [],
          cuts: new Set([0, signal.type.width]),
          links: [],
          stretches: new Map(),
        }),
      );
    this.nodes.set(copy, bySignal);
    return node;
  }

  private gather(copy: Copy): void {
    const { open, module } = copy.template;
    const global = (word: Word): Word =>
      constantIn(word) === undefined
        ? netWord(this.assembly.netOf(copy, word.pieces[0]?.net), word.width)
        : word;
    for (const signal of open) {
      const node = this.nodeOf(copy, signal);
      const label = signal.foreign ? routeName(signal.foreign.route, signal.name) : signal.name;
      const isInput = !signal.foreign && module.directionOf(signal.variable) === "input";
      const own = isInput
        ? [
            {
              offset: 0,
              data: module.wordOf(signal),
              strength: STRENGTHS.strong,
              place: signal.variable.place,
            },
          ]
        : [];
      for (const drive of [...own, ...signal.drives] as Drive[]) {
        node.drives.push({
          ...drive,
          data: global(drive.data),
          enable: drive.enable && global(drive.enable),
          label,
        });
        node.cuts.add(drive.offset).add(drive.offset + drive.data.width);
      }
    }
    for (const { ends, width, place } of module.joins) {
      for (const [near, far] of [ends, ends.toReversed()] as (typeof ends)[]) {
        const node = this.nodeOf(copy, near.signal);
        node.links.push({
          offset: near.offset,
          width,
          other: this.nodeOf(copy, far.signal),
          otherOffset: far.offset,
          place,
        });
        node.cuts.add(near.offset).add(near.offset + width);
      }
    }
  }

  private brought(word: Word, scope: ScopeId, label: string): Word {
    if (constantIn(word) !== undefined) return word;
    const { assembly } = this;
    const pieces = word.pieces.map((piece) =>
      piece.net < 0 ? piece : { ...piece, net: assembly.bring(piece.net, scope, label) },
    );
    return { ...word, pieces };
  }

  private levelOf(group: Group): Level {
    if (group.level) return group.level;
    const { members, width } = group;
    const [{ node: home, offset }] = members as [Group["members"][number]];
    const { scope, template } = home.copy;
    const circuit = this.assembly.circuitOf(scope);
    const drives = members.flatMap(({ node, offset: low }) =>
      node.drives.flatMap((drive) => {
        if (low < drive.offset || low >= drive.offset + drive.data.width) return [];
        const { data, enable } = sliceDrive(drive, low, width);
        return {
          ...drive,
          data: this.brought(data, scope, dataPort(drive.label)),
          enable: enable && this.brought(enable, scope, enablePort(drive.label)),
        };
      }),
    );
    const kind = members
      .map(({ node }) => node.signal.variable.net)
      .find((net) => net === "wand" || net === "wor");
    const conflict = conflictIn(drives, kind, home.signal.name);
    if (conflict) throw conflict;
    if (members.filter(({ node }) => isPad(node)).length > 1)
      throw fault(
        "joined-pads",
        { name: home.signal.name },
        home.links[0]?.place ?? home.signal.variable.place,
      );
    circuit.place = drives[0]?.place ?? home.signal.variable.place;
    const nothing = zeros(width);
    const resting = (): Level => ({
      value: isPad(home)
        ? nothing
        : restingValue(template.module, circuit, home.signal, offset, width),
      driven: nothing,
      stronglyDriven: nothing,
    });
    group.level = drives.length > 0 ? resolve(circuit, drives, kind, width) : resting();
    group.seen.set(scope, group.level.value);
    return group.level;
  }

  /** A group's value where `scope` can read it, taken from the nearest scope above that has it. */
  private valueIn(group: Group, scope: ScopeId, label: string): Word {
    const { value } = this.levelOf(group);
    let holder: ScopeId | undefined = scope;
    while (holder !== undefined && !group.seen.has(holder))
      holder = at(this.assembly.builder.scopes, holder).parent;
    return this.brought(group.seen.get(holder ?? -1) ?? value, scope, `${label}$level`);
  }

  private drive(node: Node): void {
    const { assembly } = this;
    const { copy, signal } = node;
    const { module } = copy.template;
    const net = assembly.netOf(copy, signal.net);
    const groups = [...node.stretches].sort(([a], [b]) => a - b);
    const direction = module.directionOf(signal.variable);
    const isFed = copy.parent && (direction === "inout" || direction === "ref");
    const scope = isFed ? (copy.parent as Copy).scope : copy.scope;
    const circuit = assembly.circuitOf(scope);
    const levels = groups.map(([, group]) => this.levelOf(group));
    circuit.place = signal.variable.place;
    if (isPad(node)) this.drivePad(node, levels);
    else if (direction !== "input") {
      const word = join(groups.map(([, group]) => this.valueIn(group, scope, signal.name)));
      if (isFed) circuit.drive(net, { kind: "buf", a: circuit.operand(word) });
      else circuit.connect(net, word);
      if (!copy.parent && direction === "output") this.keepImpedance(node, levels);
    }
    for (const [offset, group] of groups)
      if (direction !== "input")
        group.seen.set(copy.scope, part(circuit.wordOf(net), offset, group.width));
  }

  private keepImpedance({ copy, signal }: Node, levels: readonly Level[]): void {
    const { assembly } = this;
    const driven = join(levels.map((level) => level.stronglyDriven));
    if (isOnes(driven) || isZero(driven) || assembly.lowering.asChild) return;
    const { ports } = at(assembly.builder.scopes, 0);
    const index = ports.findIndex(({ net }) => net === assembly.netOf(copy, signal.net));
    ports[index] = { ...at(ports, index), enable: assembly.circuitOf(0).net(driven) };
  }

  private drivePad({ copy, signal }: Node, levels: readonly Level[]): void {
    const { assembly } = this;
    const circuit = assembly.circuitOf(0);
    const [pad, out] = [
      assembly.netOf(copy, copy.template.module.pads.get(signal)),
      assembly.netOf(copy, signal.net),
    ];
    const [data, enable] = [
      join(levels.map(({ value }) => value)),
      join(levels.map(({ stronglyDriven }) => stronglyDriven)),
    ];
    // A pull is what the pin shows until the outside drives it.
    const pulled = join(levels.map((level) => level.pulled ?? zeros(level.value.width)));
    const init = constantIn(pulled);
    if (typeof init === "bigint" && init !== 0n)
      assembly.builder.nets[pad] = { ...at(assembly.builder.nets, pad), init };
    if (!isZero(enable) && assembly.lowering.asChild) {
      assembly.addPort(0, "output", dataPort(signal.name), circuit.net(data));
      assembly.addPort(0, "output", enablePort(signal.name), circuit.net(enable));
    }
    if (isZero(enable) || assembly.lowering.asChild)
      return circuit.connect(out, circuit.wordOf(pad));
    const isUniform = enable.pieces.length === 1 && (enable.pieces[0]?.repeats || isOnes(enable));
    circuit.drive(out, {
      kind: "tristate",
      pad,
      data: circuit.net(data),
      enable: circuit.net(isUniform ? part(enable, 0, 1) : enable),
    });
  }
}

function stretchesIn({ cuts }: Node): [offset: number, width: number][] {
  const sorted = [...cuts].sort((a, b) => a - b);
  return sorted.slice(1).map((top, index) => [at(sorted, index), top - at(sorted, index)]);
}

/** Cuts every signal wherever one that it is joined to is cut. */
function spreadCuts(nodes: readonly Node[]): void {
  const pending = new Set(nodes);
  for (const node of pending) {
    pending.delete(node);
    for (const { offset, width, other, otherOffset } of node.links) {
      for (const cut of width > 1 ? node.cuts : []) {
        if (cut <= offset || cut >= offset + width || other.cuts.has(cut - offset + otherOffset))
          continue;
        other.cuts.add(cut - offset + otherOffset);
        pending.add(other);
      }
    }
  }
}

/** The first member is the one in the highest scope, and a pad if there is one. */
function collectGroup(start: Node, startOffset: number, width: number): void {
  const group: Group = { width, members: [{ node: start, offset: startOffset }], seen: new Map() };
  start.stretches.set(startOffset, group);
  for (const { node, offset } of group.members) {
    for (const link of node.links) {
      const otherOffset = offset - link.offset + link.otherOffset;
      if (
        offset < link.offset ||
        offset >= link.offset + link.width ||
        link.other.stretches.has(otherOffset)
      )
        continue;
      link.other.stretches.set(otherOffset, group);
      group.members.push({ node: link.other, offset: otherOffset });
    }
  }
}
