/** Sampled from the tables that each process publishes for OpenRCX, at the nominal corner. */
import type { SideCapacitance } from "./process";

const SPACINGS = [1, 2, 3, 5, 6, 10, 12];

/** Coupling and ground at each of `SPACINGS`, then what crossings from below and above add. */
function side(
  couplings: number[],
  grounds: number[],
  over: number,
  under: number,
): SideCapacitance {
  const beside = SPACINGS.map(
    (times, at) => [times, couplings[at] ?? 0, grounds[at] ?? 0] as const,
  );
  return { beside, over, under };
}

export const SKY130_CAPACITANCES = {
  li1: side([80, 49, 38, 25, 21, 13], [12, 15, 17, 21, 23, 29, 42], 0, 18),
  met1: side([105, 82, 63, 44, 39, 26], [10, 12, 14, 17, 18, 22, 47], 12, 21),
  met2: side([104, 80, 63, 44, 40, 27], [8, 10, 12, 14, 15, 18, 44], 19, 12),
  met3: side([110, 79, 66, 43, 39, 25], [10, 12, 14, 17, 18, 23, 47], 24, 27),
  met4: side([108, 78, 66, 44, 40, 27], [8, 10, 11, 14, 15, 18, 43], 25, 19),
  met5: side([74, 39, 27, 17, 15, 10], [15, 20, 24, 29, 32, 37, 47], 71, 0),
};

/** IHP's tables ground small couplings. Their totals are kept here, split as their nearest row is. */
const THIN = side([118, 64, 43, 22, 16, 4], [16, 20, 24, 30, 33, 37, 39], 10, 17);

export const SG13G2_CAPACITANCES = {
  Metal1: side([115, 62, 42, 22, 16, 3], [18, 22, 26, 32, 35, 40, 43], 0, 15),
  Metal2: { ...THIN, over: 18, under: 15 },
  Metal3: THIN,
  Metal4: THIN,
  Metal5: THIN,
  TopMetal1: side([84, 49, 31, 21, 13, 0], [10, 16, 24, 25, 31, 41, 41], 41, 20),
  TopMetal2: side([82, 44, 33, 23, 15, 0], [7, 10, 11, 12, 16, 31, 31], 19, 0),
};
