import { existsSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { elaborate, type Design } from "@lateen/hdl-core";
import {
  Computer,
  Decoder,
  hexOf,
  Processor,
  SHIPPED,
  unbuildable,
  type Program,
} from "@lateen/isa";
import { chooseFormat } from "../commands/generate";
import { printDiagnostics, report, UsageError, type JsonOption } from "../frame/output";
import { refuseOverwrite } from "../frame/overwrite";
import { descriptionPaths, openIsa, openProgram, type ProgramOptions } from "./inputs";

export { run } from "./run";

interface OutputOption {
  readonly output?: string;
}

interface GenerateOptions extends JsonOption, OutputOption {
  readonly type?: string;
  readonly decoder?: boolean;
  readonly program?: string;
  readonly resetAddress?: bigint;
  readonly omit?: readonly string[];
  readonly retirementPort: boolean;
}

function write(path: string, contents: string | Uint8Array): number {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return Buffer.byteLength(contents);
}

const wrote = (path: string, bytes: number): string =>
  `Wrote ${path} (${bytes.toLocaleString("en")} bytes)`;

export async function check(description: string, options: JsonOption): Promise<void> {
  const { name, mnemonics, warnings } = openIsa(description);
  await printDiagnostics(warnings);
  report(options, {
    json: { name, mnemonics, diagnostics: warnings },
    text: `${name}: ${mnemonics.length} instructions`,
  });
}

function printListing(program: Program, options: JsonOption): void {
  const { instructionWidth, addressWidth } = program.isa.description.settings;
  const instructions = program.listing().map(({ address, word, text, label }) => ({
    address: hexOf(address, Math.min(32, addressWidth)),
    word: hexOf(word, instructionWidth),
    text,
    label,
  }));
  const lines = instructions.map(
    ({ address, word, text, label }) =>
      `${label ? `${label}:\n` : ""}  ${address.slice(2)}  ${word.slice(2)}  ${text}`,
  );
  const symbols = Object.fromEntries(
    [...program.symbols].map(([name, value]) => [name, hexOf(value)]),
  );
  report(options, {
    json: { entry: hexOf(program.entry), symbols, instructions },
    text: lines.join("\n"),
  });
}

const IMAGE_WRITERS: Record<string, (program: Program) => string | Uint8Array> = {
  ".elf": (program) => program.toElf(),
  ".bin": (program) => program.bytes(),
  ".hex": (program) =>
    program
      .words()
      .map((word) => `${hexOf(word, program.isa.wordWidth).slice(2)}\n`)
      .join(""),
};

export async function asm(
  description: string,
  file: string,
  options: ProgramOptions & OutputOption,
): Promise<void> {
  const { output } = options;
  const writer = IMAGE_WRITERS[extname(output ?? "").toLowerCase()];
  if (output !== undefined && !writer)
    throw new UsageError("-o takes the name of an .elf, .bin or .hex file");
  refuseOverwrite(output, [file]);
  const program = openProgram(openIsa(description), file, options);
  if (output === undefined || !writer) return printListing(program, options);
  const bytes = write(output, writer(program));
  report(options, {
    json: { output, bytes, entry: hexOf(program.entry) },
    text: wrote(output, bytes),
  });
}

export async function disasm(
  description: string,
  file: string,
  options: ProgramOptions,
): Promise<void> {
  printListing(openProgram(openIsa(description), file, options), options);
}

export async function generate(description: string, options: GenerateOptions): Promise<void> {
  const { retirementPort, resetAddress } = options;
  const output = options.output === "-" ? undefined : options.output;
  const format = await chooseFormat(options.type, output);
  if (options.json && output === undefined) throw new UsageError("--json needs -o FILE");
  if (options.decoder && options.program)
    throw new UsageError("give --decoder or --program, not both");
  refuseOverwrite(output, [...descriptionPaths(description), options.program ?? ""]);
  const isa = openIsa(description);
  const asked = (options.omit ?? []).flatMap((list) => list.split(","));
  const forced = options.decoder
    ? []
    : unbuildable(isa).filter((mnemonic) => !asked.includes(mnemonic));
  if (forced.length > 0)
    console.error(`warning: these cannot be built, and will be illegal: ${forced.join(", ")}`);
  const omit = [...asked, ...forced];
  const program =
    options.program === undefined
      ? undefined
      : openProgram(isa, options.program, { origin: resetAddress });
  const design: Design = options.decoder
    ? Decoder(isa, { omit })
    : program
      ? Computer(program, { omit, retirementPort })
      : Processor(isa, { omit, retirementPort, resetAddress });
  const contents = await format.write(elaborate(design).netlist, {});
  if (output === undefined) return void process.stdout.write(contents);
  const bytes = write(output, contents);
  report(options, {
    json: { output, format: format.id, bytes, omitted: omit },
    text: wrote(output, bytes),
  });
}

export async function copy(
  description: string,
  folder: string,
  options: JsonOption,
): Promise<void> {
  const files = SHIPPED.get(description);
  if (!files) throw new UsageError(`copy takes one of ${[...SHIPPED.keys()].join(", ")}`);
  if (existsSync(folder) && readdirSync(folder).length > 0)
    throw new UsageError(`${folder} is not empty`);
  const written = Object.entries(files).map(([path, text]) => {
    const target = join(folder, basename(path));
    write(target, text);
    return target;
  });
  report(options, {
    json: { files: written },
    text: written.map((path) => `Wrote ${path}`).join("\n"),
  });
}
