import { CircleDashed, X } from "lucide-react";
import type { ReactNode } from "react";
import { Banner, IconButton, Spacer, Spinner } from "../../../ui";
import { Verdict } from "../parts";
import { closeGateRun, useGateRun, type GateRun } from "./benches";

function summary({ benches, isRunning }: GateRun): string {
  const count = (status: string): number =>
    benches.filter(({ outcome }) => outcome?.status === status).length;
  if (isRunning) return "running…";
  if (benches.length === 0) return "there are none";
  return `${count("passed")} passed, ${count("failed")} failed`;
}

/** The outcome of the benches on gates, if they have been run. */
export function GateRunList(): ReactNode {
  const { run } = useGateRun();
  if (!run) return null;
  const active = run.isRunning ? run.benches.findIndex(({ outcome }) => !outcome) : -1;
  return (
    <div className="synthesis-benches" role="group" aria-label="Benches on gates" tabIndex={0}>
      <header>
        <span role="status" className="truncate">
          Benches on the gates of {run.library ?? "the illustrative library"}:{" "}
          <strong>{summary(run)}</strong>
        </span>
        <Spacer />
        <IconButton
          icon={X}
          label={run.isRunning ? "Stop the benches" : "Close the list"}
          onClick={closeGateRun}
        />
      </header>
      {run.fault && <Banner tone="danger">{run.fault}</Banner>}
      <ul>
        {run.benches.map(({ name, outcome }, index) => (
          <li key={index}>
            {outcome && outcome.status !== "skipped" ? (
              <Verdict passes={outcome.status === "passed"} />
            ) : index === active ? (
              <Spinner label="Running" />
            ) : (
              <CircleDashed className="muted" role="img" aria-label="Not run" />
            )}
            <span>
              {name}
              {outcome?.status === "failed" && <small>{outcome.diagnostics[0]?.message}</small>}
            </span>
          </li>
        ))}
      </ul>
    </div>
  );
}
