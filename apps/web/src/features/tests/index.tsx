import { FlaskConical, RotateCcw } from "lucide-react";
import type { ReactNode } from "react";
import type { Feature } from "../../shell/feature";
import { showPanel } from "../../stores/layout";
import { Badge, ToneIcon } from "../../ui";
import { followProject, runTests, useTests } from "./runner";
import { checkReset, markOutcomes } from "./show";

function TestsBadge(): ReactNode {
  const { benches, phase, fault } = useTests();
  const failed = benches.filter(({ outcome }) => outcome?.status === "failed").length;
  if (phase === "outdated") return null;
  if (failed > 0) return <Badge tone="danger">{failed}</Badge>;
  if (fault) return <ToneIcon tone="danger" label="Some could not run" />;
  const passed = phase === "done" && benches.some(({ outcome }) => outcome?.status === "passed");
  return passed && <ToneIcon tone="success" label="All passed" />;
}

export const tests: Feature = {
  id: "tests",
  panels: [
    {
      id: "tests",
      title: "Tests",
      icon: FlaskConical,
      load: () => import("./TestsPanel"),
      area: "sideLower",
      presets: "all",
      badge: TestsBadge,
      shortcut: "Alt+6",
    },
  ],
  commands: [
    {
      id: "tests.run",
      title: "Run the tests",
      group: "Run",
      icon: FlaskConical,
      shortcut: "Alt+T",
      run() {
        showPanel("tests");
        return runTests();
      },
    },
    {
      id: "tests.reset",
      title: "Check for x after reset",
      group: "Run",
      icon: RotateCcw,
      run: checkReset,
    },
  ],
  start() {
    followProject();
    markOutcomes();
  },
};
