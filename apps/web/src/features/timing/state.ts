import type { Draw } from "@lateen/flow";
import type { Project } from "@lateen/project";
import { isTestFile } from "@lateen/session";
import type { TimingGoal, TimingReport, Wiring, YieldReport } from "@lateen/timing";
import type { SynthesisTarget } from "@lateen/yosys";
import { create } from "zustand";
import type { Progress } from "../../rpc";
import { useProject } from "../../stores/project";
import { chosenLibrary, useLibraries, type StoredLibrary } from "./libraries";
import { isConstraintFile, settings, type Settings } from "./settings";
import type { Mapping, Subject } from "./timing.worker";

/** A mapping, and what it was made from. */
export interface Synthesised extends Mapping {
  readonly project: Project;
  readonly target: SynthesisTarget;
  readonly library: StoredLibrary | undefined;
  readonly flatten: boolean;
  /** Absent for a netlist that came mapped, and for an FPGA. */
  readonly sizedFor: TimingGoal | undefined;
  /** Of gates that were laid out here. */
  readonly wiring?: Wiring | undefined;
}

export interface Timed {
  readonly subject: Subject;
  /** The varied chip that `report` is about, if it is not the nominal one. */
  readonly sample: Draw | undefined;
  readonly report: TimingReport;
}

export interface Work {
  readonly progress: Progress;
  cancel(): void;
}

export type Page = "setup" | "hold" | "yield";

interface TimingState {
  readonly synthesised: Synthesised | undefined;
  /** Extracted wires for a netlist that came mapped. They last until another project opens. */
  readonly spef: File | undefined;
  readonly timed: Timed | undefined;
  readonly statistics: YieldReport | undefined;
  readonly synthesising: Work | undefined;
  readonly sampling: Work | undefined;
  /** Why the last synthesis, or the last timing, gave nothing. */
  readonly synthesisFault: string | undefined;
  readonly timingFault: string | undefined;
  readonly page: Page;
  /** The path in view on each page, by its endpoint. Without one it is the worst. */
  readonly endpoints: Readonly<Partial<Record<Page, string>>>;
}

export const NOTHING: TimingState = {
  synthesised: undefined,
  spef: undefined,
  timed: undefined,
  statistics: undefined,
  synthesising: undefined,
  sampling: undefined,
  synthesisFault: undefined,
  timingFault: undefined,
  page: "setup",
  endpoints: {},
};

export const useTiming = create<TimingState>(() => NOTHING);

export function sameDesign(a: Project, b: Project): boolean {
  const paths = a.files === b.files ? [] : [...Object.keys(a.files), ...Object.keys(b.files)];
  const matters = (path: string): boolean =>
    !isConstraintFile(path) && !isTestFile(path) && !path.endsWith(".md");
  return (
    a.top === b.top &&
    a.verilog === b.verilog &&
    paths.every((path) => a.files[path] === b.files[path] || !matters(path))
  );
}

/** What has changed since a synthesis, as a sentence, if anything has. */
export function changeSince(
  made: Synthesised,
  project: Project,
  { target, flatten }: Settings,
  library: StoredLibrary | undefined,
): string | undefined {
  if (!sameDesign(made.project, project)) return "The design has changed since these results.";
  if (made.wiring) return undefined;
  if (made.target !== target || (target === "liberty" && made.library?.id !== library?.id))
    return `These results are for ${made.title}.`;
  return made.flatten === flatten
    ? undefined
    : `These results are for the design ${flatten ? "in modules" : "flattened"}.`;
}

export function useChange(): string | undefined {
  const made = useTiming((state) => state.synthesised);
  const [chosen, library] = [settings.use(), useLibraries(chosenLibrary)];
  return useProject(({ project }) => made && changeSince(made, project, chosen, library));
}
