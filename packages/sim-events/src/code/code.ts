// What a design is compiled to: structured code over 32-bit words in one memory. It holds numbers
// and nothing else, so no name or string of the user's can become code.

/** An expression with no effects. Addresses count words. */
export type Word = number | Local | Load | Operation | Selection;

export interface Local {
  readonly kind: "local";
  readonly index: number;
}

export interface Load {
  readonly kind: "load";
  readonly base: Word;
  readonly offset: number;
}

/** Comparisons give 0 or 1. Shifts take the low five bits of their amount. */
// prettier-ignore
export type Operator =
  | "and" | "or" | "xor" | "add" | "subtract" | "multiply" | "multiplyHigh"
  | "divide" | "divideSigned" | "remainder" | "remainderSigned"
  | "shiftLeft" | "shiftRight" | "shiftRightSigned"
  | "equal" | "differ" | "below" | "belowSigned" | "countOnes";

export interface Operation {
  readonly kind: "operation";
  readonly operator: Operator;
  readonly left: Word;
  readonly right: Word;
}

export interface Selection {
  readonly kind: "selection";
  readonly condition: Word;
  readonly whenTrue: Word;
  readonly whenFalse: Word;
}

/** A local that holds any JavaScript value: a real, a string, a queue. Only the host looks inside. */
export interface Box {
  readonly kind: "box";
  readonly index: number;
}

export type Operand = Word | Box;
export type HostFunction = (...args: never[]) => unknown;

/** `leave` goes to the end of a block or a loop, which otherwise repeats for ever. */
export interface Region {
  readonly kind: "block" | "loop";
  readonly body: Step[];
}

export interface SwitchArm {
  readonly values: readonly number[];
  readonly body: Step[];
}

export type Step =
  | Region
  | { readonly kind: "leave"; readonly region: Region }
  | { readonly kind: "sequence"; readonly body: Step[] }
  | { readonly kind: "set"; readonly local: Local; readonly value: Word }
  | { readonly kind: "move"; readonly box: Box; readonly from: Box }
  | { readonly kind: "store"; readonly place: Load; readonly value: Word }
  | { readonly kind: "if"; readonly condition: Word; readonly body: Step[]; otherwise: Step[] }
  | {
      readonly kind: "switch";
      readonly value: Word;
      readonly arms: readonly SwitchArm[];
      readonly otherwise: Step[];
    }
  | {
      readonly kind: "host";
      readonly run: HostFunction;
      readonly args: readonly Operand[];
      readonly into?: Local | Box | undefined;
    }
  | { readonly kind: "call"; readonly routine: Routine; readonly args: readonly Word[] }
  /** Only in a routine that suspends. */
  | { readonly kind: "suspend" }
  /** Only in a routine that suspends. */
  | { readonly kind: "guarded"; readonly body: Step[]; readonly guard: Guard };

export interface Guard {
  /** Gets what the body throws, and may throw it on. */
  readonly recover: HostFunction;
  /** Runs however the body ends. */
  readonly exit: HostFunction;
}

/** One that suspends becomes a JavaScript generator, and any other becomes WebAssembly. */
export interface Routine {
  readonly suspends: boolean;
  /** The first locals, or in a routine that suspends, the first boxes. */
  parameters: number;
  locals: number;
  boxes: number;
  readonly body: Step[];
}

/** Gives each item a number, in order of first use. */
export class Numbering<T> {
  readonly items: T[] = [];
  private readonly numbers = new Map<T, number>();

  of(item: T): number {
    let number = this.numbers.get(item);
    if (number === undefined) this.numbers.set(item, (number = this.items.push(item) - 1));
    return number;
  }
}
