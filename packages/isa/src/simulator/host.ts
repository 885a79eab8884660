// What a program finds around it when it runs on its own: Linux's `write` and `exit`, as under
// QEMU's user mode, and the `tohost` word of riscv-tests.
import type { Program } from "../program/program";
import { DEFAULT_LIMIT, type Machine, type RunOptions } from "./machine";
import type { MachineStop } from "./records";

interface Convention {
  readonly word: bigint;
  readonly number: string;
  /** The first also takes the result. */
  readonly args: readonly [string, string, string];
  readonly stack: string;
  /** Holds the entry's address at the start, from which Power code finds its data. */
  readonly entry?: string;
  readonly write: bigint;
  readonly exit: readonly bigint[];
}

/** By ELF's number for the machine. */
const CONVENTIONS = new Map<number, Convention>([
  [
    243,
    {
      word: 0x73n,
      number: "x17",
      args: ["x10", "x11", "x12"],
      stack: "x2",
      write: 64n,
      exit: [93n, 94n],
    },
  ],
  [
    21,
    {
      word: 0x4400_0002n,
      number: "r0",
      args: ["r3", "r4", "r5"],
      stack: "r1",
      entry: "r12",
      write: 4n,
      exit: [1n, 234n],
    },
  ],
]);
const STACK_TOP = 0x7fff_f000n;
const LONGEST_WRITE = 1 << 20;
/** riscv-tests' number for `write`. */
const PROXY_WRITE = 64n;

export interface HostOptions {
  /** Takes what the program prints, with 1 or 2 for the stream. */
  readonly print?: ((bytes: Uint8Array, stream: number) => void) | undefined;
  /** An address at which each byte stored is printed, as by a UART. */
  readonly console?: bigint | undefined;
}

export interface Outcome {
  readonly stop: MachineStop;
  /** If the program ended itself, the status that it gave. */
  readonly exitCode?: number | undefined;
}

/** A program on a machine of its own. */
export class Host {
  readonly machine: Machine;
  private readonly options: HostOptions;
  private readonly convention: Convention | undefined;
  private readonly instructionBytes: bigint;
  private exitCode: number | undefined;

  constructor(program: Program, options: HostOptions = {}) {
    const { settings } = program.isa.description;
    const machine = (this.machine = program.isa.machine(program));
    this.options = options;
    this.convention = CONVENTIONS.get(settings.elfMachine);
    this.instructionBytes = BigInt(settings.instructionWidth / 8);
    if (this.convention && program.format === "elf") {
      const { stack, entry } = this.convention;
      machine.set(stack, STACK_TOP);
      if (entry) machine.set(entry, program.entry);
    }
    const [toHost, fromHost] = [program.symbols.get("tohost"), program.symbols.get("fromhost")];
    if (toHost !== undefined) {
      machine.attach({
        base: toHost,
        size: 4n,
        write: (_, __, value) => this.toHost(value, fromHost),
      });
    }
    if (options.console !== undefined) {
      const write = (_: bigint, __: number, value: bigint): void =>
        options.print?.(Uint8Array.of(Number(value & 0xffn)), 1);
      machine.attach({ base: options.console, size: 1n, write });
    }
  }

  run({ limit = DEFAULT_LIMIT, breakpoints = [], onStep }: RunOptions = {}): Outcome {
    const { machine } = this;
    const end = machine.count + limit;
    const marked = new Set(breakpoints);
    for (this.exitCode = undefined; ;) {
      const stop = machine.run({ limit: end - machine.count, breakpoints: marked, onStep });
      if (!this.systemCall(stop)) return { stop, exitCode: this.exitCode };
      if (marked.has(machine.pc)) return { stop: { reason: "breakpoint", pc: machine.pc } };
    }
  }

  /** Tells whether the stop was a call after which the program goes on. */
  private systemCall({ reason, word }: MachineStop): boolean {
    const { machine, convention } = this;
    if (!convention || word !== convention.word || (reason !== "trap" && reason !== "illegal"))
      return false;
    const number = machine.get(convention.number);
    const [first = 0n, second = 0n, third = 0n] = convention.args.map((name) => machine.get(name));
    if (convention.exit.includes(number)) this.exitCode = Number(first & 0xffn);
    if (number !== convention.write) return false;
    machine.set(convention.args[0], this.print(first, second, third));
    machine.pc += this.instructionBytes;
    machine.count++;
    return true;
  }

  private print(stream: bigint, address: bigint, length: bigint): number {
    const bytes = this.machine.memory.readBytes(address, Math.min(Number(length), LONGEST_WRITE));
    this.options.print?.(bytes, Number(stream));
    return bytes.length;
  }

  /** An odd value ends the run. An even one points at a call and its arguments. */
  private toHost(value: bigint, fromHost: bigint | undefined): void {
    const { machine } = this;
    if (value & 1n) {
      this.exitCode = Number(value >> 1n);
      machine.stop();
    } else if (value !== 0n && fromHost !== undefined) {
      const word = (index: bigint): bigint => machine.memory.read(value + 8n * index, 4);
      if (word(0n) === PROXY_WRITE)
        machine.memory.write(value, 8, BigInt(this.print(word(1n), word(2n), word(3n))));
      machine.memory.write(fromHost, 4, 1n);
    }
  }
}
