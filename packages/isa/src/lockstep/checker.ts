import { at } from "@lateen/netlist";
import { hexOf, onesOf, type Register } from "../description/model";
import { writeGroup } from "../hardware/retirement-port";
import type { Isa } from "../isa";
import { refuse } from "../problems";
import type { Program } from "../program/program";
import type { Machine } from "../simulator/machine";
import type { Memory } from "../simulator/memory";
import { describeStop, type MemoryAccess, type Step } from "../simulator/records";
import type { Retirement } from "./port";
import { bytesOfPort, ReferenceMemory, type AddressRange, type Bytes } from "./reference-memory";

export interface CheckerOptions {
  /** What memory holds at the start. Without it, each fetch and first load is taken on trust. */
  readonly program?: Program | undefined;
  /** Addresses that do not read back what was written. */
  readonly devices?: readonly AddressRange[] | undefined;
}

/** One thing that an instruction did, according to each side. */
export interface Comparison {
  readonly what: string;
  readonly model: string;
  readonly processor: string;
}

/** The first instruction on which a processor and the description disagree. */
export interface Difference {
  /** How many instructions agreed before it. */
  readonly index: number;
  readonly pc: bigint;
  readonly text: string;
  /** All that was compared, with what differs. */
  readonly comparisons: readonly Comparison[];
}

const NOTHING = "nothing";

/** Runs of bytes, in the order of their addresses. */
function bytesText(bytes: Bytes): string {
  const parts = [...bytes]
    .sort(([a], [b]) => Number(a - b))
    .map(([address, byte]) => {
      const start = bytes.has(address - 1n) ? "" : `[${hexOf(address)}] `;
      return start + byte.toString(16).padStart(2, "0");
    });
  return parts.join(" ") || NOTHING;
}

export function describeDifference({ index, pc, text, comparisons }: Difference): string {
  const rows = [{ what: "", model: "description", processor: "processor" }, ...comparisons];
  const widest = (column: keyof Comparison): number =>
    Math.max(...rows.map((row) => row[column].length));
  const lines = rows.map(({ what, model, processor }, row) => {
    const mark = row > 0 && model !== processor ? "  <- differs" : "";
    return `  ${what.padEnd(widest("what"))}  ${model.padEnd(widest("model"))}  ${processor}${mark}`;
  });
  return [
    `the processor differs at instruction ${index + 1}, at ${hexOf(pc)}: ${text}`,
    ...lines,
  ].join("\n");
}

/** Follows a processor with the simulator, one retired instruction at a time. */
export class Checker {
  readonly machine: Machine;
  /** The instructions that have agreed. */
  count = 0;
  /** Both sides have stopped for good. */
  halted = false;
  /** What the last instruction touched in the model, with any reset or interrupt before it. */
  effects: { registers: string[]; accesses: MemoryAccess[] } = { registers: [], accesses: [] };
  private readonly isa: Isa;
  private readonly program: Program | undefined;
  private readonly reference: ReferenceMemory;
  private readonly registers: readonly Register[];
  private start: bigint | undefined;

  constructor(isa: Isa, { program, devices = [] }: CheckerOptions = {}) {
    this.isa = isa;
    this.program = program;
    this.start = program?.entry;
    this.registers = [...isa.description.registers.values()];
    this.reference = new ReferenceMemory(isa.description.settings, program, devices);
    this.machine = isa.machine();
    this.machine.attach(this.reference);
  }

  /** The model's memory. */
  get memory(): Memory {
    return this.reference.contents;
  }

  /** Whether the model has these bytes, and need not take them from the processor. */
  knows(address: bigint, length: number): boolean {
    return this.reference.knows(address, length);
  }

