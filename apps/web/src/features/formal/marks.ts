import { describeProperty, type PropertyResult } from "@lateen/formal";
import type { Diagnostic } from "@lateen/netlist";
import { setProblems } from "../../stores/design";
import { setGutterMarks, type GutterMark } from "../../stores/editor";
import { showPanel } from "../../stores/layout";
import { capitalised, toneOf } from "./presentation";
import { useFormal, type Run } from "./store";
import { showTrace } from "./trace";

const GRAVITY = ["neutral", "success", "warning", "danger"];

function markOf(run: Run, property: PropertyResult): GutterMark[] {
  const { src, scope } = property;
  const tone = toneOf(property);
  if (!src || !tone) return [];
  const phrase = capitalised(describeProperty(property, run.stepping));
  const hasTrace = property.time !== undefined;
  return [
    {
      file: src.file,
      line: src.line,
      tone,
      wholeLine: tone === "danger",
      message: `${phrase}${scope && ` in ${scope}`}.${hasTrace ? " Click to see the trace." : ""}`,
      onClick: () => (hasTrace ? void showTrace(run, property) : showPanel("formal")),
    },
  ];
}

/** Puts what the proofs have found in the editor's margin and among the problems. */
export function showFindings(): void {
  const { properties: run, equivalence } = useFormal.getState();
  const marks = run && !run.outdated ? run.properties.flatMap((one) => markOf(run, one)) : [];
  // A component that is used several times has a line for all of them, which shows the worst.
  const worstLast = marks.sort((a, b) => GRAVITY.indexOf(a.tone) - GRAVITY.indexOf(b.tone));
  const byLine = new Map(worstLast.map((mark) => [`${mark.line}:${mark.file}`, mark]));
  setGutterMarks("formal", [...byLine.values()]);
  const problemsOf = (one: Run | undefined): readonly Diagnostic[] =>
    !one || one.outdated ? [] : [...one.errors, ...(one.outcome?.warnings ?? [])];
  setProblems("formal", [...problemsOf(run), ...problemsOf(equivalence)]);
}
