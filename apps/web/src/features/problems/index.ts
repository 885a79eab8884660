import { CircleAlert } from "lucide-react";
import type { Feature } from "../../shell/feature";
import { useDesign } from "../../stores/design";
import { revealSource, useEditor } from "../../stores/editor";
import { ProblemsBadge, ProblemsStatus } from "./counts";
import { listProblems } from "./list";

function goToNextProblem(): void {
  const places = listProblems(useDesign.getState().problems).flatMap(({ src }) => src ?? []);
  const { caret } = useEditor.getState();
  const here = places.findLastIndex(
    ({ file, line }) => file === caret?.file && line === caret.line,
  );
  const next = places[(here + 1) % places.length];
  if (next) revealSource(next);
}

export const problems: Feature = {
  id: "problems",
  panels: [
    {
      id: "problems",
      title: "Problems",
      icon: CircleAlert,
      load: () => import("./ProblemsPanel"),
      area: "bottom",
      presets: "all",
      badge: ProblemsBadge,
      shortcut: "Alt+7",
    },
  ],
  commands: [
    {
      id: "problems.next",
      title: "Go to the next problem",
      group: "Editor",
      shortcut: "F8",
      run: goToNextProblem,
    },
  ],
  slots: { statusStart: ProblemsStatus },
};
