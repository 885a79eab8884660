import { PadCells } from "@lateen/caravel-model";
import { Simulator } from "@lateen/sim-wasm";
import type { Outcome } from "./replay";

export interface PadTable {
  readonly format: "caravel-pad-table/1";
  readonly rows: readonly {
    readonly dm: number;
    readonly oeb: number;
    readonly out: number;
    readonly inp_dis: number;
    readonly ext: "0" | "1" | "z";
    readonly expect: Readonly<Record<string, string>>;
  }[];
}

export function checkPadTable({ rows }: PadTable): Outcome {
  const sim = new Simulator(PadCells(1));
  const { dut } = sim;
  const outcome: Outcome = { compared: 0, mismatches: [] };
  for (const [index, { dm, oeb, out, inp_dis, ext, expect }] of rows.entries()) {
    sim.set(dut.active, [{ dm, inp_dis }]);
    sim.set(dut.oeb, oeb);
    sim.set(dut.out, out);
    sim.set(dut.boardDrives, ext !== "z");
    sim.set(dut.boardLevel, ext === "1");
    const [floating, contended] = [sim.get(dut.floating), sim.get(dut.contended)];
    const actual: Record<string, string> = {
      pad: floating ? "z" : contended ? "x" : `${sim.get(dut.level)}`,
      strength: floating ? "none" : sim.get(dut.strong) ? "strong" : "pull",
      in: sim.get(dut.unknown) ? "x" : `${sim.get(dut.toCore)}`,
    };
    for (const [name, wanted] of Object.entries(expect)) {
      outcome.compared++;
      if (actual[name] !== wanted)
        outcome.mismatches.push(`row ${index}: ${name} is ${actual[name]}, not ${wanted}`);
    }
  }
  return outcome;
}
