import type { Box, HostFunction, Load, Local, Operand, Region, Routine, Step, Word } from "./code";
import { load, or } from "./words";

export function emptyRoutine(suspends = false): Routine {
  return { suspends, parameters: 0, locals: 0, boxes: 0, body: [] };
}

/** Writes the steps of one routine. Locals are used as a stack, which keeps them few. */
export class Emitter {
  /** Roughly how much code there is. */
  size = 0;
  private steps: Step[];
  private nextLocal = 0;
  private nextBox = 0;
  private firstGapLocal = 0;
  private postponed: (() => void)[] = [];

  constructor(readonly routine: Routine = emptyRoutine()) {
    this.steps = this.routine.body;
  }

  emit(step: Step): void {
    this.size++;
    this.steps.push(step);
  }

  /** The steps that `write` emits, kept apart. */
  collect(write: () => void, into: Step[] = []): Step[] {
    const outer = this.steps;
    this.steps = into;
    write();
    this.steps = outer;
    return into;
  }

  /** Frees the locals that `write` takes. */
  scoped(write: () => void): void {
    const { nextLocal, nextBox } = this;
    write();
    this.nextLocal = nextLocal;
    this.nextBox = nextBox;
  }

  /** Leaves a gap, which `write` fills once all the design is known, such as who reads what. */
  later(write: () => void): void {
    const { nextLocal, nextBox } = this;
    const body: Step[] = [];
    this.emit({ kind: "sequence", body });
    this.postponed.push(() => {
      this.nextLocal = Math.max(nextLocal, this.firstGapLocal);
      this.nextBox = nextBox;
      this.collect(write, body);
    });
  }

  fillGaps(): void {
    for (const fill of this.postponed) fill();
    this.postponed = [];
  }

  /** Locals that `write` takes are ones that nothing else uses, gaps included. */
  withOwnLocals(write: () => void): void {
    this.nextLocal = this.routine.locals;
    write();
    this.firstGapLocal = this.routine.locals;
  }

  local(): Local {
    this.routine.locals = Math.max(this.routine.locals, this.nextLocal + 1);
    return { kind: "local", index: this.nextLocal++ };
  }

  box(): Box {
    this.routine.boxes = Math.max(this.routine.boxes, this.nextBox + 1);
    return { kind: "box", index: this.nextBox++ };
  }

  parameter(): Local {
    this.routine.parameters++;
    return this.local();
  }

  set(local: Local, value: Word): void {
    this.emit({ kind: "set", local, value });
  }

  /** A new local that starts with `value`. */
  variable(value: Word): Local {
    const local = this.local();
    this.set(local, value);
    return local;
  }

  /** The value as it is now, whatever is written afterwards. */
  keep(value: Word): Word {
    return typeof value === "number" ? value : this.variable(value);
  }

  /** The value in a form that is cheap to use twice. */
  share(value: Word): Word {
    const core = typeof value === "object" && value.kind === "load" ? value.base : value;
    return typeof core === "number" || core.kind === "local" ? value : this.variable(value);
  }

  store(place: Load, value: Word): void {
    this.emit({ kind: "store", place, value });
  }

  raise(address: Word, bits: Word): void {
    this.store(load(address), or(load(address), bits));
  }

  when(condition: Word, body: () => void, otherwise?: () => void): void {
    if (typeof condition === "number") return condition === 0 ? otherwise?.() : body();
    this.emit({
      kind: "if",
      condition,
      body: this.collect(body),
      otherwise: otherwise ? this.collect(otherwise) : [],
    });
  }

  region(kind: Region["kind"], write: (region: Region) => void): void {
    const region: Region = { kind, body: [] };
    this.emit(region);
    this.collect(() => write(region), region.body);
  }

  leave(region: Region, condition: Word = 1): void {
    this.when(condition, () => this.emit({ kind: "leave", region }));
  }

  call(routine: Routine, ...args: Word[]): void {
    this.emit({ kind: "call", routine, args });
  }

  host(run: HostFunction, ...args: Operand[]): void {
    this.emit({ kind: "host", run, args });
  }

  hostWord(run: HostFunction, ...args: Operand[]): Local {
    const into = this.local();
    this.emit({ kind: "host", run, args, into });
    return into;
  }

  hostBox(run: HostFunction, ...args: Operand[]): Box {
    const into = this.box();
    this.emit({ kind: "host", run, args, into });
    return into;
  }
}
