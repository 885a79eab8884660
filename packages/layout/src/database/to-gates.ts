import { HIGH, LOW, portBitNames, type Gate, type GateNetlist, type GatePort } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { isSupply } from "../technology/technology";
import { NO_NET, type Instance, type Layout, type Role } from "./layout";

/** A net's wire in the netlist is its index plus this, since the two constants come first. */
export const FIRST_WIRE = 2;

const PHYSICAL: ReadonlySet<Role> = new Set(["tap", "endCap", "filler"]);

export interface LayoutGates {
  readonly netlist: GateNetlist;
  /** For each gate, the index of its instance. */
  readonly instances: readonly number[];
}

function gateOf(layout: Layout, { name, macro, nets, gate }: Instance, isPowered: boolean): Gate {
  const pins: Record<string, number[]> = {};
  macro.pins.forEach((pin, index) => {
    const net = nets[index] ?? NO_NET;
    if (net === NO_NET || (isSupply(pin) && !isPowered)) return;
    const [, bus = pin.name, bit = "0"] = /^(.*)\[(\d+)\]$/.exec(pin.name) ?? [];
    const { use } = at(layout.nets, net);
    const level = use === "power" ? HIGH : use === "ground" ? LOW : undefined;
    (pins[bus] ??= [])[Number(bit)] = isPowered || level === undefined ? net + FIRST_WIRE : level;
  });
  // A bus need not start at bit 0.
  for (const bus in pins) pins[bus] = pins[bus]?.flat() ?? [];
  return { module: 0, ...gate, name, type: macro.name, pins };
}

/** The netlist as it now stands. A powered one also has the supplies, taps, end caps and fillers. */
export function gatesOf(layout: Layout, isPowered = false): LayoutGates {
  const netOfPort = new Map(layout.ports.map(({ name, net }) => [name, net]));
  const ports = layout.buses.map((bus): GatePort => {
    const [left, right] = bus.range ?? [0, 0];
    const wires = Array.from({ length: Math.abs(left - right) + 1 }, () => 0);
    const names = portBitNames({ ...bus, wires });
    return { ...bus, wires: names.map((name) => (netOfPort.get(name) ?? NO_NET) + FIRST_WIRE) };
  });
  const supplies = layout.nets.flatMap((net, index): GatePort[] =>
    isPowered && isSupply(net)
      ? [{ name: net.name, direction: "inout", wires: [index + FIRST_WIRE] }]
      : [],
  );
  const instances = layout.instances.flatMap(({ role }, index) =>
    isPowered || !PHYSICAL.has(role) ? [index] : [],
  );
  const netlist = {
    name: layout.name,
    wires: ["1'b0", "1'b1", ...layout.nets.map(({ name }) => name)],
    ports: [...supplies, ...ports],
    gates: instances.map((index) => gateOf(layout, at(layout.instances, index), isPowered)),
    modules: layout.modules.length > 0 ? layout.modules : [{ path: "", module: layout.name }],
  };
  return { netlist, instances };
}
