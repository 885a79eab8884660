import { NetlistBuilder, at, topPorts, type Netlist } from "@lateen/netlist";

/**
 * For the formats that have z: each output that can float becomes a pad with a three-state driver,
 * and keeps its direction. No other consumer expects such a netlist.
 */
export function withFloatingOutputsAsPads(netlist: Netlist): Netlist {
  if (topPorts(netlist).every(({ enable }) => enable === undefined)) return netlist;
  const builder = new NetlistBuilder(netlist);
  const { ports } = at(builder.scopes, 0);
  for (const [index, { direction, net: data, enable }] of ports.entries()) {
    if (enable === undefined) continue;
    const word = at(netlist.nets, data);
    const inner = { ...word, name: undefined, attributes: undefined };
    const pad = builder.net(word);
    builder.nets[data] = inner;
    builder.drive(inner, { kind: "tristate", pad, data, enable });
    ports[index] = { direction, net: pad };
  }
  return builder.finish();
}
