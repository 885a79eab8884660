import { forEachPin, portBitNames, type GateNetlist } from "@lateen/gates";
import { DesignError } from "@lateen/netlist";
import { NO_NET } from "../database/layout";
import { roleOf } from "../def/read-def";
import { gdsProblem } from "../gds/problems";
import type { Technology } from "../technology/technology";
import type { Circuit } from "./trace";

/** What a GDS of this netlist should hold, read from the netlist with no help from the flow. */
export function circuitOf(netlist: GateNetlist, technology: Technology): Circuit {
  const { power, ground } = technology.process;
  // The constants 0 and 1 are the first two wires, and a pin that is tied to one is on a supply.
  const nets: Circuit["nets"] = netlist.wires.map((name, wire) =>
    wire > 1
      ? { name, use: "signal" }
      : { name: wire ? power : ground, use: wire ? "power" : "ground" },
  );
  const instances = netlist.gates.map((gate) => {
    const macro = technology.macros.get(gate.type);
    if (!macro) throw new DesignError([gdsProblem("gds-cell-missing", { cell: gate.type })]);
    const wires = new Map<string, number>();
    forEachPin(gate, undefined, (pin, wire) => wires.set(pin, wire));
    const pinNets = macro.pins.map(({ name }) => wires.get(name) ?? NO_NET);
    return { name: gate.name, macro, role: roleOf(macro, technology), nets: pinNets };
  });
  const ports = netlist.ports.flatMap((port) =>
    portBitNames(port).map((name, bit) => {
      return { name, direction: port.direction, net: port.wires[bit] ?? NO_NET };
    }),
  );
  const supplies = [ground, power].map((name, net) => ({ name, direction: "inout" as const, net }));
  return { name: netlist.name, technology, instances, nets, ports: [...ports, ...supplies] };
}
