import {
  at,
  cellName,
  connectivity,
  driverOf,
  formatLocation,
  netName,
  type Attributes,
  type NetId,
  type Netlist,
  type ScopeId,
  type SourceLocation,
} from "@lateen/netlist";
import { membersOf } from "../circuit/members";
import type { Bits } from "../circuit/types";
import { isWiring, overlappingParts } from "../circuit/wiring";
import { localName } from "../text/expression";
import { cellPorts, cellType, isEvaluable, type CellPort } from "./cell-model";

/**
 * A scope as Yosys sees a module: cells, wires and memories. Unnamed wiring is no object; a cell
 * connects straight to the wires behind it, and a named net made by wiring is a connection.
 */
export interface DesignObject {
  readonly kind: "wire" | "cell" | "instance" | "memory";
  /** The net, cell, child scope or memory. */
  readonly id: number;
  readonly scope: ScopeId;
  readonly name: string;
  readonly type?: string | undefined;
  readonly width?: number | undefined;
  readonly direction?: CellPort["direction"] | undefined;
  readonly evaluable?: boolean;
  readonly parameters?: Attributes | undefined;
  readonly attributes: () => Attributes;
  readonly links: Link[];
}

/** A wire on a cell's port, or with no `port`, one wire assigned to another. Both ends list it. */
export interface Link {
  readonly from: DesignObject;
  readonly to: DesignObject;
  readonly port?: string;
}

const modules = new WeakMap<Netlist, Map<ScopeId, DesignObject[]>>();

export function objectsOf(netlist: Netlist, scope: ScopeId): readonly DesignObject[] {
  const known = modules.get(netlist) ?? new Map<ScopeId, DesignObject[]>();
  modules.set(netlist, known);
  const objects = known.get(scope) ?? collectObjects(netlist, scope);
  known.set(scope, objects);
  return objects;
}

function attributesOf(item: {
  src?: SourceLocation | undefined;
  attributes?: Attributes | undefined;
}): () => Attributes {
  return () => ({ ...(item.src && { src: formatLocation(item.src) }), ...item.attributes });
}

function collectObjects(netlist: Netlist, scope: ScopeId): DesignObject[] {
  const { cells, namedNets, memories, children } = membersOf(netlist, scope);
  const directions = new Map(
    at(netlist.scopes, scope).ports.map((port) => [port.net, port.direction]),
  );
  const objects: DesignObject[] = [];
  const wires = new Map<NetId, DesignObject>();
  const add = (object: Omit<DesignObject, "scope" | "links">): DesignObject =>
    at(objects, objects.push({ ...object, scope, links: [] }) - 1);
  const wire = (id: NetId): DesignObject => {
    const net = at(netlist.nets, id);
    const object =
      wires.get(id) ??
      add({
        kind: "wire",
        id,
        name: localName(netlist, scope, id),
        width: net.width,
        direction: directions.get(id),
        attributes: attributesOf(net),
      });
    wires.set(id, object);
    return object;
  };
  const link = (joined: Link): void => {
    joined.from.links.push(joined);
    joined.to.links.push(joined);
  };
  const connect = (cell: DesignObject, ports: readonly CellPort[]): void => {
    for (const { name: port, direction, net } of ports) {
      for (const id of wiresBehind(netlist, scope, net, false)) {
        if (direction !== "output") link({ from: wire(id), to: cell, port });
        if (direction !== "input") link({ from: cell, to: wire(id), port });
      }
    }
  };

  // An instance whose output goes to one named net and nowhere else connects to that wire itself.
  const { readers } = connectivity(netlist);
  const boundTo = (port: NetId): NetId => {
    const [use, another] = readers(port)
      .map((id) => at(netlist.cells, id))
      .filter((cell) => cell.scope === scope);
    const target = use?.kind === "buf" && !another ? at(netlist.nets, use.out) : undefined;
    const isBound =
      target?.name !== undefined &&
      target.scope === scope &&
      target.width === at(netlist.nets, port).width;
    return isBound && use?.kind === "buf" ? use.out : port;
  };
  const childPorts = (child: ScopeId): CellPort[] =>
    at(netlist.scopes, child).ports.map(({ direction, net }) => ({
      name: netName(netlist, net),
      direction,
      net: direction === "output" ? boundTo(net) : net,
    }));
  const outputs = children.flatMap(childPorts).filter((port) => port.direction === "output");
  const bound = new Set(outputs.map((port) => port.net));

  for (const net of namedNets) {
    const to = wire(net);
    if (bound.has(net)) continue;
    for (const id of wiresBehind(netlist, scope, net, true))
      if (id !== net) link({ from: wire(id), to });
  }
  for (const id of cells) {
    const cell = at(netlist.cells, id);
    const type = cellType(cell);
    if (type === undefined) continue;
    const width = "out" in cell ? at(netlist.nets, cell.out).width : 0;
    const parameters =
      cell.kind === "instance" ? cell.parameters : { ["a" in cell ? "Y_WIDTH" : "WIDTH"]: width };
    const name = cellName(netlist, id);
    const object = add({
      kind: "cell",
      id,
      name,
      type,
      parameters,
      evaluable: isEvaluable(cell),
      attributes: attributesOf(cell),
    });
    connect(object, cellPorts(cell));
  }
  for (const id of children) {
    const child = at(netlist.scopes, id);
    const object = add({
      kind: "instance",
      id,
      name: child.name,
      type: child.module,
      attributes: attributesOf(child),
    });
    connect(object, childPorts(id));
  }
  for (const id of memories) {
    const memory = at(netlist.memories, id);
    add({ kind: "memory", id, name: memory.name, attributes: attributesOf(memory) });
  }
  return objects;
}

/** The wires that give `root` its bits. With `lookBehind`, `root`'s own name does not count. */
function wiresBehind(
  netlist: Netlist,
  scope: ScopeId,
  root: NetId,
  lookBehind: boolean,
): Set<NetId> {
  const found = new Set<NetId>();
  const seen = new Set<string>();
  const pending: Bits[] = [{ net: root, offset: 0, width: at(netlist.nets, root).width }];
  for (const [index, { net, offset, width }] of pending.entries()) {
    const cell = driverOf(netlist, net);
    const isNamed =
      at(netlist.nets, net).name !== undefined && at(netlist.nets, net).scope === scope;
    if ((isNamed && !(lookBehind && index === 0)) || cell?.scope !== scope || !isWiring(cell)) {
      found.add(net);
      continue;
    }
    const key = `${net} ${offset} ${width}`;
    if (seen.has(key)) continue;
    seen.add(key);
    if (cell.kind === "slice") pending.push({ net: cell.a, offset: offset + cell.offset, width });
    else if (cell.kind === "buf") {
      const a = at(netlist.nets, cell.a);
      if (offset < a.width)
        pending.push({ net: cell.a, offset, width: Math.min(width, a.width - offset) });
      else if (a.signed) pending.push({ net: cell.a, offset: a.width - 1, width: 1 });
    } else if (cell.kind === "concat") {
      for (const bits of overlappingParts(netlist, cell.parts, offset, width)) pending.push(bits);
    }
  }
  return found;
}
