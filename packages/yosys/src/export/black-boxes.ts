import {
  at,
  cellTrigger,
  designError,
  sourceNet,
  type InstancePort,
  type Netlist,
} from "@lateen/netlist";
import { quoteName } from "../run/quote";

interface BlackBox {
  readonly ports: Map<string, InstancePort>;
  readonly parameters: Set<string>;
}

/** Tells whether a black box's port takes a clock, by what else the net clocks or by its name. */
export function clockPinsOf(netlist: Netlist): (port: InstancePort) => boolean {
  const triggers = netlist.cells.flatMap((cell) => cellTrigger(cell) ?? []);
  const clocks = new Set([...netlist.domains, ...triggers].map((t) => sourceNet(netlist, t.clock)));
  return (port: InstancePort): boolean =>
    port.direction === "input" &&
    at(netlist.nets, port.net).width === 1 &&
    (clocks.has(sourceNet(netlist, port.net)) || /^(\w+_)?cl(oc)?k(_i)?$/i.test(port.name));
}

/** RTLIL that declares each black box, from the ports and parameters that its instances use. */
export function blackBoxDeclarations(netlist: Netlist): string {
  const widthOf = (port: InstancePort): number => at(netlist.nets, port.net).width;
  const boxes = new Map<string, BlackBox>();
  for (const cell of netlist.cells) {
    if (cell.kind !== "instance") continue;
    const box = boxes.get(cell.module) ?? { ports: new Map(), parameters: new Set() };
    boxes.set(cell.module, box);
    for (const name of Object.keys(cell.parameters)) box.parameters.add(name);
    for (const port of cell.ports) {
      const other = box.ports.get(port.name) ?? port;
      box.ports.set(port.name, other);
      if (widthOf(other) === widthOf(port) && other.direction === port.direction) continue;
      throw designError({
        code: "black-box",
        message: `the instances of the black box ${cell.module} disagree about its port ${port.name}`,
        src: cell.src,
        fix: "Give each shape of the black box a module name of its own.",
      });
    }
  }
  const isClock = clockPinsOf(netlist);
  const lines = [...boxes].flatMap(([name, { ports, parameters }]) => [
    "attribute \\blackbox 1",
    "attribute \\cxxrtl_blackbox 1",
    `module ${quoteName(name)}`,
    ...[...parameters].map((parameter) => `  parameter ${quoteName(parameter)}`),
    ...[...ports.values()].flatMap((port, index) => [
      // CXXRTL then gives the class posedge_ and negedge_ methods for the port.
      ...(isClock(port) ? ['  attribute \\cxxrtl_edge "a"'] : []),
      `  wire width ${widthOf(port)} ${port.direction} ${index + 1} ${quoteName(port.name)}`,
    ]),
    "end",
  ]);
  return `${lines.join("\n")}\n`;
}