  /** Runs the same instruction in the model, and tells how they differ, if they do. */
  retire(retired: Retirement): Difference | undefined {
    const { machine, isa } = this;
    const { pc_rdata: pc, insn: word } = this.required(retired);
    this.effects = { registers: [], accesses: [] };
    this.followJumps(retired, pc);
    const comparisons: Comparison[] = [];
    const compare = (what: string, model: string, processor: string): void =>
      void comparisons.push({ what, model, processor });
    const differs = (): boolean => comparisons.some(({ model, processor }) => model !== processor);

    const size = isa.instructionWidth / 8;
    const stored = this.reference.knows(machine.pc, size)
      ? this.memory.read(machine.pc, size)
      : word;
    compare("address", this.halted ? "stopped" : hexOf(machine.pc), hexOf(pc));
    compare("instruction", hexOf(stored, isa.instructionWidth), hexOf(word, isa.instructionWidth));
    if (!differs()) {
      this.compareSources(retired, compare);
      this.reference.seen = bytesOfPort(retired, "r", isa.description.settings);
      this.compareEffects(this.noted(machine.perform(word)), retired, compare);
    }
    if (!differs()) return void this.count++;
    const text = isa.disassemble(word, { address: pc, nameOf: this.program?.labelAt });
    return { index: this.count, pc, text, comparisons };
  }

  private noted(step: Step): Step {
    this.effects.registers.push(...step.writes.map(({ name }) => name));
    this.effects.accesses.push(...step.accesses);
    return step;
  }

  private required(retired: Retirement): { pc_rdata: bigint; insn: bigint } {
    const wanted = [
      "pc_rdata",
      "insn",
      ...(this.registers.some(({ isFile }) => isFile) ? ["rd_addr", "rd_wdata"] : []),
    ];
    const lacking = wanted.filter((name) => !(name in retired));
    if (lacking.length > 0)
      refuse(
        "lockstep-port",
        { why: `the retirement port lacks ${lacking.join(" and ")}` },
        undefined,
      );
    const { pc_rdata = 0n, insn = 0n } = retired;
    if (insn > onesOf(this.isa.instructionWidth)) {
      refuse(
        "lockstep-port",
        { why: "the port retires several instructions at once, which lockstep cannot follow" },
        undefined,
      );
    }
    return { pc_rdata, insn };
  }

  /** Goes along with what no instruction causes: the start, a reset and an interrupt. */
  private followJumps(retired: Retirement, pc: bigint): void {
    const { machine } = this;
    this.start ??= pc;
    if (this.count === 0 || (retired.order === 0n && pc === this.start)) {
      machine.pc = this.start;
      this.halted = false;
      for (const { name, isFile, reset } of this.registers) {
        if (isFile) continue;
        machine.set(name, reset);
        this.effects.registers.push(name);
      }
    }
    if (!retired.intr || pc === machine.pc) return;
    const before = machine.snapshot();
    const lines = this.registers
      .filter(({ isInput }) => isInput)
      .flatMap(({ name, width }) =>
        Array.from({ length: width }, (_, bit) => ({ name, level: 1n << BigInt(width - 1 - bit) })),
      );
    const tried = (mustAgree: boolean): boolean =>
      lines.some(({ name, level }) => {
        machine.set(name, level);
        const step = machine.interrupt();
        machine.set(name, 0n);
        const agrees = step?.writes.every(
          (write) => (retired[`csr_${write.name}_wdata`] ?? write.value) === write.value,
        );
        if (step?.next === pc && (agrees || !mustAgree)) return this.noted(step);
        machine.restore(before);
        return false;
      });
    // The port does not say which line it was, so the one that explains the most is taken.
    if (!tried(true)) tried(false);
  }

  private compareSources(
    retired: Retirement,
    compare: (what: string, model: string, processor: string) => void,
  ): void {
    const file = this.registers.find(({ isFile }) => isFile);
    for (const source of ["rs1", "rs2"]) {
      const [index, value] = [retired[`${source}_addr`], retired[`${source}_rdata`]];
      const element = index ? file?.elements[Number(index)] : undefined;
      if (element && value !== undefined)
        compare(`reads ${element.shown}`, hexOf(this.machine.get(element.name)), hexOf(value));
    }
  }

