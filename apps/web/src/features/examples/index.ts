import { createProject } from "@lateen/project";
import { Shapes } from "lucide-react";
import type { Feature } from "../../shell/feature";
import { openProject } from "../../stores/project";
import { allExamples, FIRST_EXAMPLE } from "./catalogue";
import { Gallery, GalleryButton, showGallery } from "./Gallery";

/** Opens what a first visit shows. */
export async function openFirstExample(): Promise<void> {
  const example = allExamples().find(({ folder }) => folder === FIRST_EXAMPLE);
  openProject((await example?.load()) ?? createProject());
}

export const examples: Feature = {
  id: "examples",
  slots: { topEnd: GalleryButton, overlay: Gallery },
  commands: () => [
    { id: "examples.show", title: "Examples…", group: "Project", icon: Shapes, run: showGallery },
    ...allExamples().map(({ folder, title, load }) => ({
      id: `examples.open.${folder}`,
      title: `Open example: ${title}`,
      group: "Examples",
      icon: Shapes,
      run: async () => openProject(await load()),
    })),
  ],
};
