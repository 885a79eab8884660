// The instruction-set simulator in the place of the management CPU, on the harness's own bus.
import type { Machine, Program, Step } from "@lateen/isa";
import { hexDigits } from "../spec/modes";
import { registersOf } from "../spec/registers";
import { whyNoAnswer } from "./obstacles";
import { access, refuse, type Pins, type Script } from "./scripts";
import { SocPeripherals } from "./soc-peripherals";

export interface FirmwareOptions {
  /** It returns after this many. Without it, only when the firmware has come to rest. */
  readonly instructions?: number | undefined;
  /** The clock cycles that an instruction takes, beside those of its access. Default 4. */
  readonly cyclesPerInstruction?: number | undefined;
}

export interface FirmwareRun {
  /** The firmware has reached a jump to itself, as after `main`, or an `ebreak`. */
  readonly ended: boolean;
  readonly instructions: number;
  /** What it has written to the UART. */
  readonly output: string;
  readonly machine: Machine;
}

interface Transfer {
  readonly address: bigint;
  readonly bytes: number;
  readonly value?: bigint;
}

const RAM = { base: 0n, size: 0x600n };
const FLASH = { base: 0x1000_0000n, size: 0x100_0000n };
const SOC_SPACE = 0xf;
/** Time is passed in pieces, since each wait costs far more than an instruction. */
const LONGEST_LEAD = 256;
const FLASH_ADVICE =
  "link it with Caravel's sections.lds, or start the assembly with .org 0x10000000";

const within = ({ base, size }: typeof RAM, address: bigint): boolean =>
  address >= base && address < base + size;
const hex = (value: bigint | number): string => `0x${hexDigits(Number(value), 8)}`;

/** Exact by instruction, and not by cycle. What the chip's RV32I would not do is refused. */
export class ManagementCpu {
  private readonly program: Program;
  private readonly machine: Machine;
  private readonly peripherals = new SocPeripherals();
  private pending: Transfer | undefined;
  private answer: bigint | undefined;
  private ended = false;

  constructor(program: Program) {
    if (program?.isa?.description.settings.elfMachine !== 243) {
      refuse(
        "firmware must be a RISC-V program",
        "give rv32im.load(file) or rv32im.assemble(text), from lateen/isa",
      );
    }
    if (program.entry !== FLASH.base) {
      refuse(
        `the firmware starts at ${hex(program.entry)}, but the CPU at ${hex(FLASH.base)}`,
        FLASH_ADVICE,
      );
    }
    this.program = program;
    this.machine = program.isa.machine();
    this.machine.pc = FLASH.base;
    for (const { address, bytes } of program.segments) {
      // Only the flash is programmed. Start-up code must fill the RAM itself.
      if (within(FLASH, address)) this.machine.memory.writeBytes(address, bytes);
      else if (bytes.some(Boolean))
        refuse(`the firmware has contents at ${hex(address)}, outside the flash`, FLASH_ADVICE);
    }
    const bus = {
      read: (address: bigint, bytes: number) => {
        const { answer } = this;
        this.answer = undefined;
        if (answer === undefined) this.pending = { address, bytes };
        return answer;
      },
      write: (address: bigint, bytes: number, value: bigint) =>
        void (this.pending = { address, bytes, value }),
    };
    const flashEnd = FLASH.base + FLASH.size;
    this.machine.attach({ base: RAM.size, size: FLASH.base - RAM.size, ...bus });
    this.machine.attach({ base: flashEnd, size: (1n << 32n) - flashEnd, ...bus });
  }

  /** Goes on from where the last run ended. */
  *run(
    pins: Pins,
    { instructions = Infinity, cyclesPerInstruction = 4 }: FirmwareOptions = {},
  ): Script<FirmwareRun> {
    if (!(Number.isInteger(cyclesPerInstruction) && cyclesPerInstruction > 0)) {
      refuse(`cyclesPerInstruction must be a whole number above 0, but is ${cyclesPerInstruction}`);
    }
    const { machine } = this;
    const end = machine.count + instructions;
    let lead = 0;
    while (!this.ended && machine.count < end) {
      const step = machine.step();
      const { pending } = this;
      this.pending = undefined;
      this.inspect(step, pending);
      if (!step.stop) lead += cyclesPerInstruction;
      if (lead > 0 && (pending || lead >= LONGEST_LEAD || this.ended || machine.count >= end)) {
        yield { cycles: lead };
        lead = 0;
      }
      if (pending) yield* this.transfer(pins, pending, step);
    }
    const output = new TextDecoder().decode(Uint8Array.from(this.peripherals.sent));
    return { ended: this.ended, instructions: machine.count, output, machine };
  }

  private fault({ pc, word }: Step, what: string, fix?: string): never {
    const { isa, labelAt, lines } = this.program;
    const line = lines.get(pc);
    const place = line ? `${line.file}:${line.line}` : hex(pc);
    return refuse(
      `the firmware's ${isa.disassemble(word, { address: pc, nameOf: labelAt })}, at ${place}, ${what}`,
      fix,
    );
  }

  private inspect(step: Step, pending: Transfer | undefined): void {
    const { pc, word, next, trap, stop, accesses, writes } = step;
    const mnemonic = this.program.isa.decode(word) ?? "";
    if (/^(mul|div|rem)/.test(mnemonic))
      this.fault(step, "is not in the CPU, which is RV32I", "build with -march=rv32i_zicsr");
    if (trap && mnemonic.startsWith("csr"))
      this.fault(step, "uses a control register that is not modelled, as interrupts are not");
    if (mnemonic === "ebreak" || (!stop && next === pc && writes.length + accesses.length === 0))
      this.ended = true;
    else if (trap && (stop || mnemonic !== "ecall"))
      this.fault(step, `traps with cause ${trap.cause}`);
    for (const { address, bytes } of pending ? [pending] : accesses) {
      if (address % BigInt(bytes))
        this.fault(step, `uses ${hex(address)}, which is not aligned, and the CPU would trap`);
    }
    if (accesses.some(({ address, isStore }) => isStore && within(FLASH, address))) {
      this.fault(step, "writes to the flash", "keep variables in the RAM, below 0x600");
    }
    if (!within(FLASH, next) && !within(RAM, next))
      this.fault(step, `jumps to ${hex(next)}, where there is no code`);
  }

  private *transfer(pins: Pins, { address: exact, bytes, value }: Transfer, step: Step): Script {
    const [address, lane] = [Number(exact & ~3n), Number(exact & 3n)];
    // As the CPU does, it puts a byte or a half on every lane, and selects one.
    const data =
      value === undefined
        ? undefined
        : Number(value) * (bytes === 4 ? 1 : bytes === 2 ? 0x1_0001 : 0x101_0101);
    let word: number | undefined;
    if (this.peripherals.has(address)) {
      if (data !== undefined) this.peripherals.write(address, data, Number(pins.get("cycle")));
      word = this.peripherals.read(address);
    } else if (
      address >>> 28 === SOC_SPACE &&
      !registersOf().some((register) => register.address === address)
    ) {
      this.fault(step, `uses the SoC's register at ${hex(address)}, which is not modelled`);
    } else
      word = yield* access(
        pins,
        address,
        data,
        data === undefined ? undefined : (2 ** bytes - 1) << lane,
      );
    if (word === undefined) {
      const { cause, fix } = whyNoAnswer(pins, address);
      this.fault(step, `got no answer from ${hex(address)}: ${cause}`, fix);
    }
    if (data === undefined) this.answer = BigInt(word >>> (8 * lane));
  }
}
