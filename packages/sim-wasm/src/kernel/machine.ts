import { at, type NetId } from "@lateen/netlist";
import { signalMemory, type Probe } from "@lateen/waveform";
import * as layout from "../../assembly/layout";
import { storageBytes, type DesignExports, type ProbeExports, type Slot } from "../compile/abi";
import { instantiate, instantiateKernel, type KernelExports } from "./kernel";
import { readBits, writeBits, type Observer, type Place } from "./place";
import { checkMemorySize, type Program } from "./program";

const PAGE_BYTES = 0x10000;
/** Values are read in blocks, so memory goes on a little past its last use. */
const OVERREAD_BYTES = 64;

/** A comparison that stops the kernel. `accept` is a set of `LESS`, `EQUAL` and `GREATER`. */
export interface Term {
  readonly place: Place;
  readonly accept: number;
  readonly bits: bigint;
  readonly signed?: boolean | undefined;
}

/** What only a live simulation wants to hear of; a replay does not. */
export interface MachineHost {
  event(event: number, time: bigint): void;
  inputs(log: Uint8Array): void;
}

/** Takes what the kernel has traced. The bytes are valid only during the call. */
export type TraceSink = (address: number, bytes: number) => void;

type Observed = ReadonlyMap<NetId, { slot: Slot; observer: Observer }>;

/** One memory, with an instance of the kernel and one of the design in it. */
export class Machine {
  readonly program: Program;
  readonly kernel: KernelExports;
  readonly design: DesignExports;
  /** Both views are replaced when memory grows. */
  bytes: Uint8Array<ArrayBuffer>;
  view: DataView;
  private onTrace: TraceSink | undefined;
  private traceBuffer: number | undefined;
  private readonly memory: WebAssembly.Memory;
  private readonly table: WebAssembly.Table;
  private readonly heapStart: number;
  private heapEnd: number;
  private termSpace = { address: 0, bytes: 0 };
  private termCount = 0;
  /** By list of nets. A probe that is used again has been optimised by the engine already. */
  private readonly observed = new Map<string, Observed>();

  constructor(program: Program, host?: MachineHost) {
    this.program = program;
    this.heapStart = this.heapEnd = program.design.base + program.design.totalBytes;
    const initial = Math.ceil((this.heapEnd + OVERREAD_BYTES) / PAGE_BYTES);
    const memory = (this.memory = new WebAssembly.Memory({ initial }));
    this.bytes = new Uint8Array(memory.buffer);
    this.view = new DataView(memory.buffer);
    this.table = new WebAssembly.Table({
      element: "anyfunc",
      initial: layout.FIRST_PROBE_FUNCTION,
    });
    this.kernel = instantiateKernel({
      memory,
      table: this.table,
      tellHost: (event, time) => host?.event(event, time),
      flushInputs: (bytes) =>
        host?.inputs(this.bytes.slice(layout.INPUT_BUFFER, layout.INPUT_BUFFER + bytes)),
      flushTrace: (address, bytes) => this.onTrace?.(address, bytes),
    });
    const { report, multiply, divide } = this.kernel;
    this.design = instantiate(program.module, { memory, report, multiply, divide });
    this.table.set(layout.SETTLE_FUNCTION, this.design.settle);
    this.table.set(layout.TOGGLE_FUNCTION, this.design.toggle);
    this.table.set(layout.RUN_FUNCTION, this.design.run);
    this.kernel.setEdgesAddress(program.design.edgesAddress);
    this.kernel.setEventActions(0, program.design.haltAddress);
  }

  get now(): bigint {
    return this.view.getBigUint64(layout.STATE, true);
  }

  /** How much has been allocated. Nothing is ever freed, short of dropping the machine. */
  get heapBytes(): number {
    return this.heapEnd - this.heapStart;
  }

  /** The address of a block of zeros, a multiple of 16. */
  allocate(bytes: number): number {
    const address = this.heapEnd;
    const end = address + 16 * Math.ceil(bytes / 16);
    checkMemorySize(end);
    this.heapEnd = end;
    const missing = end + OVERREAD_BYTES - this.bytes.length;
    if (missing > 0) {
      this.memory.grow(Math.ceil(missing / PAGE_BYTES));
      this.bytes = new Uint8Array(this.memory.buffer);
      this.view = new DataView(this.memory.buffer);
    }
    return address;
  }

  snapshot(): Uint8Array {
    return this.bytes.slice(layout.STATE, layout.STATE + this.program.stateBytes);
  }

  restore(snapshot: Uint8Array): void {
    this.bytes.set(snapshot, layout.STATE);
  }

