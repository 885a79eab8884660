import { hexOf, onesOf, type Settings } from "../description/model";
import type { Stop } from "../meaning/effects";
import { refuse, suggestion } from "../problems";
import type { Program } from "../program/program";
import { Memory, type Device, type MemorySnapshot } from "./memory";
import { describeStop, type MachineStop, type MemoryAccess, type Step, type Trap } from "./records";
import { FOUR_GB } from "./region";
import { RegisterValues } from "./registers";
import type { CompiledStep, StepContext, Steps } from "./steps";
import { Translator } from "./translator";

export interface RunOptions {
  /** The most instructions to run. Default 1,000 million. */
  readonly limit?: number | undefined;
  /** It stops before these, unless it starts at one. */
  readonly breakpoints?: Iterable<bigint> | undefined;
  /** Sees every instruction, at the price of nothing being compiled. */
  readonly onStep?: ((step: Step) => void) | undefined;
}

/** A machine's state at one moment. Devices keep their own. */
export interface MachineSnapshot {
  readonly pc: bigint;
  readonly count: number;
  readonly traps: number;
  readonly narrow: Int32Array;
  readonly wide: readonly bigint[];
  readonly memory: MemorySnapshot;
}

export const DEFAULT_LIMIT = 1e9;
/** Unwinds an instruction whose device is not ready. */
const NOT_READY = Symbol("not ready");

function asBigint(value: bigint | number, what: string): bigint {
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return BigInt(value);
  return refuse("isa-argument", { what, wanted: "a bigint or a whole number" }, undefined);
}

/** Registers, memory and a program counter, run by a description. */
export class Machine {
  readonly memory: Memory;
  pc: bigint;
  /** The instructions run so far, those that trapped included. */
  count = 0;
  private traps = 0;
  private requested = false;
  private writes: { name: string; value: bigint }[] = [];
  private accesses: MemoryAccess[] = [];
  private readonly steps: Steps;
  private readonly settings: Settings;
  private readonly registers: RegisterValues;
  private translator: Translator | undefined;
  private readonly inputs: number[];
  private readonly context: StepContext;

  /** @internal Made by `Isa.machine`. */
  constructor(steps: Steps) {
    const { settings, registers } = steps.description;
    this.steps = steps;
    this.settings = settings;
    this.pc = settings.resetAddress;
    this.memory = new Memory(settings.addressWidth, settings.byteOrder);
    this.registers = new RegisterValues(steps.registers);
    this.inputs = [...registers.values()].filter(({ isInput }) => isInput).map(({ slot }) => slot);
    this.context = {
      narrow: this.registers.narrow,
      wide: this.registers.wide,
      ...{ pc: 0n, word: 0n, retired: 0n, cause: 0n, value: 0n },
      load: (address, bytes) => this.loadFrom(address, bytes),
      store: (address, bytes, value) => this.storeTo(address, bytes, value),
      write: (slot, value) => {
        this.registers.set(slot, value);
        this.writes.push({ name: steps.registers.nameOf(slot), value });
      },
    };
  }

  /** A register by any of its names, or `pc`. Always unsigned. */
  get(name: string): bigint {
    return name === "pc" ? this.pc : this.registers.get(this.slotOf(name));
  }

  /** The value is cut to the register's width. */
  set(name: string, value: bigint | number): void {
    const bits = asBigint(value, `the value for ${name}`);
    if (name === "pc") this.pc = bits & onesOf(this.settings.addressWidth);
    else this.registers.set(this.slotOf(name), bits);
  }

  /** Puts a program in memory, and goes to its entry. */
  load({ segments, entry, byteOrder }: Program): void {
    this.memory.byteOrder = byteOrder;
    this.translator?.forget();
    for (const { address, bytes } of segments) this.memory.writeBytes(address, bytes);
    this.pc = entry;
  }

  /** A later device hides an earlier one at the same address. */
  attach(device: Device): void {
    this.memory.attach(device);
  }

  /** For a device: ends `run` once the instruction in hand is done. */
  stop(): void {
    this.requested = true;
  }

  /** Runs this word as if it were at `pc`. Throws if it is no instruction and nothing handles that. */
  execute(word: bigint | number): Step {
    const bits = asBigint(word, "an instruction");
    const { instructionWidth: width } = this.settings;
    if (bits < 0n || bits > onesOf(width)) {
      refuse(
        "isa-argument",
        { what: `the instruction ${hexOf(bits)}`, wanted: `${width} bits` },
        undefined,
      );
    }
    const step = this.perform(bits);
    const { stop } = step;
    if (stop?.reason !== "illegal" && stop?.reason !== "unmodelled") return step;
    return refuse("isa-stopped", { why: `the machine ${describeStop(stop)}` }, stop.src);
  }

  /** Runs the instruction at `pc`, or else takes an interrupt that is due. */
  step(): Step {
    const word = this.memory.read(this.pc, this.settings.instructionWidth / 8);
    return this.interrupt(word) ?? this.perform(word);
  }

