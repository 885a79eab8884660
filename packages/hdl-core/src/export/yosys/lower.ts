import {
  at,
  netName,
  type CellId,
  type InstanceCell,
  type NetId,
  type Netlist,
  type Port,
  type ScopeId,
  type TristateCell,
} from "@lateen/netlist";
import { withFloatingOutputsAsPads } from "../floating";
import { blackBoxModules, childrenFirst, scopeContents, type ScopeContents } from "../hierarchy";
import { Namespace } from "../namespace";
import type { ExportOptions } from "../options";
import { withResetsAtPowerUp } from "../power-up";
import { lowerBinary, lowerSwitch, lowerUnary } from "./logic";
import { constant, extract, whole, type Signal, type YosysModule } from "./model";
import { ModuleBuilder, spell, toConstants } from "./module-builder";
import { lowerMonitor } from "./monitors";
import { Memories, lowerLatch, lowerRegister } from "./state";

interface Lowering {
  readonly netlist: Netlist;
  readonly options: ExportOptions;
  readonly contents: readonly ScopeContents[];
  readonly moduleNames: readonly string[];
  /** The name of each port in its own module, once that is lowered. */
  readonly portNames: Map<NetId, string>;
}

/**
 * One module for each instance, children first, so that every name stands for one net or cell:
 * `$12` is net 12 and `$add$7` is cell 7, with helpers `$add$7$1` and so on. What has the designer's
 * name carries its id in the attribute `lateen_net`, `lateen_cell` or `lateen_memory`.
 */
export function lowerToYosys(given: Netlist, options: ExportOptions): YosysModule[] {
  const netlist = withFloatingOutputsAsPads(withResetsAtPowerUp(given));
  const contents = scopeContents(netlist);
  const modules = new Namespace(spell);
  for (const name of blackBoxModules(netlist)) modules.claim(name);
  const moduleNames = netlist.scopes.map(({ module }, id) =>
    modules.claim(id === 0 ? (options.name ?? module) : module),
  );
  const lowering = { netlist, options, contents, moduleNames, portNames: new Map() };
  return childrenFirst(contents).map((scope) => lowerScope(lowering, scope));
}

function lowerScope(lowering: Lowering, id: ScopeId): YosysModule {
  const { netlist, options, moduleNames, portNames } = lowering;
  const scope = at(netlist.scopes, id);
  const { nets, cells, memories, children } = at(lowering.contents, id);
  const builder = new ModuleBuilder(netlist, options, `\\${at(moduleNames, id)}`, scope.definition);
  if (id === 0) builder.module.attributes.top = 1;

  const named = nets.filter((net) => builder.net(net).name !== undefined);
  builder.names.claimAll(named.map((net) => netName(netlist, net))).forEach((name, index) => {
    const net = at(named, index);
    builder.addWire(net, `\\${name}`, { ...builder.annotate(builder.net(net)), lateen_net: net });
  });
  scope.ports.forEach(({ direction, net }, index) => {
    const wire = builder.wire(net);
    wire.port = { direction, position: index + 1 };
    portNames.set(net, wire.name.slice(1));
  });

  const storage = new Memories(builder);
  for (const memory of memories) {
    storage.declare(memory, `\\${builder.names.claim(at(netlist.memories, memory).name)}`);
  }
  for (const child of children) {
    const instance = at(netlist.scopes, child);
    builder.begin(`\\${builder.names.claim(instance.name)}`, builder.annotate(instance));
    const ports = instance.ports.map((port) => ({ ...port, name: portNames.get(port.net) ?? "" }));
    // The wires on this side of the ports are unnamed, or flattening would find each name twice.
    for (const { net } of ports) builder.addWire(net, `$${net}`, {});
    instantiate(builder, { module: at(moduleNames, child), parameters: {}, ports });
  }
  for (const cell of cells) lowerCell(builder, storage, cell, options);
  return builder.module;
}

function instantiate(
  builder: ModuleBuilder,
  instance: Pick<InstanceCell, "module" | "parameters" | "ports">,
): void {
  const side = (direction: Port["direction"]): Record<string, Signal> =>
    Object.fromEntries(
      instance.ports
        .filter((port) => port.direction === direction)
        .map(({ name, net }) => [spell(name), builder.read(net)]),
    );
  const parameters = toConstants(instance.parameters);
  builder.main(
    `\\${spell(instance.module)}`,
    parameters,
    side("input"),
    side("output"),
    side("inout"),
  );
}

function lowerTristate(builder: ModuleBuilder, cell: TristateCell): void {
  const pad = builder.read(cell.pad);
  const { width } = builder.net(cell.pad);
  const lanes = builder.net(cell.enable).width;
  const WIDTH = width / lanes;
  for (let lane = 0; lane < lanes; lane++) {
    const A = extract(builder.read(cell.data, width), lane * WIDTH, WIDTH);
    const EN = extract(builder.read(cell.enable), lane, 1);
    builder.helper("$tribuf", { WIDTH }, { A, EN }, { Y: extract(pad, lane * WIDTH, WIDTH) });
  }
  builder.drive(cell.out, pad);
}

function lowerCell(
  builder: ModuleBuilder,
  memories: Memories,
  id: CellId,
  options: ExportOptions,
): void {
  const cell = at(builder.netlist.cells, id);
  const attributes = builder.annotate(cell);
  if (cell.name === undefined) builder.begin(`$${cell.kind}$${id}`, attributes);
  else builder.begin(`\\${builder.names.claim(cell.name)}`, { ...attributes, lateen_cell: id });
  const width = "out" in cell ? builder.net(cell.out).width : 0;
  switch (cell.kind) {
    case "const":
      // Readers spell out a constant that has no name.
      if (builder.net(cell.out).name !== undefined)
        builder.drive(cell.out, constant(cell.value, width));
      return;
    case "slice":
      return builder.drive(cell.out, extract(builder.read(cell.a), cell.offset, width));
    case "concat":
      return builder.drive(
        cell.out,
        cell.parts.flatMap((part) => builder.read(part)),
      );
    case "mux":
      builder.mux(
        builder.read(cell.select),
        builder.read(cell.whenTrue, width),
        builder.read(cell.whenFalse, width),
        cell.out,
      );
      return;
    case "switch":
      return lowerSwitch(builder, cell);
    case "register":
      return lowerRegister(builder, cell);
    case "latch":
      return lowerLatch(builder, cell);
    case "memoryRead":
      return memories.lowerRead(cell);
    case "memoryWrite":
      return memories.lowerWrite(cell);
    case "tristate":
      return lowerTristate(builder, cell);
    case "check":
    case "print":
      if (options.checks !== false) lowerMonitor(builder, cell, id);
      return;
    case "anyValue":
    case "anyConstant": {
      const type = cell.kind === "anyValue" ? "$anyseq" : "$anyconst";
      return builder.main(type, { WIDTH: width }, {}, { Y: whole(builder.wire(cell.out)) });
    }
    case "instance":
      return instantiate(builder, cell);
    default:
      return "b" in cell ? lowerBinary(builder, cell) : lowerUnary(builder, cell);
  }
}
