import { FileCode } from "lucide-react";
import type { Command, Feature } from "../../shell/feature";
import { closeTabs, editorTabs, openFile } from "../../stores/editor";
import { showPanel } from "../../stores/layout";
import { useProject } from "../../stores/project";
import { CaretStatus } from "./CaretStatus";
import { manageTabs } from "./tabs";

const MONACO_ACTIONS = {
  "actions.find": "Find",
  "editor.action.startFindReplaceAction": "Replace",
  "editor.action.gotoLine": "Go to line",
  "editor.action.quickOutline": "Go to symbol",
  "editor.action.formatDocument": "Format the file",
  "editor.action.rename": "Rename symbol",
};

function editorCommands(): Command[] {
  const { open, active } = editorTabs.get();
  if (active === undefined) return [];
  const group = "Editor";
  const step = (by: number) => (): void =>
    openFile(open.at((open.indexOf(active) + by) % open.length) ?? active);
  const close = (): void => closeTabs((path) => path === active);
  return [
    ...Object.entries(MONACO_ACTIONS).map(([id, title]) => ({
      id,
      title,
      group,
      async run() {
        showPanel("editor");
        (await import("./view")).runEditorAction(id);
      },
    })),
    { id: "editor.next", title: "Next tab", group, shortcut: "Alt+PageDown", run: step(1) },
    { id: "editor.previous", title: "Previous tab", group, shortcut: "Alt+PageUp", run: step(-1) },
    { id: "editor.close", title: "Close tab", group, shortcut: "Alt+W", run: close },
  ];
}

function fileCommands(): Command[] {
  return Object.keys(useProject.getState().project.files)
    .toSorted()
    .map((path) => ({
      id: `editor.open.${path}`,
      title: path,
      group: "Files",
      icon: FileCode,
      run: () => openFile(path),
    }));
}

export const editor: Feature = {
  id: "editor",
  panels: [
    {
      id: "editor",
      title: "Editor",
      icon: FileCode,
      load: () => import("./EditorPanel"),
      area: "editor",
      presets: "all",
      shortcut: "Alt+2",
    },
  ],
  commands: () => [...fileCommands(), ...editorCommands()],
  slots: { statusEnd: CaretStatus },
  start: manageTabs,
};
