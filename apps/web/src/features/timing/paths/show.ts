/** Leads the schematic and the editor to a timing path. */
import type { SourceLocation } from "@lateen/netlist";
import { formatNs, type PathStep, type TimingPath } from "@lateen/timing";
import { setGutterMarks, type GutterMark } from "../../../stores/editor";
import { useProject } from "../../../stores/project";
import { countOf } from "../../projects/wording";
import { lightPath, showNetlist } from "../../schematic/api";
import { pick } from "../../schematic/picked";
import { sameDesign, type Synthesised } from "../state";

const labelOf = ({ title }: Synthesised): string => `Gates: ${title}`;

export function showGates(made: Synthesised): void {
  showNetlist(labelOf(made), made.drawing);
}

export function clearMarks(): void {
  setGutterMarks("timing", []);
}

interface Line {
  readonly src: SourceLocation;
  readonly steps: PathStep[];
}

const delayOf = ({ steps }: Line): number => steps.reduce((sum, { delayNs }) => sum + delayNs, 0);

function linesOf(steps: readonly PathStep[]): Line[] {
  const lines = new Map<string, Line>();
  for (const step of steps) {
    const { src } = step;
    if (!src) continue;
    const key = `${src.file}:${src.line}`;
    if (!lines.get(key)?.steps.push(step)) lines.set(key, { src, steps: [step] });
  }
  return [...lines.values()];
}

function marksOf({ steps, slackNs, endpoint }: TimingPath): GutterMark[] {
  return linesOf(steps).map((line) => ({
    file: line.src.file,
    line: line.src.line,
    tone: slackNs < 0 ? "danger" : "neutral",
    wholeLine: true,
    message: `About ${formatNs(delayOf(line))} ns in ${countOf(line.steps.length, "cell")} of the path to ${endpoint}`,
  }));
}

/** Lights a path, marks its lines, and goes to `step`: by default, where its slowest line begins. */
export function showPath(made: Synthesised, path: TimingPath, step?: PathStep): void {
  const { steps, check, endpoint, slackNs } = path;
  lightPath({
    label: `Path to ${endpoint}: ${check} slack ${formatNs(slackNs)} ns`,
    cells: steps.flatMap(({ gate }) => gate ?? []),
    nets: steps.map(({ wire }) => wire),
    netlist: made.drawing,
    netlistLabel: labelOf(made),
  });
  if (sameDesign(made.project, useProject.getState().project))
    setGutterMarks("timing", marksOf(path));
  const [slowest] = linesOf(steps.slice(1)).sort((a, b) => delayOf(b) - delayOf(a));
  const shown = step ?? slowest?.steps[0];
  pick(made.drawing, { cell: shown?.gate, source: shown?.src }, "timing");
}
