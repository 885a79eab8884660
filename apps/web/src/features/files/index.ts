import { folderOf } from "@lateen/project";
import { FileArchive, FilePlus, Files, FolderPlus, MemoryStick, Upload } from "lucide-react";
import type { Feature } from "../../shell/feature";
import { editorTabs } from "../../stores/editor";
import { hasFile } from "../../stores/project";
import { pickFiles } from "../../ui";
import "./files.css";
import { showFillDialog } from "./fill-memory";
import { FillOverlay } from "./FillOverlay";
import { openZips, takeFiles } from "./incoming";
import { pickAndAdd } from "./menus";
import { startNaming } from "./tree-state";

/** New files go beside the one being edited. */
function currentFolder(): string {
  const { active = "" } = editorTabs.get();
  return hasFile(active) ? folderOf(active) : "";
}

async function pickZip(): Promise<void> {
  await openZips((await pickFiles({ accept: ".zip" })).map((file) => ({ path: file.name, file })));
}

export const files: Feature = {
  id: "files",
  panels: [
    {
      id: "files",
      title: "Files",
      icon: Files,
      load: () => import("./FilesPanel"),
      area: "side",
      presets: "all",
      shortcut: "Alt+1",
    },
  ],
  commands: [
    {
      id: "files.openZip",
      title: "Open a zip…",
      group: "Project",
      icon: FileArchive,
      run: pickZip,
    },
    {
      id: "files.newFile",
      title: "New file",
      group: "Files",
      icon: FilePlus,
      run: () => startNaming("file", currentFolder()),
    },
    {
      id: "files.newFolder",
      title: "New folder",
      group: "Files",
      icon: FolderPlus,
      run: () => startNaming("folder", ""),
    },
    {
      id: "files.add",
      title: "Add files from disk…",
      group: "Files",
      icon: Upload,
      run: () => pickAndAdd(""),
    },
    {
      id: "files.fillMemory",
      title: "Fill a memory from a file…",
      group: "Files",
      icon: MemoryStick,
      run: () => showFillDialog(editorTabs.get().active),
    },
  ],
  slots: { overlay: FillOverlay },
  drops: [{ extensions: ["zip"], open: openZips }, { open: takeFiles }],
};
