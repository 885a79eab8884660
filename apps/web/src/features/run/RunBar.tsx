import { FlaskConical, Square, X } from "lucide-react";
import { Suspense, lazy, type ComponentProps, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import type { Command } from "../../shell/feature";
import { runCommand } from "../../shell/registry";
import { useDesign } from "../../stores/design";
import { useJobs } from "../../stores/jobs";
import { useRun } from "../../stores/run";
import { changeRunView, runView } from "../../stores/run-view";
import { useVerilogBench } from "../../stores/verilog-bench";
import { Button, IconButton, Popover, Select, Separator, Tooltip } from "../../ui";
import { leaveBench, stop } from "./actions";
import { RUN_COMMANDS, useUntilForm } from "./commands";
import { UntilForm } from "./UntilForm";

const BenchTools = lazy(() => import("./BenchTools"));

const SPEEDS = [1, 10, 100, 1000, 100_000];

function CommandButton(props: { command: Command } & ComponentProps<"button">): ReactNode {
  const { command, ...rest } = props;
  const enabled = useRun(() => command.enabled?.() ?? true);
  return (
    <IconButton
      icon={command.icon ?? Square}
      label={command.title}
      shortcut={command.shortcut}
      disabled={!enabled}
      onClick={() => runCommand(command)}
      {...rest}
    />
  );
}

function Speed(): ReactNode {
  const { speed } = runView.use();
  const options = [...new Set([...SPEEDS, speed ?? 1])]
    .toSorted((a, b) => a - b)
    .map((rate) => ({
      value: String(rate),
      label: rate === 1 ? "1 cycle/s" : `${rate.toLocaleString("en")} cycles/s`,
    }));
  return (
    <Select
      label="Speed"
      variant="ghost"
      value={String(speed ?? "full")}
      options={[...options, { value: "full", label: "Full speed" }]}
      onChange={(value) => changeRunView({ speed: value === "full" ? undefined : Number(value) })}
    />
  );
}

function Controls(): ReactNode {
  const [running, drivable] = useRun(useShallow((state) => [state.running, state.drivable]));
  const untilOpen = useUntilForm((state) => state.open);
  const main = running ? RUN_COMMANDS.pause : RUN_COMMANDS.start;
  return (
    <>
      <CommandButton command={RUN_COMMANDS.reset} />
      <CommandButton command={RUN_COMMANDS.stepBack} />
      <Tooltip content={main.title} shortcut={main.shortcut}>
        <Button
          variant="primary"
          className="run-button"
          icon={main.icon}
          disabled={!drivable}
          onClick={() => runCommand(main)}
        >
          {main.title}
        </Button>
      </Tooltip>
      <CommandButton command={RUN_COMMANDS.step} />
      <Popover
        label="Run until"
        open={untilOpen}
        onOpenChange={(open) => useUntilForm.setState({ open })}
        trigger={<CommandButton command={RUN_COMMANDS.until} />}
      >
        <UntilForm />
      </Popover>
      <CommandButton command={RUN_COMMANDS.pulseReset} />
      <Separator />
      <Speed />
    </>
  );
}

/** It stands out only while a build is overdue, which is what an endless loop looks like. */
function StopButton(): ReactNode {
  const busy = useJobs(({ jobs }) => jobs.length > 0);
  const running = useRun((state) => state.running);
  const building = useDesign((state) => state.building);
  return (
    <Tooltip content="End all work in progress" shortcut={RUN_COMMANDS.stop.shortcut}>
      <Button
        variant={busy && building ? "danger" : "ghost"}
        icon={Square}
        className="stop-button"
        disabled={!busy && !running}
        onClick={stop}
      >
        Stop
      </Button>
    </Tooltip>
  );
}

export function RunBar(): ReactNode {
  const bench = useDesign((state) => state.bench);
  const isVerilog = useVerilogBench((state) => state.run !== undefined);
  return (
    <div className="run-bar" role="group" aria-label="Simulation">
      {bench === undefined ? (
        <Controls />
      ) : (
        <div className="bench-chip">
          <FlaskConical aria-hidden />
          <span className="truncate" title={bench}>
            {bench}
          </span>
          <Suspense>{isVerilog && <BenchTools />}</Suspense>
          <Button variant="ghost" icon={X} onClick={leaveBench}>
            Back to the design
          </Button>
        </div>
      )}
      <StopButton />
    </div>
  );
}
