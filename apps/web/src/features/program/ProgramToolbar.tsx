import { FastForward, Pause, Rewind, SkipBack, StepBack, StepForward } from "lucide-react";
import type { ReactNode } from "react";
import { useProject } from "../../stores/project";
import { IconButton, Segmented, Select, Spacer, Toolbar } from "../../ui";
import { chosenDescription, chosenFile } from "./builds";
import { restart, run, step } from "./moves";
import {
  changeSetup,
  descriptionFolders,
  NO_FILE,
  programFiles,
  programSetup,
  SHIPPED_NAMES,
} from "./setup";
import { useProgram } from "./state";

/** No file has this path. */
const DESIGNS_OWN = "/";
const SUBJECTS = [
  { value: "simulator", label: "Simulator" },
  { value: "processor", label: "Processor" },
] as const;

export const KEYS = { stepBack: ",", step: ".", runBack: "[", run: "]" };

export function ProgramToolbar({
  hasPort,
  onProcessor,
}: {
  hasPort: boolean;
  onProcessor: boolean;
}): ReactNode {
  const files = useProject((state) => state.project.files);
  const exported = useProgram((state) => state.exported);
  const running = useProgram((state) => state.pause !== undefined);
  const disabled = useProgram(({ built }) => !built || !(built.hasProgram || onProcessor));
  programSetup.use();
  const file = chosenFile(exported);
  const programs = [
    ...(exported ? [{ value: DESIGNS_OWN, label: "The design’s" }] : []),
    ...programFiles(files).map((path) => ({ value: path, label: path })),
    ...(onProcessor || file === NO_FILE ? [{ value: NO_FILE, label: "No program" }] : []),
  ];
  const descriptions = [...descriptionFolders(files), ...SHIPPED_NAMES].map((value) => ({
    value,
    label: value === "./" ? "The project’s" : value,
  }));
  return (
    <Toolbar label="Program">
      <IconButton icon={SkipBack} label="To the start" disabled={disabled} onClick={restart} />
      <IconButton
        icon={Rewind}
        label="Back to a breakpoint"
        shortcut={KEYS.runBack}
        disabled={disabled || running}
        onClick={() => run(-1)}
      />
      <IconButton
        icon={StepBack}
        label="Back one instruction"
        shortcut={KEYS.stepBack}
        disabled={disabled || running}
        onClick={() => step(-1)}
      />
      <IconButton
        icon={StepForward}
        label="One instruction"
        shortcut={KEYS.step}
        disabled={disabled || running}
        onClick={() => step(1)}
      />
      <IconButton
        icon={running ? Pause : FastForward}
        label={running ? "Pause the program" : "On to a breakpoint"}
        shortcut={KEYS.run}
        disabled={disabled}
        onClick={() => run(1)}
      />
      {hasPort && (
        <Segmented
          label="Run on"
          value={onProcessor ? "processor" : "simulator"}
          options={SUBJECTS}
          onChange={(on) => changeSetup({ on })}
        />
      )}
      <Spacer />
      {programs.length > 0 && (
        <Select
          label="Program"
          variant="ghost"
          value={file ?? (exported ? DESIGNS_OWN : NO_FILE)}
          options={programs}
          onChange={(path) =>
            changeSetup({ file: path === DESIGNS_OWN ? undefined : path, breakpoints: [] })
          }
        />
      )}
      {(file || !exported) && (
        <Select
          label="Instruction set"
          variant="ghost"
          value={chosenDescription()}
          options={descriptions}
          onChange={(description) => changeSetup({ description })}
        />
      )}
    </Toolbar>
  );
}
