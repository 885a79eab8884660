import {
  cleanPath,
  findTopFile,
  isHdlSource,
  isScript,
  isTestFile,
  projectFiles,
} from "@lateen/project";
import { useState, type ReactNode } from "react";
import { updateProject, useProject } from "../../stores/project";
import { Button, Dialog, Field, Select, TextArea, TextInput } from "../../ui";
import { closeDialog } from "./dialogs";

/** No path starts with a slash. */
const AUTOMATIC = "/";

const linesOf = (text: string): string[] =>
  text
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);

function writeAssignments(values: Readonly<Record<string, string>>): string {
  return Object.entries(values)
    .map(([name, value]) => (value ? `${name}=${value}` : name))
    .join("\n");
}

function readAssignments(
  text: string,
  needsValue: boolean,
): { values: Record<string, string>; error?: string } {
  const entries: [string, string][] = [];
  for (const line of linesOf(text)) {
    const [, name, value = ""] = /^([A-Za-z_][\w$]*)\s*(?:=\s*(.*))?$/.exec(line) ?? [];
    if (!name || (needsValue && !value))
      return { values: {}, error: `Write “${line}” as NAME=VALUE.` };
    entries.push([name, value]);
  }
  return { values: Object.fromEntries(entries) };
}

export default function SettingsDialog(): ReactNode {
  const project = useProject((state) => state.project);
  const [form, setForm] = useState({
    name: project.name,
    topFile: project.top.file ?? AUTOMATIC,
    topName: project.top.name ?? "",
    defines: writeAssignments(project.verilog.defines),
    parameters: writeAssignments(project.verilog.parameters),
    includeDirs: project.verilog.includeDirs.join("\n"),
  });
  const bind = (
    key: keyof typeof form,
  ): { value: string; onChange(event: { target: { value: string } }): void } => ({
    value: form[key],
    onChange: (event) => setForm({ ...form, [key]: event.target.value }),
  });

  const files = projectFiles(project.files);
  const designs = files.paths.filter(
    (path) => (isScript(path) && !isTestFile(path)) || isHdlSource(path, files),
  );
  const topName = form.topName.trim() || undefined;
  const automatic = findTopFile(files, { name: topName });
  const defines = readAssignments(form.defines, false);
  const parameters = readAssignments(form.parameters, true);
  const nameError = form.name.trim() ? undefined : "A project needs a name.";
  const invalid = Boolean(nameError ?? defines.error ?? parameters.error);

  function save(): void {
    const top = { file: form.topFile === AUTOMATIC ? undefined : form.topFile, name: topName };
    const includeDirs = linesOf(form.includeDirs).map(cleanPath);
    const verilog = { defines: defines.values, parameters: parameters.values, includeDirs };
    updateProject((current) => ({ ...current, name: form.name.trim(), top, verilog }));
    closeDialog();
  }

  return (
    <Dialog
      title="Project settings"
      onClose={closeDialog}
      actions={
        <>
          <Button onClick={closeDialog}>Cancel</Button>
          <Button variant="primary" type="submit" form="project-settings" disabled={invalid}>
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
        <Field label="Name" error={nameError}>
          <TextInput {...bind("name")} />
        </Field>
        <Field label="Top file">
          <Select
            label="Top file"
            value={form.topFile}
            options={[
              { value: AUTOMATIC, label: automatic ? `Automatic (${automatic})` : "Automatic" },
              ...designs.map((path) => ({ value: path, label: path })),
            ]}
            onChange={(topFile) => setForm({ ...form, topFile })}
          />
        </Field>
        <Field label="Top export or module">
          <TextInput mono placeholder="Automatic" {...bind("topName")} />
        </Field>
        <Field
          label="Verilog defines"
          hint="NAME or NAME=VALUE, one per line"
          error={defines.error}
        >
          <TextArea rows={3} {...bind("defines")} />
        </Field>
        <Field
          label="Parameters of a Verilog top"
          hint="NAME=VALUE, one per line"
          error={parameters.error}
        >
          <TextArea rows={3} {...bind("parameters")} />
        </Field>
        <Field label="Verilog include folders" hint="One per line">
          <TextArea rows={2} {...bind("includeDirs")} />
        </Field>
      </form>
    </Dialog>
  );
}
