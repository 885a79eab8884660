import { withTop } from "@lateen/project";
import { findTopFile, isHdlSource, isScript, isTestFile, projectFiles } from "@lateen/session";
import { useState, type ReactNode } from "react";
import { showPanel } from "../../stores/layout";
import { updateProject, useProject } from "../../stores/project";
import { Button, Dialog, Field, Select, Spacer, TextInput } from "../../ui";
import { closeDialog } from "./dialogs";

/** No path starts with a slash. */
const AUTOMATIC = "/";

export default function SettingsDialog(): ReactNode {
  const project = useProject((state) => state.project);
  const [name, setName] = useState(project.name);
  const [topFile, setTopFile] = useState(project.top.file ?? AUTOMATIC);
  const [topName, setTopName] = useState(project.top.name ?? "");

  const files = projectFiles(project.files);
  const sources = files.paths.filter((path) => isHdlSource(path, files));
  const scripts = files.paths.filter((path) => isScript(path) && !isTestFile(path));
  const top = {
    file: topFile === AUTOMATIC ? undefined : topFile,
    name: topName.trim() || undefined,
  };
  const automatic = findTopFile(files, { name: top.name });
  const options = [
    { value: AUTOMATIC, label: automatic ? `Automatic (${automatic})` : "Automatic" },
    ...[...scripts, ...sources].map((path) => ({ value: path, label: path })),
  ];
  const unnamed = name.trim() === "";

  function save(): void {
    updateProject((current) => ({ ...withTop(current, top), name: name.trim() }));
    closeDialog();
  }

  function showVerilog(): void {
    save();
    showPanel("verilog");
  }

  return (
    <Dialog
      title="Project settings"
      onClose={closeDialog}
      actions={
        <>
          {sources.length > 0 && (
            <Button disabled={unnamed} onClick={showVerilog}>
              Verilog defines and parameters…
            </Button>
          )}
          <Spacer />
          <Button onClick={closeDialog}>Cancel</Button>
          <Button variant="primary" type="submit" form="project-settings" disabled={unnamed}>
            Save
          </Button>
        </>
      }
    >
      <form
        id="project-settings"
        className="project-settings"
        onSubmit={(event) => {
          event.preventDefault();
          save();
        }}
      >
        <Field label="Name" error={unnamed ? "A project needs a name." : undefined}>
          <TextInput value={name} onChange={(event) => setName(event.target.value)} />
        </Field>
        <Field label="Top file">
          <Select label="Top file" value={topFile} options={options} onChange={setTopFile} />
        </Field>
        <Field label="Top export or module">
          <TextInput
            mono
            placeholder="Automatic"
            value={topName}
            onChange={(event) => setTopName(event.target.value)}
          />
        </Field>
      </form>
    </Dialog>
  );
}
