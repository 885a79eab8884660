import {
  Copy,
  Download,
  Ellipsis,
  FileArchive,
  HardDrive,
  Pencil,
  Plus,
  Trash2,
} from "lucide-react";
import { useState, type ReactNode } from "react";
import { runCommand } from "../../shell/registry";
import { useProject } from "../../stores/project";
import { Badge, Banner, Button, Dialog, Menu, NameInput, TextInput, type MenuItem } from "../../ui";
import {
  attempt,
  deleteProject,
  downloadZip,
  duplicateProject,
  openStored,
  projectById,
  renameProject,
} from "./actions";
import { closeDialog } from "./dialogs";
import { openServedFolder, servedFolder } from "./served-folder";
import type { ProjectRecord } from "./storage/database";
import { TRASH_DAYS, eraseProject, markProject } from "./storage/library";
import { useLibrary } from "./use-library";
import { countOf, whenWas } from "./wording";

const SEARCH_FROM = 8;

export default function ProjectsDialog(): ReactNode {
  const { records = [], error } = useLibrary();
  const [search, setSearch] = useState("");
  const found = records.filter(({ settings }) =>
    settings.name.toLowerCase().includes(search.toLowerCase()),
  );
  const deleted = found.filter((record) => record.deletedAt);
  const folder = servedFolder();
  const command = (id: string) => () => {
    closeDialog();
    void runCommand(id);
  };
  return (
    <Dialog
      title="Projects"
      description="Kept in this browser only. Download a zip to keep a copy elsewhere."
      onClose={closeDialog}
      actions={
        <>
          <Button icon={FileArchive} onClick={command("files.openZip")}>
            Open a zip…
          </Button>
          <Button icon={Plus} variant="primary" onClick={command("projects.new")}>
            New project
          </Button>
        </>
      }
    >
      {error && <Banner tone="danger">{error}</Banner>}
      {(records.length >= SEARCH_FROM || search) && (
        <TextInput
          aria-label="Find a project"
          placeholder="Find a project"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      )}
      <ul className="project-list" aria-label="Your projects">
        {folder && (
          <li>
            <button
              className="project-entry"
              onClick={attempt("Could not open the folder", () =>
                openServedFolder().then(closeDialog),
              )}
            >
              <strong>
                <HardDrive aria-hidden /> Folder on disk
              </strong>
              <small className="truncate">{folder.location}</small>
            </button>
          </li>
        )}
        {found.map((record) => !record.deletedAt && <ProjectRow key={record.id} record={record} />)}
      </ul>
      {search && found.length === 0 && <p className="muted">No project has that in its name.</p>}
      {deleted.length > 0 && (
        <section>
          <h3 className="ui-heading">Deleted, and kept for {TRASH_DAYS} days</h3>
          <ul className="project-list" aria-label="Deleted projects">
            {deleted.map((record) => (
              <DeletedRow key={record.id} record={record} />
            ))}
          </ul>
        </section>
      )}
    </Dialog>
  );
}

function ProjectRow({ record }: { record: ProjectRecord }): ReactNode {
  const { id, settings, fileCount, editedAt } = record;
  const isOpen = useProject((state) => state.id === id);
  const [renaming, setRenaming] = useState(false);
  const items: MenuItem[] = [
    { label: "Rename", icon: Pencil, onSelect: () => setRenaming(true) },
    {
      label: "Duplicate",
      icon: Copy,
      onSelect: attempt("Could not duplicate the project", () => duplicateProject(id)),
    },
    {
      label: "Download as zip",
      icon: Download,
      onSelect: attempt("Could not make the zip", async () => downloadZip(await projectById(id))),
    },
    "separator",
    {
      label: "Delete",
      icon: Trash2,
      danger: true,
      onSelect: attempt("Could not delete the project", () => deleteProject(id)),
    },
  ];
  return (
    <li>
      {renaming ? (
        <div className="project-entry">
          <NameInput
            label="Project name"
            initial={settings.name}
            onDone={(name) => {
              setRenaming(false);
              if (name) attempt("Could not rename the project", () => renameProject(id, name))();
            }}
          />
        </div>
      ) : (
        <button
          className="project-entry"
          onClick={attempt("Could not open the project", () => openStored(id).then(closeDialog))}
        >
          <strong>
            <span className="truncate">{settings.name}</span>
            {isOpen && <Badge tone="success">Open</Badge>}
          </strong>
          <small>
            {countOf(fileCount, "file")}, edited {whenWas(editedAt)}
          </small>
        </button>
      )}
      <Menu items={items}>
        <Button
          variant="ghost"
          className="icon-only"
          icon={Ellipsis}
          aria-label={`Actions for ${settings.name}`}
        />
      </Menu>
    </li>
  );
}

function DeletedRow({ record }: { record: ProjectRecord }): ReactNode {
  const { id, settings, deletedAt = 0 } = record;
  const [confirming, setConfirming] = useState(false);
  return (
    <li>
      <div className="project-entry">
        <span className="truncate">{settings.name}</span>
        <small>Deleted {whenWas(deletedAt)}</small>
      </div>
      <Button
        onClick={attempt("Could not restore the project", () =>
          markProject(id, { deletedAt: undefined }),
        )}
      >
        Restore
      </Button>
      <Button
        variant={confirming ? "danger" : "ghost"}
        onBlur={() => setConfirming(false)}
        onClick={
          confirming
            ? attempt("Could not delete the project", () => eraseProject(id))
            : () => setConfirming(true)
        }
      >
        {confirming ? "Yes, delete for good" : "Delete for good…"}
      </Button>
    </li>
  );
}
