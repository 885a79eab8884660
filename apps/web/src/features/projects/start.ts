import { FOLDER_FRAGMENT, createProject, isProjectFragment } from "@lateen/project";
import { useDesign } from "../../stores/design";
import { useLayout } from "../../stores/layout";
import { openProject, useProject } from "../../stores/project";
import { errorMessage, toastError } from "../../ui";
import { openStored } from "./actions";
import { crashedWhileOpening, guardOpenings } from "./crash-guard";
import { showDialog } from "./dialogs";
import { openLink } from "./open-link";
import { askForPersistence } from "./persistence";
import { startSaving, syncNow } from "./saving";
import { openServedFolder } from "./served-folder";
import { emptyOldTrash, listProjects } from "./storage/library";
import { readNote, writeNote } from "./storage/local";

/** Opens what the address names, or else what this tab last had open. */
export async function startProjects(): Promise<void> {
  const query = new URLSearchParams(location.search);
  if (query.has("safe")) useDesign.setState({ held: true });
  if (query.has("embed")) return startEmbedded();

  startSaving();
  guardOpenings();
  useProject.subscribe(({ id }) => writeNote("open", id, "sessionStorage"));
  askForPersistence();
  addEventListener("hashchange", () => void openAddress());
  if (!(await openAddress())) await reopen();
  // A store that cannot be used is reported when the first save fails.
  emptyOldTrash().catch(() => undefined);
}

/** An embedded page neither reads nor writes the reader's own projects. */
async function startEmbedded(): Promise<void> {
  useLayout.setState({ embedded: true });
  if (!isProjectFragment(location.hash)) return;
  await openLink(location.hash).catch((error: unknown) => {
    openProject(createProject());
    showDialog({
      kind: "problem",
      title: "This link cannot be opened",
      message: errorMessage(error),
    });
  });
}

async function openAddress(): Promise<boolean> {
  const { hash, pathname, search } = location;
  const isLink = isProjectFragment(hash);
  if (!isLink && !hash.startsWith(FOLDER_FRAGMENT)) return false;
  const forgetLink = (): void => history.replaceState(null, "", pathname + search);
  try {
    await (isLink ? openLink(hash) : openServedFolder(hash));
    // Once the copy is stored, a reload should reopen it and not make another.
    if (isLink) void syncNow().then((saved) => saved && forgetLink());
    return true;
  } catch (error) {
    if (isLink) forgetLink();
    const title = `This ${isLink ? "link" : "folder"} cannot be opened`;
    showDialog({ kind: "problem", title, message: errorMessage(error) });
    return false;
  }
}

async function reopen(): Promise<void> {
  const kept = (await listProjects().catch(() => [])).filter((record) => !record.deletedAt);
  const last = readNote("open", "sessionStorage");
  const record = kept.find(({ id }) => id === last) ?? kept[0];
  if (!record) return;
  if (await crashedWhileOpening(record.id)) useDesign.setState({ held: true });
  await openStored(record.id).catch((error: unknown) =>
    toastError("Could not open your last project", error),
  );
}
