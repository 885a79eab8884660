import type { Diagnostic } from "@lateen/netlist";
import { placeOf } from "../tcl/interpreter";
import type { Origin } from "../tcl/parser";
import type { Value } from "../tcl/values";

/** A name, or a command's whole list, that matched nothing. */
export interface Miss {
  readonly message: string;
  readonly origin: Origin;
  /** It was looked for with `-quiet`, so it matters only if a constraint is left without it. */
  readonly isQuiet: boolean;
  /** What it was given to. If nothing is known of that, it may have been anything. */
  use?: "harmless" | "tightening";
}

const MOST_REPORTED = 200;

/** Follows what matched nothing to the commands that it was meant for. */
export class Misses {
  private readonly all: Miss[] = [];
  private readonly behind = new WeakMap<object, readonly Miss[]>();

  add(miss: Miss): Miss {
    this.all.push(miss);
    return miss;
  }

  /** `list` is what a query gave, and lacks these. */
  attach(list: readonly string[], misses: readonly Miss[]): void {
    this.behind.set(list, misses);
  }

  behindList(value: Value): readonly Miss[] {
    return (typeof value === "object" && this.behind.get(value)) || [];
  }

  /** Records that a command took a list that lacks these. */
  use(misses: readonly Miss[], tightens: boolean): void {
    for (const miss of misses) miss.use = tightens ? "tightening" : (miss.use ?? "harmless");
  }

  diagnostics(): Diagnostic[] {
    const matters = ({ use, isQuiet }: Miss): boolean => use === "tightening" || (!use && !isQuiet);
    const harmless = this.all.filter((miss) => !matters(miss) && !miss.isQuiet);
    const report = (misses: readonly Miss[], code: string, fix?: string): Diagnostic[] =>
      misses.slice(0, MOST_REPORTED).map(({ message, origin }) => {
        return { severity: "warning", code, message, src: placeOf(origin), fix };
      });
    return [
      ...report(
        this.all.filter(matters),
        "sdc-unmatched",
        "This could have tightened a check, so timing cannot pass. Mend the name, or remove the constraint.",
      ),
      ...report(harmless, "sdc"),
    ];
  }
}
