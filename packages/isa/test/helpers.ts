import { DesignError } from "@lateen/netlist";
import { expect } from "vitest";

/** The diagnostics that some work throws. */
export function problemsOf(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof DesignError) return error.diagnostics;
    throw error;
  }
  return expect.unreachable("it was accepted");
}

export const section = (bullet: string, code: string) =>
  `\n## An instruction\n\n* ${bullet}\n\nPseudo-code:\n\n${code.replace(/^/gm, "    ")}\n`;

/** Four registers, with `op`, `d`, `a`, `b` and an 8-bit `k` in a word of 32 bits. */
export function machineText({ width = 32, msb0 = false, byteOrder = "little" } = {}) {
  const bits = (high: number, low: number) =>
    msb0 ? `${31 - high}:${31 - low}` : `${high}:${low}`;
  return `# A machine

| Setting | Value |
| --- | --- |
| Word | ${width} |
| Address | 16 |
| Bit 0 | ${msb0 ? "most" : "least"} significant |
| Byte order | ${byteOrder} |

| Register | Bits | Elements |
| --- | --- | --- |
| R | ${width} | r0..r3 |
| status | 4 | |

| Field | Bits | Holds |
| --- | --- | --- |
| op | ${bits(31, 24)} | unsigned |
| d | ${bits(21, 20)} | R |
| a | ${bits(19, 18)} | R |
| b | ${bits(17, 16)} | R |
| k | ${bits(7, 0)} | unsigned |
| to | ${bits(15, 0)} | relative |
`;
}
