import { zip, type Zippable } from "fflate";
import { Download, FileArchive, Image } from "lucide-react";
import type { ReactNode } from "react";
import { IconButton, Menu, download, toast, toastError, type MenuItem } from "../../ui";
import { shownResult, useLayoutView, type Result } from "./state";
import { exportPng } from "./view/export";
import { fileStem } from "./wording";

/** A file leaves the page without its report, so a layout that is not done says so as it goes. */
function warnIfNotDone({ isDone }: Result): void {
  if (isDone) return;
  toast("This layout is not finished", {
    tone: "warning",
    detail: "It fails a check. Do not submit it: see the report.",
  });
}

export function downloadFile(result: Result, name: string): void {
  const content = result.files[name];
  if (content) download(name, content);
  warnIfNotDone(result);
}

export async function downloadAll(result: Result): Promise<void> {
  const files: Zippable = {};
  for (const [name, content] of Object.entries(result.files)) {
    files[name] = new Uint8Array(await content.arrayBuffer());
  }
  zip(files, (error, bytes) => {
    if (error) return toastError("Could not pack the files", error);
    download(`${fileStem(result.scene.name)}-layout.zip`, bytes, "application/zip");
    warnIfNotDone(result);
  });
}

function items(): MenuItem[] {
  const result = shownResult(useLayoutView.getState());
  const picture = {
    label: "This view as a PNG",
    icon: Image,
    onSelect: () =>
      void exportPng().catch((error: unknown) => toastError("Could not make the picture", error)),
  };
  if (!result) return [picture];
  return [
    {
      label: "All the files, as a zip",
      icon: FileArchive,
      onSelect: () => void downloadAll(result),
    },
    picture,
    "separator",
    ...Object.keys(result.files).map((name) => ({
      label: name,
      onSelect: () => downloadFile(result, name),
    })),
  ];
}

export function DownloadMenu(): ReactNode {
  return (
    <Menu items={items}>
      <IconButton icon={Download} label="Download" />
    </Menu>
  );
}
