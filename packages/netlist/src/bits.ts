/** The widest value that a design may have. */
export const MAX_WIDTH = 65_536;

/** The low `width` bits of a number, two's complement if it is negative. */
export function toBits(value: bigint, width: number): bigint {
  return BigInt.asUintN(width, value);
}

/** The number that `bits` stand for in a word of this width and signedness. */
export function toNumber(bits: bigint, word: { width: number; signed: boolean }): bigint {
  return word.signed ? BigInt.asIntN(word.width, bits) : BigInt.asUintN(word.width, bits);
}

/** `width` one bits. */
export function ones(width: number): bigint {
  return (1n << BigInt(width)) - 1n;
}

/** How many bits a number that is not negative needs; 0 for 0. */
export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}
