// Past these, a design is refused with a message. docs/verilog.md lists them.

/** Brackets, blocks and generate constructs inside each other. */
export const DEEPEST_SYNTAX = 400;
/** Operators inside each other, after long chains of one operator have been balanced. */
export const DEEPEST_EXPRESSION = 800;
/** Macros and includes inside each other. */
export const DEEPEST_EXPANSION = 200;
/** The text that macros and includes may add to one file, in characters. */
export const MOST_EXPANDED_TEXT = 32_000_000;
/** How often one file may use a macro or an include. */
export const MOST_EXPANSIONS = 1_000_000;
/** Instances inside each other. */
export const DEEPEST_HIERARCHY = 200;
/** Functions that call each other. */
export const DEEPEST_CALL = 200;
/** Generate blocks, and elements of arrays of instances, in a design. */
export const MOST_GENERATED = 250_000;
/** Turns of loops and calls in one constant expression or `initial` block. */
export const MOST_STEPS = 5_000_000;
/** Turns of loops and calls that one process may unroll into hardware. */
export const MOST_UNROLLED = 300_000;
/** Turns of one such loop. */
export const MOST_TURNS = 2 ** 16;
/** Turns of a loop in which a width depends on the counter, and such copies of a function. */
export const MOST_SEPARATE_TURNS = 4096;
/** The elements of an unpacked array. */
export const MOST_ELEMENTS = 2 ** 26;
/** The bits of a constant. A signal has at most the netlist's `MAX_WIDTH`. */
export const WIDEST_VALUE = 2 ** 20;
/** Cells in the netlist. */
export const MOST_CELLS = 12_000_000;
/** Errors reported at once. */
export const MOST_ERRORS = 30;
