import { readFileSync } from "node:fs";
import {
  illustrativeLibrary,
  libraryTitle,
  mergeLibraries,
  readLibertyFile,
  type Library,
} from "@lateen/gates";
import type { Netlist } from "@lateen/netlist";

type Paths = string | readonly string[] | undefined;

/** The libraries that `--liberty` names, as one, or else the illustrative one. */
export function loadLibrary(paths: Paths): Library {
  if (paths === undefined) return illustrativeLibrary();
  const files = [...new Set([paths].flat())];
  return mergeLibraries(files.map((path) => readLibertyFile(readFileSync(path), path)));
}

/** What `lateen test --gates` needs. */
export async function gateLevel(
  paths: Paths,
): Promise<{ title: string; substitute(design: Netlist): Promise<Netlist> }> {
  const library = loadLibrary(paths);
  const { gateSubstitute } = await import("@lateen/yosys");
  return { title: libraryTitle(library), substitute: gateSubstitute(library) };
}
