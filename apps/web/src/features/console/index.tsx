import { Eraser, SquareTerminal } from "lucide-react";
import type { ReactNode } from "react";
import type { Feature } from "../../shell/feature";
import { clearConsole, useConsole } from "../../stores/console";
import { Badge } from "../../ui";

function LineCount(): ReactNode {
  const count = useConsole(({ lines }) => Math.min(lines.length, 100));
  return count > 0 && <Badge>{count > 99 ? "99+" : count}</Badge>;
}

export const consoleOutput: Feature = {
  id: "console",
  panels: [
    {
      id: "console",
      title: "Console",
      icon: SquareTerminal,
      load: () => import("./ConsolePanel"),
      area: "bottom",
      presets: "all",
      badge: LineCount,
      shortcut: "Alt+8",
    },
  ],
  commands: [
    {
      id: "console.clear",
      title: "Clear the console",
      group: "View",
      icon: Eraser,
      run: clearConsole,
    },
  ],
};
