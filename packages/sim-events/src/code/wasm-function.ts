// Encodes one routine as the body of a WebAssembly function.
import { ByteWriter } from "@lateen/sim-wasm";
import type { Load, Operand, Operation, Operator, Region, Routine, Step } from "./code";

export const TYPE = { word: 0x7f, box: 0x6f, none: 0x40 };

// prettier-ignore
const OP = {
  block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, branch: 0x0c, branchIf: 0x0d,
  branchTable: 0x0e, call: 0x10, select: 0x1b, get: 0x20, set: 0x21, load: 0x28, store: 0x36,
  constant: 0x41, constant64: 0x42, isZero: 0x45, multiply64: 0x7e, shiftRight64: 0x88,
  narrow: 0xa7, widen: 0xad,
};

// prettier-ignore
const OPERATORS: Readonly<Record<Exclude<Operator, "multiplyHigh">, number>> = {
  equal: 0x46, differ: 0x47, belowSigned: 0x48, below: 0x49, countOnes: 0x69, add: 0x6a,
  subtract: 0x6b, multiply: 0x6c, divideSigned: 0x6d, divide: 0x6e, remainderSigned: 0x6f,
  remainder: 0x70, and: 0x71, or: 0x72, xor: 0x73, shiftLeft: 0x74, shiftRightSigned: 0x75,
  shiftRight: 0x76,
};

const WORD_ALIGNMENT = 2;
const MAX_TABLE = 60_000;

export type Call = Extract<Step, { kind: "host" | "call" }>;
type Switch = Extract<Step, { kind: "switch" }>;

/** A call whose function's number is known only once the imports have been counted. */
export interface CallSite {
  readonly position: number;
  readonly call: Call;
}

/** The room that is left for a function's number. */
export const CALLEE_BYTES = 3;

export class FunctionEncoder {
  readonly calls: CallSite[] = [];
  private readonly out = new ByteWriter();
  /** The open constructs, innermost last. */
  private readonly open: (Region | undefined)[] = [];

  constructor(private readonly routine: Routine) {}

  encode(): Uint8Array {
    const { out, routine } = this;
    out
      .byte(2)
      .unsigned(routine.locals - routine.parameters)
      .byte(TYPE.word);
    out.unsigned(routine.boxes).byte(TYPE.box);
    this.steps(routine.body);
    return out.byte(OP.end).finish();
  }

  private steps(steps: readonly Step[]): void {
    for (const step of steps) this.step(step);
  }

  private begin(opcode: number, region?: Region): void {
    this.out.byte(opcode).byte(TYPE.none);
    this.open.push(region);
  }

  private end(): void {
    this.out.byte(OP.end);
    this.open.pop();
  }

  private step(step: Step): void {
    const { out } = this;
    switch (step.kind) {
      case "block":
        this.begin(OP.block, step);
        this.steps(step.body);
        return this.end();
      case "loop":
        this.begin(OP.block, step);
        this.begin(OP.loop);
        this.steps(step.body);
        out.byte(OP.branch).byte(0);
        this.end();
        return this.end();
      case "leave":
        out.byte(OP.branch).unsigned(this.open.length - 1 - this.open.lastIndexOf(step.region));
        return;
      case "sequence":
        return this.steps(step.body);
      case "set":
        this.value(step.value);
        out.byte(OP.set).unsigned(step.local.index);
        return;
      case "move":
        this.value(step.from);
        out.byte(OP.set).unsigned(this.routine.locals + step.box.index);
        return;
      case "store":
        this.address(step.place);
        this.value(step.value);
        out
          .byte(OP.store)
          .byte(WORD_ALIGNMENT)
          .unsigned(4 * step.place.offset);
        return;
      case "if":
        this.value(step.condition);
        this.begin(OP.if);
        this.steps(step.body);
        if (step.otherwise.length > 0) out.byte(OP.else);
        this.steps(step.otherwise);
        return this.end();
      case "switch":
        return this.switch(step);
      case "host":
      case "call":
        return this.call(step);
      default:
        throw new Error(`A routine that does not suspend has a ${step.kind} step`);
    }
  }

  private call(call: Call): void {
    const { out } = this;
    for (const arg of call.args) this.value(arg);
    this.calls.push({ position: out.byte(OP.call).size, call });
    for (let byte = 0; byte < CALLEE_BYTES; byte++) out.byte(0);
    if (call.kind !== "host" || !call.into) return;
    out
      .byte(OP.set)
      .unsigned(call.into.index + (call.into.kind === "box" ? this.routine.locals : 0));
  }

  /** A block for each arm, the first innermost, so that an arm's number is its branch depth. */
  private switch(step: Switch): void {
    const { arms, otherwise } = step;
    for (let block = 0; block < arms.length + 2; block++) this.begin(OP.block);
    this.dispatch(step);
    arms.forEach((arm, index) => {
      this.end();
      this.steps(arm.body);
      this.out.byte(OP.branch).unsigned(arms.length - index);
    });
    this.end();
    this.steps(otherwise);
    this.end();
  }

  private dispatch({ value, arms }: Switch): void {
    const { out } = this;
    const targets = new Map(arms.flatMap((arm, index) => arm.values.map((one) => [one, index])));
    const sorted = [...targets.keys()].sort((a, b) => a - b);
    const least = sorted[0] ?? 0;
    const span = (sorted.at(-1) ?? 0) - least + 1;
    if (sorted.length > 3 && span <= Math.min(16 * sorted.length + 64, MAX_TABLE)) {
      this.value({ kind: "operation", operator: "subtract", left: value, right: least });
      out.byte(OP.branchTable).unsigned(span);
      for (let at = 0; at < span; at++) out.unsigned(targets.get(least + at) ?? arms.length);
    } else {
      for (const [right, arm] of targets) {
        this.value({ kind: "operation", operator: "equal", left: value, right });
        out.byte(OP.branchIf).unsigned(arm);
      }
      out.byte(OP.branch);
    }
    out.unsigned(arms.length);
  }

  private address({ base }: Load): void {
    this.value(base);
    if (base !== 0) this.out.byte(OP.constant).byte(2).byte(OPERATORS.shiftLeft);
  }

  private value(word: Operand): void {
    const { out } = this;
    if (typeof word === "number") out.byte(OP.constant).signed32(word);
    else if (word.kind === "operation") this.operation(word);
    else if (word.kind === "local") out.byte(OP.get).unsigned(word.index);
    else if (word.kind === "load") {
      this.address(word);
      out
        .byte(OP.load)
        .byte(WORD_ALIGNMENT)
        .unsigned(4 * word.offset);
    } else if (word.kind === "box") out.byte(OP.get).unsigned(this.routine.locals + word.index);
    else {
      this.value(word.whenTrue);
      this.value(word.whenFalse);
      this.value(word.condition);
      out.byte(OP.select);
    }
  }

  private operation({ operator, left, right }: Operation): void {
    const { out } = this;
    this.value(left);
    if (operator === "countOnes") out.byte(OPERATORS.countOnes);
    else if (operator === "equal" && right === 0) out.byte(OP.isZero);
    else if (operator === "multiplyHigh") {
      out.byte(OP.widen);
      this.value(right);
      out.bytes([OP.widen, OP.multiply64, OP.constant64, 32, OP.shiftRight64, OP.narrow]);
    } else {
      this.value(right);
      out.byte(OPERATORS[operator]);
    }
  }
}
