import { InvalidArgumentError, Option, type Command } from "commander";
import { collect, wholeNumber } from "../frame/options";
import type * as actions from "../isa/actions";

const PROGRAM = "assembly (.s), an ELF, Intel HEX or raw bytes";

function address(text: string): bigint {
  if (!/^(\d+|0x[\da-f]+)$/i.test(text.replaceAll("_", ""))) {
    throw new InvalidArgumentError("Give an address, such as 0x80000000.");
  }
  return BigInt(text.replaceAll("_", ""));
}

function lazily(name: keyof typeof actions): (...args: unknown[]) => Promise<void> {
  return async (...args) =>
    ((await import("../isa/actions"))[name] as (...given: unknown[]) => Promise<void>)(...args);
}

export function registerIsa(program: Command): void {
  const isa = program
    .command("isa")
    .description("assemble, run and build an instruction set from its description");
  const command = (name: string, description: string): Command =>
    isa
      .command(name)
      .description(description)
      .argument("<description>", "a folder or a file of Markdown, or rv32im, power-subset or toy")
      .option("--json", "print one JSON object and nothing else");
  const withProgram = (name: string, description: string): Command =>
    command(name, description)
      .argument("<program>", PROGRAM)
      .option("--origin <address>", "where assembly or raw bytes start", address)
      .addOption(new Option("--byte-order <order>", "for assembly").choices(["little", "big"]));

  command("check", "read a description, and report what is wrong or left out").action(
    lazily("check"),
  );
  withProgram("asm", "assemble a program")
    .option("-o, --output <file>", "write .elf, .bin, or .hex for $readmemh; without it, a listing")
    .action(lazily("asm"));
  withProgram("disasm", "disassemble a program").action(lazily("disasm"));
  withProgram("run", "run a program on the simulator")
    .option("--limit <count>", "give up after this many instructions (default 1e10)", wholeNumber)
    .option("--console <address>", "print each byte that is stored here", address)
    .option("--trace", "print each instruction and what it does, on standard error")
    .option("--registers", "print the registers at the end, on standard error")
    .action(lazily("run"));
  command("generate", "export the generated processor")
    .option("-o, --output <file>", "where to write; without it, standard output")
    .option("-t, --type <format>", "as for lateen generate")
    .option("--decoder", "only the decoder")
    .option("--program <file>", "with a RAM that holds this program")
    .option("--reset-address <address>", "where the processor starts", address)
    .option("--omit <mnemonics>", "leave these out, as in div,divu", collect)
    .option("--no-retirement-port", "leave out the RVFI port")
    .action(lazily("generate"));
  command("copy", "write a description's files into a folder, to read or change")
    .argument("<folder>", "a new or empty folder")
    .action(lazily("copy"));
}
