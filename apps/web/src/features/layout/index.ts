import {
  ClipboardCheck,
  CloudDownload,
  FolderOpen,
  Layers,
  Microchip,
  Settings2,
} from "lucide-react";
import type { Feature } from "../../shell/feature";
import { setPreset, showPanel } from "../../stores/layout";
import { looksLikePdk } from "./technology/recognise";

const group = "Layout";
const LAYOUT_FILES = ["gds", "gds2", "def", "lef", "tlef", "oas"];

function showWorkspace(): void {
  setPreset("layout");
  showPanel("layout");
}

async function showDialog(dialog: "settings" | "download"): Promise<void> {
  showWorkspace();
  (await import("./state")).useLayoutView.setState({ dialog });
}

export const layout: Feature = {
  id: "layout",
  panels: [
    {
      id: "layout",
      title: "Layout",
      icon: Microchip,
      load: () => import("./LayoutPanel"),
      area: "view",
      presets: ["layout"],
      front: ["layout"],
    },
    {
      id: "layout-layers",
      title: "Layers",
      icon: Layers,
      load: () => import("./LayersPanel"),
      area: "sideLower",
      presets: ["layout"],
      front: ["layout"],
    },
    {
      id: "layout-report",
      title: "Layout report",
      icon: ClipboardCheck,
      load: () => import("./report/ReportPanel"),
      area: "bottom",
      presets: ["layout"],
      front: ["layout"],
    },
  ],
  commands: [
    {
      id: "layout.run",
      title: "Lay out the design",
      group,
      icon: Microchip,
      async run() {
        showWorkspace();
        await (await import("./run")).layOut();
      },
    },
    {
      id: "layout.open",
      title: "Open a GDS or DEF file…",
      group,
      icon: FolderOpen,
      run: async () => (await import("./open")).pickLayoutFiles(),
    },
    {
      id: "layout.sky130",
      title: "Download sky130…",
      group,
      icon: CloudDownload,
      run: () => showDialog("download"),
    },
    {
      id: "layout.settings",
      title: "Change the layout settings…",
      group,
      icon: Settings2,
      run: () => showDialog("settings"),
    },
  ],
  drops: [
    {
      extensions: [],
      claims: looksLikePdk,
      async open(files) {
        showWorkspace();
        await (await import("./technology/store")).addTechnology(files);
      },
    },
    {
      extensions: LAYOUT_FILES.flatMap((extension) => [extension, `${extension}.gz`]),
      open: async (files) =>
        (await import("./open")).openLayoutFiles(files.map(({ file }) => file)),
    },
  ],
};
