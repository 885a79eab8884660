import type { FloatWidths } from "@lateen/netlist";
import type { Random } from "../random";

/** Bits of a float: often at an end of the range, or near `like` so that a difference cancels. */
export function randomFloat(random: Random, format: FloatWidths, like?: bigint): bigint {
  const { exponentWidth, fractionWidth } = format;
  const sign = BigInt(random.int(0, 1)) << BigInt(exponentWidth + fractionWidth);
  const top = 2 ** exponentWidth - 1;
  if (like !== undefined && random.chance(0.3)) {
    const step = BigInt(random.int(-2, 2)) << BigInt(random.int(0, fractionWidth + 3));
    return sign | BigInt.asUintN(exponentWidth + fractionWidth, like + step);
  }
  const centre = random.pick([
    0,
    0,
    top >> 2,
    top >> 1,
    top >> 1,
    top >> 1,
    top,
    random.int(0, top),
  ]);
  const spread = random.pick([0, 1, 3, fractionWidth + 3]);
  const field = Math.max(0, Math.min(top, centre + random.int(-spread, spread)));
  return sign | (BigInt(field) << BigInt(fractionWidth)) | random.bits(fractionWidth);
}
