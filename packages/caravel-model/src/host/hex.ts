// Numbers as people type them into the panel. These throw an `Error` that says what to change.

const PREFIX = /^(0x|\d*'h)/i;
/** Leaves room in the log for what came before. */
const LONGEST_FRAME = 512;

function digitsOf(text: string): string {
  const digits = text.replace(PREFIX, "").replaceAll("_", "");
  if (/^[\da-f]+$/i.test(digits)) return digits;
  throw new Error(text ? `“${text.slice(0, 20)}” is not hex.` : "Write a number in hex.");
}

export function parseHex(text: string, width: number): number {
  const value = Number.parseInt(digitsOf(text.trim()), 16);
  if (value < 2 ** width) return value;
  throw new Error(`The most that fits is ${(2 ** width - 1).toString(16)}.`);
}

/** Such as `40 01 00`, `0x40, 0x1, 0` or `400100`. */
export function parseFrame(text: string): number[] {
  const bytes = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .flatMap((word) => {
      const digits = digitsOf(word);
      if (digits.length > 2 && digits.length % 2 === 1)
        throw new Error(`“${word.slice(0, 20)}” is not whole bytes.`);
      return (digits.match(/..?/g) ?? []).map((pair) => Number.parseInt(pair, 16));
    });
  if (bytes.length === 0)
    throw new Error("Write a command, an address and data, such as 40 01 00.");
  if (bytes.length > LONGEST_FRAME)
    throw new Error(`A frame here has ${LONGEST_FRAME} bytes at most.`);
  return bytes;
}
