// The event simulator as the sandbox gets it: apart from its own program, on first use.
export { BenchRun, BenchSources, MemoryFiles, decodeBytes } from "@lateen/sim-events";
