import { FileCode2, SquareTerminal } from "lucide-react";
import type { Feature } from "../../shell/feature";
import { useEditor } from "../../stores/editor";
import { runJob } from "../../stores/jobs";
import { showPanel } from "../../stores/layout";
import { callBuildYosys } from "./client";
import { TopStatus } from "./TopStatus";

async function runScript(path: string): Promise<void> {
  showPanel("yosys");
  const { submitScript } = await import("./console-store");
  await submitScript(path);
}

const openScript = (): string | undefined => {
  const file = useEditor.getState().caret?.file;
  return file?.endsWith(".ys") ? file : undefined;
};

export const yosys: Feature = {
  id: "yosys",
  panels: [
    {
      id: "verilog",
      title: "Verilog",
      icon: FileCode2,
      load: () => import("./VerilogPanel"),
      area: "side",
      presets: [],
    },
    {
      id: "yosys",
      title: "Yosys",
      icon: SquareTerminal,
      load: () => import("./ConsolePanel"),
      area: "bottom",
      presets: ["design"],
    },
  ],
  commands: [
    {
      id: "yosys.runScript",
      title: "Run this Yosys script",
      group: "Yosys",
      icon: SquareTerminal,
      enabled: () => openScript() !== undefined,
      run: () => runScript(openScript() ?? ""),
    },
  ],
  slots: { statusEnd: TopStatus },
  importHdl: (request, { signal }) =>
    runJob("Reading Verilog", (job) => callBuildYosys("importHdl", request, job), signal),
};
