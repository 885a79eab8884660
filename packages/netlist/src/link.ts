import { NetlistBuilder } from "./builder";
import { renumberCell } from "./cell-table";
import { at } from "./lookup";
import { designError } from "./diagnostic";
import { dataPort, enablePort } from "./pads";
import type { Cell, InstanceCell, InstancePort, Netlist, Port, ScopeId } from "./types";

/** The netlist of an instance's module, or nothing to leave it a black box. */
export type ModuleResolver = (instance: InstanceCell) => Netlist | undefined;

/** Stops a hierarchy that doubles at each level before it takes all memory. */
const MOST_CELLS = 4_000_000;

/**
 * Replaces `instance` cells with copies of their modules, and so on inside those. It only appends,
 * so every id of `netlist` keeps its meaning; an instance's own id goes to one of its port wires.
 */
export function linkInstances(netlist: Netlist, resolve: ModuleResolver): Netlist {
  const builder = new NetlistBuilder(netlist);
  for (let id = 0; id < builder.cells.length; id++) {
    const instance = at(builder.cells, id);
    const module = instance.kind === "instance" ? resolve(instance) : undefined;
    if (instance.kind !== "instance" || !module) continue;
    if (builder.cells.length + module.cells.length > MOST_CELLS) {
      const message = `the design has more than ${MOST_CELLS} cells, which is the limit`;
      throw designError({ code: "too-large", message, src: instance.src });
    }
    const wires = connect(builder, instance, append(builder, instance, module));
    builder.cells[id] = wires.pop() ?? placeholder(builder, instance.scope);
    for (const wire of wires) builder.cell(wire);
  }
  return builder.finish();
}

function placeholder(builder: NetlistBuilder, scope: ScopeId): Cell {
  return { kind: "const", scope, value: 0n, out: builder.net({ scope, width: 1, signed: false }) };
}

/** Copies `module` in as a child of the instance's scope, and gives that child. */
function append(builder: NetlistBuilder, instance: InstanceCell, module: Netlist): ScopeId {
  const [scopes, nets, memories] = [builder.scopes, builder.nets, builder.memories];
  const first = { scope: scopes.length, net: nets.length, memory: memories.length };
  const shift = {
    scope: (id: number): number => id + first.scope,
    net: (id: number): number => id + first.net,
    memory: (id: number): number => id + first.memory,
  };
  for (const scope of module.scopes) {
    const ports = scope.ports.map((port) => ({ ...port, net: shift.net(port.net) }));
    const place =
      scope.parent === undefined
        ? { name: instance.name, parent: instance.scope, src: instance.src }
        : { parent: shift.scope(scope.parent) };
    scopes.push({ ...scope, ...place, ports });
  }
  for (const net of module.nets) builder.net({ ...net, scope: shift.scope(net.scope) });
  for (const item of module.memories) builder.memory({ ...item, scope: shift.scope(item.scope) });
  for (const cell of module.cells) builder.cell(renumberCell(cell, shift));
  return first.scope;
}

/** The cells that join an instance's nets to the ports of the scope that replaces it. */
function connect(builder: NetlistBuilder, instance: InstanceCell, child: ScopeId): Cell[] {
  const { scope, src } = instance;
  const { ports, module, definition } = at(builder.scopes, child);
  const byName = new Map(ports.map((port) => [at(builder.nets, port.net).name, port]));
  const mismatch = (message: string, fix: string): never => {
    const related = [{ message: `${module} is defined here`, src: definition }];
    throw designError({ code: "port-mismatch", message, src, related, fix });
  };
  const wires: Cell[] = [];
  const unconnected = new Set<Port>(ports.filter((port) => port.direction === "input"));
  for (const outer of instance.ports) {
    const inner =
      byName.get(outer.name) ??
      mismatch(
        `${module} has no port ${outer.name}`,
        `Its ports are ${[...byName.keys()].join(", ")}.`,
      );
    unconnected.delete(inner);
    if ((outer.direction === "output") !== (inner.direction === "output")) {
      const message = `${outer.name} is an ${inner.direction} of ${module}, not an ${outer.direction}`;
      mismatch(message, `Connect it as an ${inner.direction}.`);
    }
    if (outer.direction === "output") {
      wires.push({ kind: "buf", scope, src, a: inner.net, out: outer.net });
    } else {
      wires.push({ kind: "buf", scope, src, a: level(outer), out: inner.net });
    }
  }
  for (const { net } of unconnected) {
    const zero = builder.constant({ scope, src, width: 1, signed: false }, 0n);
    wires.push({ kind: "buf", scope, src, a: zero, out: net });
  }
  return wires;

  /** What the module sees on a port: for a pad, also what it drives itself. */
  function level({ name, direction, net: pad }: InstancePort): number {
    const [data, enable] = [byName.get(dataPort(name))?.net, byName.get(enablePort(name))?.net];
    if (direction !== "inout" || data === undefined || enable === undefined) return pad;
    const { width } = at(builder.nets, pad);
    const isPad = at(builder.scopes, 0).ports.some((p) => p.net === pad && p.direction === "inout");
    if (!isPad || width !== at(builder.nets, data).width) {
      const fix = `Connect it to an inout of the top design, or use the outputs ${dataPort(name)} and ${enablePort(name)}.`;
      mismatch(`the inout ${name} of ${module} needs a pad of its own width`, fix);
    }
    return builder.drive(
      { scope, src, width, signed: false },
      { kind: "tristate", pad, data, enable },
    );
  }
}
