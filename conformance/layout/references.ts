/** The taped-out reference designs, with what OpenLane made of them. */
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { readGateVerilog, type GateNetlist } from "@lateen/gates";
import { loadPdk, type Pdk, type PdkFile } from "@lateen/layout";

export interface Reference {
  readonly name: string;
  readonly top: string;
  readonly tiles: string;
  readonly cells: number;
  readonly wireLengthUm: number;
  readonly vias: number;
  readonly clockPeriodNs?: number;
  readonly secondsToRouted?: number;
}

export const USUAL_PERIOD_NS = 20;

/** The named designs, or all that were made on a tile, the smallest first. */
export function referencesIn(data: string, names: readonly string[]): Reference[] {
  const folder = join(data, "reference");
  const all = readdirSync(folder).map((name): Reference => ({
    name,
    ...JSON.parse(readFileSync(join(folder, name, "metrics.json"), "utf8")),
  }));
  const chosen = all.filter(
    ({ name, tiles }) => tiles && (names.length === 0 || names.includes(name)),
  );
  if (chosen.length < names.length) throw new Error(`${folder} lacks one of ${names.join(", ")}`);
  return chosen.sort((a, b) => a.cells - b.cells);
}

export function libertyOf(data: string): string {
  const path = join(data, "../liberty/sky130hd_tt.lib.gz");
  if (!existsSync(path)) throw new Error(`This needs sky130's Liberty file at ${path}.`);
  return path;
}

export function sky130In(data: string): Pdk {
  const file = (path: string): PdkFile => ({ path, read: () => readFileSync(path) });
  const entries = readdirSync(join(data, "sky130"), { withFileTypes: true });
  const files = entries
    .filter((entry) => entry.isFile())
    .map(({ name }) => ({ ...file(join(data, "sky130", name)), path: name }));
  return loadPdk(files, { liberty: file(libertyOf(data)) });
}

/** `netlist` is what OpenLane routed, and `unclocked` the same without its clock tree and hold buffers. */
export function verilogOf(
  data: string,
  { name }: Reference,
  kind: "netlist" | "unclocked",
): string {
  return gunzipSync(readFileSync(join(data, "reference", name, `${kind}.v.gz`))).toString();
}

export function gatesIn(verilog: string, { library }: Pdk): GateNetlist {
  const gates = readGateVerilog({ "gates.v": verilog }, library);
  if (!gates) throw new Error("The reference is no netlist of the library's cells.");
  return gates;
}

export const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
