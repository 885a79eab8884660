import { decodeFragment } from "@lateen/project";
import { useLayout } from "../../stores/layout";
import { openProject } from "../../stores/project";
import { toast } from "../../ui";

/** Opens a link's project as a new one. Throws, with a message for the reader, if it cannot. */
export async function openLink(fragment: string): Promise<void> {
  const project = await decodeFragment(fragment);
  openProject(project);
  if (useLayout.getState().embedded) return;
  toast(`Opened a copy of “${project.name}”`, {
    detail: "Your other projects are as you left them.",
  });
}
