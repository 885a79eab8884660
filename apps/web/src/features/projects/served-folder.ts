import { FOLDER_FRAGMENT } from "@lateen/project";
import { useProject } from "../../stores/project";
import { toast } from "../../ui";
import { isSyncing, openFromHome, syncNow } from "./saving";
import { FolderHome } from "./storage/folder";

const POLL_MS = 700;
const ID_PREFIX = "folder:";

let served: { home: FolderHome; fragment: string } | undefined;

export function isFolderId(id: string): boolean {
  return id.startsWith(ID_PREFIX);
}

/** The folder that this page was opened on, even while another project is open. */
export function servedFolder(): FolderHome | undefined {
  return served?.home;
}

export function folderIsOpen(): boolean {
  return isFolderId(useProject.getState().id);
}

export async function openServedFolder(fragment = served?.fragment ?? ""): Promise<void> {
  // What was typed before the server restarted is saved through the same home, with its new token.
  const home = served?.home ?? new FolderHome();
  home.token = fragment.slice(FOLDER_FRAGMENT.length);
  const project = await home.read((location) => isSyncing(ID_PREFIX + location));
  if (!served) followFolder();
  served = { home, fragment };
  openFromHome(ID_PREFIX + home.location, project, home);
}

function followFolder(): void {
  setInterval(() => folderIsOpen() && !document.hidden && void syncNow(), POLL_MS);
  // The address says what a reload will open.
  useProject.subscribe(({ id }, before) => {
    if (id === before.id) return;
    history.replaceState(null, "", location.pathname + (isFolderId(id) ? served?.fragment : ""));
  });
}

export async function saveViewsToFolder(): Promise<void> {
  await served?.home.saveViews(useProject.getState().project.views);
  toast("The view is saved in lateen.json", { tone: "success" });
}
