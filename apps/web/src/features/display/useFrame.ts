import { readVideoFrame, type VideoFrame, type VideoSignals } from "@lateen/waveform";
import { useEffect, useRef, useState } from "react";
import { useRun, useShownTime } from "../../stores/run";

/** The last whole frame before the shown time. One read is under way at most, so a run keeps its pace. */
export function useFrame(signals: VideoSignals | undefined): {
  frame: VideoFrame | undefined;
  reading: boolean;
} {
  const latest = useShownTime();
  const trace = useRun((run) => run.trace);
  const [read, setRead] = useState<{ trace: unknown; frame: VideoFrame | undefined }>();
  const queue = useRef<Promise<void>>(undefined);
  useEffect(() => {
    let superseded = false;
    queue.current = Promise.resolve(queue.current).then(async () => {
      const { start: earliest, period } = useRun.getState();
      if (superseded) return;
      const reading =
        trace && signals && period && readVideoFrame(trace, signals, { earliest, latest, period });
      // A read fails only when its run has been replaced, and then the next effect takes over.
      const frame = reading ? await reading.catch(() => undefined) : undefined;
      setRead({ trace, frame });
    });
    return () => {
      superseded = true;
    };
  }, [trace, signals, latest]);
  const isCurrent = read !== undefined && read.trace === trace;
  return { frame: isCurrent ? read.frame : undefined, reading: !isCurrent };
}
