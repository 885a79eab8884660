import { verilogIdentifier } from "@lateen/hdl-core";
import { at } from "@lateen/netlist";

import { CONSTANT_WIRES, portBitNames, type GateNetlist } from "./gates";

/** One flat module of cells, for place and route or another timer. */
export function writeGateVerilog(netlist: GateNetlist, target: string): string {
  const spelt: (string | undefined)[] = [...CONSTANT_WIRES];
  const declarations: string[] = [];
  const assigns: string[] = [];
  const inputsFirst = netlist.ports.toSorted(
    (a, b) => +(a.direction === "output") - +(b.direction === "output"),
  );
  for (const port of inputsFirst) {
    const name = verilogIdentifier(port.name);
    declarations.push(
      `  ${port.direction} ${port.range ? `[${port.range.join(":")}] ` : ""}${name};`,
    );
    portBitNames(port).forEach((label, bit) => {
      const [wire, own] = [at(port.wires, bit), name + label.slice(port.name.length)];
      if (spelt[wire] === undefined) spelt[wire] = own;
      else assigns.push(`  assign ${own} = ${spelt[wire]};`);
    });
  }
  const taken = new Set([...netlist.ports, ...netlist.gates].map(({ name }) => name));
  const spell = (wire: number): string => {
    const known = spelt[wire];
    if (known !== undefined) return known;
    // Several tools take an escaped name that ends in an index for a bit of a bus.
    let name = at(netlist.wires, wire).replace(/\[(\d+)\]/g, "_$1");
    while (taken.has(name)) name += "_";
    taken.add(name);
    declarations.push(`  wire ${verilogIdentifier(name)};`);
    return (spelt[wire] = verilogIdentifier(name));
  };
  const named = (entries: [string, string][]): string =>
    entries.map(([name, value]) => `.${verilogIdentifier(name)}(${value})`).join(", ");
  const instances = netlist.gates.map(({ type, name, pins, parameters = {} }) => {
    const connections = Object.entries(pins).map(([pin, wires]): [string, string] => {
      const bits = wires.map(spell).reverse().join(", ");
      return [pin, wires.length > 1 ? `{${bits}}` : bits];
    });
    const settings = named(Object.entries(parameters));
    return `  ${verilogIdentifier(type)} ${settings && `#(${settings}) `}${verilogIdentifier(name)} (${named(connections)});`;
  });
  const ports = netlist.ports.map(({ name }) => verilogIdentifier(name));
  return [
    `// Mapped by Lateen to ${target.replace(/\s+/g, " ")}`,
    `module ${verilogIdentifier(netlist.name)} (${ports.join(", ")});`,
    ...declarations,
    ...instances,
    ...assigns,
    "endmodule\n",
  ].join("\n");
}
