import type { Diagnostic } from "@lateen/netlist";
import { decodeText, normalizeText } from "@lateen/text";
import { assemble, type AssembleOptions } from "./assembler/assemble";
import { disassemble, type DisassembleOptions } from "./assembler/disassemble";
import { Encoder } from "./assembler/encoder";
import type { Description } from "./description/model";
import { readDescription, type Reading } from "./description/read";
import { refuse } from "./problems";
import { Program } from "./program/program";
import { readProgram } from "./program/read-program";
import { SHIPPED } from "./shipped/shipped";
import { Machine } from "./simulator/machine";
import { Steps } from "./simulator/steps";

type Content = string | Uint8Array;
/** By path. Files that are neither Markdown nor one of Libre-SOC's tables are passed over. */
export type IsaFiles = Readonly<Record<string, Content>> | ReadonlyMap<string, Content>;

export const isDescriptionPath = (path: string): boolean =>
  /\.(md|mdwn|markdown|csv|te?xt)$/i.test(path);

export const isAssemblyPath = (path: string): boolean => /\.(s|asm)$/i.test(path);

function textsOf(files: IsaFiles): Map<string, string> {
  const entries: [string, Content][] = files instanceof Map ? [...files] : Object.entries(files);
  const wanted = entries.filter(([path]) => isDescriptionPath(path));
  return new Map(
    wanted.map(([path, content]) => [
      path.replaceAll("\\", "/"),
      typeof content === "string" ? normalizeText(content) : decodeText(content),
    ]),
  );
}

/** An instruction set, with the tools that follow from its description. */
export class Isa {
  /** @internal What it was read from. */
  readonly files: IsaFiles;
  private loaded?: Reading & { readonly steps: Steps; readonly encoder: Encoder };

  /** @internal The files are read on first use. `loadIsa` reads them at once. */
  constructor(files: IsaFiles) {
    this.files = files;
  }

  /** @internal */
  get description(): Description {
    return this.tools.description;
  }

  /** What is doubtful in the description, and what was left out of it. */
  get warnings(): readonly Diagnostic[] {
    return this.tools.warnings;
  }

  get name(): string {
    return this.description.settings.name;
  }

  get wordWidth(): number {
    return this.description.settings.wordWidth;
  }

  get instructionWidth(): number {
    return this.description.settings.instructionWidth;
  }

  get mnemonics(): string[] {
    return this.description.instructions.map(({ mnemonic }) => mnemonic);
  }

  /** Throws `DesignError` with every line that is wrong. */
  assemble(source: string, options: AssembleOptions = {}): Program {
    if (typeof source !== "string")
      refuse("isa-argument", { what: "assembly", wanted: "text" }, undefined);
    return new Program(this, assemble(this.description, this.tools.encoder, source, options));
  }

  /** The word of one instruction, such as `add 1,3,2`, as it would be at `address`. */
  encode(text: string, address: bigint | number = 0n): bigint {
    const bytes = this.assemble(text, {
      origin: address,
      file: "instruction",
      byteOrder: "big",
    }).bytes();
    if (8 * bytes.length !== this.instructionWidth)
      refuse("asm-not-one", { text, count: bytes.length }, undefined);
    return bytes.reduce((high, byte) => (high << 8n) | BigInt(byte), 0n);
  }

  /** The mnemonic of a word, if it is an instruction. */
  decode(word: bigint | number): string | undefined {
    return this.tools.steps.decode(BigInt(word))?.mnemonic;
  }

  disassemble(word: bigint | number, options: DisassembleOptions = {}): string {
    const bits = BigInt.asUintN(this.instructionWidth, BigInt(word));
    return disassemble(this.description, this.tools.steps.decode(bits), bits, options);
  }

  /**
   * Reads an ELF, Intel HEX, or raw bytes, which start at `origin` or else the reset address. If
   * `options.file` ends in `.s` or `.asm`, it assembles them.
   */
  load(file: Uint8Array, options: AssembleOptions = {}): Program {
    if (!ArrayBuffer.isView(file))
      refuse("isa-argument", { what: "a program's file", wanted: "a Uint8Array" }, undefined);
    if (isAssemblyPath(options.file ?? "")) return this.assemble(decodeText(file), options);
    const { description } = this;
    return new Program(
      this,
      readProgram(description, file, BigInt(options.origin ?? description.settings.resetAddress)),
    );
  }

  /** A simulator, just out of reset. */
  machine(program?: Program): Machine {
    const machine = new Machine(this.tools.steps);
    if (program) machine.load(program);
    return machine;
  }

  private get tools(): NonNullable<Isa["loaded"]> {
    if (!this.loaded) {
      const reading = readDescription(textsOf(this.files));
      this.loaded = {
        ...reading,
        steps: new Steps(reading.description),
        encoder: new Encoder(reading.description),
      };
    }
    return this.loaded;
  }
}

/** Reads a description. Throws `DesignError` with each mistake at its line. */
export function loadIsa(files: IsaFiles | Isa): Isa {
  if (typeof files !== "object" || files === null) {
    refuse(
      "isa-argument",
      { what: "a description", wanted: 'its files by path, as in { "isa.md": text }' },
      undefined,
    );
  }
  const isa = files instanceof Isa ? files : new Isa(files);
  void isa.description;
  return isa;
}

const shipped = (name: string): Isa => new Isa(SHIPPED.get(name) ?? {});

/** RV32IM with Zicsr and machine-mode traps. */
export const rv32im = shipped("rv32im");
/** Enough of 64-bit Power to run loops over memory. */
export const powerSubset = shipped("power-subset");
/** The manual's 8-bit machine. */
export const toy = shipped("toy");

export const BUILT_IN: ReadonlyMap<string, Isa> = new Map([
  ["rv32im", rv32im],
  ["power-subset", powerSubset],
  ["toy", toy],
]);
