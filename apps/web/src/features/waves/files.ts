import {
  allProbes,
  linesOf,
  probeKey,
  writeGtkw,
  type Probe,
  type TraceRequest,
  type WaveView,
} from "@lateen/waveform";
import { Peer, workerClient, type WorkerClient } from "../../rpc";
import { runJob } from "../../stores/jobs";
import { download } from "../../ui";
import { useOpened, type OpenedTrace } from "./opened";
import type { ShownTrace } from "./viewer";
import type { WaveCalls } from "./waves.worker";

/** With "all signals", larger memories are exported only as far as they are listed. */
const MOST_MEMORY_ROWS = 64;

/** Each file and each export has a worker of its own, whose end frees all that it held. */
function startWorker(): WorkerClient<WaveCalls> {
  return workerClient<WaveCalls>(
    () => new Worker(new URL("./waves.worker.ts", import.meta.url), { type: "module" }),
    { cancel: "terminate" },
  );
}

export async function readWaveFile(file: File): Promise<OpenedTrace> {
  const { name } = file;
  const worker = startWorker();
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  useOpened.getState().loading?.cancel();
  useOpened.setState({ loading: { name, fraction: 0, cancel } });
  try {
    const opened = await runJob(
      `Reading ${name}`,
      (job) =>
        worker.call("open", file, {
          signal: job.signal,
          onProgress(progress) {
            job.onProgress(progress);
            useOpened.setState({ loading: { name, fraction: progress.fraction ?? 0, cancel } });
          },
        }),
      controller.signal,
    );
    const source = { read: (request: TraceRequest) => worker.call("read", request) };
    return { ...opened, name, source, close: worker.terminate };
  } catch (error) {
    worker.terminate();
    throw error;
  } finally {
    if (useOpened.getState().loading?.cancel === cancel) useOpened.setState({ loading: undefined });
  }
}

export interface ExportChoice {
  readonly signals: "listed" | "all";
  readonly from: bigint;
  readonly to: bigint;
  readonly view: WaveView;
  readonly withGtkw: boolean;
  readonly cursor: bigint | undefined;
}

export function fileStem(trace: ShownTrace): string {
  return trace.name.replace(/(\.vcd)?(\.gz)?$/i, "").replace(/[^\p{L}\p{N}._-]+/gu, "_") || "waves";
}

export async function exportTrace(trace: ShownTrace, choice: ExportChoice): Promise<void> {
  const { info, source } = trace;
  const { from, to, view, cursor } = choice;
  const unfolded = view.rows?.flatMap((row) => ("group" in row ? row.rows : [row])) ?? [];
  const listed = linesOf(info.tree, unfolded).flatMap(({ part }): Probe[] =>
    part && !part.rows ? [{ signal: part.probe.signal, row: part.probe.row }] : [],
  );
  const wanted = [
    ...(choice.signals === "all" ? allProbes(info.tree, MOST_MEMORY_ROWS) : []),
    ...listed,
  ];
  const probes = [...new Map(wanted.map((probe) => [probeKey(probe), probe])).values()];
  if (probes.length === 0) throw new Error("No signals are listed.");

  const dumpfile = `${fileStem(trace)}.vcd`;
  const worker = startWorker();
  const { port1, port2: port } = new MessageChannel();
  const reads = new Peer(port1, { read: (request: TraceRequest) => source.read(request) });
  try {
    const vcd = await runJob(`Exporting ${dumpfile}`, (job) =>
      worker.call("export", { port, info, probes, from, to }, { ...job, transfer: [port] }),
    );
    download(dumpfile, vcd);
  } finally {
    reads.close();
    worker.terminate();
  }
  if (choice.withGtkw) {
    download(`${fileStem(trace)}.gtkw`, writeGtkw(info.tree, { dumpfile, view, cursor, end: to }));
  }
}
