import type { Term } from "../kernel/machine";
import type { Engine } from "../live/engine";
import { END_OF_TIME } from "../time";
import type { Wait } from "./waits";

const NO_TERMS: readonly Term[] = [];

/**
 * Sets the kernel's breakpoints for some waits, and says how far it may then run, up to `bound`.
 * It gives no time if running on could end none of them.
 */
export function planAdvance(
  engine: Engine,
  waiting: readonly { readonly wait: Wait | undefined }[],
  bound: bigint | undefined,
): bigint | undefined {
  let limit = bound;
  let giveUp: bigint | undefined;
  let terms = NO_TERMS;
  for (const { wait } of waiting) {
    if (!wait) continue;
    const { patience } = wait;
    limit = earlier(limit, wait.deadline);
    if (wait.always) limit = earlier(limit, engine.nextEdge());
    if (wait.terms.length > 0) terms = [...terms, ...wait.terms];
    if (patience?.explicit) limit = earlier(limit, patience.limit);
    else giveUp = earlier(giveUp, patience?.limit);
  }
  engine.machine.setBreakpoints(terms);
  if (terms === NO_TERMS) return limit === undefined ? undefined : earlier(limit, giveUp);
  if (limit === undefined) {
    const hopeless =
      engine.clocks.length === 0 || terms.every(({ place }) => engine.isPlainInput(place));
    if (hopeless) return undefined;
  }
  // A breakpoint may well come before the end of time, so only getting there is an error.
  return earlier(earlier(limit, giveUp), engine.now < END_OF_TIME ? END_OF_TIME : END_OF_TIME + 1n);
}

function earlier(a: bigint | undefined, b: bigint | undefined): bigint | undefined {
  return a === undefined || (b !== undefined && b < a) ? b : a;
}
