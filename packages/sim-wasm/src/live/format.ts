import { decode } from "@lateen/hdl-core";
import {
  at,
  toNumber,
  type FormatField,
  type FormatPart,
  type Netlist,
  type WordType,
} from "@lateen/netlist";
import { formatTime } from "../time";

const RADIXES = { hex: 16, octal: 8, binary: 2 };

/** The text of a print or a check's message. `values` holds the bits of each field, in order. */
export function formatMessage(
  netlist: Netlist,
  parts: readonly FormatPart[],
  values: readonly bigint[],
  time: bigint,
): string {
  let text = "";
  let field = 0;
  for (const part of parts) {
    if (typeof part === "string") text += part;
    else if ("time" in part) text += formatTime(time);
    else text += pad(part, fieldText(part, at(netlist.nets, part.net), at(values, field++)));
  }
  return text;
}

function fieldText({ as, upperCase }: FormatField, word: WordType, bits: bigint): string {
  switch (as) {
    case "decimal":
      return String(toNumber(bits, word));
    case "name": {
      const plain = decode(word, bits);
      return typeof plain === "string" ? plain : describePlain(plain);
    }
    case "char":
      return String.fromCharCode(Number(bits & 0xffn));
    case "string": {
      // As in Verilog, the first character is the most significant byte, and zeros are padding.
      const bytes: number[] = [];
      for (let rest = bits; rest > 0n; rest >>= 8n) bytes.push(Number(rest & 0xffn));
      return new TextDecoder().decode(Uint8Array.from(bytes.filter(Boolean).reverse()));
    }
    default: {
      const digits = bits.toString(RADIXES[as]);
      return upperCase ? digits.toUpperCase() : digits;
    }
  }
}

function pad({ width = 0, pad: side }: FormatField, text: string): string {
  if (side === "right") return text.padEnd(width);
  if (side !== "zero") return text.padStart(width);
  return text.startsWith("-")
    ? `-${text.slice(1).padStart(width - 1, "0")}`
    : text.padStart(width, "0");
}

/** A number, an enum's name, or an object or array of those, as it would be written in a bench. */
function describePlain(plain: unknown): string {
  if (typeof plain === "string") return JSON.stringify(plain);
  if (Array.isArray(plain)) return `[${plain.map(describePlain).join(", ")}]`;
  if (typeof plain !== "object" || plain === null) return String(plain);
  const fields = Object.entries(plain).map(([name, value]) => `${name}: ${describePlain(value)}`);
  return `{ ${fields.join(", ")} }`;
}

/** Like `describePlain`, adding the hexadecimal form of a number where that differs. */
export function describeValue(plain: unknown): string {
  const whole =
    typeof plain === "bigint" || Number.isSafeInteger(plain) ? BigInt(plain as number) : 0n;
  return whole > 9n ? `${whole} (0x${whole.toString(16)})` : describePlain(plain);
}
