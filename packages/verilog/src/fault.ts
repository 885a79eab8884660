import { DesignError, type Diagnostic, type SourceLocation } from "@lateen/netlist";
import { MOST_ERRORS } from "./limits";
import { problem, type PROBLEMS } from "./problems";
import type { Place } from "./tree";

type Catalogue = typeof PROBLEMS;
export type Code = keyof Catalogue;
export type ArgsOf<C extends Code> =
  Parameters<Catalogue[C]> extends [infer Args] ? Args : Record<string, never>;

/**
 * A diagnostic whose places are not yet located. It is thrown to give up on one item, and is no
 * `Error` because trying for a constant throws often, and a stack trace is slow to take.
 */
export class Fault {
  constructor(
    readonly diagnostic: Diagnostic,
    readonly place: Place,
    readonly related: readonly { readonly message: string; readonly place: Place }[] = [],
  ) {}

  get isError(): boolean {
    return this.diagnostic.severity === "error";
  }

  /** The same, with one more place to look at. */
  also(message: string, place: Place): Fault {
    return new Fault(this.diagnostic, this.place, [...this.related, { message, place }]);
  }

  asWarning(): Fault {
    return new Fault({ ...this.diagnostic, severity: "warning" }, this.place, this.related);
  }
}

export function fault<C extends Code>(code: C, args: ArgsOf<C>, place: Place): Fault {
  return new Fault(problem(code, args as never), place);
}

/** For a rule of the language that needs no code of its own. `rule` says what must hold. */
export function illegal(rule: string, place: Place): Fault {
  return fault("illegal", { rule }, place);
}

export function unsupported(construct: string, place: Place): Fault {
  return fault("unsupported", { construct }, place);
}

export interface Locator {
  locate(place: Place): SourceLocation;
  /** The macros that made the text at a place, innermost first. */
  macrosAt(place: Place): { name: string; defined: SourceLocation }[];
}

export function locateFault({ diagnostic, place, related }: Fault, locator: Locator): Diagnostic {
  if (place < 0) return diagnostic;
  const others = [
    ...locator
      .macrosAt(place)
      .slice(0, 3)
      .map(({ name, defined }) => ({ message: `in the macro ${name}`, src: defined })),
    ...related.map((other) => ({ message: other.message, src: locator.locate(other.place) })),
  ];
  return {
    ...diagnostic,
    src: locator.locate(place),
    related: others.length > 0 ? others : undefined,
  };
}

/** After one of these, going on would only take long. */
const FATAL = new Set(["too-deep", "too-large", "recursive-module", "endless-loop"]);

/** Gathers the faults of one stage, each once. */
export class Faults {
  private readonly seen = new Set<string>();
  private readonly found: Fault[] = [];
  private errorCount = 0;

  constructor(private readonly locator: Locator) {}

  add(found: Fault): void {
    const key = `${found.diagnostic.code} ${found.place}`;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    this.found.push(found);
    if (!found.isError) return;
    if (++this.errorCount >= MOST_ERRORS || FATAL.has(found.diagnostic.code)) this.throwIfAny();
  }

  /** Runs `work`, and notes the fault if it gives up. */
  attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      this.add(thrown);
      return undefined;
    }
  }

  throwIfAny(): void {
    if (this.errorCount > 0) throw new DesignError(this.located(true));
  }

  warnings(): Diagnostic[] {
    return this.located(false);
  }

  private located(errors: boolean): Diagnostic[] {
    return this.found
      .filter((one) => one.isError === errors)
      .map((one) => locateFault(one, this.locator));
  }
}

/** The limits keep the stack shallow. Should several of them add up, this still gives a message. */
export function withinStack<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    const overflowed =
      thrown instanceof Error && /call stack|too much recursion/i.test(thrown.message);
    if (!overflowed) throw thrown;
    throw new DesignError([problem("stack-exhausted", {})]);
  }
}
