// Finding and running a bench
export { BenchSources, type BenchModule } from "./benches";
export { BenchRun, type BenchRunOptions } from "./bench-run";
export type { UnknownStep } from "./why/story";
export { EventSimulation, LOOP_LIMIT, type Ending, type SimulationOptions } from "./simulation";
export type { Failure } from "./system/system";

// The world around it
export { decodeBytes } from "@lateen/verilog";
export { latin1Bytes } from "./system/channels";
export type { Environment, FileAccess, OpenFile, Origin } from "./system/environment";
export { MemoryFiles, type WrittenFile } from "./system/memory-files";
