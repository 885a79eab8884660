// What the panel shows of a machine, as plain data.
import type { ListingLine, Machine, Program } from "@lateen/isa";

export interface ViewRequest {
  /** The listing stays where it is while this is in view. */
  readonly listingAround: bigint | undefined;
  readonly memoryAt: bigint;
}

export interface RegisterView {
  readonly name: string;
  readonly shown: string;
  readonly width: number;
  readonly value: bigint;
  readonly isFile: boolean;
}

export interface MachineView {
  readonly count: number;
  readonly pc: bigint;
  readonly registers: readonly RegisterView[];
  readonly listing: readonly ListingLine[];
  /** Where the listing could go on, before and after. */
  readonly earlier: bigint | undefined;
  readonly later: bigint | undefined;
  readonly memoryAt: bigint;
  readonly memory: Uint8Array;
}

/** The listing moves by whole pages of instructions, so that it stands still while one is stepped through. */
const PAGE = 128n;
export const MEMORY_BYTES = 256;
/** Beyond this many, single registers are shown only while they are not 0. */
const MOST_SINGLES = 16;

function listingOf(
  program: Program,
  machine: Machine,
  around: bigint,
): Pick<MachineView, "listing" | "earlier" | "later"> {
  const { instructionWidth, addressWidth } = program.isa.description.settings;
  const size = BigInt(instructionWidth / 8);
  const code = program.code.find(
    ({ address, bytes }) => around >= address && around < address + BigInt(bytes.length),
  );
  const [first, end] = code
    ? [code.address, code.address + BigInt(code.bytes.length)]
    : [around % size, 1n << BigInt(addressWidth)];
  const page = first + ((around - first) / (PAGE * size)) * PAGE * size;
  const from = page > first ? page - (PAGE / 4n) * size : first;
  const listing: ListingLine[] = [];
  let address = from;
  for (; address < end && address < page + (PAGE + PAGE / 4n) * size; address += size)
    listing.push(program.lineAt(address, machine.memory));
  const others = program.code.map((segment) => segment.address);
  return {
    listing,
    earlier: from > first ? from - size : others.findLast((start) => start < first),
    later: address < end ? address : others.find((start) => start >= end),
  };
}

export function viewOf(
  program: Program,
  machine: Machine,
  { listingAround, memoryAt }: ViewRequest,
): MachineView {
  const all = [...program.isa.description.registers.values()];
  const isCrowded = all.filter(({ isFile }) => !isFile).length > MOST_SINGLES;
  const registers = all.flatMap(({ elements, width, isFile }, index) =>
    elements
      .map(({ name, shown }) => ({ name, shown, width, isFile, value: machine.get(name) }))
      .filter(({ value }) => isFile || !isCrowded || index < MOST_SINGLES / 2 || value !== 0n),
  );
  return {
    count: machine.count,
    pc: machine.pc,
    registers,
    ...listingOf(program, machine, listingAround ?? machine.pc),
    memoryAt,
    memory: machine.memory.readBytes(memoryAt, MEMORY_BYTES),
  };
}
