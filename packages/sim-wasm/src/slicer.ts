import type { RunOptions } from "./types";

const SLICE_MILLISECONDS = 50;

/** Cuts long work into slices, between which the thread is free and the work can be paused or cancelled. */
export class Slicer {
  /** The real time spent working, up to the last pause. */
  seconds = 0;
  private readonly options: RunOptions;
  private sliceStart = performance.now();

  constructor(options: RunOptions) {
    options.signal?.throwIfAborted();
    this.options = options;
  }

  due(): boolean {
    return performance.now() - this.sliceStart >= SLICE_MILLISECONDS;
  }

  async pause(): Promise<void> {
    this.seconds += (performance.now() - this.sliceStart) / 1000;
    await nextTask();
    await this.options.betweenSlices?.();
    this.options.signal?.throwIfAborted();
    this.sliceStart = performance.now();
  }
}

/** Unlike a timer, a message is neither delayed by browsers nor faked by test runners. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
