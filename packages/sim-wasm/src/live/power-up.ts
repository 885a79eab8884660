import { misuse } from "../errors";
import type { Program } from "../kernel/program";

/** A Weyl sequence, mixed by the finaliser of MurmurHash3. */
function randomBits(seed: number): (width: number) => bigint {
  const mix = (input: number): number => {
    let word = Math.imul(input ^ (input >>> 16), 0x85ebca6b);
    word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
    return (word ^ (word >>> 16)) >>> 0;
  };
  let state = mix(seed ^ mix(Math.floor(seed / 2 ** 32)));
  return (width) => {
    let bits = 0n;
    for (let done = 0; done < width; done += 32) {
      state = (state + 0x9e3779b9) | 0;
      bits = (bits << 32n) | BigInt(mix(state));
    }
    return BigInt.asUintN(width, bits);
  };
}

/** The design's state before it first settles: its initial values, or random ones from a seed. */
export function powerUpState({ design }: Program, seed: number | undefined): Uint8Array {
  if (seed === undefined) return design.initialState();
  if (Number.isSafeInteger(seed)) return design.initialState(randomBits(seed));
  throw misuse("bad-argument", `a random seed must be a whole number, not ${String(seed)}`);
}
