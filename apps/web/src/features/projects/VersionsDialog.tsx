import { diffProjects, formatBytes, textOf, type Project } from "@lateen/project";
import { History } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { openProject, useProject } from "../../stores/project";
import { Banner, Button, Dialog, EmptyState, Select, Spacer, toastError } from "../../ui";
import { attempt, copyOf, keepVersion, restoreVersion } from "./actions";
import { closeDialog } from "./dialogs";
import { readVersion } from "./storage/library";
import { useLibrary } from "./use-library";
import { countOf, whenWas } from "./wording";

const PREVIEW_CHARACTERS = 50_000;

export default function VersionsDialog(): ReactNode {
  const id = useProject((state) => state.id);
  const { records, error } = useLibrary();
  const versions = records?.find((record) => record.id === id)?.versions.toReversed() ?? [];
  const [chosen, setChosen] = useState<number>();
  const time = chosen ?? versions[0]?.time;
  const [loaded, setLoaded] = useState<{ time: number; project: Project }>();
  useEffect(() => {
    if (time === undefined) return;
    readVersion(id, time).then(
      (project) => setLoaded({ time, project }),
      (failure: unknown) => toastError("Could not read the version", failure),
    );
  }, [id, time]);
  const version = loaded?.time === time ? loaded?.project : undefined;
  const withVersion = (action: (project: Project) => unknown): (() => void) =>
    attempt("Could not use the version", async () => {
      if (version) await action(version);
      closeDialog();
    });

  return (
    <Dialog
      wide
      title="Earlier versions"
      description="Kept as you work, and before anything is deleted. Restoring one keeps the present state too."
      onClose={closeDialog}
      actions={
        <>
          <Button onClick={attempt("Could not keep a version", () => keepVersion("Kept by you"))}>
            Keep a version now
          </Button>
          <Spacer />
          <Button
            disabled={!version}
            onClick={withVersion((project) => openProject(copyOf(project)))}
          >
            Open as a copy
          </Button>
          <Button variant="primary" disabled={!version} onClick={withVersion(restoreVersion)}>
            Restore
          </Button>
        </>
      }
    >
      {error && <Banner tone="danger">{error}</Banner>}
      {records && versions.length === 0 ? (
        <EmptyState icon={History} title="No earlier versions yet">
          The first is kept when you first edit a file.
        </EmptyState>
      ) : (
        <div className="versions">
          <ul className="project-list" aria-label="Versions">
            {versions.map((info) => (
              <li key={info.time} aria-current={info.time === time}>
                <button className="project-entry" onClick={() => setChosen(info.time)}>
                  <span className="truncate" title={info.label}>
                    {info.label}
                  </span>
                  <small>{whenWas(info.time)}</small>
                </button>
              </li>
            ))}
          </ul>
          {version && <Preview key={time} version={version} />}
        </div>
      )}
    </Dialog>
  );
}

function Preview({ version }: { version: Project }): ReactNode {
  const project = useProject((state) => state.project);
  const { files } = diffProjects(version, project);
  const [path, setPath] = useState<string>();
  const shown = files.find((file) => file.path === path) ?? files[0];
  if (!shown) return <EmptyState title="The files are the same as now" />;
  const options = files.map((file) => ({
    value: file.path,
    label:
      file.path +
      (file.from === null ? " (added since)" : file.to === null ? " (deleted since)" : ""),
  }));
  const linesNow = new Set(textOf(shown.to)?.split("\n"));
  const text = textOf(shown.from);
  const lines = text?.slice(0, PREVIEW_CHARACTERS).split("\n");
  return (
    <div className="version-preview">
      <div>
        <Select label="File" value={shown.path} options={options} onChange={setPath} />
        <span className="muted">
          {countOf(files.length, "file")} changed. Marked lines are gone now.
        </span>
      </div>
      <pre tabIndex={0} aria-label="The file in this version">
        {lines?.map((line, index) =>
          linesNow.has(line) ? `${line}\n` : <mark key={index}>{`${line}\n`}</mark>,
        )}
        {shown.from === null && "This version does not have the file."}
        {shown.from && !lines && `A binary file of ${formatBytes(shown.from.length)}.`}
        {(text?.length ?? 0) > PREVIEW_CHARACTERS && "… Open a copy to see the rest."}
      </pre>
    </div>
  );
}
