import { at } from "@lateen/netlist";
import { decoderOf } from "../description/decode";
import { hexOf, onesOf, readField, widthOf } from "../description/model";
import type { Description, Field, Instruction } from "../description/model";

export interface DisassembleOptions {
  /** Where the word is. Without it, a branch shows its distance, as in `.+8`. */
  readonly address?: bigint | undefined;
  /** A label for an address, if there is one. */
  readonly nameOf?: ((address: bigint) => string | undefined) | undefined;
}

const DATA_DIRECTIVES: Record<number, string> = {
  8: ".byte",
  16: ".2byte",
  32: ".4byte",
  64: ".8byte",
};

function operandText(
  description: Description,
  field: Field,
  word: bigint,
  options: DisassembleOptions,
): string {
  const { settings, valueNames } = description;
  const bits = readField(field, word);
  const signed = BigInt.asIntN(widthOf(field), bits);
  if (field.file) return at(field.file.elements, Number(bits)).shown;
  if (field.kind === "relative") {
    if (options.address === undefined) return `.${signed < 0n ? "" : "+"}${signed}`;
    const target = (options.address + signed) & onesOf(settings.addressWidth);
    return options.nameOf?.(target) ?? hexOf(target);
  }
  for (const [name, value] of valueNames.get(field.name) ?? []) if (value === bits) return name;
  if (field.kind === "hex") return hexOf(bits);
  // Power's cmpli takes either sign, and means its bits as unsigned.
  return String(field.kind === "unsigned" || field.name === "UI" ? bits : signed);
}

/** A word that is no instruction comes out as data. */
export function disassemble(
  description: Description,
  instruction: Instruction | undefined,
  word: bigint,
  options: DisassembleOptions,
): string {
  const { instructionWidth } = description.settings;
  if (!instruction) return `${DATA_DIRECTIVES[instructionWidth]} ${hexOf(word, instructionWidth)}`;
  let position = 0;
  const operands = instruction.syntax
    .replace(/,\s*/g, ", ")
    .replace(/[A-Za-z_]\w*/g, () =>
      operandText(description, at(instruction.operands, position++), word, options),
    );
  return `${instruction.mnemonic} ${operands}`.trimEnd();
}

/** For a thread that has a description as data, and needs nothing else of it. */
export function disassemblerOf(description: Description): (word: bigint) => string {
  const decode = decoderOf(description);
  return (word) => disassemble(description, decode(word), word, {});
}
