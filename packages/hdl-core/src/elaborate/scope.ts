import {
  at,
  type Driver,
  type MemoryId,
  type Net,
  type NetId,
  type NetlistBuilder,
  type Port,
  type ScopeId,
  type WordType,
} from "@lateen/netlist";
import { foreignSignal } from "../language/assign";
import type { Body } from "../language/body";
import type { MemoryState } from "../language/memory";
import { fold, type Node, type SignalNode, type WireNode } from "../language/node";
import { fail } from "../language/report";
import { NOWHERE, type Site } from "../source/site";
import type { NameRequest } from "./names";

/** What the scopes of one elaboration share. */
export interface Lowering {
  readonly builder: NetlistBuilder;
  readonly signalNets: Map<Node, NetId>;
  readonly memoryIds: Map<object, MemoryId>;
  /** The signals that some expression reads. */
  readonly read: Set<SignalNode>;
}

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

/** Makes the nets and cells for the expressions of one instance. */
export class ScopeLowering {
  readonly body: Body;
  readonly id: ScopeId;
  readonly parent: ScopeLowering | undefined;
  readonly shared: Lowering;
  readonly names: NameRequest[] = [];
  /** The input ports that domains have needed so far. */
  readonly wirePorts: Map<WireNode, Port> = new Map();
  readonly #nets = new Map<Node, NetId>();

  constructor(body: Body, parent: ScopeLowering | undefined, shared: Lowering) {
    const { name, naming, module, definition, site, attributes } = body.placement;
    const { builder } = shared;
    this.body = body;
    this.parent = parent;
    this.shared = shared;
    this.id = builder.scope({
      name,
      module,
      parent: parent?.id,
      src: site.src,
      definition: definition.src,
      attributes,
    });
    parent?.nameLater(at(builder.scopes, this.id), name, naming);
  }

  /** Names are settled once the whole scope is known. */
  nameLater(member: { readonly name?: string }, name: string, naming: NameRequest["naming"]): void {
    const apply = (final: string): void => void ((member as Mutable<typeof member>).name = final);
    this.names.push({ name, naming, apply });
  }

  net(
    { width, signed, type }: WordType,
    site: Site,
    extra?: Pick<Net, "attributes" | "init">,
  ): NetId {
    const { attributes, init } = extra ?? {};
    const net = {
      scope: this.id,
      width,
      signed,
      name: undefined,
      type,
      src: site.src,
      attributes,
      init,
    };
    return this.shared.builder.net(net);
  }

  declare(signal: SignalNode): NetId {
    const { attributes, name, naming, site } = signal;
    const isTopInput = !this.parent && signal.direction === "input";
    const net = this.net(signal, site, { attributes, init: isTopInput ? signal.init : undefined });
    this.nameLater(at(this.shared.builder.nets, net), name, naming);
    this.shared.signalNets.set(signal, net);
    return net;
  }

  netOfSignal(signal: SignalNode): NetId {
    return this.shared.signalNets.get(signal) ?? foreignSignal(signal, this.body, signal.site);
  }

  drive(out: NetId, driver: Driver, site: Site): void {
    this.shared.builder.cell(Object.assign(driver, { scope: this.id, out, src: site.src }));
  }

  /** The net that holds a node. `site` is the statement, for nodes with no place of their own. */
  lower(root: Node, site: Site): NetId {
    const known = this.#nets.get(root);
    if (known !== undefined) return known;
    return fold(root, this.#nets, (node) => {
      if (node.width === 0) return this.#constantZero();
      if (node.kind === "signal") return this.#read(node, this.#readerOf(node, root) ?? site);
      if (node.kind === "wire") return this.#wire(node, site);
      const place = node.site.src ? node.site : site;
      const out = this.net(node, place);
      if (node.label !== undefined && node.kind !== "const") {
        this.nameLater(at(this.shared.builder.nets, out), node.label, "expression");
      }
      this.drive(out, this.#driverFor(node), place);
      return out;
    });
  }

