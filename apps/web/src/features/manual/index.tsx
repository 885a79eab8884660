import { BookOpen, GraduationCap, Keyboard } from "lucide-react";
import type { ReactNode } from "react";
import type { Feature } from "../../shell/feature";
import { showPanel } from "../../stores/layout";
import { showManual } from "../../stores/manual";
import { Button } from "../../ui";

const openManual = (): void => showPanel("manual", { focus: true });

function ManualButton(): ReactNode {
  return (
    <Button variant="ghost" icon={BookOpen} className="wide-only widest-only" onClick={openManual}>
      Manual
    </Button>
  );
}

const group = "Help";

export const manual: Feature = {
  id: "manual",
  panels: [
    {
      id: "manual",
      title: "Manual",
      icon: BookOpen,
      load: () => import("./ManualPanel"),
      area: "view",
      presets: [],
    },
  ],
  slots: { topEnd: ManualButton },
  commands: [
    {
      id: "manual.open",
      title: "Manual",
      group,
      icon: BookOpen,
      shortcut: "Shift+F1",
      run: openManual,
    },
    {
      id: "manual.tutorial",
      title: "Tutorial",
      group,
      icon: GraduationCap,
      run: () => showManual("tutorial"),
    },
    {
      id: "manual.keys",
      title: "Keyboard shortcuts",
      group,
      icon: Keyboard,
      run: () => showManual("ide", "keys"),
    },
  ],
};
