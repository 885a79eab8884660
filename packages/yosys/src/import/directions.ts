import type { Port } from "@lateen/netlist";
import type { Bits, JsonCell, JsonModule } from "./json";

/** The outputs of Yosys's own cells, whose directions a file may leave out. */
const BUILT_IN_OUTPUTS = ["Y", "Q", "X", "CO", "RD_DATA", "CTRL_OUT"];

/** Absent for a port of a module that nothing declares. */
export function portDirection(
  cell: JsonCell,
  name: string,
  moduleOf: (type: string) => JsonModule | undefined,
): Port["direction"] | undefined {
  const declared = moduleOf(cell.type)?.ports?.[name]?.direction ?? cell.port_directions?.[name];
  if (declared || !cell.type.startsWith("$")) return declared;
  const isReadData = name === "DATA" && cell.type.startsWith("$memrd");
  return isReadData || BUILT_IN_OUTPUTS.includes(name) ? "output" : "input";
}

export function drivenBits(
  cell: JsonCell,
  moduleOf: (type: string) => JsonModule | undefined,
): Bits {
  return Object.entries(cell.connections).flatMap(([name, bits]) =>
    portDirection(cell, name, moduleOf) === "output" ? bits : [],
  );
}
