import { at, type NetId } from "@lateen/netlist";
import type { ClockSetting } from "@lateen/session";
import { risesBy } from "@lateen/sim-wasm";
import { entryValue, type TraceSource } from "@lateen/waveform";
import { useEffect, useRef, useState } from "react";
import { create } from "zustand";
import { useSelection } from "./selection";

interface RunState {
  /**
   * The history of `useDesign().netlist`, in which a net's id is its signal id. It is replaced
   * whenever the history is reset or rewritten; reads of a replaced one end as cancelled.
   */
  readonly trace: TraceSource | undefined;
  /** Where the history starts: at 0, unless it has outgrown its memory. */
  readonly start: bigint;
  /** The present, and so the end of the history, in femtoseconds. */
  readonly time: bigint;
  /** Of the main clock, if the design has one. */
  readonly period: bigint | undefined;
  readonly phase: bigint;
  /** Grows whenever present values may have changed, even if no time has passed. */
  readonly revision: number;
  readonly running: boolean;
  /** The bits of each top-level input that the user may set, by port name. */
  readonly inputs: ReadonlyMap<string, bigint>;
  /** The user can run it further. A bench's run is over. */
  readonly drivable: boolean;
  /** The clocks whose timing the user may set, the main one first. */
  readonly clocks: readonly ClockSetting[];
  readonly hasClock: boolean;
  readonly hasReset: boolean;
}

export const NO_RUN: RunState = {
  trace: undefined,
  start: 0n,
  time: 0n,
  period: undefined,
  phase: 0n,
  revision: 0,
  running: false,
  inputs: new Map(),
  drivable: false,
  clocks: [],
  hasClock: false,
  hasReset: false,
};

export const useRun = create<RunState>(() => NO_RUN);

/** Numbered as benches and failures number it: by how often the main clock has risen. */
export function cycleAt(time: bigint): bigint | undefined {
  const { period, phase, hasClock } = useRun.getState();
  return hasClock && period ? risesBy({ period, phase }, time) : undefined;
}

/** The time whose values panels show: the cursor's, or else the present. */
export function useShownTime(): bigint {
  const cursor = useSelection((state) => state.cursor);
  return useRun(({ time }) => (cursor !== undefined && cursor < time ? cursor : time));
}

/** The bits of nets at a time, by default the cursor's. Empty when nothing is simulated. */
export async function valuesAt(
  nets: readonly NetId[],
  when: bigint | undefined = useSelection.getState().cursor,
): Promise<Map<NetId, bigint>> {
  const { trace, start, time: now } = useRun.getState();
  const values = new Map<NetId, bigint>();
  if (!trace || nets.length === 0) return values;
  const time = when !== undefined && when < now ? when : now;
  if (time < start) return values;
  const probes = nets.map((signal) => ({ signal }));
  const { waves } = await trace.read({ probes, from: time, to: time, bucket: 1n });
  for (const [index, wave] of waves.entries()) {
    const value = entryValue(wave, wave.times.length - 1);
    if (typeof value === "bigint") values.set(at(nets, index), value);
  }
  return values;
}

const NO_VALUES: ReadonlyMap<NetId, bigint> = new Map();

/** Keeps `valuesAt(nets)` current, with one read under way at most. Memoise `nets`. */
export function useNetValues(nets: readonly NetId[]): ReadonlyMap<NetId, bigint> {
  const time = useShownTime();
  const trace = useRun((state) => state.trace);
  const revision = useRun((state) => state.revision);
  const [read, setRead] = useState({ nets, trace, values: NO_VALUES });
  const queue = useRef<Promise<void>>(undefined);
  useEffect(() => {
    let superseded = false;
    queue.current = Promise.resolve(queue.current).then(async () => {
      if (superseded) return;
      const values = await valuesAt(nets, time).catch(() => NO_VALUES);
      setRead({ nets, trace, values });
    });
    return () => {
      superseded = true;
    };
  }, [nets, time, trace, revision]);
  // Ids mean other nets in another run, so its values are never shown.
  return read.trace === trace ? read.values : NO_VALUES;
}
