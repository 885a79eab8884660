import { scopePath, type NetId, type Netlist, type ScopeId } from "@lateen/netlist";
import { registerMap, type RegisterMap } from "./register-map";

/** The attribute by which a design's register maps are found. It holds the map as JSON. */
export const REGISTER_MAP_ATTRIBUTE = "lateen_register_map";

/** A register map in a design. */
export interface PlacedRegisterMap {
  readonly map: RegisterMap;
  /** The path of the instance that holds it; empty for the top. */
  readonly path: string;
  /** The net that holds a field's value, if the instance has it as a port. */
  fieldNet(register: string, field: string): NetId | undefined;
}

/** Any design can carry the attribute, so its text goes through the same checks as a definition. */
function parseMap(text: string): RegisterMap | undefined {
  try {
    const { name, dataWidth, registers } = JSON.parse(text) as RegisterMap;
    const named = <T extends { name: string; description: string }>({
      name: key,
      ...definition
    }: T): [string, Omit<T, "name">] => [
      key,
      { ...definition, description: String(definition.description) },
    ];
    const definitions = registers.map((register) =>
      named({ ...register, fields: Object.fromEntries(register.fields.map(named)) }),
    );
    return registerMap(name, Object.fromEntries(definitions), { dataWidth: dataWidth as 32 });
  } catch {
    return undefined;
  }
}

function portNamed(netlist: Netlist, scope: ScopeId, ending: string): NetId | undefined {
  const matches = (netlist.scopes[scope]?.ports ?? []).filter(({ net }) => {
    const name = `_${netlist.nets[net]?.name}`;
    return name.endsWith(ending) || name.endsWith(`${ending}_value`);
  });
  return matches.length === 1 ? matches[0]?.net : undefined;
}

/** Every map that `addRegisters` has built into a design. */
export function findRegisterMaps(netlist: Netlist): PlacedRegisterMap[] {
  return netlist.nets.flatMap(({ scope, attributes }) => {
    const text = attributes?.[REGISTER_MAP_ATTRIBUTE];
    const map = typeof text === "string" ? parseMap(text) : undefined;
    if (!map) return [];
    const fieldNet = (register: string, field: string): NetId | undefined =>
      portNamed(netlist, scope, `_${register}_${field}`);
    return [{ map, path: scopePath(netlist, scope).join("."), fieldNet }];
  });
}
