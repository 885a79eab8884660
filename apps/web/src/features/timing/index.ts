import { Cpu, Dices, FlaskConical, Library, Timer } from "lucide-react";
import type { Feature } from "../../shell/feature";
import { setPreset, showPanel } from "../../stores/layout";

const group = "Synthesis and timing";

export const timing: Feature = {
  id: "timing",
  panels: [
    {
      id: "synthesis",
      title: "Synthesis",
      icon: Cpu,
      load: () => import("./synthesis/SynthesisPanel"),
      area: "view",
      presets: ["timing"],
      front: ["timing"],
    },
    {
      id: "timing",
      title: "Timing",
      icon: Timer,
      load: () => import("./TimingPanel"),
      area: "bottom",
      presets: ["timing"],
      front: ["timing"],
    },
  ],
  commands: [
    {
      id: "timing.synthesise",
      title: "Synthesise the design",
      group,
      icon: Cpu,
      async run() {
        setPreset("timing");
        const { synthesise } = await import("./actions");
        showPanel("synthesis");
        await synthesise();
      },
    },
    {
      id: "timing.yield",
      title: "Estimate the timing yield",
      group,
      icon: Dices,
      async run() {
        setPreset("timing");
        await (await import("./actions")).showYield();
      },
    },
    {
      id: "timing.benches",
      title: "Run the benches on the gates",
      group,
      icon: FlaskConical,
      async run() {
        const { runBenchesOnGates } = await import("./synthesis/benches");
        showPanel("synthesis");
        await runBenchesOnGates();
      },
    },
    {
      id: "timing.addLibrary",
      title: "Add a Liberty library…",
      group,
      icon: Library,
      run: async () => (await import("./libraries")).pickLibraries(),
    },
  ],
  drops: [
    {
      extensions: ["lib", "lib.gz"],
      open: async (files) =>
        (await import("./libraries")).addLibraries(files.map(({ file }) => file)),
    },
    {
      extensions: ["spef", "spef.gz"],
      open: async (files) => (await import("./actions")).chooseSpef(files[0]?.file),
    },
  ],
};
