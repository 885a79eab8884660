import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loadIsa, type Isa } from "@lateen/isa";

/** Libre-SOC's four known mistakes: the file, the instruction, what it has and what it should have. */
const CORRECTIONS = [
  ["isa/fixedshift.mdwn", "rldcl", "XLEN-5", "XLEN-6"],
  ["isa/fixedshift.mdwn", "rldcr", "XLEN-5", "XLEN-6"],
  ["isa/comparefixed.mdwn", "cmprb", "XLEN-23", "XLEN-25"],
  ["isa/fixedarith.mdwn", "maddhd", "EXTS(RC)[0:XLEN*2]", "EXTS(RC)"],
] as const;

/** Every page and table in the `openpower` folder, by path. */
export function upstreamFiles(folder: string): Record<string, string> {
  const paths = ["isa", "isatables"].flatMap((part) =>
    readdirSync(join(folder, part)).map((name) => `${part}/${name}`),
  );
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), "utf8")]));
}

export function corrected(files: Record<string, string>): Isa {
  const mended = { ...files };
  for (const [path, mnemonic, wrong, right] of CORRECTIONS) {
    const text = mended[path] ?? "";
    const start = text.indexOf(`* ${mnemonic} `);
    const end = text.indexOf("Special Registers Altered", start);
    mended[path] =
      text.slice(0, start) + text.slice(start, end).replace(wrong, right) + text.slice(end);
  }
  return loadIsa(mended);
}

interface State {
  readonly gpr?: Readonly<Record<string, string>>;
  readonly [register: string]: unknown;
}

/** One instruction as GNU `as` encoded it and QEMU ran it. */
export interface Vector {
  readonly asm: string;
  readonly encoding: string;
  readonly before: State;
  readonly after: State;
  /** Masks of the bits that the architecture leaves open. */
  readonly undefined?: State;
}

function valuesOf({ gpr = {}, ...others }: State = {}): Map<string, bigint> {
  const entries = [
    ...Object.entries(gpr).map(([number, value]) => [`r${number}`, value]),
    ...Object.entries(others),
  ];
  return new Map(entries.map(([name, value]) => [String(name), BigInt(value as string)]));
}

/** Throws unless the assembler, the disassembler and the simulator all agree with a vector. */
export function checkVector(isa: Isa, vector: Vector): void {
  const word = isa.encode(vector.asm);
  if (word !== BigInt(vector.encoding)) throw new Error(`it assembles to 0x${word.toString(16)}`);
  if (isa.encode(isa.disassemble(word)) !== word)
    throw new Error(`it disassembles to ${isa.disassemble(word)}`);
  const cpu = isa.machine();
  const [before, after, open] = [
    valuesOf(vector.before),
    valuesOf(vector.after),
    valuesOf(vector.undefined),
  ];
  before.forEach((value, name) => cpu.set(name, value));
  cpu.execute(word);
  for (const name of [
    ...Array.from({ length: 32 }, (_, number) => `r${number}`),
    "cr",
    "xer",
    "lr",
    "ctr",
  ]) {
    const wanted = after.get(name) ?? before.get(name) ?? 0n;
    if ((cpu.get(name) ^ wanted) & ~(open.get(name) ?? 0n))
      throw new Error(`${name} is 0x${cpu.get(name).toString(16)}`);
  }
}
