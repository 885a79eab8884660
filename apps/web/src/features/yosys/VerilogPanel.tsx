import { withTop, type VerilogOptions } from "@lateen/project";
import { isFileList, projectFiles, readableFiles } from "@lateen/session";
import type { ModuleSummary } from "@lateen/yosys";
import { FileCode2, Settings2 } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { updateProject, useProject } from "../../stores/project";
import { Button, CommitInput, EmptyState, PanelBody, Select } from "../../ui";
import { showDialog } from "../projects/dialogs";
import { callBuildYosys } from "./client";
import { useHdlSources } from "./TopStatus";
import "./yosys.css";

/** No module has a space in its name. */
const AUTOMATIC = " automatic";

function changeOptions(change: Partial<VerilogOptions>): void {
  updateProject((project) => ({ ...project, verilog: { ...project.verilog, ...change } }));
}

function without(record: Readonly<Record<string, string>>, name: string): Record<string, string> {
  return Object.fromEntries(Object.entries(record).filter(([key]) => key !== name));
}

/** The project's modules. While its files are too broken to list them, the last list stays. */
function useModules(sources: readonly string[]): readonly ModuleSummary[] {
  const files = useProject(({ project }) => project.files);
  const options = useProject(({ project }) => project.verilog);
  const [modules, setModules] = useState<readonly ModuleSummary[]>([]);
  useEffect(() => {
    let current = true;
    const list = (): void =>
      void callBuildYosys("listModules", {
        sources,
        files: readableFiles(projectFiles(files)),
        options,
      }).then(
        (found) => current && setModules(found),
        () => undefined,
      );
    const timer = setTimeout(list, 200);
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [sources, files, options]);
  return modules;
}

export default function VerilogPanel(): ReactNode {
  const sources = useHdlSources();
  const modules = useModules(sources);
  const chosen = useProject(({ project }) => project.top.name);
  const built = useDesign(({ topNetlist }) => topNetlist?.scopes[0]);
  if (sources.length === 0) {
    return (
      <EmptyState icon={FileCode2} title="No Verilog yet">
        Drop .v or .sv files on the page, or add one in Files.
      </EmptyState>
    );
  }
  const isChosen = modules.find(({ name }) => name === chosen);
  const inTypeScript = /\.m?[jt]s$/.test(built?.definition?.file ?? "");
  const top = isChosen ?? modules.find(({ name }) => !inTypeScript && name === built?.module);
  const choose = (name: string): void => {
    const module = modules.find((candidate) => candidate.name === name);
    // Parameters belong to the module that was the top.
    const keepsParameters = module !== undefined && module === top;
    updateProject((project) => ({
      ...project,
      top: withTop(project, module ? { file: module.file, name } : {}).top,
      verilog: keepsParameters ? project.verilog : { ...project.verilog, parameters: {} },
    }));
  };
  const automatic = isChosen || !built ? "Automatic" : `Automatic (${built.module})`;
  return (
    <PanelBody padded className="verilog-settings">
      <section>
        <h3 className="ui-heading">Top module</h3>
        <Select
          label="Top module"
          value={isChosen?.name ?? AUTOMATIC}
          options={[
            { value: AUTOMATIC, label: automatic },
            ...modules.map(({ name }) => ({ value: name, label: name })),
          ]}
          onChange={choose}
        />
      </section>
      <FileListChoice />
      <Button icon={Settings2} onClick={() => showDialog({ kind: "settings" })}>
        Defines and includes…
      </Button>
      <Parameters top={top} />
    </PanelBody>
  );
}

function FileListChoice(): ReactNode {
  const files = useProject(({ project }) => project.files);
  const chosen = useProject(({ project }) => project.verilog.fileList);
  const lists = [
    ...new Set([...Object.keys(files).filter(isFileList), ...(chosen ? [chosen] : [])]),
  ].sort();
  if (lists.length === 0) return null;
  return (
    <section>
      <h3 className="ui-heading">File list</h3>
      <Select
        label="File list"
        value={chosen ?? AUTOMATIC}
        options={[
          { value: AUTOMATIC, label: "All files, in an order that works" },
          ...lists.map((path) => ({ value: path, label: path })),
        ]}
        onChange={(path) => changeOptions({ fileList: path === AUTOMATIC ? undefined : path })}
      />
    </section>
  );
}

function Parameters({ top }: { top: ModuleSummary | undefined }): ReactNode {
  const values = useProject(({ project }) => project.verilog.parameters);
  const defaults = new Map(top?.parameters.map(({ name, initial }) => [name, initial]));
  const names = [...new Set([...defaults.keys(), ...Object.keys(values)])];
  const set = (name: string, text: string): void =>
    changeOptions({ parameters: text ? { ...values, [name]: text } : without(values, name) });
  if (names.length === 0) return null;
  return (
    <section>
      <h3 className="ui-heading">Parameters</h3>
      {names.map((name) => (
        <label key={name} className="verilog-row" title={name}>
          <span className="mono truncate">{name}</span>
          <CommitInput
            mono
            value={values[name] ?? ""}
            placeholder={defaults.get(name)}
            onCommit={(text) => set(name, text.trim())}
          />
        </label>
      ))}
    </section>
  );
}
