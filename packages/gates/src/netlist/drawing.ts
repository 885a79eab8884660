import { NetlistBuilder, at, type InstancePort, type Netlist } from "@lateen/netlist";
import type { Library } from "../liberty/library";
import { HIGH, forEachPin, type GateNetlist } from "./gates";

/** For the schematic. Each gate is the cell, and each wire the net, with its own number. */
export function drawableNetlist(netlist: GateNetlist, library: Library | undefined): Netlist {
  const builder = new NetlistBuilder();
  const scope = builder.scope({ name: netlist.name, module: netlist.name });
  const bit = { scope, width: 1, signed: false };
  const taken = new Set(netlist.ports.map(({ name }) => name));
  for (const [wire, name] of netlist.wires.entries()) {
    const isShown = wire > HIGH && !/^n\d+$/.test(name) && !taken.has(name);
    builder.net({ ...bit, name: isShown ? name : undefined });
    taken.add(name);
  }
  const driven = new Set(
    netlist.ports.flatMap((port) => (port.direction === "output" ? [] : port.wires)),
  );
  const joints: (() => void)[] = [];
  const gather = (wires: readonly number[], out: number): void =>
    void joints.push(() => builder.cell({ kind: "concat", scope, parts: wires, out }));
  const scatter = (a: number, wires: readonly number[]): void =>
    wires.forEach((out, offset) =>
      joints.push(() => builder.cell({ kind: "slice", scope, a, offset, out })),
    );

  for (const gate of netlist.gates) {
    const outputs = new Set<string>();
    forEachPin(
      gate,
      library?.cells.get(gate.type),
      (_, __, drives, port) => drives && outputs.add(port),
    );
    const connected = Object.entries(gate.pins).filter(([, wires]) => wires.length > 0);
    const ports = connected.map(([name, wires]): InstancePort => {
      // A wire can have only one driver here, so further three-state drivers are drawn as readers.
      const drives = outputs.has(name) && wires.every((wire) => wire > HIGH && !driven.has(wire));
      const net = wires.length === 1 ? at(wires, 0) : builder.net({ ...bit, width: wires.length });
      if (drives) wires.forEach((wire) => driven.add(wire));
      if (wires.length > 1 && drives) scatter(net, wires);
      else if (wires.length > 1) gather(wires, net);
      return { name, net, direction: drives ? "output" : "input" };
    });
    const { name, type, src } = gate;
    builder.cell({ kind: "instance", scope, name, module: type, parameters: {}, ports, src });
  }
  for (const { name, direction, wires } of netlist.ports) {
    const net = builder.port(direction, { ...bit, name, width: wires.length });
    if (direction === "output") gather(wires, net);
    else scatter(net, wires);
  }
  for (const add of joints) add();
  for (const out of netlist.wires.keys()) {
    if (!driven.has(out)) builder.cell({ kind: "const", scope, value: BigInt(out === HIGH), out });
  }
  return builder.finish();
}
