import { awaiterLocation } from "@lateen/hdl-core";
import type { SourceLocation } from "@lateen/netlist";
import type { Wait } from "./waits";

/** One bench or background process. */
export interface Process {
  /** Those that are ready in one instant run in this order. */
  readonly order: number;
  background: boolean;
  readonly start: () => unknown;
  /** Where it was added. */
  readonly src: SourceLocation | undefined;
  /** How many of its waits have not yet resumed it. */
  pending: number;
  /** How many of those were made since it was last resumed. */
  fresh: number;
  turns: number;
  /** It has had several waits at once, as under `Promise.all`. */
  concurrent: boolean;
  done: boolean;
}

/** A process, waiting to be resumed. Without a wait, it has yet to start. */
export interface Turn {
  readonly process: Process;
  readonly wait: Wait | undefined;
  resolve: (value: unknown) => void;
  /** Its wait has run out of patience. */
  expired: boolean;
}

/**
 * Where a turn's process awaits. Taking a stack trace at every wait would cost several cycles'
 * time. Instead the promise is made to follow an async function, whose own trace then leads to
 * whoever awaits it, in engines that trace awaits. The turn can still be resumed afterwards.
 */
export function locate(turn: Turn): Promise<SourceLocation | undefined> {
  if (!turn.wait) return Promise.resolve(turn.process.src);
  return new Promise((found) => {
    const standIn = async (): Promise<unknown> => {
      // The promise takes a moment to start following this one.
      for (let hop = 0; hop < 3; hop++) await undefined;
      found(awaiterLocation() ?? turn.process.src);
      return new Promise((resolve) => (turn.resolve = resolve));
    };
    turn.resolve(standIn());
  });
}