  /** Makes `out`, a net of the node's own shape, hold the node, with no wire between if it can. */
  lowerInto(out: NetId, node: Node, site: Site): void {
    const isFresh = node.kind !== "signal" && node.kind !== "wire" && !this.#nets.has(node);
    const isOwn = at(this.shared.builder.nets, out).scope === this.id;
    const place = node.site.src ? node.site : site;
    if (isFresh && node.label === undefined && (isOwn || node.kind === "buf")) {
      for (const operand of node.operands) this.lower(operand, place);
      this.drive(out, this.#driverFor(node), place);
    } else this.drive(out, { kind: "buf", a: this.lower(node, place) }, place);
  }

  #constantZero(): NetId {
    return this.shared.builder.constant({ scope: this.id, width: 1, signed: false }, 0n);
  }

  #canSee({ owner, direction }: SignalNode): boolean {
    return owner === this.body || (owner.parent === this.body && direction !== undefined);
  }

  /** For the error about a foreign signal: the innermost call under `root` that uses it. */
  #readerOf(signal: SignalNode, root: Node): Site | undefined {
    if (this.#canSee(signal)) return undefined;
    let reader: Site | undefined;
    fold(root, new Map<Node, void>(), (node) => {
      if (node.operands.includes(signal) && node.site.src) reader ??= node.site;
    });
    return reader;
  }

  #read(signal: SignalNode, site: Site): NetId {
    if (!this.#canSee(signal)) foreignSignal(signal, this.body, site);
    this.shared.read.add(signal);
    return this.netOfSignal(signal);
  }

  #requireOwn(owner: Body, what: string, site: Site): void {
    if (owner === this.body) return;
    fail(site, {
      code: "foreign-signal",
      message: `"${this.body.placement.module}" reaches into "${owner.placement.module}" for ${what}`,
      fix: "pass it through ports: a component sees only its own signals and its children's ports",
    });
  }

  #wire(wire: WireNode, site: Site): NetId {
    this.#requireOwn(wire.owner, wire.name, site);
    const { site: placed, definition } = this.body.placement;
    const net = this.net(wire, wire.from === "local" ? site : definition);
    const restsHigh = !wire.source && wire.name.endsWith("rst_n");
    if (restsHigh) (at(this.shared.builder.nets, net) as Mutable<Net>).init = 1n;
    this.nameLater(at(this.shared.builder.nets, net), wire.name, "wire");
    this.shared.signalNets.set(wire, net);
    if (wire.from === "parent") this.wirePorts.set(wire, { direction: "input", net });
    const feeder = wire.from === "parent" ? this.parent : this;
    const place = feeder === this ? site : placed;
    if (wire.source)
      feeder?.drive(net, { kind: "buf", a: feeder.lower(wire.source, place) }, place);
    return net;
  }

  memoryId(memory: MemoryState, site: Site): MemoryId {
    this.#requireOwn(memory.owner, `the memory ${memory.name}`, site);
    return this.shared.memoryIds.get(memory.handle) as MemoryId;
  }

  #driverFor(node: Exclude<Node, SignalNode | WireNode>): Driver {
    const operand = (index: number): NetId => this.lower(at(node.operands, index), NOWHERE);
    switch (node.kind) {
      case "const":
        return { kind: "const", value: node.bits, ...(node.undriven && { undriven: true }) };
      case "slice":
        return { kind: "slice", a: operand(0), offset: node.offset };
      case "concat":
        return { kind: "concat", parts: node.operands.map((_, index) => operand(index)) };
      case "mux":
        return { kind: "mux", select: operand(0), whenTrue: operand(1), whenFalse: operand(2) };
      case "switch": {
        const cases = node.cases.map((patterns, index) => ({
          patterns,
          value: operand(index + 2),
        }));
        return { kind: "switch", subject: operand(0), cases, fallback: operand(1) };
      }
      case "memoryRead":
        return {
          kind: "memoryRead",
          memory: this.memoryId(node.memory, node.site),
          address: operand(0),
        };
      case "buf":
        return node.role
          ? { kind: "buf", a: operand(0), assignment: true }
          : { kind: "buf", a: operand(0) };
      case "not":
      case "neg":
      case "any":
      case "all":
      case "parity":
        return { kind: node.kind, a: operand(0) };
      default:
        return { kind: node.kind, a: operand(0), b: operand(1) };
    }
  }
}
