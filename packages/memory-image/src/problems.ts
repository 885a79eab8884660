import { DesignError, problemCatalogue } from "@lateen/netlist";

export const hex = (value: bigint | number): string => `0x${value.toString(16)}`;

export const problem = problemCatalogue({
  "bad-elf": ({ reason }: { reason: string }) => ({
    message: `This ELF file cannot be read: ${reason}.`,
  }),
  "unlinked-elf": () => ({
    message: "This ELF file has nothing to load.",
    fix: "If it is an object file, link it first.",
  }),
  "bad-intel-hex": ({ line, reason }: { line: number; reason: string }) => ({
    message: `Line ${line} of the Intel HEX file ${reason}.`,
  }),
  "empty-image": () => ({ message: "The image is empty." }),
  "image-is-text": () => ({
    message: "This text is not Intel HEX, whose lines start with a colon.",
    fix: 'Import a binary file with { type: "bytes" }.',
  }),
  "image-is-hex-words": () => ({
    message: "This file is a list of hexadecimal words, not raw bytes, Intel HEX or an ELF.",
    fix: 'Load it with $readmemh, or give the format "raw" to take its characters as bytes.',
  }),
  "image-overlap": ({ address }: { address: string }) => ({
    message: `The image gives two different values for the byte at ${address}.`,
  }),
  "image-does-not-fit": (args: { from: string; to: string; base: string; end: string }) => ({
    message: `The image has bytes from ${args.from} to ${args.to}, but the memory reaches from ${args.base} to ${args.end}.`,
    fix: "Check the address of the memory's first row, or make the memory deeper.",
  }),
  "image-needs-base": ({ lowest, aligned }: { lowest: string; aligned: string }) => ({
    message: `The image starts at ${lowest}, which may or may not be the memory's first row.`,
    fix: `Give the address of that row as the base, such as ${aligned} or ${lowest}.`,
  }),
  "image-row-too-wide": (args: { row: number; value: string; width: number }) => ({
    message: `Row ${args.row} of the image is ${args.value}, which does not fit in ${args.width} bits.`,
  }),
  "bad-image-option": ({ option, wanted }: { option: string; wanted: string }) => ({
    message: `The ${option} of a memory image must be ${wanted}.`,
  }),
});

export function fail(found: ReturnType<typeof problem>): never {
  throw new DesignError([found]);
}
