import { baseName, formatBytes } from "@lateen/project";
import { writtenFilesSchema } from "@lateen/session";
import { Download, Play, SlidersHorizontal } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import * as v from "valibot";
import { runJob } from "../../stores/jobs";
import { updateProject, useProject } from "../../stores/project";
import { useRun } from "../../stores/run";
import { callSession, designSandbox, driveRun } from "../../stores/session";
import { useVerilogBench } from "../../stores/verilog-bench";
import { isCancellation } from "../../rpc";
import {
  Button,
  CommitInput,
  Field,
  IconButton,
  Menu,
  Popover,
  download,
  toastError,
} from "../../ui";

type WrittenFiles = v.InferOutput<typeof writtenFilesSchema>;

async function runOn(): Promise<void> {
  const sandbox = designSandbox();
  try {
    await runJob("Running the bench", ({ signal }) => {
      signal.addEventListener("abort", () => sandbox.end());
      return driveRun("runOn");
    });
  } catch (error) {
    if (!isCancellation(error)) toastError("The bench could not run on", error);
  }
}

async function save(path: string): Promise<void> {
  try {
    download(baseName(path), await callSession("writtenFile", path, v.instance(Uint8Array)));
  } catch (error) {
    toastError(`${path} could not be saved`, error);
  }
}

function Outputs(): ReactNode {
  const revision = useRun((state) => state.revision);
  const [files, setFiles] = useState<WrittenFiles>([]);
  useEffect(() => {
    callSession("writtenFiles", undefined, writtenFilesSchema).then(setFiles, () => setFiles([]));
  }, [revision]);
  if (files.length === 0) return null;
  const items = files.map(({ path, size, cut }) => ({
    label: `${path} (${formatBytes(size)}${cut ? ", cut short" : ""})`,
    onSelect: () => void save(path),
  }));
  return (
    <Menu items={items}>
      <IconButton icon={Download} label="Files that the bench wrote" />
    </Menu>
  );
}

function Plusargs(): ReactNode {
  const plusargs = useProject(({ project }) => project.verilog.plusargs);
  const change = (text: string): void => {
    const words = text.split(/\s+/).filter(Boolean);
    updateProject((project) => ({
      ...project,
      verilog: { ...project.verilog, plusargs: words.length > 0 ? words : undefined },
    }));
  };
  return (
    <Popover label="Plusargs" trigger={<IconButton icon={SlidersHorizontal} label="Plusargs" />}>
      <Field label="Plusargs" hint="For $test$plusargs and $value$plusargs">
        <CommitInput
          mono
          value={plusargs?.join(" ") ?? ""}
          placeholder="+seed=3 +verbose"
          onCommit={change}
        />
      </Field>
    </Popover>
  );
}

/** What can be done with the run of a Verilog bench. */
export default function BenchTools(): ReactNode {
  const paused = useVerilogBench((state) => state.paused);
  return (
    <>
      {paused && (
        <Button variant="ghost" icon={Play} onClick={runOn}>
          Run on
        </Button>
      )}
      <Outputs />
      <Plusargs />
    </>
  );
}
