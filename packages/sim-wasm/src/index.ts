// Simulating
export { Bench, type BenchFunction } from "./bench/bench";
export { SimulationError } from "./errors";
export { prepareCycleRun, type CycleRun, type CycleRunOptions } from "./cycle-run";
export { Simulator, type PortPaths } from "./simulator";
export { formatTime, parseDuration, type Duration } from "./time";
export type * from "./types";

// The past of a run
export type { History, VcdWindow } from "./history/history";
export type { ByteSink, VcdOptions } from "./history/vcd";

// Tests
export {
  collectTests,
  verilog,
  type TestCase,
  type TestFunction,
  type TestOptions,
  type VerilogTop,
} from "./testing/registry";
export { writeJunit, type FileResults } from "./testing/junit";
export { runTest, type TestHost, type TestResult } from "./testing/runner";
export { test, useTestRunner, type ForeignTest } from "./testing/test";
export { risesBy } from "./live/clocks";
