import { NetlistBuilder } from "./builder";
import { at } from "./lookup";
import { netName } from "./paths";
import type { Net, NetId, Netlist } from "./types";

/**
 * The netlist has no z. Across a module's boundary an `inout` port becomes an input, for the level
 * on the wire, and the two outputs that these functions name.
 */
export const dataPort = (name: string): string => `${name}$data`;
export const enablePort = (name: string): string => `${name}$enable`;

/**
 * The design with each `inout` as an input, for what the outside drives, and two outputs, for what
 * the design drives and when. An output that can float gains the second of those. It suits
 * the formats that have no z.
 */
export function withSplitPads(netlist: Netlist): Netlist {
  const builder = new NetlistBuilder(netlist);
  const { ports } = at(builder.scopes, 0);
  const inner = new Map(
    netlist.nets.flatMap(({ scope, name }, net) => (scope === 0 && name ? [[name, net]] : [])),
  );
  // An inner signal, such as a front end's own record of when a wire floats, gives up the name.
  const addOutput = (word: Net & { name: string }): NetId => {
    const rival = inner.get(word.name);
    if (rival !== undefined && !ports.some(({ net }) => net === rival))
      builder.nets[rival] = { ...at(netlist.nets, rival), name: undefined };
    return builder.port("output", word);
  };
  for (const [index, port] of ports.entries()) {
    if (port.direction === "inout") ports[index] = { ...port, direction: "input" };
    if (port.enable === undefined) continue;
    ports[index] = { direction: port.direction, net: port.net };
    const { width, src } = at(netlist.nets, port.net);
    const name = enablePort(netName(netlist, port.net));
    const out = addOutput({ scope: 0, src, width, signed: false, name });
    builder.cell({ kind: "buf", scope: 0, src, a: port.enable, out });
  }
  for (const [id, cell] of netlist.cells.entries()) {
    if (cell.kind !== "tristate") continue;
    const { scope, src, pad, data, out } = cell;
    const word = { scope, src, width: at(netlist.nets, pad).width, signed: false };
    const output = (name: string, a: NetId): NetId => {
      const net = addOutput({ ...word, name });
      builder.cell({ kind: "buf", scope, src, a, out: net });
      return net;
    };
    // As a signed number, a single enable extends to every bit.
    const { width } = at(netlist.nets, cell.enable);
    const lanes = builder.drive({ ...word, width, signed: true }, { kind: "buf", a: cell.enable });
    const enable = output(enablePort(netName(netlist, pad)), lanes);
    const changes = builder.drive(word, {
      kind: "xor",
      a: pad,
      b: output(dataPort(netName(netlist, pad)), data),
    });
    const driven = builder.drive(word, { kind: "and", a: changes, b: enable });
    builder.cells[id] = { kind: "xor", scope, src, a: pad, b: driven, out };
  }
  return builder.finish();
}
