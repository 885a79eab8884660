import { UNCHECKED_ATTRIBUTE, type Diagnostic, type Netlist } from "@lateen/netlist";
import { listChecks, replayWitness, type NamedCheck, type Witness } from "@lateen/sim-wasm";
import { unknownsIn } from "./unknowns";
import type { ProofListeners, PropertyResult, PropertyState, Stepping } from "./types";

type Finding = Pick<
  PropertyResult,
  "state" | "steps" | "reason" | "neverChecked" | "witness" | "time"
>;

/** Whether its source was turned into logic. If not, the cell only holds its place in the list. */
export function isCheckable({ cell }: NamedCheck): boolean {
  return cell.attributes?.[UNCHECKED_ATTRIBUTE] === undefined;
}

function openProperty(check: NamedCheck): PropertyResult {
  const { id, label, scope, cell } = check;
  const { flavor, src, attributes } = cell;
  const property = { id, flavor, label, scope, src, steps: 0 };
  if (isCheckable(check))
    return { ...property, state: flavor === "assume" ? "assumed" : "pending" };
  const state = flavor === "assume" ? "skipped" : "unknown";
  return {
    ...property,
    state,
    reason: "unsupported",
    obstacle: `${attributes?.[UNCHECKED_ATTRIBUTE]}`,
  };
}

/** A design's properties before any proof. */
export function listProperties(design: Netlist): PropertyResult[] {
  return listChecks(design).map(openProperty);
}

/** What a proof knows so far, and how much time it has left. */
export class Ledger {
  readonly warnings: Diagnostic[] = [];
  readonly engines = new Set<string>();
  private readonly design: Netlist;
  private readonly stepping: Stepping;
  private readonly listeners: ProofListeners;
  private readonly results = new Map<NamedCheck, PropertyResult>();
  private readonly started = performance.now();
  private readonly allowed: number;

  constructor(design: Netlist, stepping: Stepping, seconds: number, listeners: ProofListeners) {
    this.design = design;
    this.stepping = stepping;
    this.listeners = listeners;
    this.allowed = seconds;
  }

  get secondsSpent(): number {
    return (performance.now() - this.started) / 1000;
  }

  get secondsLeft(): number {
    return this.allowed - this.secondsSpent;
  }

  get properties(): PropertyResult[] {
    return [...this.results.values()];
  }

  /** `isWanted` says that the mode is about it. */
  enter(check: NamedCheck, isWanted: boolean): void {
    const property = openProperty(check);
    this.results.set(check, isWanted ? property : { ...property, state: "skipped" });
  }

  get(check: NamedCheck): PropertyResult {
    const result = this.results.get(check);
    if (!result) throw new Error(`${check.id} is not part of this proof`);
    return result;
  }

  those(checks: readonly NamedCheck[], ...states: PropertyState[]): NamedCheck[] {
    return checks.filter((check) => states.includes(this.get(check).state));
  }

  note(checks: readonly NamedCheck[], finding: Partial<Finding>): void {
    for (const check of checks) this.results.set(check, { ...this.get(check), ...finding });
  }

  warn(warning: Omit<Diagnostic, "severity">): void {
    this.warnings.push({ severity: "warning", ...warning });
  }

  announce(message: string): void {
    this.listeners.onProgress?.({ message, properties: this.properties, stepping: this.stepping });
  }

  /** Gives the trace back only if the simulator, which shares no code with the model, sees the same. */
  confirm(witness: Witness): Pick<PropertyResult, "witness" | "time"> | undefined {
    const { reachedIn, strayedIn, time } = replayWitness(this.design, witness);
    const agrees = reachedIn === witness.steps.length - 1 && strayedIn === undefined;
    return agrees ? { witness, time } : undefined;
  }

  /** Records a failure or a cover, but only once it is confirmed. */
  reach(check: NamedCheck, witness: Witness): void {
    const state = check.cell.flavor === "cover" ? "covered" : "failed";
    const confirmed = this.confirm(witness);
    if (confirmed) {
      this.warnings.push(...unknownsIn(this.design, check, witness));
      return this.note([check], { state, steps: witness.steps.length, ...confirmed });
    }
    this.note([check], { state: "unknown", reason: "unconfirmed", witness: undefined });
    this.warn({
      code: "unconfirmed-trace",
      message: "the solver found a trace to this property, but the simulator did not confirm it",
      src: check.cell.src,
      fix: "Look for a race between clocks, latches or resets. If there is none, this is a fault in Lateen.",
    });
  }
}
