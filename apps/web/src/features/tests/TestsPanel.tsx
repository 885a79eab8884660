import { formatTime } from "@lateen/sim-wasm";
import { CircleDashed, CircleMinus, FlaskConical, Play } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { showPanel } from "../../stores/layout";
import { runView } from "../../stores/run-view";
import {
  Banner,
  Button,
  Checkbox,
  classes,
  EmptyState,
  IconButton,
  PanelBody,
  Spacer,
  Spinner,
  ToneIcon,
  Toolbar,
} from "../../ui";
import { leaveBench } from "../run/actions";
import { runTests, setAutomatic, useTests, type Bench } from "./runner";
import { showBench } from "./show";
import "./tests.css";

function StatusIcon({ bench, active }: { bench: Bench; active: boolean }): ReactNode {
  switch (bench.outcome?.status) {
    case "passed":
      return <ToneIcon tone="success" label="Passed" />;
    case "failed":
      return <ToneIcon tone="danger" label="Failed" />;
    case "skipped":
      return <CircleMinus className="muted" role="img" aria-label="Skipped" />;
    default:
      if (active) return <Spinner label="Running" />;
      return <CircleDashed className="muted" role="img" aria-label="Not run" />;
  }
}

function BenchRow({ bench, active }: { bench: Bench; active: boolean }): ReactNode {
  const { bench: chosen } = runView.use();
  const { file, name, outcome } = bench;
  const shown = chosen?.file === file && chosen.name === name;
  const failed = outcome?.status === "failed";
  return (
    <button
      type="button"
      className="ui-row bench"
      aria-current={shown}
      title={outcome && `${formatTime(outcome.time)} simulated in ${outcome.seconds.toFixed(2)} s`}
      onClick={() => (shown && !failed ? leaveBench() : showBench(bench))}
    >
      <StatusIcon bench={bench} active={active} />
      <span>
        {name}
        {failed && <small>{outcome.diagnostics[0]?.message}</small>}
      </span>
    </button>
  );
}

function summary(benches: readonly Bench[], phase: string): string {
  const count = (status: string): number =>
    benches.filter(({ outcome }) => outcome?.status === status).length;
  if (phase === "outdated") return "Out of date";
  if (phase === "stopped") return "Stopped";
  if (count("failed") > 0) return `${count("failed")} of ${benches.length} failed`;
  if (phase === "running") return "Running…";
  return `${count("passed")} passed`;
}

export default function TestsPanel(): ReactNode {
  const { benches, phase, fault, automatic } = useTests();
  if (benches.length === 0 && phase === "done" && !fault) {
    return (
      <EmptyState icon={FlaskConical} title="No test benches">
        Add a file such as <code>top.test.ts</code> that calls <code>test</code> from{" "}
        <code>lateen/sim</code>, or a Verilog module with no ports and an <code>initial</code>{" "}
        block.
      </EmptyState>
    );
  }
  const active = phase === "running" ? benches.findIndex(({ outcome }) => !outcome) : -1;
  const details = (
    <Button variant="ghost" onClick={() => showPanel("problems")}>
      Why
    </Button>
  );
  return (
    <>
      <Toolbar label="Tests">
        <IconButton icon={Play} label="Run the tests" shortcut="Alt+T" onClick={runTests} />
        <span className="muted" role="status">
          {summary(benches, phase)}
        </span>
        <Spacer />
        <span title="Run the tests after each edit">
          <Checkbox label="Auto" checked={automatic} onChange={setAutomatic} />
        </span>
      </Toolbar>
      {fault && (
        <Banner tone="danger" action={phase === "stopped" ? undefined : details}>
          {phase === "stopped" ? fault : "A file did not load"}
        </Banner>
      )}
      <PanelBody className={classes(phase === "outdated" && "outdated")}>
        {benches.map((bench, index) => (
          <Fragment key={index}>
            {bench.file !== benches[index - 1]?.file && (
              <h2 className="ui-heading truncate">{bench.file}</h2>
            )}
            <BenchRow bench={bench} active={index === active} />
          </Fragment>
        ))}
      </PanelBody>
    </>
  );
}
