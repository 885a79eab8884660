import { at } from "@lateen/netlist";
import type { Isa } from "../isa";
import { Checker, type CheckerOptions, type Difference } from "../lockstep/checker";
import type { Retirement } from "../lockstep/port";
import type { Machine } from "../simulator/machine";

/** Something that an instruction changed, either way round. */
type Change =
  | { readonly name: string; readonly before: bigint; readonly after: bigint }
  | {
      readonly address: bigint;
      readonly bytes: number;
      readonly before: bigint;
      readonly after: bigint;
    };

interface Entry {
  readonly time: bigint;
  readonly pc: bigint;
  readonly next: bigint;
  readonly changes: readonly Change[];
}

export const MOST_RECORDED = 200_000;

/** What a processor has retired, checked in lockstep, and a machine that shows any moment of it. */
export class Recording {
  readonly machine: Machine;
  /** The instruction after the last entry, if it differed. */
  difference: (Difference & { readonly time: bigint }) | undefined;
  private readonly checker: Checker;
  private readonly entries: Entry[] = [];
  private readonly size: number;

  constructor(isa: Isa, options: CheckerOptions) {
    this.checker = new Checker(isa, options);
    this.machine = isa.machine(options.program);
    this.size = isa.instructionWidth / 8;
  }

  get length(): number {
    return this.entries.length;
  }

  get halted(): boolean {
    return this.checker.halted && !this.difference;
  }

  /** It takes nothing more. */
  get closed(): boolean {
    return this.difference !== undefined || this.length >= MOST_RECORDED;
  }

  add(time: bigint, retired: Retirement): void {
    if (this.closed) return;
    const { checker, machine } = this;
    const difference = checker.retire(retired);
    if (difference) {
      this.difference = { ...difference, time };
      return;
    }
    this.seek(this.length);
    const pc = retired.pc_rdata ?? 0n;
    const changes: Change[] = [];
    const make = (change: Change): void => {
      if (change.before === change.after) return;
      changes.push(change);
      this.apply(change, "after");
    };
    // Without a program, this is how its code and data come to be known.
    const fetched = { address: pc, bytes: this.size, value: retired.insn ?? 0n, isStore: false };
    for (const { address, bytes, value, isStore } of [fetched, ...checker.effects.accesses]) {
      if (isStore)
        make({ address, bytes, before: machine.memory.read(address, bytes), after: value });
      else if (!checker.knows(address, bytes)) machine.memory.write(address, bytes, value);
    }
    for (const name of checker.effects.registers)
      make({ name, before: machine.get(name), after: checker.machine.get(name) });
    this.entries.push({ time, pc, next: checker.machine.pc, changes });
    machine.count++;
  }

  /** How many instructions had retired by a time. */
  countAt(time: bigint): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (at(this.entries, middle).time <= time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** When the count was reached. */
  timeOf(count: number): bigint {
    return this.entries[count - 1]?.time ?? 0n;
  }

  /** The nearest count beyond `from` at which the next instruction is at one of these addresses. */
  find(from: number, direction: 1 | -1, addresses: readonly bigint[]): number | undefined {
    for (let count = from + direction; count >= 0 && count <= this.length; count += direction) {
      if (addresses.includes(this.pcAt(count))) return count;
    }
    return undefined;
  }

  /** Makes `machine` as it was after this many instructions. */
  seek(count: number): void {
    const { machine, entries } = this;
    for (; machine.count < Math.min(count, this.length); machine.count++) {
      for (const change of at(entries, machine.count).changes) this.apply(change, "after");
    }
    for (; machine.count > Math.max(0, count); machine.count--) {
      for (const change of at(entries, machine.count - 1).changes.toReversed())
        this.apply(change, "before");
    }
    machine.pc = this.pcAt(machine.count);
  }

  private pcAt(count: number): bigint {
    return this.entries[count]?.pc ?? this.entries[count - 1]?.next ?? this.machine.pc;
  }

  private apply(change: Change, side: "before" | "after"): void {
    if ("name" in change) this.machine.set(change.name, change[side]);
    else this.machine.memory.write(change.address, change.bytes, change[side]);
  }
}
