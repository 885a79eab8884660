/** What a module's conditions call as it runs. All but a signal passes in a few instructions. */
import { isData, noteTestedSignal, type TestedSignal } from "@lateen/hdl-core";
import { problemCatalogue, type Diagnostic, type SourceLocation } from "@lateen/netlist";
import { isPortPaths } from "@lateen/sim-wasm";
import type { Condition, Construct } from "./find";

export interface PlacedCondition extends Omit<Condition, "node"> {
  /** Worked out only for a condition that turns out to be a signal. */
  readonly src: () => SourceLocation;
}

export interface ConditionChecks {
  test(id: number, value: unknown, owner?: unknown): unknown;
  same(id: number, left: unknown, right: unknown, owner?: unknown): boolean;
}

const IN_HARDWARE: Readonly<Record<Construct, string>> = {
  if: "write m.if(condition, () => ...)",
  loop: "to wait in hardware, use m.fsm",
  "!": "write a.not(), or a.eq(0)",
  "&&": "write a.and(b)",
  "||": "write a.or(b)",
  "?": "write mux(condition, whenTrue, whenFalse)",
  "===": "compare with a.eq(b) or a.ne(b)",
  switch: "write m.switch(subject)",
};

const problem = problemCatalogue({
  "javascript-condition": ({ construct, during }: { construct: Construct; during: string }) => {
    const advice = during === "bench" ? "read it with t.get(signal)" : IN_HARDWARE[construct];
    const mayAsk = construct !== "===" && construct !== "switch";
    return {
      severity: "warning",
      message: `JavaScript's ${construct} looks at the signal object once, not at its value in each cycle`,
      fix: mayAsk ? `${advice}; to ask whether there is a signal, compare with undefined` : advice,
    };
  },
  "loop-on-signal": () => ({
    message: "this loop looks at the signal object, which never changes, and not at its value",
    fix: "read it with t.get(signal), or write await t.until(signal)",
  }),
});

class Place implements TestedSignal {
  isOptional = false;
  private readonly condition: PlacedCondition;

  constructor(condition: PlacedCondition) {
    this.condition = condition;
  }

  describe(during: "building" | "bench"): Diagnostic {
    const { construct, endsLoop, src } = this.condition;
    return endsLoop && during === "bench"
      ? problem("loop-on-signal", {}, { src: src() })
      : problem("javascript-condition", { construct, during }, { src: src() });
  }
}

/** A bench knows the ports of a Verilog module by their names alone. */
function isSignal(value: unknown, owner: unknown): boolean {
  return typeof value === "string" ? isPortPaths(owner) : isData(value);
}

const isNumber = (value: unknown): boolean =>
  typeof value === "number" || typeof value === "bigint";

/** For one run of a module. */
export function conditionChecks(conditions: readonly PlacedCondition[]): ConditionChecks {
  const places = conditions.map((condition) => new Place(condition));
  return {
    test(id, value, owner) {
      if (typeof value === "boolean" || typeof value === "number") return value;
      const place = places[id] as Place;
      if (value === undefined || value === null) place.isOptional = true;
      else if (isSignal(value, owner)) noteTestedSignal(place);
      return value;
    },
    same(id, left, right, owner) {
      if (left === right) return true;
      const isMixed = isNumber(left) !== isNumber(right);
      if (isMixed && isSignal(isNumber(left) ? right : left, owner))
        noteTestedSignal(places[id] as Place);
      return false;
    },
  };
}
