import { DesignError, designError, type Diagnostic, type SourceLocation } from "@lateen/netlist";

/** A failed assertion or expectation, or a simulation that cannot go on. */
export class SimulationError extends DesignError {
  override readonly name: string = "SimulationError";
  /** When it happened, in femtoseconds. */
  readonly time: bigint;

  constructor(diagnostics: readonly Diagnostic[], time: bigint) {
    super(diagnostics);
    this.time = time;
  }
}

/** A call that makes no sense. Its place is filled in by `placed`. */
export function misuse(code: string, message: string, fix?: string): DesignError {
  return designError({ code, message, fix });
}

/**
 * Gives an error the place of the bench's call. Finding that place takes microseconds, so public
 * methods look for it only after something has been thrown.
 */
export function placed(error: unknown, src: SourceLocation | undefined): unknown {
  if (!(error instanceof DesignError) || !src) return error;
  const diagnostics = error.diagnostics.map((problem): Diagnostic => {
    if (!problem.src) return { ...problem, src };
    if (!(error instanceof SimulationError)) return problem;
    return {
      ...problem,
      related: [...(problem.related ?? []), { message: "the bench was here", src }],
    };
  });
  return error instanceof SimulationError
    ? new SimulationError(diagnostics, error.time)
    : new DesignError(diagnostics);
}

/** Checks a number of cycles or rows. */
export function requireCount(count: unknown, what: string): number {
  const number = typeof count === "bigint" ? Number(count) : count;
  if (typeof number === "number" && Number.isSafeInteger(number) && number >= 0) return number;
  throw misuse("bad-argument", `${what} must be a whole number of 0 or more, not ${String(count)}`);
}

/** Advice that lists a few of `names`, those most like `wanted` first. */
export function suggest(wanted: string, names: Iterable<string>): string | undefined {
  const pairs = (text: string): Set<string> => {
    const padded = `.${text.toLowerCase()}.`;
    return new Set(Array.from(padded.slice(1), (_, index) => padded.slice(index, index + 2)));
  };
  const target = pairs(wanted);
  const ranked = [...new Set(names)].map((name) => {
    const own = [...pairs(name)];
    return {
      name,
      score: own.filter((pair) => target.has(pair)).length / (own.length + target.size),
    };
  });
  const best = ranked.sort((a, b) => b.score - a.score).slice(0, 4);
  return best.length > 0
    ? `did you mean ${best.map(({ name }) => `"${name}"`).join(", ")}?`
    : undefined;
}
