// The errors that take the place of a hang.
import type { Diagnostic } from "@lateen/netlist";
import type { Engine } from "../live/engine";
import type { Patience } from "./waits";

type Problem = Omit<Diagnostic, "severity">;

export function timedOut(engine: Engine, { awaited, length, explicit }: Patience): Problem {
  return {
    code: "timeout",
    message: `gave up ${engine.moment()}, after waiting ${length} for ${awaited}`,
    fix: explicit ? undefined : "if it really takes longer, raise the option maxCycles",
  };
}

export function deadlocked(engine: Engine, patience: Patience | undefined): Problem {
  return {
    code: "deadlock",
    message: `the bench waits ${engine.moment()} for ${patience?.awaited ?? "something"}, but nothing is left that could bring that about`,
    fix: "if it waits for a clock, give that a period in the option clocks, or drive it from another bench",
  };
}

export function endless(engine: Engine, turns: number): Problem {
  return {
    code: "endless-bench",
    message: `the bench has waited ${turns} times and has not ended, ${engine.moment()}`,
    fix: "start a process that never ends with background; for a long bench, raise the option maxCycles",
  };
}

export function outOfRealTime(engine: Engine, seconds: number): Problem {
  return {
    code: "endless-bench",
    message: `the bench has not ended after ${seconds} s of real time, ${engine.moment()}`,
    fix: "start a process that never ends with background; for a long bench, raise the option timeoutSeconds",
  };
}

export function awaitsOutside(engine: Engine, seconds: number): Problem {
  return {
    code: "foreign-wait",
    message: `for ${seconds} s the bench has awaited something that is no part of the simulation, which stands still meanwhile, ${engine.moment()}`,
    fix: "to wait for another bench, use until, as in await t.until(() => received.length === 4)",
  };
}

export const MISSING_AWAIT =
  "a wait has been started but not awaited: write await before t.tick() and the like";

export function endedEarly(engine: Engine): Problem {
  return {
    code: "missing-await",
    message: `the bench ended ${engine.moment()} while it was still waiting`,
    fix: MISSING_AWAIT,
  };
}
