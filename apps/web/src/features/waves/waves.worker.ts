import {
  exportVcd,
  findClock,
  readVcd,
  windowBuffers,
  type Probe,
  type TraceInfo,
  type TraceRequest,
  type TraceWindow,
  type VcdTrace,
} from "@lateen/waveform";
import { Peer, serveWorker, type CallContext } from "../../rpc";
import type { OpenedTrace } from "./opened";

export interface ExportRequest {
  /** The page answers `read` on it. */
  readonly port: MessagePort;
  readonly info: TraceInfo;
  readonly probes: readonly Probe[];
  readonly from: bigint;
  readonly to: bigint;
}

const PIECE = 1 << 22;
const LARGEST_EXPORT = 2 ** 30;
/** After this much, the size of the whole is estimated, so that a hopeless export ends early. */
const EXPORT_SAMPLE = 2 ** 24;

let trace: VcdTrace | undefined;

/** A stream that fills one buffer again and again, so that reading leaves no garbage. */
async function* piecesOf(file: Blob, { progress }: CallContext): AsyncGenerator<Uint8Array> {
  const reader = file.stream().getReader({ mode: "byob" });
  let buffer = new Uint8Array(PIECE);
  for (let done = 0; ;) {
    const { value } = await reader.read(buffer);
    if (!value?.length) return;
    yield value;
    done += value.length;
    progress({ fraction: done / file.size });
    buffer = new Uint8Array(value.buffer);
  }
}

const handlers = {
  async open(
    file: File,
    context: CallContext,
  ): Promise<Pick<OpenedTrace, "info" | "period" | "problems">> {
    trace = await readVcd(file.name, piecesOf(file, context));
    const info = await trace.info();
    return { info, period: (await findClock(trace, info))?.period, problems: trace.problems };
  },

  async read(request: TraceRequest, { transfer }: CallContext): Promise<TraceWindow> {
    if (!trace) throw new Error("The file is no longer open.");
    const window = await trace.read(request);
    transfer(...windowBuffers(window));
    return window;
  },

  async export({ port, info, ...what }: ExportRequest, { progress }: CallContext): Promise<Blob> {
    const page = new Peer(port);
    const read = (request: TraceRequest): Promise<TraceWindow> =>
      page.call("read", request) as Promise<TraceWindow>;
    const pieces: Blob[] = [];
    let size = 0;
    await exportVcd({ read }, info, {
      ...what,
      write(bytes) {
        pieces.push(new Blob([bytes]));
        size += bytes.length;
      },
      onProgress(fraction) {
        progress({ fraction });
        if (size < EXPORT_SAMPLE || size / fraction < LARGEST_EXPORT) return;
        const estimate = (size / fraction / 2 ** 30).toFixed(1);
        throw new Error(
          `It would take about ${estimate} GiB, and the limit is 1 GiB. Choose fewer signals or less time.`,
        );
      },
    });
    return new Blob(pieces);
  },
};
export type WaveCalls = typeof handlers;
serveWorker(handlers);
