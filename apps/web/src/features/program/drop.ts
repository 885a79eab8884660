import { folderOf, joinPath, textOf, withFiles, type Files } from "@lateen/project";
import { isScript, isTestFile } from "@lateen/session";
import type { DroppedFile } from "../../shell/feature";
import { showPanel, useLayout } from "../../stores/layout";
import { hasFile, useProject } from "../../stores/project";
import { addFiles } from "../files/incoming";
import { editWithUndo } from "../projects/edits";
import { changeSetup } from "./setup";

const IMPORTED_PROGRAM = /\bfrom\s+"\.\/([^"/]+\.(?:s|asm|elf))"/;

/** A script whose design runs a program that it imports and exports as `program`. */
function findRunner(
  files: Files,
  top: string | undefined,
): { path: string; text: string; imported: string } | undefined {
  const runners = Object.keys(files).flatMap((path) => {
    const text = (isScript(path) && !isTestFile(path) && textOf(files[path])) || "";
    const imported = IMPORTED_PROGRAM.exec(text)?.[1];
    return imported && /^export const program\b/m.test(text) && /^export default\b/m.test(text)
      ? [{ path, text, imported }]
      : [];
  });
  return runners.find(({ path }) => path === top) ?? runners[0];
}

/** Adds the files. If the project has a design that runs a file, that runs the first of them. */
export async function takeElfs(dropped: readonly DroppedFile[]): Promise<void> {
  const { id, project } = useProject.getState();
  const runner = findRunner(project.files, project.top.file);
  const folder = folderOf(runner?.path ?? "");
  await addFiles(dropped, folder);
  const name = dropped[0]?.path ?? "";
  if (id !== useProject.getState().id || !hasFile(joinPath(folder, name))) return;
  if (runner) {
    const text = runner.text
      .replace(`"./${runner.imported}"`, () => JSON.stringify(`./${name}`))
      .replaceAll(`"${runner.imported}"`, () => JSON.stringify(name));
    editWithUndo(`${runner.path} now runs ${name}, and is the top.`, (before) => ({
      ...withFiles(before, { [runner.path]: text }),
      top: { file: runner.path },
    }));
  }
  changeSetup({ file: runner ? undefined : name, breakpoints: [] });
  // Beside Caravel it is firmware, which that panel runs.
  if (useLayout.getState().preset !== "caravel") showPanel("program");
}
