// GNU's assemblers and QEMU, beside which the instruction sets are run.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Host, describeStop, type Isa, type Program } from "@lateen/isa";

export interface Target {
  readonly tools: string;
  readonly assemblerFlags: readonly string[];
  readonly linkerFlags: readonly string[];
  readonly qemu: string;
  readonly byteOrder: "little" | "big";
}

export const RISC_V: Target = {
  tools: "riscv64-unknown-elf-",
  assemblerFlags: ["-march=rv32im_zicsr_zifencei", "-mabi=ilp32", "-mno-relax"],
  linkerFlags: ["-melf32lriscv"],
  qemu: "qemu-riscv32",
  byteOrder: "little",
};
export const POWER: Target = {
  tools: "powerpc64le-linux-gnu-",
  assemblerFlags: ["-mpower10"],
  linkerFlags: [],
  qemu: "qemu-ppc64le -cpu power10",
  byteOrder: "little",
};
export const POWER_BIG: Target = {
  ...POWER,
  assemblerFlags: ["-mpower10", "-mbig"],
  linkerFlags: ["-melf64ppc"],
  qemu: "qemu-ppc64 -cpu power10",
  byteOrder: "big",
};

export const TEXT_ADDRESS = 0x1000_0000n;

/** Standard output. Throws, with the rest, if the tool fails. */
export function outputOf(command: string, args: readonly string[], cwd?: string): Buffer {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    cwd,
    maxBuffer: 1 << 28,
    timeout: 600_000,
  });
  if (status !== 0)
    throw new Error(`${command} failed: ${error?.message ?? `${stderr}`.slice(0, 2000)}`);
  return stdout;
}

export function inScratch<Result>(work: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "lateen-"));
  try {
    return work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function gnuElf(target: Target, source: string, dataAddress?: bigint): Uint8Array {
  return inScratch((folder) => {
    writeFileSync(join(folder, "a.s"), source);
    outputOf(`${target.tools}as`, [...target.assemblerFlags, "a.s", "-o", "a.o"], folder);
    const places = [
      `-Ttext=${TEXT_ADDRESS.toString(16)}`,
      ...(dataAddress ? [`-Tdata=${dataAddress.toString(16)}`] : []),
    ];
    outputOf(
      `${target.tools}ld`,
      [...target.linkerFlags, ...places, "-N", "a.o", "-o", "a.elf"],
      folder,
    );
    return readFileSync(join(folder, "a.elf"));
  });
}

export function qemuOutput(target: Target, elf: Uint8Array): Buffer {
  return inScratch((folder) => {
    writeFileSync(join(folder, "a.elf"), elf, { mode: 0o755 });
    const [qemu = "", ...flags] = target.qemu.split(" ");
    return outputOf(qemu, [...flags, "./a.elf"], folder);
  });
}

/** What a program prints on the simulator. Throws unless it exits with 0. */
export function simulatorOutput(program: Program): Buffer {
  const printed: Uint8Array[] = [];
  const { stop, exitCode } = new Host(program, { print: (bytes) => printed.push(bytes) }).run();
  if (exitCode !== 0)
    throw new Error(exitCode ? `it exited with ${exitCode}` : `it ${describeStop(stop)}`);
  return Buffer.concat(printed);
}

/** Assembles and runs a program both ways, and throws at the first difference. */
export function compareWithPeers(isa: Isa, target: Target, source: string): void {
  const ours = isa.assemble(source, { origin: TEXT_ADDRESS, byteOrder: target.byteOrder });
  const theirs = isa.load(gnuElf(target, source, ours.symbols.get("data")));
  const listing = theirs.listing();
  for (const [index, { address, word, text }] of ours.listing().entries()) {
    if (listing[index]?.word !== word) {
      throw new Error(
        `at 0x${address.toString(16)} we assemble ${text}, and GNU as ${listing[index]?.text}`,
      );
    }
  }
  // Each side runs the other's file, which checks the reading and the writing of ELF as well.
  const [got, wanted] = [simulatorOutput(theirs), qemuOutput(target, ours.toElf())];
  const wrong = wanted.findIndex((byte, index) => got[index] !== byte);
  if (wanted.length === 0 || wrong >= 0 || got.length !== wanted.length) {
    throw new Error(`the output differs from QEMU's at byte ${wrong} of ${wanted.length}`);
  }
}
