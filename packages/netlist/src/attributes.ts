// Attributes that one part of Lateen sets and another reads.

/** Exempts a register from the check on clock-domain crossings. */
export const CROSSING_ATTRIBUTE = "lateen_crossing";

/** Marks registers that exist only to remember the past for properties. */
export const HISTORY_ATTRIBUTE = "lateen_history";

/** Marks an `anyValue` cell that stands for what Verilog leaves unknown, such as an x or a division by 0. */
export const UNKNOWN_ATTRIBUTE = "lateen_unknown";

/** Marks a check that stands for a property that could not be built. Its value is the reason. */
export const UNCHECKED_ATTRIBUTE = "lateen_unchecked";

/** Another name by which `findNet` finds a net. */
export const ALIAS_ATTRIBUTE = "lateen_alias";
