// Files that are dropped on the page or picked from disk.
import {
  isHidden,
  isManifest,
  joinPath,
  projectFromIncoming,
  projectFromZip,
  readIncoming,
  withFiles,
  withTop,
  type ImportedProject,
  type IncomingFile,
  type SkippedFile,
} from "@lateen/project";
import { findOutermostSource, isHdlSource, projectFiles } from "@lateen/session";
import type { DroppedFile } from "../../shell/feature";
import { openFile } from "../../stores/editor";
import { runJob, type JobContext } from "../../stores/jobs";
import { hasFile, openProject, useProject } from "../../stores/project";
import { toast } from "../../ui";
import { editWithUndo } from "../projects/edits";
import { countOf } from "../projects/wording";

const SKIPPED_NAMED = 5;

export function countSkipped(skipped: readonly SkippedFile[]): number {
  return skipped.reduce((sum, { count = 1 }) => sum + count, 0);
}

export function reportSkipped(skipped: readonly SkippedFile[]): void {
  if (skipped.length === 0) return;
  const lines = skipped.slice(0, SKIPPED_NAMED).map(({ path, reason }) => `${path}: ${reason}.`);
  if (skipped.length > SKIPPED_NAMED) lines.push(`And ${skipped.length - SKIPPED_NAMED} more.`);
  toast(`Left out ${countOf(countSkipped(skipped), "file")}`, {
    tone: "warning",
    detail: lines.join("\n"),
    sticky: true,
  });
}

function incoming(dropped: readonly DroppedFile[], job: JobContext): IncomingFile[] {
  return dropped
    .filter(({ path }) => !isHidden(path))
    .map(({ path, file }, index, all) => ({
      path,
      size: file.size,
      async read() {
        job.signal.throwIfAborted();
        job.onProgress({ fraction: index / all.length });
        return new Uint8Array(await file.arrayBuffer());
      },
    }));
}

function openImported({ project, skipped }: ImportedProject): void {
  reportSkipped(skipped);
  if (Object.keys(project.files).length === 0 && skipped.length > 0) {
    throw new Error("It holds no source file.");
  }
  openProject(project);
  toast(`Opened “${project.name}” as a new project`);
}

export async function openZips(zips: readonly DroppedFile[]): Promise<void> {
  for (const { file } of zips) {
    openImported(
      await runJob(`Reading ${file.name}`, (job) => projectFromZip(file, file.name, job.signal)),
    );
  }
}

/** One folder is a project of its own, as is anything with a manifest. The rest joins this one. */
export async function takeFiles(dropped: readonly DroppedFile[]): Promise<void> {
  const outermost = new Set(dropped.map(({ path }) => path.split("/")[0]));
  const isFolder = outermost.size === 1 && dropped[0]?.path.includes("/");
  if (!isFolder && !dropped.some(({ path }) => isManifest(path))) return addFiles(dropped, "");
  openImported(
    await runJob("Reading files", (job) => projectFromIncoming(incoming(dropped, job), "Untitled")),
  );
}

/** Adds files to a folder of the open project. Verilog that nothing there uses becomes the top. */
export async function addFiles(dropped: readonly DroppedFile[], folder: string): Promise<void> {
  const { id } = useProject.getState();
  const placed = dropped.map(({ path, file }) => ({ path: joinPath(folder, path), file }));
  const { files, skipped } = await runJob("Reading files", (job) =>
    readIncoming(incoming(placed, job)),
  );
  const hidden = placed.filter(({ path }) => isHidden(path) && !path.includes("/"));
  reportSkipped([...skipped, ...hidden.map(({ path }) => ({ path, reason: "it is a dot file" }))]);
  const paths = Object.keys(files);
  if (paths[0] === undefined || id !== useProject.getState().id) return;

  const all = projectFiles({ ...useProject.getState().project.files, ...files });
  const added = paths.filter((path) => !hasFile(path));
  const top = findOutermostSource(
    all,
    added.filter((path) => isHdlSource(path, all)),
  );
  const replaced = paths.length - added.length;
  const message = [
    added.length > 0 && `Added ${added.length === 1 ? added[0] : countOf(added.length, "file")}.`,
    replaced > 0 && `Replaced ${paths.length === 1 ? paths[0] : countOf(replaced, "file")}.`,
    top && `${added.length === 1 ? "It" : top} is now the top.`,
  ];
  const done = editWithUndo(message.filter(Boolean).join(" "), (project) => ({
    ...withFiles(project, files),
    top: top ? withTop(project, { file: top }).top : project.top,
  }));
  if (done) openFile(top ?? paths[0], { focus: false });
}
