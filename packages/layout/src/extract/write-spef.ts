import { nameInVerilog, portBitNames, wireNamesInVerilog, type GateNetlist } from "@lateen/gates";
import { PORT } from "@lateen/timing";
import type { ExtractedTerminal, ExtractedWire, Parasitics } from "./extract";

const DIRECTIONS = { input: "I", output: "O", inout: "B" };
/** Between two pins that share a node, since each must be a node of its own in the file. */
const TOUCHING_OHMS = 0.001;

const escaped = (name: string): string => nameInVerilog(name).replace(/\W/g, "\\$&");
/** A bit of a bus keeps its brackets. */
const bitName = (name: string): string =>
  name.replace(/^(.*?)(\[\d+\])?$/s, (_, stem: string, bit = "") => escaped(stem) + bit);
const figure = (value: number): string => value.toPrecision(5);

function header({ name }: GateNetlist): string[] {
  return [
    '*SPEF "IEEE 1481-1999"',
    `*DESIGN "${name.replace(/["\\\s]/g, "_")}"`,
    '*DATE ""',
    '*VENDOR "Lateen"',
    '*PROGRAM "Lateen"',
    '*VERSION "1"',
    '*DESIGN_FLOW "NAME_SCOPE LOCAL" "PIN_CAP NONE"',
    "*DIVIDER /",
    "*DELIMITER :",
    "*BUS_DELIMITER []",
    "*T_UNIT 1 NS",
    "*C_UNIT 1 PF",
    "*R_UNIT 1 OHM",
    "*L_UNIT 1 HENRY",
  ];
}

/** The wires as SPEF, with the names that `writeGateVerilog` gives the same netlist. */
export function writeSpef({ netlist, wires }: Parasitics): string {
  const wireNames = wireNamesInVerilog(netlist);
  const portBits = netlist.ports.flatMap((port) =>
    portBitNames(port).map((bit) => `${bitName(bit)} ${DIRECTIONS[port.direction]}`),
  );
  const gateId = (gate: number): string => `*${wires.length + gate}`;
  const terminalName = ({ gate, pin }: ExtractedTerminal): string =>
    gate === PORT ? bitName(pin) : `${gateId(gate)}:${bitName(pin)}`;
  // A node is called after its first terminal.
  const named = wires.map(
    (wire) => new Map(wire?.terminals.toReversed().map((one) => [one.node, terminalName(one)])),
  );
  const nodeName = (wire: number, node: number): string =>
    named[wire]?.get(node) ?? `*${wire}:${node + 1}`;
  const names = [
    ...wires.flatMap((wire, index) => (wire ? `*${index} ${bitName(wireNames[index] ?? "")}` : [])),
    ...netlist.gates.map(({ name }, gate) => `${gateId(gate)} ${escaped(name)}`),
  ];
  const nets = wires.flatMap((wire, index) =>
    wire ? netSection(wire, index, nodeName, terminalName) : [],
  );
  const ports = portBits.length > 0 ? [["*PORTS", ...portBits].join("\n")] : [];
  const map = names.length > 0 ? [`*NAME_MAP\n${names.join("\n")}`] : [];
  return `${[header(netlist).join("\n"), ...map, ...ports, ...nets].join("\n\n")}\n`;
}

function netSection(
  { capacitances, couplings, neighbours, resistors, terminals }: ExtractedWire,
  index: number,
  nodeName: (wire: number, node: number) => string,
  terminalName: (terminal: ExtractedTerminal) => string,
): string {
  const own = (node: number): string => nodeName(index, node);
  const total = capacitances.concat(couplings).reduce((sum, one) => sum + one, 0);
  const capacitors = [
    ...capacitances.flatMap((value, node) => (value > 0 ? `${own(node)} ${figure(value)}` : [])),
    ...neighbours.map(
      ({ node, wire, otherNode, capacitance }) =>
        `${own(node)} ${nodeName(wire, otherNode)} ${figure(capacitance)}`,
    ),
  ];
  const links = [
    ...resistors.map(
      ({ from, to, resistance }) => `${own(from)} ${own(to)} ${figure(resistance * 1000)}`,
    ),
    ...terminals
      .filter((terminal) => terminalName(terminal) !== own(terminal.node))
      .map((terminal) => `${own(terminal.node)} ${terminalName(terminal)} ${TOUCHING_OHMS}`),
  ];
  const numbered = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? [title, ...lines.map((line, at) => `${at + 1} ${line}`)] : [];
  return [
    `*D_NET *${index} ${figure(total)}`,
    "*CONN",
    ...terminals.map(
      (one) =>
        `${one.gate === PORT ? "*P" : "*I"} ${terminalName(one)} ${DIRECTIONS[one.direction]}`,
    ),
    ...numbered("*CAP", capacitors),
    ...numbered("*RES", links),
    "*END",
  ].join("\n");
}
