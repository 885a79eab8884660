import type { SourceLocation } from "@lateen/netlist";
import { hexOf } from "../description/model";

export interface MemoryAccess {
  readonly address: bigint;
  readonly bytes: number;
  readonly value: bigint;
  readonly isStore: boolean;
}

export interface Trap {
  readonly cause: bigint;
  readonly value: bigint;
}

/** Why a machine is not going on. */
export interface MachineStop {
  /**
   * `trap` is one that nothing handles, `loop` a jump to itself that changes nothing, `wait` a
   * device that is not ready, and `request` a call of `Machine.stop`.
   */
  readonly reason:
    | "limit"
    | "breakpoint"
    | "halt"
    | "trap"
    | "illegal"
    | "unmodelled"
    | "loop"
    | "wait"
    | "request";
  readonly pc: bigint;
  readonly word?: bigint | undefined;
  readonly trap?: Trap | undefined;
  /** The line of the description that stopped it. */
  readonly src?: SourceLocation | undefined;
}

/** All that one instruction did. */
export interface Step {
  readonly pc: bigint;
  readonly word: bigint;
  readonly next: bigint;
  /** In order, by names such as `x5` and `cr`. */
  readonly writes: readonly { readonly name: string; readonly value: bigint }[];
  readonly accesses: readonly MemoryAccess[];
  readonly trap?: Trap | undefined;
  /** If it is there, the machine is still at this instruction. */
  readonly stop?: MachineStop | undefined;
  /** It read an input, or the count of instructions. */
  readonly volatile: boolean;
}

export function describeStop({ reason, pc, word = 0n, trap }: MachineStop): string {
  const at = `at ${hexOf(pc)}`;
  switch (reason) {
    case "limit":
      return `reached the limit of instructions ${at}`;
    case "breakpoint":
      return `reached the breakpoint ${at}`;
    case "halt":
      return `halted ${at}`;
    case "trap":
      return `trapped ${at} with cause ${trap?.cause ?? 0n}, and has no handler`;
    case "illegal":
      return `met ${hexOf(word)} ${at}, which is no instruction`;
    case "unmodelled":
      return `met ${hexOf(word)} ${at}, whose effect the description does not give`;
    case "loop":
      return `loops for ever ${at}`;
    case "wait":
      return `waits for a device ${at}`;
    case "request":
      return `was stopped ${at}`;
  }
}
