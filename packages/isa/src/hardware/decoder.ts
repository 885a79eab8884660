import {
  cat,
  component,
  constant,
  enumeration,
  type Design,
  type EnumValue,
  type Value,
} from "@lateen/hdl-core";
import { maskOf, widthOf, type Field, type Instruction, type Pattern } from "../description/model";
import type { Isa } from "../isa";
import { refuse, suggestion } from "../problems";

export interface DecoderOptions {
  /** Mnemonics to leave out, which then count as illegal. */
  readonly omit?: readonly string[] | undefined;
}

export interface DecoderPorts {
  readonly word: Value;
  /** An enumeration of the mnemonics, after `(illegal)`. */
  readonly operation: EnumValue<string>;
  readonly legal: Value;
  /** Every operand's bits, whether or not the word has that operand. */
  readonly fields: Readonly<Record<string, Value>>;
}

export const ILLEGAL = "(illegal)";

/** Names things in order, with a number after a name that comes again. */
export function distinctNames<Item>(
  items: Iterable<Item>,
  nameOf: (item: Item) => string,
): Map<string, Item> {
  const named = new Map<string, Item>();
  for (const item of items) {
    let name = nameOf(item);
    for (let count = 2; named.has(name); count++) name = `${nameOf(item)}_${count}`;
    named.set(name, item);
  }
  return named;
}

/** The instructions to build, by their names in the enumeration. */
export function operationsOf(isa: Isa, { omit = [] }: DecoderOptions): Map<string, Instruction> {
  const { mnemonics } = isa;
  const name = omit.find((each) => !mnemonics.includes(each));
  if (name)
    refuse("isa-unknown", { what: "instruction", name, ...suggestion(name, mnemonics) }, undefined);
  const kept = isa.description.instructions.filter(({ mnemonic }) => !omit.includes(mnemonic));
  return distinctNames(kept, ({ mnemonic }) => mnemonic);
}

function patternText({ mask, match }: Pattern, width: number): string {
  const digits = (bits: bigint): string => bits.toString(2).padStart(width, "0");
  return digits(match).replace(/./g, (digit, index: number) =>
    digits(mask)[index] === "1" ? digit : "-",
  );
}

function bitsOf(word: Value, { pieces }: Field): Value {
  return cat(
    pieces
      .toReversed()
      .map(({ low, width }) =>
        low === undefined ? constant(0, width) : word.slice(low, low + width),
      ),
  );
}

/** Combinational logic that says which instruction a word is, and takes its operands out. */
export function Decoder(isa: Isa, options: DecoderOptions = {}): Design<DecoderPorts> {
  const operations = operationsOf(isa, options);
  const operands = [...operations.values()].flatMap((instruction) => instruction.operands);
  const different = new Map(operands.map((field) => [`${field.name} ${maskOf(field)}`, field]));
  return component(`${isa.name}_decoder`, (m): DecoderPorts => {
    const word = m.input(isa.instructionWidth);
    const operation = m.output(enumeration([ILLEGAL, ...operations.keys()]), { init: ILLEGAL });
    const legal = m.output(1);
    const cases = m.switch(word);
    for (const [name, { patterns }] of operations) {
      const texts = patterns.map((pattern) => patternText(pattern, isa.instructionWidth));
      cases.case(texts, () => m.comb(operation, name));
    }
    m.comb(legal, operation.is(ILLEGAL).not());

    const fields: Record<string, Value> = {};
    for (const [name, field] of distinctNames(different.values(), (each) => each.name)) {
      const bits = m.output(widthOf(field));
      m.comb(bits, bitsOf(word, field));
      fields[name] = bits;
    }
    return { word, operation, legal, fields };
  })();
}
