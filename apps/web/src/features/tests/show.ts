import { RESET_CHECK } from "@lateen/session";
import { revealSource, setGutterMarks, type GutterMark } from "../../stores/editor";
import { showPanel } from "../../stores/layout";
import { changeRunView } from "../../stores/run-view";
import { setCursor } from "../../stores/selection";
import { requestBuild } from "../../stores/session";
import { useTests, type Bench } from "./runner";

/** Puts a bench's run in the waves. A failed one is shown at the line and moment of its failure. */
export function showBench({ file, name, extension, src, outcome }: Bench): void {
  const place = (outcome?.status === "failed" && outcome.diagnostics[0]?.src) || src;
  changeRunView({ bench: { file, name, ...(extension && { extension }) } });
  setCursor(outcome?.failedAt);
  requestBuild();
  if (place) revealSource(place, { focus: false });
  showPanel("waves");
}

/** Powers the top design up with unknown registers, resets it, and shows that run. */
export function checkReset(): void {
  showBench({ file: "", name: "x after reset", extension: RESET_CHECK });
  showPanel("console");
}

function markOf(bench: Bench): GutterMark[] {
  const { src, name, outcome } = bench;
  if (!src || !outcome || outcome.status === "skipped") return [];
  return [
    {
      file: src.file,
      line: src.line,
      tone: outcome.status === "passed" ? "success" : "danger",
      message: `“${name}” ${outcome.status}. Click to see its waves.`,
      onClick: () => showBench(bench),
    },
  ];
}

/** Shows each bench's outcome in the editor's margin, from now on. */
export function markOutcomes(): void {
  useTests.subscribe(({ benches, phase }) =>
    setGutterMarks("tests", phase === "outdated" ? [] : benches.flatMap(markOf)),
  );
}
