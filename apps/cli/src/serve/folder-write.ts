import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import {
  FormatError,
  MANIFEST,
  allFolders,
  diffProjects,
  foldersAbove,
  isHidden,
  reasonToSkip,
  writeManifest,
  type Project,
} from "@lateen/project";

const statOf = (path: string): fs.Stats | undefined => {
  try {
    return fs.lstatSync(path);
  } catch {
    return undefined;
  }
};

/** Makes the folder, which now holds `before`, hold `after`. A refusal changes nothing. */
export function writeDifference(root: string, before: Project, after: Project): void {
  const { files } = diffProjects(before, after);
  const removed = files.filter(({ to }) => to === null).map(({ path }) => join(root, path));
  const written = new Map<string, string>();
  const [oldFolders, newFolders] = [new Set(allFolders(before)), new Set(allFolders(after))];

  for (const folder of newFolders) if (!oldFolders.has(folder)) checkTarget(root, folder);
  for (const { path, from, to } of files) {
    if (to === null) continue;
    checkTarget(root, path);
    // Where case is ignored, a file that is being renamed already answers to its new name.
    const occupant = from === null ? statOf(join(root, path)) : undefined;
    if (occupant && !removed.some((old) => statOf(old)?.ino === occupant.ino)) {
      throw refusal(path, "something that the page does not show already has that name");
    }
    written.set(join(root, path), to);
  }
  // The disk itself records the folders.
  const [oldManifest, manifest] = [before, after].map((each) =>
    writeManifest({ ...each, folders: [] }),
  );
  if (manifest !== undefined && manifest !== oldManifest) {
    checkTarget(root, MANIFEST);
    written.set(join(root, MANIFEST), manifest);
  }

  // New text is safely on disk before old text goes, and each file changes in one step.
  const drafts = new Map<string, string>();
  try {
    for (const [target, text] of written) {
      const draft = join(root, `.lateen-${randomUUID()}`);
      drafts.set(draft, target);
      writeLike(draft, target, text);
    }
    for (const path of removed) fs.rmSync(path, { force: true });
    for (const [draft, target] of drafts) {
      fs.mkdirSync(dirname(target), { recursive: true });
      fs.renameSync(draft, target);
    }
  } finally {
    for (const draft of drafts.keys()) fs.rmSync(draft, { force: true });
  }

  for (const folder of [...oldFolders].sort().reverse()) {
    const path = join(root, folder);
    // A folder stays if it holds files that the page never saw.
    if (!newFolders.has(folder) && fs.readdirSync(path).length === 0) fs.rmdirSync(path);
  }
  for (const folder of newFolders) fs.mkdirSync(join(root, folder), { recursive: true });
}

function refusal(path: string, reason: string): FormatError {
  return new FormatError("bad-path", `${path} cannot be saved in this folder: ${reason}.`);
}

function checkTarget(root: string, path: string): void {
  const reason = isHidden(path)
    ? "dot files and node_modules are left alone"
    : reasonToSkip(path, 0);
  if (reason) throw refusal(path, reason);
  const link = [...foldersAbove(path), path].find((part) =>
    statOf(join(root, part))?.isSymbolicLink(),
  );
  if (link) throw refusal(path, `${link} is a symbolic link`);
}

/** Keeps the permissions and line endings of the file that is being replaced. */
function writeLike(draft: string, original: string, text: string): void {
  const stats = statOf(original);
  if (stats) fs.accessSync(original, fs.constants.W_OK);
  const crlf = stats !== undefined && fs.readFileSync(original).includes("\r");
  fs.writeFileSync(draft, crlf ? text.replaceAll("\n", "\r\n") : text, { flag: "wx" });
  if (stats) fs.chmodSync(draft, stats.mode);
}
