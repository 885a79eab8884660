import { baseName, checkPath, formatBytes } from "@lateen/project";
import { Copy, Download, Eraser, FileInput, Play, Square, SquareTerminal } from "lucide-react";
import { useState, type KeyboardEvent, type ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { openFile } from "../../stores/editor";
import { hasFile, useProject, writeBytes } from "../../stores/project";
import {
  Button,
  EmptyState,
  IconButton,
  Menu,
  Spinner,
  TextInput,
  Tooltip,
  copyText,
  download,
  type MenuItem,
} from "../../ui";
import { READ_DESIGN, discardOutput, submit, submitScript, useConsole } from "./console-store";
import { ConsoleLog } from "./ConsoleLog";
import "./yosys.css";

export default function ConsolePanel(): ReactNode {
  const lines = useConsole((state) => state.lines);
  const running = useConsole((state) => state.running);
  const outputs = Object.entries(useConsole((state) => state.outputs));
  const paths = Object.keys(useProject(({ project }) => project.files));
  const scripts = paths.filter((path) => path.endsWith(".ys"));
  const hasDesign = useDesign(({ topNetlist }) => topNetlist !== undefined);
  const busy = running !== undefined;
  return (
    <>
      {lines.length > 0 ? (
        <ConsoleLog lines={lines} />
      ) : (
        <EmptyState icon={SquareTerminal} title="Yosys, with this project's files">
          Press Read design, then try <code>opt</code>, <code>stat</code>, <code>synth</code> or{" "}
          <code>show</code>. Type <code>help</code> for all commands.
        </EmptyState>
      )}
      <div className="yosys-prompt">
        <Prompt busy={busy} />
        {running && <Spinner label="Running" />}
        {running && <IconButton icon={Square} label="Stop Yosys" onClick={() => running.abort()} />}
        <Tooltip content="Start from the design that the page has built">
          <Button
            variant="ghost"
            icon={FileInput}
            disabled={busy || !hasDesign}
            onClick={() => submit(READ_DESIGN)}
          >
            Read design
          </Button>
        </Tooltip>
        {scripts.length > 0 && (
          <Menu
            items={scripts.map((path) => ({ label: path, onSelect: () => submitScript(path) }))}
          >
            <Button variant="ghost" icon={Play} disabled={busy}>
              Run script
            </Button>
          </Menu>
        )}
        {outputs.length > 0 && (
          <Menu items={() => outputs.map(([path, bytes]) => outputItem(path, bytes))}>
            <Button variant="ghost" icon={Download}>
              Output files ({outputs.length})
            </Button>
          </Menu>
        )}
        <IconButton
          icon={Copy}
          label="Copy the log"
          disabled={lines.length === 0}
          onClick={() => copyText(lines.map(({ text }) => text).join("\n"))}
        />
        <IconButton
          icon={Eraser}
          label="Clear the log"
          disabled={lines.length === 0}
          onClick={() => useConsole.setState({ lines: [] })}
        />
      </div>
    </>
  );
}

function outputItem(path: string, bytes: Uint8Array): MenuItem {
  const add = (): void => {
    writeBytes(path, bytes);
    discardOutput(path);
    openFile(path);
  };
  const cannotAdd = checkPath(path) !== undefined || hasFile(path);
  return {
    label: `${path} (${formatBytes(bytes.length)})`,
    items: [
      { label: "Download", onSelect: () => download(baseName(path), bytes) },
      { label: "Add to the project", disabled: cannotAdd, onSelect: add },
      { label: "Discard", danger: true, onSelect: () => discardOutput(path) },
    ],
  };
}

function Prompt({ busy }: { busy: boolean }): ReactNode {
  const history = useConsole((state) => state.history);
  const [draft, setDraft] = useState("");
  /** How far back in the history the field is; 0 for the draft. */
  const [back, setBack] = useState(0);
  const text = back === 0 ? draft : (history.at(-back) ?? "");
  const edit = (value: string): void => {
    setDraft(value);
    setBack(0);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === "ArrowUp") setBack(Math.min(history.length, back + 1));
    else if (event.key === "ArrowDown") setBack(Math.max(0, back - 1));
    else if (event.key === "Enter" && !busy) {
      void submit(text);
      edit("");
    } else return;
    event.preventDefault();
  };
  return (
    <label className="mono">
      <span aria-hidden>yosys&gt;</span>
      <TextInput
        mono
        aria-label="Yosys command"
        value={text}
        onChange={(event) => edit(event.target.value)}
        onKeyDown={onKeyDown}
      />
    </label>
  );
}
