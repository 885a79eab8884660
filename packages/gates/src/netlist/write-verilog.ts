import { verilogIdentifier } from "@lateen/hdl-core";
import { at } from "@lateen/netlist";

import { CONSTANT_WIRES, portBitNames, type GateNetlist, type GatePort } from "./gates";

function inputsFirst({ ports }: GateNetlist): GatePort[] {
  return ports.toSorted((a, b) => +(a.direction === "output") - +(b.direction === "output"));
}

/** What the written module calls a gate or a port, without escapes. Some characters become `_`. */
export function nameInVerilog(name: string): string {
  return verilogIdentifier(name).replace(/^\\| $/g, "");
}

/** What the written module calls each wire, without escapes: a port's bit, or a name of its own. */
export function wireNamesInVerilog(netlist: GateNetlist): string[] {
  const names: (string | undefined)[] = [...CONSTANT_WIRES];
  for (const port of inputsFirst(netlist)) {
    const labels = portBitNames({ ...port, name: nameInVerilog(port.name) });
    labels.forEach((label, bit) => (names[at(port.wires, bit)] ??= label));
  }
  const taken = new Set(
    [...netlist.ports, ...netlist.gates].map(({ name }) => nameInVerilog(name)),
  );
  return netlist.wires.map((own, wire) => {
    const known = names[wire];
    if (known !== undefined) return known;
    // Several tools take an escaped name that ends in an index for a bit of a bus.
    let name = nameInVerilog(own.replace(/\[(\d+)\]/g, "_$1"));
    while (taken.has(name)) name += "_";
    taken.add(name);
    return name;
  });
}

/** One flat module of cells, for place and route or another timer. */
export function writeGateVerilog(netlist: GateNetlist, target: string): string {
  const spelt: (string | undefined)[] = [...CONSTANT_WIRES];
  const declarations: string[] = [];
  const assigns: string[] = [];
  for (const port of inputsFirst(netlist)) {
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
  const names = wireNamesInVerilog(netlist);
  const spell = (wire: number): string => {
    const known = spelt[wire];
    if (known !== undefined) return known;
    const name = at(names, wire);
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
