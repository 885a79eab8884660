import type { Value } from "@lateen/verilog";
import { VcdWriter, type Probe, type TraceSignal } from "@lateen/waveform";
import { LANE_WORDS, lanesOf } from "../model/signal";
import type { Reference } from "../runtime/references";
import type { OpenFile } from "../system/environment";
import type { System } from "../system/system";
import type { Entry } from "./catalogue";
import { LaneScanner, traceValue } from "./changes";

/** A probe that has changes of its own, since no earlier one is the same storage. */
interface Dumped {
  readonly index: number;
  readonly shape: TraceSignal;
  readonly address: number;
  readonly cell: Reference | undefined;
  last?: Value;
}

/** Writes the values at the end of each time step to a VCD file, from this step on. */
export class VcdDump {
  private readonly writer: VcdWriter;
  private readonly dumped: Dumped[] = [];
  private readonly cells: Dumped[];
  /** For each lane that the scanner watches. */
  private readonly owners: Dumped[] = [];
  private readonly scanner: LaneScanner;
  private readonly words: Uint32Array;
  private state: "starting" | "on" | "off" | "closed" = "starting";
  private size = 0;
  private maxSize = Infinity;
  private previous: Dumped | undefined;

  constructor(
    private readonly system: System,
    probes: readonly Probe[],
    private readonly file: OpenFile,
  ) {
    const { catalogue, running, memory, scheduler, timescale } = system;
    const { tree } = catalogue;
    const first = new Map<number, number>();
    const aliases = probes.map((probe, index) => {
      const address = catalogue.addressOf(probe) ?? 0;
      if (first.has(address)) return first.get(address);
      first.set(address, index);
      const { signal } = catalogue.entries[probe.signal] as Entry;
      const cell = signal.vector ? undefined : running.cell(signal);
      this.dumped.push({ index, shape: tree.signals[probe.signal] as TraceSignal, address, cell });
      return undefined;
    });
    const addresses = this.dumped.flatMap((one) =>
      Array.from({ length: one.cell ? 0 : lanesOf(one.shape.width) }, (_, lane) => {
        this.owners.push(one);
        return one.address + LANE_WORDS * lane;
      }),
    );
    this.cells = this.dumped.filter(({ cell }) => cell);
    this.scanner = new LaneScanner(memory, addresses);
    this.words = new Uint32Array(
      this.dumped.reduce((most, { shape }) => Math.max(most, lanesOf(shape.width)), 1),
    );
    const write = (bytes: Uint8Array): void =>
      file.write((this.size += bytes.length) - bytes.length, bytes);
    this.writer = new VcdWriter({
      tree,
      probes,
      timescale,
      aliasOf: (index) => aliases[index],
      write,
    });
    scheduler.after.push(() => this.step());
  }

  limit(bytes: number): void {
    this.maxSize = bytes;
  }

  /** While it is off, everything reads as x. */
  enable(on: boolean): void {
    if (this.state === "closed" || on === (this.state !== "off")) return;
    this.state = on ? "starting" : "off";
    this.writer.time(BigInt(this.system.scheduler.now));
    for (const { index, shape } of on ? [] : this.dumped) {
      if (shape.kind === "bits") this.writer.change(index, { logic: "x".repeat(shape.width) });
    }
  }

  private readonly laneChanged = (position: number): void => {
    const owner = this.owners[position] as Dumped;
    if (owner !== this.previous) this.write(owner);
    this.previous = owner;
  };

  private step(): void {
    if (this.size > this.maxSize) this.close();
    if (this.state === "off" || this.state === "closed") return;
    this.writer.time(BigInt(this.system.scheduler.now));
    this.previous = undefined;
    if (this.state === "starting") {
      this.scanner.scan(() => {});
      for (const one of this.dumped) if (one.shape.kind !== "event") this.write(one);
      this.state = "on";
    } else {
      this.scanner.scan(this.laneChanged);
      for (const one of this.cells) if (!Object.is(one.last, one.cell?.get())) this.write(one);
    }
  }

  private write(one: Dumped): void {
    const { index, address, cell, shape } = one;
    const { memory } = this.system;
    if (cell) return this.writer.change(index, traceValue((one.last = cell.get()), shape.width));
    if (shape.kind === "event") return this.writer.change(index, 1n);
    let unknown = 0;
    for (let lane = 0; 32 * lane < shape.width; lane++) {
      this.words[lane] = memory.word(address + LANE_WORDS * lane);
      unknown |= memory.word(address + LANE_WORDS * lane + 1);
    }
    if (unknown === 0) this.writer.changeWords(index, this.words, 0);
    else this.writer.change(index, traceValue(memory.read(address, shape.width), shape.width));
  }

  close(): void {
    if (this.state === "closed") return;
    this.state = "closed";
    this.writer.end(BigInt(this.system.scheduler.now));
    this.file.close();
  }
}
