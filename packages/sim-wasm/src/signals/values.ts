import { decode, encode } from "@lateen/hdl-core";
import { DesignError, toNumber, type WordType } from "@lateen/netlist";

/** The bits of what a bench gave for a word. */
export function toWord(word: WordType, plain: unknown): bigint {
  // The language's own `encode` looks up its caller, which costs more than a cycle does.
  if (typeof plain === "bigint" || typeof plain === "boolean" || Number.isSafeInteger(plain)) {
    const number = BigInt(plain as number);
    const bits = BigInt.asUintN(word.width, number);
    if (bits === number || BigInt.asIntN(word.width, number) === number) return bits;
  } else if (word.type?.kind === "enum") {
    const member = word.type.members.find(({ name }) => name === plain);
    if (member) return member.value;
  }
  try {
    return encode(word, plain);
  } catch (error) {
    if (!(error instanceof DesignError)) throw error;
    throw new DesignError(error.diagnostics.map((problem) => ({ ...problem, src: undefined })));
  }
}

/** A word's bits as a bench reads them: by their type if `typed`, and otherwise as a number. */
export function fromWord(word: WordType, bits: bigint, typed: boolean): unknown {
  if (typed && word.type) return decode(word, bits);
  return word.signed ? BigInt.asIntN(word.width, bits) : bits;
}

/** Numbers are compared by value, and of an object only the fields that it has are compared. */
export function matches(word: WordType, bits: bigint, expected: unknown): boolean {
  if (typeof expected === "bigint") return toNumber(bits, word) === expected;
  if (typeof expected === "boolean")
    return word.width === 1 ? bits === BigInt(expected) : matches(word, bits, BigInt(expected));
  if (Number.isSafeInteger(expected)) return toNumber(bits, word) === BigInt(expected as number);
  const encoded = toWord(word, expected);
  const { type } = word;
  const part = (inner: WordType, offset: number, value: unknown): boolean =>
    matches(inner, BigInt.asUintN(inner.width, bits >> BigInt(offset)), value);
  const given = Object.entries(expected ?? {});
  if (type?.kind === "struct") {
    const fields = new Map(type.fields.map((field) => [field.name, field]));
    return given.every(([name, value]) => {
      const field = fields.get(name);
      return field !== undefined && part(field, field.offset, value);
    });
  }
  if (type?.kind !== "array") return encoded === bits;
  if (Array.isArray(expected) && expected.length !== type.length) return false;
  return given.every(([index, value]) =>
    part(type.element, Number(index) * type.element.width, value),
  );
}
