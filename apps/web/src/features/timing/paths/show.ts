/** Leads the schematic and the editor to a timing path. */
import { formatNs, type PathStep, type TimingPath } from "@lateen/timing";
import { revealSource, setGutterMarks, type GutterMark } from "../../../stores/editor";
import { readFile, useProject } from "../../../stores/project";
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

function marksOf({ steps, slackNs, endpoint }: TimingPath): GutterMark[] {
  const lines = new Map<string, { file: string; line: number; cells: number; delay: number }>();
  for (const { src, delayNs } of steps) {
    if (!src) continue;
    const key = `${src.file}:${src.line}`;
    const { cells = 0, delay = 0 } = lines.get(key) ?? {};
    lines.set(key, { ...src, cells: cells + 1, delay: delay + delayNs });
  }
  return [...lines.values()].map(({ file, line, cells, delay }) => ({
    file,
    line,
    tone: slackNs < 0 ? "danger" : "neutral",
    wholeLine: true,
    message: `About ${formatNs(delay)} ns in ${countOf(cells, "cell")} of the path to ${endpoint}`,
  }));
}

/** Lights a path, marks its lines, and goes to the source of `step`, by default its slowest. */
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
  if (step) return pick(made.drawing, { cell: step.gate, source: step.src }, "timing");
  const [heaviest] = steps
    .slice(1)
    .filter(({ src }) => src)
    .sort((a, b) => b.delayNs - a.delayNs);
  if (heaviest?.src && readFile(heaviest.src.file) !== undefined)
    revealSource(heaviest.src, { focus: false });
}
