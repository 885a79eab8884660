/** The UTF-8 bytes of a text. */
export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

const ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\t": "\\t",
  '"': '\\"',
  "\\": "\\\\",
};

/**
 * A string literal for Verilog or RTLIL. Backquotes and `*)` are escaped too, because some
 * preprocessors look for macros and attributes even inside strings.
 */
export function quoted(text: string): string {
  const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, "0")}`;
  const escaped = text.replace(
    /[^ -~]|["\\`]|\*(?=\))/gu,
    (character) => ESCAPES[character] ?? Array.from(utf8(character), octal).join(""),
  );
  return `"${escaped}"`;
}

/** A text as hardware holds it: a byte for each character, the first most significant. */
export function textBits(text: string): bigint {
  return utf8(text).reduce((bits, byte) => (bits << 8n) | BigInt(byte), 0n);
}
