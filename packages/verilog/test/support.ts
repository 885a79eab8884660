import {
  DesignError,
  checkNetlist,
  formatDiagnostic,
  netlistFault,
  validateNetlist,
} from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";
import { expect } from "vitest";
import {
  buildHardware,
  chooseTop,
  outlineModules,
  readSourcesAndCells,
  type Sources,
} from "../src";

export type Files = Record<string, string>;
type Options = Partial<Sources> & { top?: string; forProof?: boolean };

export function build(source: string | Files, options: Options = {}) {
  const files = typeof source === "string" ? { "top.sv": source } : source;
  const sources = Object.keys(files).filter((path) => /\.s?v$/.test(path));
  const library = readSourcesAndCells({ files, sources, synthesis: true, ...options });
  const chosen = chooseTop(outlineModules(library), { sources, top: options.top });
  const { netlist, warnings } = buildHardware(library, { ...options, top: chosen.top })!;
  expect(validateNetlist(netlist)).toEqual([]);
  expect(netlistFault(netlist)).toBeUndefined();
  expect(checkNetlist(netlist).filter(({ severity }) => severity === "error")).toEqual([]);
  return { netlist, library, warnings: [...chosen.warnings, ...warnings] };
}

export function simulate(source: string | Files, options: Options = {}) {
  return new Simulator(build(source, options).netlist);
}

/** The errors that the sources give, as they are printed. */
export function refusal(source: string | Files, options: Options = {}): string {
  try {
    build(source, options);
  } catch (error) {
    if (!(error instanceof DesignError)) throw error;
    return error.diagnostics.map(formatDiagnostic).join("\n");
  }
  throw new Error("the design was accepted");
}
