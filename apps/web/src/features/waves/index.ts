import { Activity, FileDown, FolderOpen, ListPlus, SquareActivity } from "lucide-react";
import type { Feature } from "../../shell/feature";
import { useRun } from "../../stores/run";
import { useSelection } from "../../stores/selection";
import { useVerilogBench } from "../../stores/verilog-bench";
import { useOpened } from "./opened";
import { chooseWaveFile, openWaveFile, showSelection } from "./show";

const group = "Waveforms";
const hasTrace = (): boolean =>
  (useRun.getState().trace ?? useVerilogBench.getState().run ?? useOpened.getState().trace) !==
  undefined;

export const waves: Feature = {
  id: "waves",
  panels: [
    {
      id: "waves",
      title: "Waveforms",
      icon: Activity,
      load: () => import("./WavesPanel"),
      area: "bottom",
      presets: "all",
      showsResults: true,
      shortcut: "Alt+4",
    },
    {
      id: "timing-diagram",
      title: "Timing diagram",
      icon: SquareActivity,
      load: () => import("./diagram/DiagramPanel"),
      area: "view",
      presets: [],
      showsResults: true,
    },
  ],
  commands: [
    { id: "waves.open", title: "Open a VCD file…", group, icon: FolderOpen, run: chooseWaveFile },
    {
      id: "waves.export",
      title: "Export VCD and GTKW…",
      group,
      icon: FileDown,
      enabled: hasTrace,
      run: async () => (await import("./actions")).runAction("export"),
    },
    {
      id: "waves.diagram",
      title: "Make a timing diagram",
      group,
      icon: SquareActivity,
      enabled: hasTrace,
      run: async () => (await import("./actions")).runAction("diagram"),
    },
    {
      id: "waves.addSelection",
      title: "Show the selected signal in the waveforms",
      group,
      icon: ListPlus,
      enabled: () => (useSelection.getState().net ?? useSelection.getState().memory) !== undefined,
      run: showSelection,
    },
  ],
  drops: [
    { extensions: ["vcd", "gz", "fst"], open: ([first]) => first && openWaveFile(first.file) },
  ],
  editor: {
    hover: async (place) => (await import("./editor")).hoverLines(place),
    actions: [
      {
        title: "Show in Waveforms",
        run: async (place) => (await import("./editor")).showNamed(place),
      },
    ],
  },
};
