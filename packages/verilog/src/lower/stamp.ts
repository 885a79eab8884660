// The netlist: a copy of its body's template for each instance.
import { NetlistBuilder, at, renumberCell, type NetId, type ScopeId } from "@lateen/netlist";
import { fault } from "../fault";
import { MOST_CELLS } from "../limits";
import { hardwarePath } from "../tree";
import type { Body, Instance, Place, Route } from "../tree";
import { Circuit } from "./circuit";
import type { Lowering } from "./module";
import type { Signal } from "./signals";
import { routeName, type Template } from "./template";

/** One instance in the netlist. */
export interface Copy {
  readonly scope: ScopeId;
  readonly instance: Instance;
  readonly template: Template;
  readonly parent: Copy | undefined;
  readonly firstNet: NetId;
  readonly firstMemory: number;
  /** The scope of its first child. The others follow. */
  firstChild: ScopeId;
}

export class Assembly {
  readonly builder = new NetlistBuilder();
  /** By scope. */
  readonly copies: Copy[] = [];
  private readonly circuits = new Map<ScopeId, Circuit>();
  private readonly names = new Map<ScopeId, Set<string | undefined>>();
  private readonly brought = new Map<string, NetId>();
  private readonly childPositions = new Map<Template, Map<Instance, number>>();

  constructor(
    readonly lowering: Lowering,
    private readonly templates: ReadonlyMap<Body, Template>,
  ) {
    this.checkSize();
    this.addCopy(lowering.top, undefined);
    for (const copy of this.copies) {
      copy.firstChild = this.copies.length;
      for (const child of copy.template.module.children) this.addCopy(child, copy);
    }
    for (const copy of this.copies) this.copyCells(copy);
  }

  /** A hierarchy that doubles at each level is refused before it takes all memory. */
  private checkSize(): void {
    const sizes = new Map<Body, number>();
    for (const [body, { cells, module }] of this.templates) {
      const size = module.children.reduce(
        (sum, child) => sum + (sizes.get(child.body) ?? 0),
        cells.length + 1,
      );
      if (size > MOST_CELLS)
        throw fault("too-large", { what: "cells of a design", limit: `${MOST_CELLS}` }, body.place);
      sizes.set(body, size);
    }
  }

  private addCopy(instance: Instance, parent: Copy | undefined): void {
    const { builder, lowering } = this;
    const { body } = instance;
    const template = this.templates.get(body) as Template;
    const { module, positions } = template;
    const [scope, firstNet] = [builder.scopes.length, builder.nets.length];
    const netAt = (net: NetId): NetId => firstNet + (positions[net] as number);
    const { top: _, ...attributes } = body.attributes ?? {};
    builder.scopes.push({
      name: parent ? hardwarePath(instance.scope, instance.name) : body.name,
      module: body.name,
      parent: parent?.scope,
      src: parent && lowering.locate(instance.place),
      definition: module.definition,
      attributes: Object.keys(attributes).length > 0 ? attributes : undefined,
      ports: module.ports.map(({ direction, net, enable }) =>
        enable === undefined
          ? { direction, net: netAt(net) }
          : { direction, net: netAt(net), enable: netAt(enable) },
      ),
    });
    this.copies.push({
      scope,
      instance,
      template,
      parent,
      firstNet,
      firstMemory: builder.memories.length,
      firstChild: 0,
    });
    for (const net of template.nets) builder.nets.push(parent ? { ...net, scope } : net);
    for (const memory of module.memories) builder.memories.push({ ...memory, scope });
  }

  netOf({ firstNet, template }: Copy, net: NetId | undefined): NetId {
    return firstNet + (template.positions[net as NetId] as number);
  }

  private copyCells(copy: Copy): void {
    const { template, scope, firstNet, firstMemory } = copy;
    const { positions } = template;
    const { portNets } = template.module;
    const foreign =
      portNets.length + template.imports.length > 0 ? new Int32Array(positions.length) : positions;
    for (const { net, child, signal } of portNets)
      foreign[net] = this.netOf(at(this.copies, copy.firstChild + child), signal.net);
    for (const standIn of template.imports) {
      const home = this.homeOf(copy, standIn);
      foreign[standIn.net as NetId] = this.bring(
        this.netOf(home.copy, home.signal.net),
        scope,
        routeName(standIn.foreign?.route as Route, standIn.name),
        home.signal.name,
      );
    }
    const renumbering = {
      net: (net: NetId): NetId =>
        (positions[net] as number) < 0
          ? (foreign[net] as NetId)
          : firstNet + (positions[net] as number),
      scope: (): ScopeId => scope,
      memory: (memory: number): number => firstMemory + memory,
    };
    for (const cell of template.cells) this.builder.cells.push(renumberCell(cell, renumbering));
  }

