import type { Diagnostic, Netlist } from "@lateen/netlist";
import type { PassesRun } from "@lateen/session";
import { create } from "zustand";

interface DesignState {
  /**
   * The last good netlist of what is simulated: the top design, or the design under the bench being
   * looked at. Ids in the selection and the run belong to it.
   */
  readonly netlist: Netlist | undefined;
  /** The last good netlist of the top design, whatever is simulated. Export and analyse this one. */
  readonly topNetlist: Netlist | undefined;
  /** What the project's passes did to make `topNetlist`, if it has any. */
  readonly passes?: PassesRun | undefined;
  /** The name of the bench being looked at, if any. */
  readonly bench: string | undefined;
  /** The files have changed since, and their build failed, was stopped or is taking long. */
  readonly stale: boolean;
  /** A build is due or under way. */
  readonly building: boolean;
  /** No build starts while this is set, as for a project that may have hung the page before. */
  readonly held: boolean;
  /** By the name of their reporter. The build's own are under `build`. */
  readonly problems: Readonly<Record<string, readonly Diagnostic[]>>;
}

export const NO_DESIGN: Omit<DesignState, "held"> = {
  netlist: undefined,
  topNetlist: undefined,
  passes: undefined,
  bench: undefined,
  stale: false,
  building: true,
  problems: {},
};

export const useDesign = create<DesignState>(() => ({ ...NO_DESIGN, held: false }));

/** Replaces one reporter's entries in the Problems panel, and its marks in the editor. */
export function setProblems(reporter: string, diagnostics: readonly Diagnostic[]): void {
  const { problems } = useDesign.getState();
  if (diagnostics.length === 0 && !problems[reporter]?.length) return;
  useDesign.setState({ problems: { ...problems, [reporter]: diagnostics } });
}

/** Resolves once no build is under way, or after `longestWait` milliseconds. */
export function buildEnded(longestWait: number): Promise<void> {
  return new Promise((resolve) => {
    if (!useDesign.getState().building) return resolve();
    const finish = (): void => {
      unsubscribe();
      clearTimeout(timer);
      resolve();
    };
    const unsubscribe = useDesign.subscribe(({ building }) => building || finish());
    const timer = setTimeout(finish, longestWait);
  });
}
