import { designError, parseFloatBits, toBits, type WordType } from "@lateen/netlist";
import { parseDuration, type Breakpoint } from "@lateen/sim-wasm";

const VERILOG_BASES: Record<string, string> = { h: "0x", b: "0b", o: "0o", d: "" };

/** A whole number as people write one: `-3`, `0x1f`, `0b1010_0101`, `12n` or `8'hff`. */
function parseNumber(text: string): bigint | undefined {
  const plain = text.trim().toLowerCase().replaceAll("_", "");
  const [, size, base = "", digits] = /^(\d*)'([hbod])(\w+)$/.exec(plain) ?? [];
  const literal = digits === undefined ? plain : VERILOG_BASES[base] + digits;
  const [, sign, magnitude] = /^([-+]?)(0x[\da-f]+|0b[01]+|0o[0-7]+|\d+)n?$/.exec(literal) ?? [];
  if (magnitude === undefined) return undefined;
  const number = BigInt(magnitude);
  if (size && number >> BigInt(size) !== 0n) return undefined;
  return sign === "-" ? -number : number;
}

/** The bits that typed text stands for. A number that does not fit is refused, never cut. */
export function parseBits(text: string, { width, signed, type }: WordType): bigint {
  if (type?.kind === "float") {
    const bits = parseFloatBits(text, type);
    if (bits !== undefined) return bits;
    throw new Error(`Write a number such as 1.5, -2e-3, inf or nan, or ${width} bits after 0x.`);
  }
  const number = parseNumber(text);
  if (number === undefined) throw new Error("Write a number such as 42, -1, 0x2a or 0b101.");
  // In hex or binary the sign bit is just a bit, but decimal 200 is no signed byte.
  const valueBits = signed && !/0[xbo]|'[hbo]/i.test(text) ? width - 1 : width;
  if (number >= 1n << BigInt(valueBits) || number < -(1n << BigInt(width - 1))) {
    throw new Error(`That does not fit in ${width} ${signed ? "signed " : ""}bits.`);
  }
  return toBits(number, width);
}

/** Where a run is to stop: at a time, or when some comparisons come to hold together. */
export type Goal = { readonly time: bigint } | { readonly breakpoints: readonly Breakpoint[] };

function parseTerm(text: string): Breakpoint {
  const form = /^(!?)\s*([^\s!=<>|&()]+)\s*(?:(===?|!==?|<=|>=|<|>|=)\s*([^\s!=<>|&()]+))?$/;
  const [, negated, signal, written, operand] = form.exec(text.trim()) ?? [];
  if (signal === undefined || (negated && written)) {
    throw designError({
      code: "bad-condition",
      message: `Cannot read "${text.trim()}". Compare a signal with a value, and join several with &&.`,
    });
  }
  if (!written || !operand) return { signal, op: negated ? "==" : "!=", value: 0n };
  const op = (written === "=" ? "==" : written.slice(0, 2)) as Breakpoint["op"];
  const truth = ["false", "true"].indexOf(operand);
  const value = truth >= 0 ? BigInt(truth) : parseNumber(operand);
  return { signal, op, value: value ?? operand.replace(/^(["'])(.*)\1$/, "$2") };
}

/** Reads `2.5us`, `done`, or `cpu.pc == 0x40 && !stall`. */
export function parseGoal(text: string): Goal {
  if (/^\s*\.?\d/.test(text)) return { time: parseDuration(text) };
  return { breakpoints: text.split("&&").map(parseTerm) };
}
