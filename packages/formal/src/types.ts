import type { CheckCell, Diagnostic, SourceLocation } from "@lateen/netlist";
import type { Witness } from "@lateen/sim-wasm";
import type { LoadListener } from "@lateen/yosys";

/** `bmc` checks assertions to a depth, `prove` for all time, and `cover` finds a way to each cover. */
export type ProofMode = "bmc" | "prove" | "cover";

/** How `prove` gets beyond the depth. PDR looks for the invariants that induction has to be given. */
export type ProofEngine = "induction" | "pdr";

export type Verdict = "pass" | "fail" | "unknown";

/**
 * What one step is. `cycle`: new inputs, then an edge of the clock. `edge`: new inputs, then edges
 * of any of several clocks. `change`: any change of the clock inputs, then of the other inputs.
 */
export type Stepping = "cycle" | "edge" | "change";

export interface ProofOptions {
  /** Default `prove`. */
  readonly mode?: ProofMode | undefined;
  /** The steps to search, and the longest induction. Default 20. */
  readonly depth?: number | undefined;
  /** Default 60. What is still open then is unknown. */
  readonly timeoutSeconds?: number | undefined;
  /** Default `induction`. */
  readonly engine?: ProofEngine | undefined;
  /** True steps by `change`. False makes all clock inputs tick together. By default the design decides. */
  readonly multiclock?: boolean | undefined;
  /** Also look for the covers in the modes that are about assertions. */
  readonly withCovers?: boolean | undefined;
  /** The top holds two versions of one design, whose registers PDR first tries to match by name. */
  readonly hasTwins?: boolean | undefined;
}

export interface ProofListeners {
  readonly onLoad?: LoadListener | undefined;
  readonly onProgress?: ((progress: ProofProgress) => void) | undefined;
}

export interface ProofProgress {
  readonly message: string;
  readonly stepping: Stepping;
  /** The whole list as it stands. */
  readonly properties: readonly PropertyResult[];
}

export type PropertyState =
  /** Nothing is known yet. */
  | "pending"
  /** An assertion that holds in every reachable state. */
  | "proved"
  /** An assertion that holds for the depth that was asked for, in the mode `bmc`. */
  | "bounded"
  | "failed"
  /** The induction did not close, or the time ran out. */
  | "unknown"
  /** An assertion that cannot fail only because the assumptions leave nothing to check. */
  | "vacuous"
  | "covered"
  /** A cover that cannot hold within the depth. */
  | "uncovered"
  | "assumed"
  /** The mode is not about it. */
  | "skipped";

export interface PropertyResult {
  readonly id: string;
  readonly flavor: CheckCell["flavor"];
  /** Its name or message. Empty if it has neither. */
  readonly label: string;
  /** The path of its instance; empty for the top. */
  readonly scope: string;
  readonly src?: SourceLocation | undefined;
  readonly state: PropertyState;
  /** The step, from 1, in which it fails or is covered; otherwise the steps known to be free of that. */
  readonly steps: number;
  /** Why it is unknown. `unconfirmed`: the simulator disagreed with the solver's trace. */
  readonly reason?:
    "induction" | "timeout" | "unconfirmed" | "unsettled" | "unsupported" | undefined;
  /** With the reason `unsupported`: what in its source cannot be checked. */
  readonly obstacle?: string | undefined;
  /** The conditions around it never hold, so it passes without ever being checked. */
  readonly neverChecked?: boolean | undefined;
  /** Confirmed by the simulator. For an unknown assertion it starts in a state that may be unreachable. */
  readonly witness?: Witness | undefined;
  /** The moment of the replayed witness to look at, in femtoseconds. */
  readonly time?: bigint | undefined;
}

export interface ProofResult {
  readonly status: Verdict;
  readonly mode: ProofMode;
  readonly depth: number;
  readonly stepping: Stepping;
  /** The engines that ran, in the order in which they first did. */
  readonly engines: readonly string[];
  readonly timedOut: boolean;
  readonly properties: readonly PropertyResult[];
  readonly warnings: readonly Diagnostic[];
  readonly seconds: number;
}

export const PROOF_DEFAULTS = {
  mode: "prove",
  depth: 20,
  timeoutSeconds: 60,
  engine: "induction",
} as const;

export const MAX_PROOF_DEPTH = 10_000;
