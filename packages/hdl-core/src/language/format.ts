import type { FormatField } from "@lateen/netlist";
import { here, type Site } from "../source/site";
import { slice, type Node } from "./node";
import { fieldsOf, isAggregate } from "./plain";
import { describe, fail, wholeNumber } from "./report";
import { NODE, isData, nodeOf, type Data, type ValueLike } from "./value";

export type MessagePart =
  string | { readonly time: true } | (Omit<FormatField, "net"> & { readonly node: Node });

/** Text with values in it, which are filled in during simulation. Made by `format`. */
export class Message {
  readonly parts: readonly MessagePart[];

  constructor(parts: readonly MessagePart[]) {
    this.parts = parts;
  }
}

/** Plain text, a value, or the result of `format`. */
export type MessageLike = string | Data | Message;

function defaultParts(node: Node, site: Site): MessagePart[] {
  if (node.type?.kind === "float") return ["0x", { node, as: "hex" }];
  if (!isAggregate(node)) return [{ node, as: node.type ? "name" : "decimal" }];
  const isArray = node.type?.kind === "array";
  const fields = fieldsOf(node).flatMap((field, index) => [
    `${index > 0 ? ", " : ""}${isArray ? "" : `${field.name}: `}`,
    ...defaultParts(slice(node, field.offset, field, site), site),
  ]);
  return [isArray ? "[" : "{", ...fields, isArray ? "]" : "}"];
}

export function messageParts(message: unknown, site: Site): readonly MessagePart[] {
  if (message instanceof Message) return message.parts;
  if (isData(message)) return defaultParts(message[NODE], site);
  if (["string", "number", "bigint", "boolean"].includes(typeof message)) return [String(message)];
  return fail(site, {
    code: "bad-argument",
    message: `expected text or a value, but got ${describe(message)}`,
  });
}

/**
 * A template for `m.print` and `m.assert`. Numbers appear in decimal, enums by name, and structs
 * and arrays field by field; `hex`, `bin`, `oct`, `dec`, `char` and `text` choose another form.
 *
 * @example
 * m.print(format`${now}: wrote ${data} to 0x${hex(address)}`);
 */
export function format(
  texts: TemplateStringsArray,
  ...values: (MessageLike | number | bigint | boolean)[]
): Message {
  const site = here();
  return new Message(
    texts.flatMap((text, index) =>
      index < values.length ? [text, ...messageParts(values[index], site)] : [text],
    ),
  );
}

/** The simulation time, in a `format` template. */
export const now: Message = new Message([{ time: true }]);

const BITS_PER_DIGIT = { hex: 4, octal: 3, binary: 1 };

function padded(
  as: keyof typeof BITS_PER_DIGIT,
  value: unknown,
  digits: unknown,
  site: Site,
): Message {
  const node = nodeOf(value, site);
  const width = wholeNumber(digits ?? Math.ceil(node.width / BITS_PER_DIGIT[as]), "digits", site);
  return new Message([{ node, as, width, pad: "zero" }]);
}

/** The bits in hexadecimal, padded with zeros to the value's width or to `digits`. */
export function hex(value: ValueLike | Data, digits?: number): Message {
  return padded("hex", value, digits, here());
}

/** The bits in octal, padded with zeros to the value's width or to `digits`. */
export function oct(value: ValueLike | Data, digits?: number): Message {
  return padded("octal", value, digits, here());
}

/** The bits in binary, padded with zeros to the value's width or to `digits`. */
export function bin(value: ValueLike | Data, digits?: number): Message {
  return padded("binary", value, digits, here());
}

/** The number in decimal, padded with spaces to `width` characters. */
export function dec(value: ValueLike | Data, width: number = 0): Message {
  const site = here();
  return new Message([
    { node: nodeOf(value, site), as: "decimal", width: wholeNumber(width, "a width", site) },
  ]);
}

/** The low eight bits as one character. */
export function char(value: ValueLike): Message {
  return new Message([{ node: nodeOf(value, here()), as: "char" }]);
}

/** The bytes as characters, the most significant first. */
export function text(value: ValueLike | Data): Message {
  return new Message([{ node: nodeOf(value, here()), as: "string" }]);
}