  private compareEffects(
    step: Step,
    retired: Retirement,
    compare: (what: string, model: string, processor: string) => void,
  ): void {
    const { settings } = this.isa.description;
    const { stop } = step;
    const traps = step.trap !== undefined || (stop !== undefined && stop.reason !== "halt");
    const yesOrNo = (holds: boolean): string => (holds ? "yes" : "no");
    if (traps || retired.trap) compare("traps", yesOrNo(traps), yesOrNo(retired.trap !== 0n));
    if (stop?.reason === "unmodelled" && retired.trap !== 1n)
      compare("effect", describeStop(stop), "goes on");
    if (retired.halt && !traps) compare("halts", yesOrNo(stop !== undefined), "yes");
    this.halted = stop !== undefined || Boolean(retired.halt);
    // RVFI leaves open what a processor shows of an instruction that it stops at.
    if (this.halted) return;

    for (const register of this.registers) {
      if (register.isFile)
        compare(`writes ${register.name}`, ...this.writesOf(register, step, retired));
      else this.compareSingle(register, step, retired, compare);
    }
    if ("mem_wmask" in retired) {
      const [loads, seen] = [this.reference.bytesOf(step.accesses, false), this.reference.seen];
      // A processor may read a whole word for one byte of it.
      const wanted = [...loads.keys()].every((address) => seen.has(address))
        ? new Map([...seen].filter(([address]) => loads.has(address)))
        : seen;
      if (loads.size > 0 && "mem_rmask" in retired)
        compare("loads", bytesText(loads), bytesText(wanted));
      compare(
        "stores",
        bytesText(this.reference.bytesOf(step.accesses, true)),
        bytesText(bytesOfPort(retired, "w", settings)),
      );
    }
    if (retired.pc_wdata !== undefined)
      compare("goes to", hexOf(step.next), hexOf(retired.pc_wdata));
  }

  private writesOf(
    file: Register,
    step: Step,
    retired: Retirement,
  ): [model: string, processor: string] {
    const theirs = new Map<string, bigint>();
    for (let port = 0; ; port++) {
      const group = writeGroup(this.isa.description, file.name, port);
      const index = retired[`${group}_addr`];
      if (index === undefined) break;
      const writes = retired[`${group}_write`] ?? BigInt(Number(index) !== file.zero);
      if (writes)
        theirs.set(
          file.elements[Number(index)]?.name ?? `number ${index}`,
          retired[`${group}_wdata`] ?? 0n,
        );
    }
    const ours = new Map(
      step.writes
        .filter(({ name }) => file.elements.some((element) => element.name === name))
        .map(({ name, value }) => [name, value]),
    );
    for (const [name, value] of step.volatile ? theirs : []) {
      if (!ours.has(name)) continue;
      ours.set(name, value);
      this.machine.set(name, value);
    }
    const shown = (name: string): string =>
      file.elements.find((element) => element.name === name)?.shown ?? name;
    const text = (writes: Map<string, bigint>): string =>
      [...writes]
        .map(([name, value]) => `${shown(name)} = ${hexOf(value, file.width)}`)
        .sort()
        .join(", ") || NOTHING;
    return [text(ours), text(theirs)];
  }

  private compareSingle(
    register: Register,
    step: Step,
    retired: Retirement,
    compare: (what: string, model: string, processor: string) => void,
  ): void {
    const { name } = at(register.elements, 0);
    const theirs = retired[`csr_${name}_wdata`];
    if (theirs === undefined || register.isInput) return;
    const mask = retired[`csr_${name}_wmask`] ?? onesOf(register.width);
    const ours = this.machine.get(name) & mask;
    const written = step.writes.some((write) => write.name === name);
    if (written || ours !== (theirs & mask))
      compare(name, hexOf(ours, register.width), hexOf(theirs & mask, register.width));
  }
}
