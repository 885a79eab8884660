import type { Variable } from "@lateen/verilog";
import type { Access, Read } from "./unit";

type Watcher = (access: Access) => void;

/** Which signals a `ref` formal may stand for, so that a task can wait on it. */
export class ReferenceArguments {
  private readonly formals = new Map<Variable, { actuals: Set<Read>; watchers: Set<Watcher> }>();

  private of(formal: Variable): { actuals: Set<Read>; watchers: Set<Watcher> } {
    const entry = this.formals.get(formal) ?? { actuals: new Set(), watchers: new Set() };
    this.formals.set(formal, entry);
    return entry;
  }

  bind(formal: Variable, reads: readonly Read[]): void {
    const { actuals, watchers } = this.of(formal);
    for (const read of reads) {
      actuals.add(read);
      for (const watcher of watchers) this.watch(read, watcher);
    }
  }

  /** Gives `watcher` each signal that the read is, or turns out to be. */
  watch(read: Read, watcher: Watcher): void {
    if ("signal" in read) return watcher(read);
    const { actuals, watchers } = this.of(read.automatic);
    if (watchers.has(watcher)) return;
    watchers.add(watcher);
    for (const actual of actuals) this.watch(actual, watcher);
  }
}
