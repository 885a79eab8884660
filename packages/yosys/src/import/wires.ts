import { at, type EnumMember, type NetId, type NetType, type Port } from "@lateen/netlist";
import { attributesOf, sourceOf, valueBits } from "./json";
import type { Bit, Bits, JsonModule, JsonWire } from "./json";
import type { Wiring } from "./wiring";

export interface NamedWire {
  readonly name: string;
  readonly bits: Bits;
  readonly net: NetId;
  readonly direction: Port["direction"] | undefined;
}

/** Yosys gives public names to the variables of each function call that it inlines. */
function isDesigners(name: string, wire: JsonWire): boolean {
  return !(wire.hide_name ?? name.startsWith("$")) && !name.includes("$func$");
}

function enumType(wire: JsonWire): NetType | undefined {
  const members = Object.entries(wire.attributes ?? {}).flatMap(([key, name]): EnumMember[] => {
    const digits = /^enum_value_([01]+)$/.exec(key)?.[1];
    return digits ? [{ name: String(name).replace(/^\\/, ""), value: BigInt(`0b${digits}`) }] : [];
  });
  return members.length > 0 ? { kind: "enum", members } : undefined;
}

/** Adds a net for each port, and then for each other named wire in the order of the source. */
export function declareWires(module: JsonModule, wiring: Wiring): NamedWire[] {
  const ports = new Map(Object.entries(module.ports ?? {}));
  const wires = new Map(Object.entries(module.netnames ?? {}));
  const inner = [...wires]
    .filter(([name, wire]) => !ports.has(name) && isDesigners(name, wire))
    .map(([name, wire]) => ({ name, wire, line: sourceOf(wire)?.line ?? 0 }))
    .sort((a, b) => a.line - b.line);
  const outer = [...ports].map(([name, port]) => ({ name, wire: { ...wires.get(name), ...port } }));
  return [...outer, ...inner]
    .filter(({ wire }) => wire.bits.length > 0)
    .map(({ name, wire }) => {
      wiring.src = sourceOf(wire);
      const shape = wiring.describe(wire.bits.length, Boolean(wire.signed));
      const described = { ...shape, name, type: enumType(wire), attributes: attributesOf(wire) };
      const direction = ports.get(name)?.direction;
      const { builder } = wiring;
      const net = direction ? builder.port(direction, described) : builder.net(described);
      return { name, bits: wire.bits, net, direction };
    });
}

/** The power-up value of every bit that has one. */
export function initialValues(module: JsonModule): Map<Bit, Bit> {
  const values = new Map<Bit, Bit>();
  for (const { bits, attributes } of Object.values(module.netnames ?? {})) {
    if (attributes?.init === undefined) continue;
    for (const [index, value] of valueBits(attributes.init, bits.length).entries()) {
      if (value !== "x") values.set(at(bits, index), value);
    }
  }
  return values;
}
