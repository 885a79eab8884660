/** Mapped netlists in the form that the simulator and the prover read. */
import { addGateBehaviour, type GateNetlist, type GatePort, type Library } from "@lateen/gates";
import {
  NetlistBuilder,
  at,
  dataPort,
  enablePort,
  netName,
  topPorts,
  type NetId,
  type Netlist,
} from "@lateen/netlist";

const BIT = { scope: 0, width: 1, signed: false };

/** Adds the gates, fed by the net that `inputOf` gives for each input. Gives the net of each wire. */
function addGates(
  builder: NetlistBuilder,
  gates: GateNetlist,
  library: Library,
  inputOf: (port: GatePort, index: number) => NetId,
): NetId[] {
  const inputs = new Map<number, NetId>();
  gates.ports.forEach((port, index) => {
    if (port.direction === "output") return;
    const a = inputOf(port, index);
    port.wires.forEach((wire, offset) => {
      inputs.set(
        wire,
        builder.drive(
          BIT,
          port.wires.length > 1 ? { kind: "slice", a, offset } : { kind: "buf", a },
        ),
      );
    });
  });
  return addGateBehaviour(builder, 0, gates, library, inputs);
}

/** The gates alone, as a flat design that behaves as their Liberty functions say. */
export function gatesAsDesign(gates: GateNetlist, library: Library): Netlist {
  const builder = new NetlistBuilder();
  builder.scope({ name: gates.name, module: gates.name });
  const ports = gates.ports.map(({ name, direction, wires }) =>
    builder.port(direction === "output" ? "output" : "input", {
      ...BIT,
      name,
      width: wires.length,
    }),
  );
  const nets = addGates(builder, gates, library, (_, index) => at(ports, index));
  gates.ports.forEach(({ direction, wires }, index) => {
    const parts = wires.map((wire) => at(nets, wire));
    if (direction === "output")
      builder.cell({ kind: "concat", scope: 0, parts, out: at(ports, index) });
  });
  const taken = new Set(gates.ports.map(({ name }) => name));
  for (const { name, type, pins } of gates.gates) {
    const cell = library.cells.get(type);
    const [, wires] =
      Object.entries(pins).find(([pin]) => cell?.pins.get(pin)?.direction === "output") ?? [];
    const stored = name.replace(/_reg((\[\d+\])*)$/, "$1");
    if (!cell?.storage || !wires || taken.has(stored)) continue;
    taken.add(stored);
    builder.drive({ ...BIT, name: stored }, { kind: "buf", a: at(nets, at(wires, 0)) });
  }
  return builder.finish();
}

/**
 * The design with its outputs coming from its gates, for its own benches: every net keeps its id.
 * The design as written runs alongside, so that a bench can still read inner signals, and an assert
 * compares each output with the gates', so that a bench which reads only those proves something.
 */
export function designOnGates(design: Netlist, gates: GateNetlist, library: Library): Netlist {
  const builder = new NetlistBuilder(design);
  const ports = topPorts(design);
  const nets = addGates(builder, gates, library, (_, index) => at(ports, index).net);
  const partsOf = ({ wires }: GatePort): NetId[] => wires.map((wire) => at(nets, wire));
  const pad = (name: string, width: number): NetId => {
    const parts = gates.ports.filter((port) => port.name === name).flatMap(partsOf);
    return builder.drive({ ...BIT, width }, { kind: "concat", parts });
  };
  const outputs = new Map(
    ports.flatMap(({ direction, net }, index) =>
      direction === "output" ? [[net, at(gates.ports, index)]] : [],
    ),
  );
  const enable = builder.constant(BIT, 1n);
  for (const { net, enable: a } of ports) {
    if (a === undefined) continue;
    const [name, { src, width }] = [netName(design, net), at(design.nets, net)];
    const condition = builder.drive(BIT, { kind: "eq", a, b: pad(enablePort(name), width) });
    const message = [`the gates and the design as written disagree on whether ${name} floats`];
    builder.cell({ kind: "check", flavor: "assert", scope: 0, src, enable, condition, message });
  }
  for (const [id, cell] of design.cells.entries()) {
    if (cell.kind === "tristate") {
      const [name, { width }] = [netName(design, cell.pad), at(design.nets, cell.pad)];
      builder.cells[id] = {
        ...cell,
        data: pad(dataPort(name), width),
        enable: pad(enablePort(name), width),
      };
    }
    const port = "out" in cell && outputs.get(cell.out);
    if (!port) continue;
    const { src, width, signed } = at(design.nets, cell.out);
    const written = builder.net({ ...BIT, width, signed });
    builder.cells[id] = { ...at(builder.cells as (typeof cell)[], id), out: written };
    builder.cell({ kind: "concat", scope: 0, parts: partsOf(port), out: cell.out });
    builder.cell({
      kind: "check",
      flavor: "assert",
      scope: 0,
      src,
      enable,
      condition: builder.drive(BIT, { kind: "eq", a: written, b: cell.out }),
      message: [
        `the gates give ${port.name} = `,
        { net: cell.out, as: "decimal" },
        ", the design as written ",
        { net: written, as: "decimal" },
        ". A bench that sets an inner register or memory does not reach the gates.",
      ],
    });
  }
  return builder.finish();
}
