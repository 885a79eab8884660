import { Play } from "lucide-react";
import { useState, type ReactElement, type ReactNode } from "react";
import * as v from "valibot";
import { runJob } from "../../stores/jobs";
import { useProject } from "../../stores/project";
import { callSession } from "../../stores/session";
import { Button, Menu, toast, toastError, Tooltip } from "../../ui";
import { act } from "../run/actions";

const reportSchema = v.union([
  v.object({ problem: v.string() }),
  v.object({ ended: v.boolean(), instructions: v.number(), output: v.string() }),
]);
const SHOWN_OUTPUT = 400;

async function runFirmware(file: string): Promise<void> {
  await runJob(`Running ${file}`, () => act("caravel.runFirmware", file));
  const report = await callSession("caravel.firmwareReport", undefined, reportSchema);
  if ("problem" in report) {
    toast(`${file} stopped`, { tone: "danger", detail: report.problem, sticky: true });
    return;
  }
  const { ended, instructions, output } = report;
  const details = [
    output && `UART: ${output.slice(-SHOWN_OUTPUT).trimEnd()}`,
    !ended && "Run it again to go on.",
  ];
  toast(
    `${file} ${ended ? "came to rest" : "is paused"} after ${instructions.toLocaleString("en")} instructions`,
    {
      tone: "success",
      detail: details.filter(Boolean).join("\n"),
    },
  );
}

/** Runs one of the project's programs as the management CPU. It is there only if there is one. */
export function FirmwareButton({ disabled }: { disabled: boolean }): ReactNode {
  const files = useProject((state) => state.project.files);
  const [busy, setBusy] = useState(false);
  const paths = Object.keys(files)
    .filter((path) => /\.(s|asm|elf)$/.test(path))
    .sort();
  const start = (file: string): void => {
    setBusy(true);
    runFirmware(file)
      .catch((error) => toastError("The firmware failed", error))
      .finally(() => setBusy(false));
  };
  const [only, ...others] = paths;
  if (only === undefined) return null;
  const button = (onClick?: () => void): ReactElement => (
    <Button icon={Play} disabled={disabled || busy} onClick={onClick}>
      Run firmware
    </Button>
  );
  if (others.length === 0)
    return (
      <Tooltip content={`Run ${only} as the management CPU`}>{button(() => start(only))}</Tooltip>
    );
  return (
    <Menu items={paths.map((path) => ({ label: path, onSelect: () => start(path) }))}>
      {button()}
    </Menu>
  );
}
