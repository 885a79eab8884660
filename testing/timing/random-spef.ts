import { forEachPin, portBitNames, type GateNetlist, type Library } from "@lateen/gates";
import { Random } from "../random";

/** A SPEF file with a random tree, and some coupling, for each wire that has one driver. `size` scales both R and C. */
export function randomSpef(netlist: GateNetlist, library: Library, seed: number, size = 1): string {
  const random = new Random(seed);
  const ends = netlist.wires.map((): { node: string; line: string; drives: boolean }[] => []);
  for (const port of netlist.ports) {
    const drives = port.direction === "input";
    portBitNames(port).forEach((node, bit) =>
      ends[port.wires[bit] ?? 0]?.push({ node, line: `*P ${node} ${drives ? "I" : "O"}`, drives }),
    );
  }
  for (const gate of netlist.gates) {
    forEachPin(gate, library.cells.get(gate.type), (pin, wire, drives) => {
      const node = `${gate.name}:${pin}`;
      ends[wire]?.push({ node, line: `*I ${node} ${drives ? "O" : "I"}`, drives });
    });
  }
  const isWire = (wire: number): boolean =>
    wire > 1 && ends[wire]?.filter(({ drives }) => drives).length === 1;
  const wires = netlist.wires
    .map((_, wire) => wire)
    .filter((wire) => isWire(wire) && (ends[wire]?.length ?? 0) > 1);
  const nets = wires.flatMap((wire, index) => {
    const own = ends[wire] ?? [];
    const inner = Array.from({ length: random.int(1, 4) }, (_, node) => `*${wire}:${node + 1}`);
    const links = [
      ...inner.slice(1).map((node, before) => `${inner[random.int(0, before)]} ${node}`),
      ...own.map(({ node }) => `${random.pick(inner)} ${node}`),
    ];
    // Each coupling is listed by both its wires.
    const neighbour = wires[index ^ 1];
    const capacitors = [
      ...[...inner, ...own.map(({ node }) => node)].map(
        (node) => `${node} ${(size * random.int(1, 20)) / 10}`,
      ),
      ...(neighbour === undefined
        ? []
        : [`*${wires[index & ~1]}:1 *${wires[index | 1]}:1 ${size}`]),
    ];
    return [
      `*D_NET *${wire} 1`,
      "*CONN",
      ...own.map(({ line }) => line),
      "*CAP",
      ...capacitors.map((text, id) => `${id + 1} ${text}`),
      "*RES",
      ...links.map((text, id) => `${id + 1} ${text} ${size * random.int(5, 200)}`),
      "*END",
    ];
  });
  return [
    '*SPEF "IEEE 1481-1999"',
    ...["DESIGN", "DATE", "VENDOR", "PROGRAM", "VERSION"].map((key) => `*${key} "${netlist.name}"`),
    '*DESIGN_FLOW "PIN_CAP NONE"\n*DIVIDER /\n*DELIMITER :\n*BUS_DELIMITER []',
    "*T_UNIT 1 NS\n*C_UNIT 1 FF\n*R_UNIT 1 OHM\n*L_UNIT 1 HENRY\n*NAME_MAP",
    ...wires.map((wire) => `*${wire} ${netlist.wires[wire]}`),
    ...nets,
    "",
  ].join("\n");
}
