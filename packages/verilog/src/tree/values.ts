/**
 * A value of any type. It does not know its own type: the expression or variable that has it does.
 *
 * | Type                                             | Value                                   |
 * | ------------------------------------------------ | --------------------------------------- |
 * | integral                                         | `Vector`                                |
 * | real                                             | `number`                                |
 * | string                                           | `string`, one character for each byte   |
 * | array, dynamic array, queue                      | `Value[]`, from the left bound          |
 * | unpacked struct                                  | `Value[]`, in the order of its fields   |
 * | associative array                                | `Dictionary`                            |
 */
export type Value = Vector | number | string | Value[] | Dictionary;

/** Bits, so never negative. Those with no x or z are always a plain `bigint`. */
export type Vector = bigint | PartlyUnknown;

/** Where `unknown` has a 1, the bit is x if `bits` has a 1 and z if it has a 0, as in VPI. */
export interface PartlyUnknown {
  readonly bits: bigint;
  /** Never 0. */
  readonly unknown: bigint;
}

export interface Dictionary {
  readonly entries: Map<bigint | string, Value>;
  /** What a missing key reads as, if a pattern gave a default. */
  readonly fallback?: Value | undefined;
}
