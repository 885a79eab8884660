import type { Program } from "../program/program";
import { Host, type Outcome } from "../simulator/host";
import type { Machine, MachineSnapshot } from "../simulator/machine";

/** Every other snapshot is dropped when there are more. */
const MOST_SNAPSHOTS = 24;
const MOST_OUTPUT = 1 << 16;
/** A step back that is this far from a snapshot leaves one behind, for the next step back. */
const NEAR = 2000;

/** A program on the simulator, which can also go back: it runs again from a snapshot. */
export class Timeline {
  /** How the program ends, once that has been seen. */
  private ending: (Outcome & { readonly count: number }) | undefined;
  private readonly host: Host;
  private snapshots: MachineSnapshot[];
  private recent: MachineSnapshot | undefined;
  private spacing = 100_000;
  /** What is printed, with the instruction that printed it. */
  private readonly printed: { count: number; bytes: Uint8Array }[] = [];
  private printedBytes = 0;

  constructor(program: Program) {
    this.host = new Host(program, { print: (bytes) => this.print(bytes) });
    this.snapshots = [this.machine.snapshot()];
  }

  get machine(): Machine {
    return this.host.machine;
  }

  /** Why the program cannot go on from here, if it cannot. */
  get outcome(): Outcome | undefined {
    return this.ending?.count === this.machine.count ? this.ending : undefined;
  }

  get output(): string {
    const decoder = new TextDecoder();
    const past = this.printed.filter(({ count }) => count < this.machine.count);
    return past.map(({ bytes }) => decoder.decode(bytes, { stream: true })).join("");
  }

  /** Runs some instructions. Tells whether it could go further: no breakpoint or end has come. */
  forward(instructions: number, breakpoints: readonly bigint[] = []): boolean {
    const { machine } = this;
    for (const end = machine.count + instructions; machine.count < end;) {
      if (this.outcome) return false;
      const due = (this.snapshots.at(-1)?.count ?? 0) + this.spacing;
      const limit = Math.min(end, due, this.ending?.count ?? Infinity) - machine.count;
      const outcome = this.host.run({ limit, breakpoints });
      if (machine.count >= due) this.keep();
      if (outcome.stop.reason === "breakpoint") return false;
      if (outcome.stop.reason !== "limit") this.ending = { ...outcome, count: machine.count };
    }
    return !this.outcome;
  }

  /** Goes to just after this many instructions, or to the end if that comes first. */
  seek(count: number): void {
    const { machine } = this;
    const target = Math.max(0, count);
    if (target < machine.count) {
      const start = this.snapshotBefore(target + 1);
      machine.restore(start);
      if (target - start.count > 2 * NEAR) {
        this.forward(target - NEAR - start.count);
        this.recent = machine.snapshot();
      }
    }
    this.forward(target - machine.count);
  }

  /**
   * Goes back to the last breakpoint since the nearest snapshot, or else to that snapshot. Tells
   * whether it could go further.
   */
  backward(breakpoints: readonly bigint[]): boolean {
    const { machine } = this;
    const now = machine.count;
    const start = this.snapshotBefore(breakpoints.length > 0 ? now : 0);
    let last: number | undefined;
    machine.restore(start);
    while (machine.count < now && breakpoints.length > 0 && !this.outcome) {
      if (breakpoints.includes(machine.pc)) last = machine.count;
      this.forward(now - machine.count, breakpoints);
    }
    this.seek(last ?? start.count);
    return last === undefined && machine.count > 0;
  }

  /** The latest one before a count, or else the first. */
  private snapshotBefore(count: number): MachineSnapshot {
    const all = this.recent ? [...this.snapshots, this.recent] : this.snapshots;
    return all.reduce((best, each) =>
      each.count < count && each.count > best.count ? each : best,
    );
  }

  private keep(): void {
    this.snapshots.push(this.machine.snapshot());
    if (this.snapshots.length <= MOST_SNAPSHOTS) return;
    this.snapshots = this.snapshots.filter((_, index) => index % 2 === 0);
    this.spacing *= 2;
  }

  private print(bytes: Uint8Array): void {
    const { count } = this.machine;
    if (count <= (this.printed.at(-1)?.count ?? -1) || this.printedBytes > MOST_OUTPUT) return;
    this.printed.push({ count, bytes });
    this.printedBytes += bytes.length;
  }
}