  /** Where to read each probe. Those that are not part of the state share one new observer. */
  places(probes: readonly Probe[]): Place[] {
    const { program } = this;
    const nets = probes.map(({ signal }) =>
      signalMemory(program.netlist, signal) === undefined ? program.shownNet(signal) : undefined,
    );
    const computed = new Set(nets.filter((net) => net !== undefined && !program.slotOf(net)));
    const observed = this.observe([...computed] as NetId[]);
    return probes.map((probe, index) => {
      const net = nets[index];
      const found = net === undefined ? undefined : observed.get(net);
      const slot = found?.slot ?? this.storedSlot({ ...probe, signal: net ?? probe.signal });
      if (!slot) throw new RangeError(`signal ${probe.signal} cannot be read`);
      return { ...slicePlace(slot, probe), observer: found?.observer };
    });
  }

  /** Where to write a probe, if it is part of the state. */
  storedPlace(probe: Probe): Place | undefined {
    const slot = this.storedSlot(probe);
    return slot && slicePlace(slot, probe);
  }

  read(place: Place): bigint {
    place.observer?.observe();
    return readBits(this.view, place);
  }

  /** Runs each observer once, however many of the places it serves. */
  readAll(places: readonly Place[]): bigint[] {
    for (const observer of new Set(places.map((place) => place.observer))) observer?.observe();
    return places.map((place) => readBits(this.view, place));
  }

  /** Replaces the kernel's breakpoints. None may hold at present. */
  setBreakpoints(terms: readonly Term[]): void {
    if (terms.length === 0 && this.termCount === 0) return;
    this.termCount = terms.length;
    let bytes = terms.length * layout.TERM_BYTES;
    for (const { place } of terms) bytes += referenceBytes(place);
    if (bytes > this.termSpace.bytes) {
      this.termSpace = { address: this.allocate(2 * bytes), bytes: 2 * bytes };
    }
    this.kernel.setBreakpoints(this.termSpace.address, terms.length);
    let reference = this.termSpace.address + terms.length * layout.TERM_BYTES;
    for (const [index, { place, accept, bits, signed = false }] of terms.entries()) {
      const { address, offset, width, observer } = place;
      const padded = 32 * Math.ceil(width / 32);
      writeBits(this.view, { address: reference, offset: 0, width: padded }, bits);
      const observe = observer?.index ?? 0;
      this.kernel.setTerm(index, observe, address, offset, width, signed, accept, reference);
      reference += referenceBytes(place);
    }
  }

  /** The kernel's tables must be filled, with places from one call of `places`. */
  startTrace(format: "vcd" | "records", places: readonly Place[], sink: TraceSink): void {
    this.traceBuffer ??= this.allocate(layout.TRACE_BUFFER_BYTES);
    this.onTrace = sink;
    const probe = places.find((place) => place.observer)?.observer?.index ?? 0;
    this.kernel.startTrace(probe, this.traceBuffer, format === "vcd");
  }

  /** Ends the trace, if there is one, with the present instant. */
  stopTrace(): void {
    if (this.onTrace) this.kernel.stopTrace();
    this.onTrace = undefined;
  }

  private storedSlot({ signal, row }: Probe): Slot | undefined {
    const memory = signalMemory(this.program.netlist, signal);
    if (memory === undefined) return this.program.slotOf(signal);
    const { address, width, depth } = at(this.program.design.memories, memory);
    if (row === undefined || !Number.isInteger(row) || row < 0 || row >= depth) {
      throw new RangeError(`a memory of ${depth} rows has no row ${row}`);
    }
    return { address: address + row * storageBytes(width), width };
  }

  private observe(nets: readonly NetId[]): Observed {
    if (nets.length === 0) return new Map();
    const key = nets.join();
    const known = this.observed.get(key);
    if (known) return known;
    const probe = this.program.design.probe(nets, this.heapEnd);
    this.allocate(probe.totalBytes);
    const { multiply, divide } = this.kernel;
    const { observe } = instantiate<ProbeExports>(new WebAssembly.Module(probe.wasm), {
      memory: this.memory,
      multiply,
      divide,
    });
    const observer = { index: this.table.grow(1), observe };
    this.table.set(observer.index, observe);
    const made = new Map(
      nets.map((net, index) => [net, { slot: at(probe.slots, index), observer }]),
    );
    this.observed.set(key, made);
    return made;
  }
}

function slicePlace({ address, width }: Slot, { slice }: Probe): Place {
  if (!slice) return { address, offset: 0, width };
  if (!(slice.offset >= 0 && slice.width > 0 && slice.offset + slice.width <= width)) {
    throw new RangeError(`${slice.width} bits from ${slice.offset} do not lie within ${width}`);
  }
  return { address, offset: slice.offset, width: slice.width };
}

function referenceBytes({ width }: Place): number {
  return 8 * Math.ceil(width / 64);
}
