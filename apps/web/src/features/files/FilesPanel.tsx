import { FilePlus, Files, FolderPlus, Settings2, Upload } from "lucide-react";
import type { ReactNode } from "react";
import { runCommand } from "../../shell/registry";
import { useProject } from "../../stores/project";
import { Button, EmptyState, IconButton, Spacer, Toolbar } from "../../ui";
import { useSaving } from "../projects/saving";
import { folderIsOpen, servedFolder } from "../projects/served-folder";
import { countOf } from "../projects/wording";
import { FileTree } from "./FileTree";
import { countSkipped, reportSkipped } from "./incoming";
import { useNaming } from "./tree-state";

const run = (id: string) => () => void runCommand(id);

export default function FilesPanel(): ReactNode {
  const isEmpty = useProject(
    ({ project }) => Object.keys(project.files).length + project.folders.length === 0,
  );
  const naming = useNaming((state) => state.naming);
  const skipped = useSaving(() =>
    folderIsOpen() ? countSkipped(servedFolder()?.skipped ?? []) : 0,
  );
  return (
    <>
      <Toolbar label="File actions">
        <IconButton icon={FilePlus} label="New file" onClick={run("files.newFile")} />
        <IconButton icon={FolderPlus} label="New folder" onClick={run("files.newFolder")} />
        <IconButton icon={Upload} label="Add files from disk" onClick={run("files.add")} />
        <Spacer />
        <IconButton icon={Settings2} label="Project settings" onClick={run("projects.settings")} />
      </Toolbar>
      {isEmpty && !naming ? (
        <EmptyState
          icon={Files}
          title="No files"
          action={<Button onClick={run("files.newFile")}>New file</Button>}
        >
          Drop TypeScript or Verilog here, or start a file.
        </EmptyState>
      ) : (
        <FileTree />
      )}
      {skipped > 0 && (
        <button
          className="ui-row muted"
          onClick={() => reportSkipped(servedFolder()?.skipped ?? [])}
        >
          {countOf(skipped, "file")} not shown
        </button>
      )}
    </>
  );
}
