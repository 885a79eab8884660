import { bitLength, designError, type AttributeValue } from "@lateen/netlist";

const IDENTIFIER = /^[A-Za-z_][\w$]*$/;
const NUMBER = /^-?(\d[\d_]*(\.\d+)?(e[-+]?\d+)?|\d*\s*'s?[bodh]\s*[\da-fxz_?]+)$/i;

/** A name as one Verilog identifier, whatever it holds. */
export function identifier(name: string): string {
  if (/^[!-~]+$/.test(name) && !/["`]|\/[/*]/.test(name)) return `\\${name} `;
  const message = `${JSON.stringify(name)} cannot be a Verilog name`;
  throw designError({ code: "unusable-name", message });
}

function stringLiteral(text: string): string {
  const escape = (byte: number): string =>
    /[ !#-[\]-_a-~]/.test(String.fromCharCode(byte))
      ? String.fromCharCode(byte)
      : `\\${byte.toString(8).padStart(3, "0")}`;
  // File names stay as they are, so that they can be looked up.
  if (!/["\\`\p{Cc}]/u.test(text)) return `"${text}"`;
  return `"${Array.from(new TextEncoder().encode(text), escape).join("")}"`;
}

/** A value from the language as a Verilog constant. */
export function valueLiteral(value: AttributeValue): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "number" && !Number.isInteger(value)) return value.toExponential();
  const number = BigInt(value);
  if (number === BigInt.asIntN(32, number) && number !== -(2n ** 31n)) return `${number}`;
  if (number > 0n) return `${bitLength(number)}'d${number}`;
  return `-${bitLength(-number) + 1}'sd${-number}`;
}

/** What a user typed for a parameter, as a Verilog constant: a number if it is one, else text. */
export function typedLiteral(typed: string): string {
  const text = typed.trim();
  if (/^(\d+|0x[\da-f]+|0b[01]+)$/i.test(text)) return valueLiteral(BigInt(text));
  return NUMBER.test(text) ? text : stringLiteral(text.replace(/^"(.*)"$/s, "$1"));
}

export function defineLines(defines: Readonly<Record<string, string>>): string {
  const lines = Object.entries(defines).map(([name, text]) => {
    if (IDENTIFIER.test(name) && !/[\n\r]|\\$/.test(text)) return `\`define ${name} ${text || 1}\n`;
    const message = `the define ${JSON.stringify(name)} needs a plain name and a value of one line`;
    throw designError({ code: "bad-define", message });
  });
  return lines.join("");
}
