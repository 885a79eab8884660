// Inertial delays: an output follows its input late, and not at all if the input changes back.
import type { Value } from "@lateen/verilog";
import { LANE_WORDS, type Signal } from "../model/signal";
import { lowBits } from "../code/words";
import type { Memory } from "./memory";
import type { Reference } from "./references";
import type { Scheduler } from "./scheduler";
import { State, stateOf } from "./strengths";
import type { Timer } from "./timeline";

const CANCELLED = -1;

export class DelayedVector implements Timer {
  due = CANCELLED;
  /** What the output is to become. */
  private readonly coming: Int32Array;
  private readonly width: number;

  constructor(
    private readonly memory: Memory,
    private readonly scheduler: Scheduler,
    private readonly input: Signal,
    private readonly output: Signal,
    private readonly isLevel: boolean,
  ) {
    this.coming = new Int32Array(LANE_WORDS * output.lanes);
    this.width = output.vector?.width ?? 0;
  }

  /** Called when the input may have changed, with the delays in ticks. */
  follow(rise: number, fall: number, off: number): void {
    const { memory, coming } = this;
    let [isNew, differs] = [this.due === CANCELLED, false];
    for (let index = 0; index < coming.length; index++) {
      const word = memory.word(this.input.address + index);
      isNew ||= word !== coming[index];
      differs ||= word !== memory.word(this.output.address + index);
      coming[index] = word;
    }
    if (!isNew) return;
    this.due = CANCELLED;
    if (!differs) return;
    const ticks = rise === fall && fall === off ? rise : this.choose(rise, fall, off);
    if (ticks === 0) this.expire();
    else this.scheduler.setTimer(ticks, this);
  }

  private choose(rise: number, fall: number, off: number): number {
    const { coming, width } = this;
    if (this.isLevel || width === 1) {
      const [a = 0, b = 0] = coming;
      const state = this.isLevel ? stateOf(a) : a | (b << 1);
      return state === State.x ? Math.min(rise, fall, off) : ([fall, rise, off][state] as number);
    }
    if (coming.every((word) => word === 0)) return fall;
    const floats = coming.every(
      (word, at) => word === (at & 1 ? lowBits(width - 16 * (at - 1)) : 0),
    );
    return floats ? off : rise;
  }

  expire(): void {
    const { coming } = this;
    this.due = CANCELLED;
    for (let at = 0; at < coming.length; at += LANE_WORDS) {
      this.memory.assignLane(this.output, at, -1, coming[at] as number, coming[at + 1] as number);
    }
  }
}

export class DelayedValue implements Timer {
  due = CANCELLED;
  private coming: Value = 0;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly input: Reference,
    private readonly output: Reference,
  ) {}

  follow(ticks: number): void {
    const value = this.input.get();
    if (this.due !== CANCELLED && value === this.coming) return;
    this.coming = value;
    if (ticks === 0) this.expire();
    else this.scheduler.setTimer(ticks, this);
  }

  expire(): void {
    this.due = CANCELLED;
    this.output.set(this.coming);
  }
}
