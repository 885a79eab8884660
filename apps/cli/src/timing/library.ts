import { readFileSync } from "node:fs";
import { illustrativeLibrary, libraryTitle, readLibertyFile, type Library } from "@lateen/gates";
import type { Netlist } from "@lateen/netlist";

/** The library that `--liberty` names, or else the illustrative one. */
export function loadLibrary(path: string | undefined): Library {
  return path === undefined ? illustrativeLibrary() : readLibertyFile(readFileSync(path), path);
}

/** What `lateen test --gates` needs. */
export async function gateLevel(
  path: string | undefined,
): Promise<{ title: string; substitute(design: Netlist): Promise<Netlist> }> {
  const library = loadLibrary(path);
  const { gateSubstitute } = await import("@lateen/yosys");
  return { title: libraryTitle(library), substitute: gateSubstitute(library) };
}
