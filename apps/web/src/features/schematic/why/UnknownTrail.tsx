import { baseName } from "@lateen/project";
import { unknownStepsSchema, type UnknownStep } from "@lateen/session";
import { formatTime } from "@lateen/sim-wasm";
import { findPart } from "@lateen/waveform";
import { MessageCircleQuestion } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { revealSource } from "../../../stores/editor";
import { setCursor } from "../../../stores/selection";
import { callSession } from "../../../stores/session";
import { useVerilogBench, type VerilogBenchRun } from "../../../stores/verilog-bench";
import { Banner, EmptyState, PanelBody, Spinner, errorMessage } from "../../../ui";

interface Answer {
  readonly steps?: readonly UnknownStep[];
  readonly error?: string;
}

function useAnswer(run: VerilogBenchRun, path: string, time: bigint): Answer | undefined {
  const [answer, setAnswer] = useState<Answer & { run: VerilogBenchRun }>();
  useEffect(() => {
    let superseded = false;
    const probe = findPart(run.tree, path)?.probe;
    const asked = probe
      ? callSession("whyUnknown", { probe, time }, unknownStepsSchema)
      : Promise.reject(new Error(`${path} is not in this run.`));
    void asked
      .then(
        (steps) => ({ steps }),
        (error: unknown) => ({ error: errorMessage(error) }),
      )
      .then((result) => superseded || setAnswer({ ...result, run }));
    return () => {
      superseded = true;
    };
  }, [run, path, time]);
  return answer?.run === run ? answer : undefined;
}

function Step({ step: { path, value, time, text, src } }: { step: UnknownStep }): ReactNode {
  const visit = (): void => {
    setCursor(time);
    revealSource(src, { focus: false });
  };
  return (
    <button type="button" className="ui-row why-row" onClick={visit}>
      <span>
        <span className="mono">
          {path} = <span className="why-unknown">{value}</span>
        </span>{" "}
        <span className="muted">at {formatTime(time)}</span>
        <small>{text}</small>
      </span>
      <span className="muted">{`${baseName(src.file)}:${src.line}`}</span>
    </button>
  );
}

function Trail({
  run,
  path,
  time,
}: {
  run: VerilogBenchRun;
  path: string;
  time: bigint;
}): ReactNode {
  const answer = useAnswer(run, path, time);
  if (answer?.error) return <Banner tone="warning">{answer.error}</Banner>;
  if (!answer?.steps) {
    return (
      <div className="ui-empty">
        <Spinner label="Looking back in time" />
      </div>
    );
  }
  const { steps } = answer;
  const cause = steps.at(-1);
  if (!cause) {
    return (
      <EmptyState
        icon={MessageCircleQuestion}
        title={`${path} has no x or z at ${formatTime(time)}`}
      >
        In a Verilog bench, this follows unknown values only. Put the cursor on one, and ask again.
      </EmptyState>
    );
  }
  return (
    <PanelBody>
      <h3 className="ui-heading">Where it begins</h3>
      <Step step={cause} />
      {steps.length > 1 && (
        <h3 className="ui-heading">The way back from the signal that you chose</h3>
      )}
      {steps.slice(0, -1).map((step, index) => (
        <Step key={index} step={step} />
      ))}
    </PanelBody>
  );
}

/** "Why this value?" in the run of a Verilog bench. */
export function UnknownTrail({ run }: { run: VerilogBenchRun }): ReactNode {
  const question = useVerilogBench((state) => state.question);
  if (question) return <Trail key={`${question.path} ${question.time}`} run={run} {...question} />;
  return (
    <EmptyState icon={MessageCircleQuestion} title="Where does an x come from?">
      In the waveforms, select a signal, put the cursor on its x or z, and press W.
    </EmptyState>
  );
}
