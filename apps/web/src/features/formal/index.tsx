import { Equal, ShieldCheck, Table2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Feature } from "../../shell/feature";
import { showPanel } from "../../stores/layout";
import { Badge, Spinner, ToneIcon } from "../../ui";
import { followProject, traceSettings } from "./follow";
import { changeFormal, type FormalSettings } from "./settings";
import { useFormal } from "./store";

function FormalBadge(): ReactNode {
  const run = useFormal((state) => state.properties);
  if (!run || run.outdated) return null;
  if (run.phase === "running") return <Spinner label="Proving" />;
  const failed = run.properties.filter(({ state }) => state === "failed" || state === "uncovered");
  if (failed.length > 0) return <Badge tone="danger">{failed.length}</Badge>;
  if (run.outcome?.status === "pass") return <ToneIcon tone="success" label="Passed" />;
  return run.outcome && <ToneIcon tone="warning" label="Unknown" />;
}

function open(page: FormalSettings["page"]): void {
  changeFormal({ page });
  showPanel("formal");
}

const group = "Formal";

export const formal: Feature = {
  id: "formal",
  panels: [
    {
      id: "formal",
      title: "Formal",
      icon: ShieldCheck,
      load: () => import("./FormalPanel"),
      area: "view",
      presets: ["formal"],
      front: ["formal"],
      badge: FormalBadge,
    },
  ],
  commands: [
    {
      id: "formal.prove",
      title: "Prove the properties",
      group: "Run",
      icon: ShieldCheck,
      shortcut: "Alt+P",
      async run() {
        open("properties");
        await (await import("./runner")).startRun("properties");
      },
    },
    {
      id: "formal.compare",
      title: "Check two designs for equivalence",
      group,
      icon: Equal,
      run: () => open("equivalence"),
    },
    {
      id: "formal.truth",
      title: "Make a truth table, or find inputs",
      group,
      icon: Table2,
      run: () => open("truth"),
    },
  ],
  sessionSettings: traceSettings,
  start: followProject,
};
