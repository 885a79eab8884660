import type { ProofResult, PropertyResult, PropertyState, Stepping } from "./types";

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function stepName(stepping: Stepping): string {
  return stepping === "cycle" ? "cycle" : "step";
}

export function countSteps(count: number, stepping: Stepping): string {
  return plural(count, stepName(stepping));
}

export const STEPPING_MEANS: Readonly<Record<Stepping, string>> = {
  cycle: "Inputs change once in each cycle.",
  edge: "In each step any of the clocks may tick.",
  change: "In each step the clock inputs may change, so a cycle takes two steps.",
};

const ENGINE_NAMES: Readonly<Record<string, string>> = {
  bmc: "bounded model checking (bmc3)",
  induction: "k-induction (bmc3)",
  matching: "matched registers (fraig)",
  pdr: "PDR (scorr, pdr)",
};

export function describeEngines({ engines }: Pick<ProofResult, "engines">): string {
  if (engines.length === 0) return "none";
  return `ABC in Yosys: ${engines.map((name) => ENGINE_NAMES[name] ?? name).join(", ")}`;
}

/** What is known of a property, as a phrase such as "fails in cycle 5". */
export function describeProperty(property: PropertyResult, stepping: Stepping): string {
  const { state, steps, reason, flavor, neverChecked } = property;
  const span = countSteps(steps, stepping);
  const soFar = flavor === "cover" ? `not reached in ${span}` : `holds for ${span}`;
  const idle = neverChecked ? ", but never checked" : "";
  const why = {
    induction: "induction does not close",
    timeout: "time ran out",
    unconfirmed: "the simulator did not confirm the trace",
    unsettled: "the design may not settle",
    unsupported: `not checked, since ${property.obstacle}`,
  }[reason ?? "timeout"];
  const phrases: Record<PropertyState, string> = {
    pending: steps > 0 ? `${soFar} so far` : "not decided yet",
    proved: `proved for all time${idle}`,
    bounded: soFar + idle,
    failed: `fails in ${stepName(stepping)} ${steps}`,
    unknown: steps > 0 && reason !== "unconfirmed" ? `${soFar}, but ${why}` : why,
    vacuous: "the assumptions leave nothing to check",
    covered: `reached in ${stepName(stepping)} ${steps}`,
    uncovered: soFar,
    assumed: "taken for granted",
    skipped:
      reason === "unsupported" ? `left out, since ${property.obstacle}` : "not part of this mode",
  };
  return phrases[state];
}

/** The whole result in one sentence, without its verdict. */
export function describeProof({ properties, depth, stepping }: ProofResult): string {
  const count = (...states: PropertyState[]): number =>
    properties.filter(({ state }) => states.includes(state)).length;
  const span = countSteps(depth, stepping);
  const counted = (total: number, noun: string, one: string, several = one): string[] =>
    total > 0 ? [`${plural(total, noun)} ${total === 1 ? one : several}`] : [];
  const parts = [
    ...counted(count("failed"), "assertion", "fails", "fail"),
    ...counted(count("uncovered"), "cover", `not reached in ${span}`),
    ...(count("unknown") > 0 ? [`${count("unknown")} undecided`] : []),
    ...counted(count("vacuous"), "assertion", "left with nothing to check by the assumptions"),
    ...counted(count("proved"), "assertion", "proved for all time"),
    ...counted(count("bounded"), "assertion", `holds for ${span}`, `hold for ${span}`),
    ...counted(count("covered"), "cover", "reached"),
  ];
  return parts.join(", ") || "there is nothing to prove";
}
