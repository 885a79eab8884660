import { decode, isData, type Data } from "@lateen/hdl-core";
import { at, memoryPath, type NetId } from "@lateen/netlist";
import { memorySignal, type Probe } from "@lateen/waveform";
import { misuse, requireCount } from "../errors";
import { isNarrow, type Place } from "../kernel/place";
import type { Engine } from "../live/engine";
import { describeValue } from "../live/format";
import type { ClockInfo, MemoryRef, Signal } from "../types";
import type { NamedSignal, SignalNames } from "./names";
import { fromWord, matches, toWord } from "./values";

/** A signal, with what has been found out about reading and writing it. */
export interface Handle extends NamedSignal {
  readonly signal: Signal;
  /** Whether it reads as its type says, as values do and paths do not. */
  readonly typed: boolean;
  reads?: readonly Place[];
  writes?: readonly Place[];
  /** The running clocks, none of which `writes` was found to touch. */
  checkedClocks?: Engine["clocks"];
}

/** Reads and writes the signals and memories of a live simulation. */
export class Access {
  /** Called before a write to a running clock. It stops the clock, or throws. */
  onClockWrite: ((clock: ClockInfo) => void) | undefined;
  /** Called after each write has settled. */
  onWrite: (() => void) | undefined;
  readonly names: SignalNames;
  private readonly engine: Engine;
  private readonly byPath = new Map<string | NetId, Handle>();
  private readonly byValue = new WeakMap<object, Handle>();
  private readonly netPlaces = new Map<NetId, Place>();

  constructor(engine: Engine, names: SignalNames) {
    this.engine = engine;
    this.names = names;
  }

  handle(signal: Signal): Handle {
    const known = typeof signal === "string" ? this.byPath.get(signal) : this.byValue.get(signal);
    if (known) return known;
    const typed = isData(signal);
    const key = typed ? undefined : typeof signal === "string" ? signal : signal?.net;
    let handle = key === undefined ? undefined : this.byPath.get(key);
    handle ??= { ...this.names.signal(signal), signal, typed };
    if (key === undefined) this.byValue.set(signal as Data, handle);
    else this.byPath.set(key, handle);
    return handle;
  }

  /** The places that were read are added to `used`. */
  read(handle: Handle, used?: Place[]): bigint {
    const { machine } = this.engine;
    if (!handle.probes) return this.evaluate(handle.signal as Data, used);
    const places = (handle.reads ??= handle.probes.map((probe) => this.placeOf(probe)));
    used?.push(...places);
    if (places.length === 1) return machine.read(at(places, 0));
    return places.reduceRight(
      (bits, place) => (bits << BigInt(place.width)) | machine.read(place),
      0n,
    );
  }

  get(signal: Signal): unknown {
    const handle = this.handle(signal);
    return fromWord(handle.word, this.read(handle), handle.typed);
  }

  set(signal: Signal, value: unknown): void {
    const handle = this.handle(signal);
    const places = this.writable(handle);
    const place = places.length === 1 ? places[0] : undefined;
    if (place && isNarrow(place) && typeof value === "number" && fitsUnsigned(value, place.width)) {
      this.engine.writeNarrow(place, value);
      this.onWrite?.();
    } else this.write(places, split(toWord(handle.word, value), places));
  }

  setAll(changes: Iterable<readonly [Signal, unknown]>): void {
    const parts = Array.from(changes, ([signal, value]) => {
      const handle = this.handle(signal);
      const places = this.writable(handle);
      return { places, values: split(toWord(handle.word, value), places) };
    });
    this.write(
      parts.flatMap(({ places }) => places),
      parts.flatMap(({ values }) => values),
    );
  }

  expect(signal: Signal, expected: unknown, note: string | undefined): void {
    const handle = this.handle(signal);
    const bits = this.read(handle);
    if (matches(handle.word, bits, expected)) return;
    const byType =
      typeof expected === "string" ||
      typeof expected === "object" ||
      handle.word.type?.kind === "enum";
    const actual = describeValue(
      byType ? decode(handle.word, bits) : fromWord(handle.word, bits, false),
    );
    throw this.engine.failure({
      code: "expectation-failed",
      message: `${note ? `${note}: ` : ""}expected ${handle.name} to be ${describeValue(expected)}, but it is ${actual} ${this.engine.moment()}`,
    });
  }

  peek(memory: MemoryRef, row: number | bigint): unknown {
    const id = this.names.memory(memory);
    const bits = this.engine.machine.read(this.rowPlace(id, requireCount(row, "a row")));
    return fromWord(at(this.names.netlist.memories, id), bits, typeof memory !== "string");
  }

  /** Writes rows from `first` on, all at once. */
  load(memory: MemoryRef, rows: Iterable<unknown>, first: number | bigint): void {
    const id = this.names.memory(memory);
    const start = requireCount(first, "a row");
    const word = at(this.names.netlist.memories, id);
    const values = Array.from(rows, (row) => toWord(word, row));
    this.write(
      values.map((_, index) => this.rowPlace(id, start + index)),
      values,
    );
  }

  /** Every part of a net shares one observer, however many slices are made of it. */
  placeOf(probe: Probe): Place {
    const { machine } = this.engine;
    if (probe.row !== undefined) return at(machine.places([probe]), 0);
    const net = machine.program.shownNet(probe.signal);
    let whole = this.netPlaces.get(net);
    if (!whole) this.netPlaces.set(net, (whole = at(machine.places([{ signal: net }]), 0)));
    return probe.slice ? { ...whole, ...probe.slice } : whole;
  }

  private evaluate(value: Data, used: Place[] | undefined): bigint {
    const readNet = (signal: NetId): bigint => {
      const place = this.placeOf({ signal });
      used?.push(place);
      return this.engine.machine.read(place);
    };
    return this.names.elaboration?.evaluate(value, readNet) ?? 0n;
  }

  private write(places: readonly Place[], values: readonly bigint[]): void {
    this.engine.write(places, values);
    this.onWrite?.();
  }

  private writable(handle: Handle): readonly Place[] {
    if (handle.writes && handle.checkedClocks === this.engine.clocks) return handle.writes;
    const { machine } = this.engine;
    // An expression over another design's signals says so when it is evaluated.
    if (!handle.probes) this.read(handle);
    const places = handle.probes?.map((probe) => machine.storedPlace(probe)) ?? [undefined];
    if (!places.every((place) => place !== undefined)) {
      throw misuse(
        "not-writable",
        `${handle.name} is computed by logic, so it cannot be set`,
        "set an input, a register or a memory row",
      );
    }
    for (const place of places) {
      const clock = this.engine.clockAt(place);
      if (clock) this.onClockWrite?.(clock);
    }
    handle.checkedClocks = this.engine.clocks;
    return (handle.writes = places);
  }

  private rowPlace(memory: number, row: number): Place {
    const { netlist } = this.names;
    const { depth } = at(netlist.memories, memory);
    const place =
      row < depth
        ? this.engine.machine.storedPlace({ signal: memorySignal(netlist, memory), row })
        : undefined;
    if (place) return place;
    throw misuse(
      "row-out-of-range",
      `${memoryPath(netlist, memory)} has ${depth} rows, so there is no row ${row}`,
    );
  }
}

/** For a width of 1 to 32. */
function fitsUnsigned(value: number, width: number): boolean {
  return value >>> 0 === value && value <= -1 >>> (32 - width);
}

function split(bits: bigint, places: readonly Place[]): bigint[] {
  if (places.length === 1) return [bits];
  let rest = bits;
  return places.map(({ width }) => {
    const low = BigInt.asUintN(width, rest);
    rest >>= BigInt(width);
    return low;
  });
}
