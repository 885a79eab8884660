// The host's functions. None is called for an ordinary cycle.

/** A print is due or a check has failed. Its fields are readable until this returns. */
export declare function tellHost(event: i32, time: u64): void;

/** Takes the first `bytes` of the input log's buffer. */
export declare function flushInputs(bytes: i32): void;

/** Takes what the tracer has written. */
export declare function flushTrace(address: i32, bytes: i32): void;
