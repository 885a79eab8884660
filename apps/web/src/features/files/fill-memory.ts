import type { MemoryFill } from "@lateen/project";
import { create } from "zustand";
import { updateProject } from "../../stores/project";

/** The dialog is open while `file` is defined; it may be empty. */
export const useFillDialog = create<{ file?: string | undefined }>(() => ({}));

export function showFillDialog(file = ""): void {
  useFillDialog.setState({ file });
}

/** With no `fill`, the memory holds what its source says again. */
export function setMemoryFill(memory: string, fill: MemoryFill | undefined): void {
  updateProject((project) => {
    const { memories: { [memory]: _replaced, ...others } = {}, ...top } = project.top;
    const memories = fill ? { ...others, [memory]: fill } : others;
    return { ...project, top: Object.keys(memories).length > 0 ? { ...top, memories } : top };
  });
}
