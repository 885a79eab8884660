import { isElf, readElf, readImage, type Elf } from "@lateen/memory-image";
import type { Description } from "../description/model";
import { refuse } from "../problems";
import type { ProgramParts } from "./program";

const RISC_V = 243;
const MACHINES = new Map([
  [3, "x86"],
  [20, "32-bit Power"],
  [21, "64-bit Power"],
  [40, "ARM"],
  [62, "x86-64"],
  [183, "64-bit ARM"],
  [RISC_V, "RISC-V"],
]);
/** The flag of RISC-V's compressed instructions. */
const COMPRESSED = 1;
const SAMPLE_BYTES = 1 << 16;
const LARGEST_SEGMENT = 256n << 20n;

/** One line of assembly sets the flag, so the code itself is looked at: a full word ends in 0b11. */
function mostlyCompressed(sections: Elf["sections"]): boolean {
  const code = sections.filter(({ executable }) => executable);
  const lowBytes = code.flatMap(({ bytes }) =>
    [...bytes.subarray(0, SAMPLE_BYTES)].filter((byte, index) => byte && index % 4 === 0),
  );
  return lowBytes.filter((byte) => (byte & 3) !== 3).length >= lowBytes.length / 5;
}

function checkSuits(
  { settings }: Description,
  { machine, bits, type, flags, sections }: Elf,
): void {
  const wrong = (found: string, wanted: string): never =>
    refuse("isa-wrong-elf", { found, wanted }, undefined);
  const nameOf = (number: number): string => MACHINES.get(number) ?? `machine ${number}`;
  if (type === "relocatable") wrong("an object file", "it must be linked first");
  if (machine !== settings.elfMachine) {
    wrong(
      `for ${nameOf(machine)}`,
      `${settings.name} is ${settings.elfMachine ? nameOf(settings.elfMachine) : "another machine"}`,
    );
  }
  if (machine !== RISC_V) return;
  const advice = "build it with -march=rv32im_zicsr -mabi=ilp32";
  if (bits !== settings.wordWidth)
    wrong(`for ${bits} bits`, `${settings.name} has ${settings.wordWidth}: ${advice}`);
  if (flags & COMPRESSED && mostlyCompressed(sections))
    wrong("built with compressed instructions", `${settings.name} has none: ${advice}`);
}

function partsOfElf(elf: Elf): ProgramParts {
  const segments = elf.segments
    // Zeros that start-up code puts at another address take no room where the program is stored.
    .map(({ address, virtualAddress, bytes, size, executable }) => {
      if (address !== virtualAddress || size <= bytes.length) return { address, bytes, executable };
      if (size > LARGEST_SEGMENT)
        refuse(
          "isa-limit",
          { what: "bytes in one segment", most: Number(LARGEST_SEGMENT) },
          undefined,
        );
      const whole = new Uint8Array(Number(size));
      whole.set(bytes);
      return { address, bytes: whole, executable };
    })
    .filter(({ bytes }) => bytes.length > 0);
  const code = elf.sections.filter(({ executable, bytes }) => executable && bytes.length > 0);
  // Of several names for one address, the first is shown: a function's, or else a global one.
  const rank = ({ kind, global }: Elf["symbols"][number]): number =>
    2 * Number(kind !== "function") + Number(!global);
  const symbols = elf.symbols
    .filter(({ name }) => !/^(\$|\.L)/.test(name))
    .sort((a, b) => rank(a) - rank(b));
  return {
    format: "elf",
    segments,
    code: code.length > 0 ? code : undefined,
    entry: elf.entry,
    symbols: new Map(symbols.map(({ name, value }) => [name, value])),
    byteOrder: elf.byteOrder,
    lines: new Map(),
  };
}

/** An ELF, Intel HEX, or raw bytes, which start at `origin`. */
export function readProgram(
  description: Description,
  file: Uint8Array,
  origin: bigint,
): ProgramParts {
  if (isElf(file)) {
    const elf = readElf(file);
    checkSuits(description, elf);
    return partsOfElf(elf);
  }
  const image = readImage(file);
  const offset = image.format === "raw" ? origin : 0n;
  const segments = image.segments.map(({ address, bytes }) => ({
    address: address + offset,
    bytes,
    executable: true,
  }));
  const entry = image.entry ?? segments[0]?.address ?? origin;
  const { byteOrder } = description.settings;
  return { format: image.format, segments, entry, symbols: new Map(), byteOrder, lines: new Map() };
}
