import { Copy, Download, FolderOpen, History, Plus, Save, Settings2, Trash2 } from "lucide-react";
import type { Command, Feature } from "../../shell/feature";
import { useLayout } from "../../stores/layout";
import { openProject, useProject } from "../../stores/project";
import { copyOf, deleteProject, downloadZip, newProject } from "./actions";
import { Banners } from "./Banners";
import { OpenDialog, ProjectName, SaveStatus } from "./bars";
import { showDialog } from "./dialogs";
import "./projects.css";
import { folderIsOpen, saveViewsToFolder } from "./served-folder";
import { startProjects } from "./start";

const canStore = (): boolean => !useLayout.getState().embedded;
const isStored = (): boolean => canStore() && !folderIsOpen();

const commands: Omit<Command, "group">[] = [
  { id: "projects.new", title: "New project", icon: Plus, enabled: canStore, run: newProject },
  {
    id: "projects.show",
    title: "Projects…",
    icon: FolderOpen,
    shortcut: "Mod+O",
    enabled: canStore,
    run: () => showDialog({ kind: "projects" }),
  },
  {
    id: "projects.settings",
    title: "Project settings…",
    icon: Settings2,
    run: () => showDialog({ kind: "settings" }),
  },
  {
    id: "projects.versions",
    title: "Earlier versions…",
    icon: History,
    enabled: isStored,
    run: () => showDialog({ kind: "versions" }),
  },
  {
    id: "projects.saveViews",
    title: "Save the view in lateen.json",
    icon: Save,
    enabled: folderIsOpen,
    run: saveViewsToFolder,
  },
  {
    id: "projects.duplicate",
    title: "Duplicate the project",
    icon: Copy,
    enabled: canStore,
    run: () => openProject(copyOf(useProject.getState().project)),
  },
  {
    id: "projects.delete",
    title: "Delete the project",
    icon: Trash2,
    enabled: isStored,
    run: () => deleteProject(useProject.getState().id),
  },
  {
    id: "projects.download",
    title: "Download as zip",
    icon: Download,
    run: () => downloadZip(useProject.getState().project),
  },
];

/** Opens the first project, and keeps every project saved. */
export const projects: Feature = {
  id: "projects",
  commands: commands.map((command) => ({ ...command, group: "Project" })),
  slots: { topStart: ProjectName, banner: Banners, statusEnd: SaveStatus, overlay: OpenDialog },
  start: startProjects,
};
