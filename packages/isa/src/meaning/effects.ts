import type { SourceLocation } from "@lateen/netlist";
import type { Register } from "../description/model";
import type { Term, Terms } from "./terms";

/** Each effect happens only if its `guard` is 1. */
export interface Write {
  readonly guard: Term;
  readonly register: Register;
  readonly index?: Term | undefined;
  readonly value: Term;
}

export interface Access {
  readonly guard: Term;
  readonly address: Term;
  readonly bytes: number;
  /** What is stored, or else the term that stands for what is loaded. */
  readonly data: Term;
  readonly isStore: boolean;
}

/** An early end. What the instruction did before it stays done. */
export interface Stop {
  readonly guard: Term;
  readonly kind: "trap" | "halt" | "unmodelled";
  readonly cause: Term;
  readonly value: Term;
  readonly src: SourceLocation;
}

/** All that an instruction does, with no control flow left. */
export interface Behaviour {
  /** In order. They come before the writes, which all see the registers as they were. */
  readonly accesses: readonly Access[];
  /** In order, so that the later of two to one register wins. */
  readonly writes: readonly Write[];
  readonly stops: readonly Stop[];
  /** The address of the next instruction. */
  readonly next: Term;
}

/** Every term that a behaviour needs the value of. */
export function rootsOf({ accesses, writes, stops, next }: Behaviour): Term[] {
  return [
    ...accesses.flatMap(({ guard, address, data }) => [guard, address, data]),
    ...writes.flatMap(({ guard, index, value }) => [guard, value, ...(index ? [index] : [])]),
    ...stops.flatMap(({ guard, cause, value }) => [guard, cause, value]),
    next,
  ];
}

/** Something that an instruction can assign to, and then reads as assigned. */
export class Cell {
  private readonly terms: Terms;
  private readonly before: Term;
  assigned?: { readonly guard: Term; readonly value: Term };

  constructor(terms: Terms, before: Term) {
    this.terms = terms;
    this.before = before;
  }

  /** Its value where `guard` holds. */
  read(guard: Term): Term {
    if (!this.assigned) return this.before;
    const { guard: written, value } = this.assigned;
    return written === guard ? value : this.terms.mux(written, value, this.before);
  }

  write(guard: Term, value: Term): void {
    const { terms, assigned } = this;
    this.assigned =
      assigned && assigned.guard !== guard
        ? { guard: terms.or(assigned.guard, guard), value: terms.mux(guard, value, assigned.value) }
        : { guard, value };
  }
}
