import { ListOrdered } from "lucide-react";
import type { Feature } from "../../shell/feature";
import { useInstructions } from "../../stores/instructions";
import { showPanel } from "../../stores/layout";
import { useProject } from "../../stores/project";
import { descriptionFolders, programFiles, programSetup } from "./setup";

/** Reads descriptions and assembles from the first time that anything needs it. */
function startWhenNeeded(): void {
  const check = (): void => {
    const { files } = useProject.getState().project;
    if (
      !useInstructions.getState().wanted &&
      programFiles(files).length + descriptionFolders(files).length === 0
    )
      return;
    for (const stop of stops) stop();
    void import("./builds").then(({ startBuilding }) => startBuilding());
  };
  const stops = [
    useInstructions.subscribe(check),
    useProject.subscribe(
      ({ project }, before) => project.files !== before.project.files && check(),
    ),
  ];
  check();
}

export const program: Feature = {
  id: "program",
  panels: [
    {
      id: "program",
      title: "Program",
      icon: ListOrdered,
      load: () => import("./ProgramPanel"),
      area: "view",
      presets: [],
    },
  ],
  drops: [{ extensions: ["elf"], open: async (files) => (await import("./drop")).takeElfs(files) }],
  start() {
    startWhenNeeded();
    useProject.subscribe(({ id }, before) => {
      // After the layout has settled on the project's preset.
      if (id !== before.id && programSetup.get().show) setTimeout(() => showPanel("program"));
    });
  },
};
