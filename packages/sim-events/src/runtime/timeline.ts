import { Queue } from "./threads";

/** The words of one nonblocking assignment to a lane: address, mask, `aval`, `bval` and table. */
export const UPDATE_WORDS = 5;

/** Something that happens at a set time, unless it has been moved or cancelled since. */
export interface Timer {
  due: number;
  expire(): void;
}

/** What is to happen at one time. Slots are reused, so their lists have counts of their own. */
export class Slot {
  time = 0;
  readonly threads = new Queue();
  readonly timers: Timer[] = [];
  timerCount = 0;
  updates = new Int32Array(8 * UPDATE_WORDS);
  updateWords = 0;

  addTimer(timer: Timer): void {
    timer.due = this.time;
    this.timers[this.timerCount++] = timer;
  }

  addUpdate(address: number, mask: number, a: number, b: number, table: number): void {
    const at = this.updateWords;
    if (at === this.updates.length) {
      const larger = new Int32Array(2 * at);
      larger.set(this.updates);
      this.updates = larger;
    }
    const { updates } = this;
    updates[at] = address;
    updates[at + 1] = mask;
    updates[at + 2] = a;
    updates[at + 3] = b;
    updates[at + 4] = table;
    this.updateWords = at + UPDATE_WORDS;
  }
}

const NEAR = 8;

/** The times at which something is to happen. */
export class Timeline {
  /** The latest first, since most events are soon. */
  private readonly slots: Slot[] = [];
  private readonly spare: Slot[] = [];

  /** Infinity if nothing is to happen. */
  get nextTime(): number {
    const { slots } = this;
    return slots.length === 0 ? Infinity : (slots[slots.length - 1] as Slot).time;
  }

  at(time: number): Slot {
    const { slots } = this;
    let [low, high] = [0, slots.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const slot = slots[middle] as Slot;
      if (slot.time === time) return slot;
      if (slot.time > time) low = middle + 1;
      else high = middle;
    }
    const slot = this.spare.pop() ?? new Slot();
    slot.time = time;
    if (slots.length - low > NEAR) slots.splice(low, 0, slot);
    else {
      for (let index = slots.length; index > low; index--) slots[index] = slots[index - 1] as Slot;
      slots[low] = slot;
    }
    return slot;
  }

  /** The caller empties the slot, and gives it back to `recycle`. */
  takeNext(): Slot {
    return this.slots.pop() as Slot;
  }

  recycle(slot: Slot): void {
    slot.timerCount = slot.updateWords = 0;
    this.spare.push(slot);
  }
}
