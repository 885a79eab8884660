import { builtInPdk } from "@lateen/layout";
import { toastError } from "../../../ui";
import type { Result } from "../state";
import { technologyTitle } from "../technology/chosen";

/** Opens the laid-out gates in the Timing panel, which has each path in full, and the yield. */
export async function showInTiming({ gates, wiring, technology, stored }: Result): Promise<void> {
  const { file, text } = stored
    ? { file: stored.liberty.path, text: stored.liberty.content }
    : builtInPdk().liberty;
  const library = { id: stored?.id ?? technology.name, file: new File([text], file) };
  try {
    const { showTimedLayout } = await import("../../timing/api");
    await showTimedLayout({
      title: `${technologyTitle(technology)}, laid out`,
      gates,
      wiring,
      library,
    });
  } catch (error) {
    toastError("Could not time the layout", error);
  }
}