  /** The instance and the signal that a stand-in is for. */
  homeOf(copy: Copy, signal: Signal): { copy: Copy; signal: Signal } {
    return signal.foreign
      ? {
          copy: this.follow(copy, signal.foreign.route, signal.variable.place),
          signal: signal.foreign.signal,
        }
      : { copy, signal };
  }

  private follow(start: Copy, { from, instances }: Route, place: Place): Copy {
    const outside = (): never => {
      throw fault(
        "not-hardware",
        { what: "a signal outside the design, or in a black box," },
        place,
      );
    };
    let copy = start;
    if (from === "root")
      copy = instances.includes(this.lowering.top) ? at(this.copies, 0) : outside();
    else if (from !== "self")
      copy = this.follow(
        start.parent ?? outside(),
        at(start.instance.interfaces, start.instance.body.interfacePorts.indexOf(from)),
        place,
      );
    for (const instance of instances.slice(
      from === "root" ? instances.indexOf(this.lowering.top) + 1 : 0,
    )) {
      const { template } = copy;
      if (!this.childPositions.has(template))
        this.childPositions.set(
          template,
          new Map(template.module.children.map((child, index) => [child, index])),
        );
      copy = at(
        this.copies,
        copy.firstChild + (this.childPositions.get(template)?.get(instance) ?? outside()),
      );
    }
    return copy;
  }

  circuitOf(scope: ScopeId): Circuit {
    let circuit = this.circuits.get(scope);
    if (!circuit)
      this.circuits.set(
        scope,
        (circuit = new Circuit(this.lowering, scope, this.builder.nets, this.builder.cells)),
      );
    return circuit;
  }

  /** A new port that carries `a`, which the port's scope or for an input its parent can read. */
  addPort(scope: ScopeId, direction: "input" | "output", wanted: string, a: NetId): NetId {
    const { builder } = this;
    const { module, nets } = at(this.copies, scope).template;
    const names =
      this.names.get(scope) ?? new Set([...nets, ...module.memories].map(({ name }) => name));
    let name = wanted;
    for (let count = 2; names.has(name); count++) name = `${wanted}$${count}`;
    this.names.set(scope, names.add(name));
    const { width, signed, type, src } = at(builder.nets, a);
    const out = builder.port(direction, { scope, name, width, signed, type, src });
    builder.cell({
      kind: "buf",
      scope: direction === "output" ? scope : (at(builder.scopes, scope).parent as ScopeId),
      src,
      a,
      out,
    });
    return out;
  }

  private isWithin(inner: ScopeId | undefined, outer: ScopeId): boolean {
    return (
      inner !== undefined &&
      (inner === outer || this.isWithin(at(this.builder.scopes, inner).parent, outer))
    );
  }

  /** A net with the same bits that cells of `scope` may read. Ports are added on the way. */
  bring(net: NetId, scope: ScopeId, label: string, homeLabel = label): NetId {
    const { nets, scopes } = this.builder;
    const { scope: home, name } = at(nets, net);
    if (home === scope) return net;
    const key = `${net} ${scope}`;
    let result = this.brought.get(key);
    if (result !== undefined) return result;
    if (!this.isWithin(home, scope)) {
      result = this.addPort(
        scope,
        "input",
        label,
        this.bring(net, at(scopes, scope).parent as ScopeId, label, homeLabel),
      );
    } else if (at(scopes, home).parent === scope) {
      const { ports } = at(scopes, home);
      if (name !== undefined && !ports.some((port) => port.net === net))
        ports.push({ direction: "output", net });
      result = name === undefined ? this.addPort(home, "output", homeLabel, net) : net;
    } else {
      let child = home;
      while (at(scopes, child).parent !== scope) child = at(scopes, child).parent as ScopeId;
      result = this.addPort(child, "output", label, this.bring(net, child, label, homeLabel));
    }
    this.brought.set(key, result);
    return result;
  }
}
