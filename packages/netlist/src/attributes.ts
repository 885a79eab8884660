// Attributes that one part of Lateen sets and another reads.

/** Exempts a register from the check on clock-domain crossings. */
export const CROSSING_ATTRIBUTE = "lateen_crossing";

/** Marks registers that exist only to remember the past for properties. */
export const HISTORY_ATTRIBUTE = "lateen_history";
