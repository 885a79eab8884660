// The kernel's exports. `KernelExports` in src/kernel/kernel.ts describes them to the host.
export { setBreakpoints, setTerm } from "./breakpoints";
export { setEventActions } from "./events";
export {
  commit,
  drainInputs,
  inputsUsed,
  loadInputs,
  replay,
  setClock,
  setClockCount,
} from "./inputs";
export { edgeTime } from "./timebase";
export { setChannel, setChannelExtremes, setChannelTables, setLink, setWord } from "./channels";
export { startTrace, stopTrace } from "./trace";
export { setVcdClock, setVcdSignal, setVcdTables, setWideVcdSignal } from "./vcd";
export { advance, report, setEdgesAddress, startBatch } from "./wheel";
export { divide, multiply } from "./wide";
