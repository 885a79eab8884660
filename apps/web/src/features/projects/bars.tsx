import { ChevronDown, Check, CloudOff, HardDrive, PenLine } from "lucide-react";
import { Suspense, lazy, type ReactNode } from "react";
import { useLayout } from "../../stores/layout";
import { useProject } from "../../stores/project";
import { Button, Dialog, Tooltip } from "../../ui";
import { closeDialog, showDialog, useProjectDialog } from "./dialogs";
import { useSaving } from "./saving";
import { isFolderId, servedFolder } from "./served-folder";
import { StorageNotice } from "./StorageNotice";

export function ProjectName(): ReactNode {
  const name = useProject((state) => state.project.name);
  const onDisk = useProject((state) => isFolderId(state.id));
  const embedded = useLayout((state) => state.embedded);
  if (embedded) return <span className="project-name truncate">{name}</span>;
  return (
    <Tooltip content="Projects" shortcut="Mod+O">
      <Button
        variant="ghost"
        className="project-name"
        icon={onDisk ? HardDrive : undefined}
        aria-label={`Project: ${name}`}
        onClick={() => showDialog({ kind: "projects" })}
      >
        <span className="truncate">{name}</span>
        <ChevronDown aria-hidden />
      </Button>
    </Tooltip>
  );
}

export function SaveStatus(): ReactNode {
  const id = useProject((state) => state.id);
  const { pending, failures } = useSaving();
  const [Icon, text] = failures.some((failure) => failure.id === id)
    ? [CloudOff, "Not saved"]
    : pending
      ? [PenLine, "Saving…"]
      : [Check, isFolderId(id) ? "Saved on disk" : "Saved in this browser"];
  return (
    <>
      <span
        className="status-item save-status"
        title={isFolderId(id) ? servedFolder()?.location : undefined}
      >
        <Icon aria-hidden />
        <span className="truncate">{text}</span>
      </span>
      {!isFolderId(id) && <StorageNotice />}
    </>
  );
}

const DIALOGS = {
  projects: lazy(() => import("./ProjectsDialog")),
  versions: lazy(() => import("./VersionsDialog")),
  settings: lazy(() => import("./SettingsDialog")),
};

export function OpenDialog(): ReactNode {
  const dialog = useProjectDialog((state) => state.dialog);
  if (!dialog) return null;
  if (dialog.kind === "problem") {
    const ok = (
      <Button variant="primary" onClick={closeDialog}>
        OK
      </Button>
    );
    return (
      <Dialog
        title={dialog.title}
        description={dialog.message}
        onClose={closeDialog}
        actions={ok}
      />
    );
  }
  const Shown = DIALOGS[dialog.kind];
  return (
    <Suspense>
      <Shown />
    </Suspense>
  );
}
