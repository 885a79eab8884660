import { toBits, toNumber, type EnumMember, type FieldType, type WordType } from "@lateen/netlist";
import type { Site } from "../source/site";
import { bitCount, describe, fail, oneOf, type Problem } from "./report";

/** Plain JavaScript data as it comes out of a design. */
export type PlainData = bigint | string | PlainData[] | { [field: string]: PlainData };

export function integerOf(thing: unknown, site: Site): bigint {
  if (typeof thing === "bigint") return thing;
  if (typeof thing === "boolean" || Number.isSafeInteger(thing)) return BigInt(Number(thing));
  if (typeof thing !== "number") {
    return fail(site, {
      code: "not-a-value",
      message: `expected a value or a number, but got ${describe(thing)}`,
    });
  }
  return Number.isInteger(thing)
    ? fail(site, {
        code: "unsafe-integer",
        message: `${thing} is too large for a JavaScript number to hold exactly`,
        fix: "write it as a bigint, with an n after the digits",
      })
    : fail(site, {
        code: "not-an-integer",
        message: `${thing} is not a whole number`,
        fix: "round it, or scale it to fixed point",
      });
}

/** Whether `width` bits can hold the number, read as signed or as unsigned. */
export function fits(value: bigint, width: number): boolean {
  return value === BigInt.asUintN(width, value) || value === BigInt.asIntN(width, value);
}

export function doesNotFit(value: bigint, width: number): Problem {
  return {
    code: "constant-too-wide",
    message: `${value} does not fit in ${bitCount(width)}`,
    fix: `widen the signal, or write ${toBits(value, width)} if the low bits are meant`,
  };
}

export function memberBits(members: readonly EnumMember[], name: string, site: Site): bigint {
  return (
    members.find((member) => member.name === name)?.value ??
    fail(site, {
      code: "unknown-member",
      message: `there is no member or state called "${name}"`,
      fix: oneOf(members.map((member) => member.name)),
    })
  );
}

/** The fields of a struct, or the elements of an array named by their index. */
export function fieldsOf({ type }: WordType): readonly FieldType[] {
  if (type?.kind !== "array") return type?.kind === "struct" ? type.fields : [];
  return Array.from({ length: type.length }, (_, index) => ({
    ...type.element,
    name: String(index),
    offset: index * type.element.width,
  }));
}

export function isAggregate({ type }: WordType): boolean {
  return type?.kind === "struct" || type?.kind === "array";
}

/** Pairs what an object or array gives with the fields of `word` that it names. */
export function givenFields(word: WordType, source: object, site: Site): [FieldType, unknown][] {
  const fields = new Map(fieldsOf(word).map((field) => [field.name, field]));
  if (word.type?.kind === "array" && Array.isArray(source) && source.length > fields.size) {
    fail(site, {
      code: "shape-mismatch",
      message: `${source.length} elements are given for an array of ${fields.size}`,
    });
  }
  const given = Object.entries(source).map(([name, value]): [FieldType, unknown] => [
    fields.get(name) ??
      fail(site, {
        code: "unknown-field",
        message: `there is no field called "${name}"`,
        fix: oneOf(fields.keys()),
      }),
    value,
  ]);
  if (given.filter(([{ offset, width }]) => offset === 0 && width > 0).length > 1) {
    fail(site, { code: "shape-mismatch", message: "a union takes only one of its fields at once" });
  }
  return given;
}

/** The bits of a number, a member's name, or an object or array of those. Missing fields are 0. */
export function encodePlain(word: WordType, plain: unknown, site: Site): bigint {
  if (word.type?.kind === "enum" && typeof plain === "string") {
    return memberBits(word.type.members, plain, site);
  }
  if (isAggregate(word) && typeof plain === "object" && plain !== null) {
    return givenFields(word, plain, site).reduce(
      (bits, [field, value]) => bits | (encodePlain(field, value, site) << BigInt(field.offset)),
      0n,
    );
  }
  const value = integerOf(plain, site);
  if (!fits(value, word.width)) fail(site, doesNotFit(value, word.width));
  return toBits(value, word.width);
}

/** The reverse of `encodePlain`. Bits that are no member of their enum stay a number. */
export function decodePlain(word: WordType, bits: bigint): PlainData {
  if (word.type?.kind === "enum") {
    const own = toBits(bits, word.width);
    const member = word.type.members.find(({ value }) => value === own);
    if (member) return member.name;
  }
  if (!isAggregate(word)) return toNumber(bits, word);
  const entries = fieldsOf(word).map(
    (field) => [field.name, decodePlain(field, bits >> BigInt(field.offset))] as const,
  );
  return word.type?.kind === "array"
    ? entries.map(([, value]) => value)
    : Object.fromEntries(entries);
}
