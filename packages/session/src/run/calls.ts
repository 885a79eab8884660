import { windowBuffers, type Probe, type TraceRequest } from "@lateen/waveform";
import type { LiveRun } from "./live-run";
import type { AdvanceRequest, BuildRequest, RunState, Sources } from "./protocol";
import { Session, type SessionExtension, type SessionHost } from "./session";

/** What a call can do besides answering. */
export interface Reply {
  progress(progress: { fraction?: number; data?: unknown }): void;
  transfer(...buffers: ArrayBuffer[]): void;
}

export type SessionCalls = Record<string, (request: never, reply: Reply) => unknown>;

/** A new session as the calls that the page makes, by name. */
export function sessionCalls(
  host: SessionHost,
  extensions: readonly SessionExtension[],
): SessionCalls {
  const session = new Session(host, extensions);
  const drive =
    <T>(change: (live: LiveRun, request: T) => void) =>
    (request: T): RunState => {
      change(session.live, request);
      return session.state();
    };
  const added = extensions.flatMap(({ name, calls = {} }) =>
    Object.entries(calls).map(([call, handle]) => [
      `${name}.${call}`,
      (request: never) => handle(request, session),
    ]),
  );
  return {
    ...Object.fromEntries(added),
    build: (request: BuildRequest) => session.build(request),
    advance: drive((live, request: AdvanceRequest) => live.advance(request)),
    stepBack: drive((live, cycles: number) => live.stepBack(cycles)),
    reset: drive((live) => live.reset()),
    pulseReset: drive((live) => live.pulseReset()),
    setInput: drive((live, change: { input: string; bits: bigint }) => live.setInput(change)),
    checkCondition: (text: string) => session.live.checkGoal(text),
    async read({ run, request }: { run: number; request: TraceRequest }, reply: Reply) {
      const window = await session.read(run, request);
      reply.transfer(...windowBuffers(window));
      return window;
    },
    runOn() {
      session.verilog.goOn();
      return session.state();
    },
    whyUnknown: ({ probe, time }: { probe: Probe; time: bigint }) =>
      session.verilog.run.whyUnknown(probe, time),
    writtenFiles: () =>
      session.verilog.files.written.map(({ path, bytes, cut }) => ({
        path,
        size: bytes.length,
        cut,
      })),
    writtenFile: (wanted: string) =>
      session.verilog.files.written.find(({ path }) => path === wanted)?.bytes.slice(),
    runTests: (sources: Sources, reply: Reply) =>
      session.runTests(sources, (data, fraction) => reply.progress({ data, fraction })),
    runTestsOnGates: (sources: Sources, reply: Reply) =>
      session.runTests(sources, (data) => reply.progress({ data }), host.toGates),
  };
}