  run({ limit = DEFAULT_LIMIT, breakpoints = [], onStep }: RunOptions = {}): MachineStop {
    if (!(limit >= 0))
      refuse("isa-argument", { what: "the limit", wanted: "0 or more" }, undefined);
    const translator = (this.translator ??= new Translator(
      this.steps,
      this.registers,
      this.memory,
    ));
    const [start, end] = [this.count, this.count + Math.floor(limit)];
    const marked = new Set(breakpoints);
    translator.avoid(marked);
    for (this.requested = false; !this.requested;) {
      if (!onStep && this.pc < FOUR_GB && !this.isInterrupting()) {
        this.count += translator.run(Number(this.pc), end - this.count);
        this.pc = BigInt(translator.pc);
      }
      const { pc } = this;
      if (this.count > start && marked.has(pc)) return { reason: "breakpoint", pc };
      if (this.count >= end) return { reason: "limit", pc };
      const step = this.step();
      const { stop, next, writes, accesses, trap } = step;
      onStep?.(step);
      if (stop) return stop;
      if (next === pc && !trap && writes.length + accesses.length === 0)
        return { reason: "loop", pc };
    }
    return { reason: "request", pc: this.pc };
  }

  /** @internal Like `execute`, but whatever goes wrong is in the step's `stop`. */
  perform(word: bigint): Step {
    const compiled = this.steps.ofWord(word);
    if (compiled) return this.complete(word, compiled);
    const handler = this.steps.ofHook("illegal");
    const step = this.complete(word, handler);
    return step.stop ? { ...step, stop: { ...step.stop, reason: "illegal" } } : step;
  }

  /** @internal Takes an interrupt, if the description says that one is due. */
  interrupt(word = 0n): Step | undefined {
    const check = this.isInterrupting() ? this.steps.ofHook("interrupt") : undefined;
    if (!check) return undefined;
    const { pc, count } = this;
    const step = this.complete(word, check);
    if (step.trap) return step;
    [this.pc, this.count] = [pc, count];
    return undefined;
  }

  snapshot(): MachineSnapshot {
    const { pc, count, traps, registers } = this;
    const [narrow, wide] = [registers.narrow.slice(), registers.wide.slice()];
    return { pc, count, traps, narrow, wide, memory: this.memory.snapshot() };
  }

  restore({ pc, count, traps, narrow, wide, memory }: MachineSnapshot): void {
    [this.pc, this.count, this.traps] = [pc, count, traps];
    this.registers.narrow.set(narrow);
    this.registers.wide.splice(0, wide.length, ...wide);
    this.memory.restore(memory);
  }

  private isInterrupting(): boolean {
    return this.inputs.some((slot) => this.registers.get(slot) !== 0n);
  }

  /** Runs compiled code, and then the description's `trap` if it traps. */
  private complete(word: bigint, compiled: CompiledStep | undefined): Step {
    const { context, pc } = this;
    const writes = (this.writes = []);
    const accesses = (this.accesses = []);
    const volatile = compiled?.volatile ?? false;
    context.pc = pc;
    context.word = word;
    context.retired = volatile ? BigInt(this.count - this.traps) : 0n;
    let trap: Trap | undefined;
    const stopped = (reason: MachineStop["reason"], by?: Stop): Step => {
      const stop = { reason, pc, word, trap, src: by?.src };
      return { pc, word, next: pc, writes, accesses, trap, stop, volatile };
    };
    if (!compiled) return stopped("illegal");
    try {
      let next = compiled.run(context);
      if (typeof next !== "bigint") {
        if (next.kind !== "trap") return stopped(next.kind, next);
        trap = { cause: context.cause, value: context.value };
        const by = next;
        context.retired = BigInt(this.count - this.traps);
        next = this.steps.ofHook("trap")?.run(context) ?? by;
        if (typeof next !== "bigint") return stopped("trap", by);
        this.traps++;
      }
      this.pc = next;
      this.count++;
      return { pc, word, next, writes, accesses, trap, volatile };
    } catch (error) {
      if (error === NOT_READY) return stopped("wait");
      throw error;
    }
  }

  private loadFrom(address: bigint, bytes: number): bigint {
    const device = this.memory.deviceAt(address);
    const answer = device?.read ? device.read(address, bytes) : this.memory.read(address, bytes);
    if (answer === undefined) throw NOT_READY;
    const value = BigInt.asUintN(8 * bytes, asBigint(answer, "what a device reads"));
    this.accesses.push({ address, bytes, value, isStore: false });
    return value;
  }

  private storeTo(address: bigint, bytes: number, value: bigint): void {
    const device = this.memory.deviceAt(address);
    this.accesses.push({ address, bytes, value, isStore: true });
    if (!device?.read) this.memory.write(address, bytes, value);
    device?.write?.(address, bytes, value);
  }

  private slotOf(name: string): number {
    const { slotByName } = this.steps.registers;
    const slot = slotByName.get(name);
    if (slot !== undefined) return slot;
    return refuse(
      "isa-unknown",
      { what: "register", name, ...suggestion(name, ["pc", ...slotByName.keys()]) },
      undefined,
    );
  }
}
