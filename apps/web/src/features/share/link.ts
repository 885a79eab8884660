import { encodeFragment } from "@lateen/project";
import { useProject } from "../../stores/project";

export interface Links {
  readonly link: string;
  /** HTML for a course page. */
  readonly embed: string;
}

/** The open project as it is now. Nothing else of the address, such as a folder's token, is kept. */
export async function makeLinks(): Promise<Links> {
  const { project } = useProject.getState();
  const fragment = await encodeFragment(project);
  const site = location.origin + location.pathname;
  // The browser writes the element, so the name stays text.
  const frame = document.createElement("iframe");
  const src = `${site}?embed${fragment}`;
  Object.assign(frame, { title: project.name, width: "100%", height: "480", loading: "lazy", src });
  return { link: site + fragment, embed: frame.outerHTML };
}
