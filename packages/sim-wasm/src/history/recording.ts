import { at, type NetId } from "@lateen/netlist";

export interface Checkpoint {
  readonly time: bigint;
  readonly state: Uint8Array;
  /** The number of the first chunk of the input log that comes after it. */
  readonly chunk: number;
}

/** A place in the input log. */
export interface LogPosition {
  readonly chunk: number;
  readonly offset: number;
}

/** Copying this much state costs little beside one batch of simulation. */
const STATE_BYTES_PER_BATCH = 2 ** 18;
/** Roughly what the engine spends on an array besides its contents. */
const OVERHEAD_BYTES = 200;

/**
 * All that is kept of a run: checkpoints, and the log of what was written to the design. To stay
 * within its budget it spaces the checkpoints further apart, which only slows replay. When the log
 * itself is too long, it forgets the start of the run.
 */
export class Recording {
  /** Changes whenever the past is rewritten. */
  revision = 0;
  end = 0n;
  /** The inputs that have been driven as clocks, and the shortest period among them. */
  clocks: readonly NetId[] = [];
  shortestPeriod: bigint | undefined;
  /** Makes the running simulation hand over the writes that it still holds. */
  flush: (() => void) | undefined;
  private readonly budget: number;
  private checkpoints: Checkpoint[] = [];
  private chunks: Uint8Array[] = [];
  private firstChunk = 0;
  private logBytes = 0;
  private stateBytes = 0;
  private batchesPerCheckpoint = 1;
  private batches = 0;

  constructor(budget: number) {
    this.budget = budget;
  }

  get start(): bigint {
    return at(this.checkpoints, 0).time;
  }

  get bytes(): number {
    return this.logBytes + this.checkpointBytes;
  }

  get logOverBudget(): boolean {
    return this.logBytes > this.budget / 2 && this.bytes > this.budget;
  }

  /** Forgets everything and starts again at time 0. */
  restart(state: Uint8Array): void {
    this.revision++;
    this.checkpoints = [{ time: 0n, state, chunk: 0 }];
    this.chunks = [];
    this.firstChunk = this.logBytes = this.batches = 0;
    this.end = 0n;
    this.stateBytes = state.length;
    this.batchesPerCheckpoint = Math.ceil(state.length / STATE_BYTES_PER_BATCH);
  }

  appendInputs(chunk: Uint8Array): void {
    this.chunks.push(chunk);
    this.logBytes += chunk.length + OVERHEAD_BYTES;
  }

  chunk(number: number): Uint8Array | undefined {
    return this.chunks[number - this.firstChunk];
  }

  /** Counts a batch of work, and says whether a checkpoint is due. */
  finishBatch(): boolean {
    return ++this.batches >= this.batchesPerCheckpoint;
  }

  /** The log must be complete up to `state`. */
  addCheckpoint(time: bigint, state: Uint8Array): void {
    this.batches = 0;
    this.checkpoints.push({ time, state, chunk: this.firstChunk + this.chunks.length });
    if (this.checkpointBytes > this.budget / 2 && this.checkpoints.length > 2) {
      const last = this.checkpoints.length - 1;
      this.checkpoints = this.checkpoints.filter((_, index) => index % 2 === 0 || index === last);
      this.batchesPerCheckpoint *= 2;
    }
    while (this.logOverBudget && this.checkpoints.length > 1) {
      this.checkpoints.shift();
      this.dropChunks(0, at(this.checkpoints, 0).chunk - this.firstChunk);
      this.firstChunk = at(this.checkpoints, 0).chunk;
    }
  }

  /** The last checkpoint at or before `time`, which must not lie before `start`. */
  checkpointAt(time: bigint): Checkpoint {
    let low = 0;
    let high = this.checkpoints.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (at(this.checkpoints, middle).time <= time) low = middle;
      else high = middle;
    }
    return at(this.checkpoints, low);
  }

  /** Forgets what follows `time`, where the log goes on from `position`. */
  truncate(time: bigint, { chunk, offset }: LogPosition): void {
    this.revision++;
    this.end = time;
    this.checkpoints = this.checkpoints.filter((checkpoint) => checkpoint.time <= time);
    const partial = this.chunk(chunk)?.slice(0, offset);
    this.dropChunks(chunk - this.firstChunk, this.chunks.length);
    if (partial?.length) this.appendInputs(partial);
  }

  private get checkpointBytes(): number {
    return this.checkpoints.length * (this.stateBytes + OVERHEAD_BYTES);
  }

  private dropChunks(from: number, count: number): void {
    for (const chunk of this.chunks.splice(from, count)) {
      this.logBytes -= chunk.length + OVERHEAD_BYTES;
    }
  }
}
