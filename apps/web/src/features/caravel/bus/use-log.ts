import {
  PATHS,
  logRows,
  readLog,
  type Bus,
  type ChipProbe,
  type Transaction,
} from "@lateen/caravel-model";
import type { MemoryId } from "@lateen/netlist";
import { entryValue, memorySignal } from "@lateen/waveform";
import { useEffect, useRef, useState } from "react";
import { useDesign } from "../../../stores/design";
import { useRun, valuesAt } from "../../../stores/run";

async function rowsOf(
  probe: ChipProbe,
  bus: Bus,
  memory: MemoryId,
  counter: string,
): Promise<bigint[]> {
  const { trace, time } = useRun.getState();
  const { netlist } = useDesign.getState();
  const net = probe.nets.get(counter);
  if (!trace || !netlist || net === undefined) return [];
  const count = (await valuesAt([net], time)).get(net) ?? 0n;
  const probes = logRows(bus, Number(count)).map((row) => ({
    signal: memorySignal(netlist, memory),
    row,
  }));
  if (probes.length === 0) return [];
  const { waves } = await trace.read({ probes, from: time, to: time, bucket: 1n });
  return waves
    .map((wave) => entryValue(wave, wave.times.length - 1))
    .filter((row) => typeof row === "bigint");
}

/** The hosts' transactions up to the present, wherever the cursor is. */
export function useLog(probe: ChipProbe): readonly Transaction[] {
  const revision = useRun((run) => run.revision);
  const [log, setLog] = useState<readonly Transaction[]>([]);
  const queue = useRef<Promise<void>>(undefined);
  useEffect(() => {
    let superseded = false;
    const read = async (): Promise<void> => {
      if (superseded) return;
      const accesses = await rowsOf(probe, "wishbone", probe.cpuLog, PATHS.cpuCount);
      setLog(readLog(accesses, await rowsOf(probe, "spi", probe.spiLog, PATHS.spiCount)));
    };
    // A read fails only if its run has been replaced, and then another follows.
    queue.current = Promise.resolve(queue.current)
      .then(read)
      .catch(() => {});
    return () => {
      superseded = true;
    };
  }, [probe, revision]);
  return log;
}
