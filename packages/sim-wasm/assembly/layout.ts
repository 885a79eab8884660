// What the kernel and its JavaScript host must agree on. Both compilers read this file.
//
// Memory, from low to high: the kernel's constants, the input log's buffer, the *state* (time,
// clocks, event counters, the design's state), the design's scratch space, and the heap.

export const INPUT_BUFFER = 0x1000;
export const INPUT_BUFFER_BYTES = 0xf000;
/** The most bytes that one `commit` may cover. */
export const MAX_WRITE_BYTES = 0x2000;

/** A checkpoint is a copy of memory from here to the end of the design's state. */
export const STATE = 0x10000;
export const MAX_CLOCKS = 32;
export const CLOCKS = STATE + 32;
export const CLOCK_BYTES = 48;
/** For each event, two u64: how often it was reported, and when first. */
export const COUNTERS = CLOCKS + MAX_CLOCKS * CLOCK_BYTES;
export const COUNTER_BYTES = 16;

// The design's functions in the shared table. Probes follow.
export const SETTLE_FUNCTION = 1;
export const TOGGLE_FUNCTION = 2;
export const RUN_FUNCTION = 3;
export const FIRST_PROBE_FUNCTION = 4;

// Why `advance` returned. A positive number is the design's status for an oscillation.
export const REACHED = 0;
export const BATCH_DONE = -1;
export const HALTED = -2;
export const BREAKPOINT = -3;
export const NEEDS_INPUT = -4;

// What happens when an event is reported, besides being counted.
export const COUNT_ONLY = 0;
export const TELL_HOST = 1;
export const TELL_HOST_AND_HALT = 2;

// The outcomes of a breakpoint's comparison, as a set.
export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;
export const TERM_BYTES = 32;

export const TRACE_BUFFER_BYTES = 0x40000;
export const CHANNEL_BYTES = 64;
export const WORD_BYTES = 24;
export const LINK_BYTES = 16;
export const BLOCK_BYTES = 128 + 64 * 16;
export const WIDE_BYTES = 24;

// How a traced channel's bits are read when its least and greatest number are wanted.
export const NO_EXTREMES = 0;
export const UNSIGNED_EXTREMES = 1;
export const SIGNED_EXTREMES = 2;
