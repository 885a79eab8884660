// One cold run for timing.ts, in the folder that it has prepared. Prints each step's seconds.
import { readFileSync } from "node:fs";
import { readGateVerilog, readLibertyFile } from "@lateen/gates";
import { MonteCarlo, Timer, USUAL_VARIATION, reportTiming } from "@lateen/timing";

const seconds: [wall: number, cpu: number][] = [];
function measure<T>(work: () => T): T {
  const [start, usage] = [performance.now(), process.cpuUsage()];
  const result = work();
  const { user } = process.cpuUsage(usage);
  seconds.push([(performance.now() - start) / 1000, user / 1e6]);
  return result;
}

const library = measure(() => readLibertyFile(readFileSync("cells.lib"), "cells.lib"));
const timer = measure(() => {
  const gates = readGateVerilog({ "gates.v": readFileSync("gates.v", "utf8") }, library);
  if (!gates) throw new Error("gates.v is not a netlist");
  const built = new Timer(gates, library, { periodNs: 10 });
  reportTiming(built, 10);
  return built;
});
measure(() => {
  const run = new MonteCarlo(timer, USUAL_VARIATION, 1, 10);
  run.extendTo(1000);
  return run.report();
});
console.log(JSON.stringify(seconds));
