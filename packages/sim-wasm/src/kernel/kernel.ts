import type { DesignImports } from "../compile/abi";
import { KERNEL_BASE64 } from "./bytes.generated";

/** `REACHED` or another reason from assembly/layout.ts, or a design's status for an oscillation. */
export type Stop = number;

/** The functions of assembly/index.ts, which documents them. Addresses are numbers. */
export interface KernelExports extends Omit<DesignImports, "memory"> {
  setEdgesAddress(address: number): void;
  setEventActions(address: number, halt: number): void;
  setClock(
    number: number,
    address: number,
    index: number,
    firstEdge: bigint,
    period: bigint,
    quietFall: boolean,
  ): void;
  setClockCount(count: number): void;
  /** Negative if the edge lies past the end of time. */
  edgeTime(clock: number, rising: boolean, count: number): bigint;
  startBatch(work: number): void;
  advance(limit: bigint): Stop;

  commit(address: number, bytes: number, thenSettle: boolean): Stop;
  drainInputs(): void;
  loadInputs(bytes: number): void;
  inputsUsed(): number;
  replay(limit: bigint): Stop;

  setBreakpoints(address: number, count: number): void;
  setTerm(
    index: number,
    observe: number,
    address: number,
    offset: number,
    width: number,
    signed: boolean,
    accept: number,
    reference: number,
  ): void;

  setChannel(
    at: number,
    index: number,
    address: number,
    offset: number,
    width: number,
    last: number,
  ): void;
  setChannelExtremes(at: number, extremes: number): void;
  setWord(at: number, address: number, links: number, linksEnd: number): void;
  setLink(at: number, channel: number, fromBit: number, bits: number): void;
  setChannelTables(
    channels: number,
    channelCount: number,
    words: number,
    clockWordCount: number,
    wordCount: number,
    bucket: bigint,
  ): void;

  setVcdSignal(at: number, address: number, width: number, text: bigint, length: number): void;
  setVcdClock(at: number, address: number): void;
  setWideVcdSignal(
    at: number,
    address: number,
    limbs: number,
    shadow: number,
    text: bigint,
    length: number,
  ): void;
  setVcdTables(
    blocks: number,
    clockBlockCount: number,
    blockCount: number,
    wides: number,
    wideCount: number,
  ): void;

  startTrace(probe: number, buffer: number, vcd: boolean): void;
  stopTrace(): void;
}

/** The functions of assembly/env.ts, with the memory and the table that all modules share. */
export interface KernelImports {
  readonly memory: WebAssembly.Memory;
  readonly table: WebAssembly.Table;
  tellHost(event: number, time: bigint): void;
  flushInputs(bytes: number): void;
  flushTrace(address: number, bytes: number): void;
}

let kernelModule: WebAssembly.Module | undefined;

export function instantiate<Exports>(module: WebAssembly.Module, env: object): Exports {
  return new WebAssembly.Instance(module, { env: { ...env } }).exports as Exports;
}

export function instantiateKernel(imports: KernelImports): KernelExports {
  kernelModule ??= new WebAssembly.Module(
    Uint8Array.from(atob(KERNEL_BASE64), (char) => char.charCodeAt(0)),
  );
  return instantiate(kernelModule, imports);
}
