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

// The traces that proofs find
export { witnessBench, type BenchPlan } from "./witness/bench-text";
export { listChecks, type NamedCheck } from "./witness/checks";
export { proofClockOf, withProofClock } from "./witness/proof-clock";
export { STEP_TIME, replayWitness, signalsOfWitness, type Replay } from "./witness/replay";
export {
  witnessNet,
  witnessPath,
  type Setting,
  type Witness,
  type WitnessStep,
} from "./witness/witness";
export type { GtkwEntry, GtkwSignal } from "./history/gtkw";
export { isPortPaths } from "./simulator";

// For other compilers to WebAssembly
export { ByteWriter } from "./compile/wasm/bytes";
