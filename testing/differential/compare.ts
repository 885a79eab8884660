import { Simulator } from "@lateen/sim-wasm";
import { randomLanguageDesign } from "../generator/language";
import { randomDesign, type RandomDesign } from "../generator/netlist";
import { verilogTraces, yosysTraces, type Workbench } from "./icarus";
import { firstDifference, referenceTrace, type Trace } from "./trace";

export const ENGINES = ["wasm", "verilog", "rtlil", "json"] as const;
export type Engine = (typeof ENGINES)[number];

/** A design with the trace that every engine must give. */
export interface Subject extends RandomDesign {
  readonly expected: Trace;
}

/** Every fifth seed is written in the language, and its own model says what to expect. */
export function subjectFor(seed: number): Subject {
  if (seed % 5 === 4) return randomLanguageDesign(seed);
  const design = randomDesign(seed);
  return { ...design, expected: referenceTrace(design) };
}

function wasmTrace({ netlist, steps, outputs }: RandomDesign): Trace {
  const simulator = new Simulator(netlist, { clocks: false });
  const row = (): string[] => outputs.map((net) => simulator.getBits({ net }).toString(16));
  const rows = [row()];
  for (const step of steps) {
    simulator.setAll(step.map(({ net, value }) => [{ net }, value]));
    rows.push(row());
  }
  return rows;
}

function tracesFrom(engine: Engine, tools: Workbench, subjects: readonly Subject[]): Trace[] {
  if (engine === "wasm") return subjects.map(wasmTrace);
  return engine === "verilog"
    ? verilogTraces(tools, subjects)
    : yosysTraces(tools, subjects, engine);
}

export function differences(subjects: readonly Subject[], traces: readonly Trace[]): string[] {
  return subjects.flatMap(
    (subject, index) => firstDifference(subject, subject.expected, traces[index] ?? []) ?? [],
  );
}

/** One line for each design on which the engine departs from what is expected. */
export function mismatches(
  engine: Engine,
  tools: Workbench,
  subjects: readonly Subject[],
): string[] {
  return differences(subjects, tracesFrom(engine, tools, subjects));
}
