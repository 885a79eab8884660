import { toBits, type Port } from "@lateen/netlist";

/**
 * A design in Yosys's own terms, which RTLIL and JSON merely spell differently. As in Yosys, a name
 * starts with `\` if it is the designer's and with `$` if it was made up.
 */
export interface YosysModule {
  readonly name: string;
  readonly attributes: Constants;
  readonly wires: Wire[];
  readonly memories: YosysMemory[];
  readonly cells: YosysCell[];
  readonly connections: (readonly [driven: Signal, driver: Signal])[];
}

export interface Wire {
  readonly name: string;
  readonly width: number;
  readonly signed: boolean;
  readonly attributes: Constants;
  port?: { readonly direction: Port["direction"]; readonly position: number };
}

export interface YosysMemory {
  readonly name: string;
  readonly width: number;
  readonly size: number;
  readonly attributes: Constants;
}

export interface YosysCell {
  readonly name: string;
  readonly type: string;
  readonly attributes: Constants;
  readonly parameters: Constants;
  readonly inputs: Signals;
  readonly outputs: Signals;
  readonly inouts?: Signals;
}

export interface Bits {
  readonly width: number;
  readonly value: bigint;
  readonly signed?: boolean;
}

/** Text, a 32-bit integer, a real number, or bits. */
export type Constant = string | number | { readonly real: number } | Bits;
export type Constants = Record<string, Constant>;

export type Chunk = Bits | { readonly wire: Wire; readonly offset: number; readonly width: number };

/** Runs of bits, the least significant first. */
export type Signal = readonly Chunk[];
export type Signals = Readonly<Record<string, Signal>>;

export function constant(value: bigint, width: number): Signal {
  return width > 0 ? [{ width, value: toBits(value, width) }] : [];
}

export function whole(wire: Wire): Signal {
  return [{ wire, offset: 0, width: wire.width }];
}

export function widthOf(signal: Signal): number {
  return signal.reduce((sum, chunk) => sum + chunk.width, 0);
}

export function extract(signal: Signal, offset: number, width: number): Signal {
  const chunks: Chunk[] = [];
  let start = 0;
  for (const chunk of signal) {
    const from = Math.max(offset - start, 0);
    const size = Math.min(offset + width - start, chunk.width) - from;
    start += chunk.width;
    if (size <= 0) continue;
    if ("wire" in chunk)
      chunks.push({ wire: chunk.wire, offset: chunk.offset + from, width: size });
    else chunks.push(...constant(chunk.value >> BigInt(from), size));
  }
  return chunks;
}

export function repeat(signal: Signal, count: number): Signal {
  return Array.from({ length: count }, () => signal).flat();
}

export function resize(signal: Signal, signed: boolean, width: number): Signal {
  const own = widthOf(signal);
  if (width <= own) return width === own ? signal : extract(signal, 0, width);
  const fill = signed
    ? repeat(extract(signal, own - 1, 1), width - own)
    : constant(0n, width - own);
  return [...signal, ...fill];
}

/** The digits of a constant, the most significant first. */
export function binaryDigits({ width, value }: Bits): string {
  return width === 0 ? "" : value.toString(2).padStart(width, "0");
}
