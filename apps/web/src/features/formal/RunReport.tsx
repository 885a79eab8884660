import { STEPPING_MEANS } from "@lateen/formal";
import type { Diagnostic } from "@lateen/netlist";
import { FilePlus2 } from "lucide-react";
import type { ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { revealSource } from "../../stores/editor";
import { runView } from "../../stores/run-view";
import { Button, ProgressBar, Spinner, ToneIcon, type Tone } from "../../ui";
import { capitalised } from "./presentation";
import { formalView, type ShownTrace } from "./settings";
import type { Run } from "./store";
import { canSave, saveAsBench } from "./trace";

interface HeadlineProps {
  readonly tone: Tone;
  readonly title: string;
  readonly icon?: ReactNode;
  readonly action?: ReactNode;
  readonly children: ReactNode;
}

export function Headline({ tone, title, icon, action, children }: HeadlineProps): ReactNode {
  return (
    <div className={`formal-headline ${tone}`}>
      {icon ?? <ToneIcon tone={tone} />}
      <p role="status">
        <strong>{title}</strong> {children}
      </p>
      {action}
    </div>
  );
}

const TONES = { pass: "success", fail: "danger", unknown: "warning" } as const;
const TITLES = {
  properties: { pass: "Pass", fail: "Fail", unknown: "Unknown" },
  equivalence: { pass: "Equivalent", fail: "Different", unknown: "Unknown" },
};

/** Where a run stands, in one line. */
export function RunHeadline({ run, action }: { run: Run; action?: ReactNode }): ReactNode {
  const { phase, outdated, progress, outcome, target } = run;
  if (outdated)
    return (
      <Headline tone="neutral" title="Out of date">
        The design has changed since this run.
      </Headline>
    );
  if (phase === "running") {
    return (
      <Headline
        tone="neutral"
        title="Running"
        icon={<Spinner label="Running" />}
        action={<ProgressBar label="Progress" fraction={progress.fraction} />}
      >
        {progress.message}…
      </Headline>
    );
  }
  if (phase === "cancelled")
    return (
      <Headline tone="neutral" title="Cancelled">
        What was decided before that still stands.
      </Headline>
    );
  if (!outcome)
    return (
      <Headline tone="danger" title="Error">
        Nothing could be proved.
      </Headline>
    );
  const isPair = target.kind === "pair";
  const title = TITLES[isPair ? "equivalence" : "properties"][outcome.status];
  // A difference starts with a port's name, which keeps its case.
  const sentence = outcome.difference ? outcome.sentence : capitalised(outcome.sentence);
  return (
    <Headline tone={TONES[outcome.status]} title={title} action={action}>
      {sentence}.
    </Headline>
  );
}

export function Problems({ problems }: { problems: readonly Diagnostic[] }): ReactNode {
  if (problems.length === 0) return null;
  return (
    <ul className="formal-problems" aria-label="Errors and warnings">
      {problems.map(({ severity, message, fix, src }, index) => (
        <li key={index}>
          <ToneIcon
            tone={severity === "error" ? "danger" : "warning"}
            label={capitalised(severity)}
          />
          <span>
            {message}
            {src && (
              <button type="button" className="formal-place" onClick={() => revealSource(src)}>
                {src.file}:{src.line}
              </button>
            )}
            {fix && <small>{fix}</small>}
          </span>
        </li>
      ))}
    </ul>
  );
}

/** Which engine ran, and what a step meant. */
export function RunFooter({ run: { outcome, stepping } }: { run: Run }): ReactNode {
  if (!outcome || outcome.engine === "none") return null;
  const { engine, seconds, notes } = outcome;
  return (
    <p className="formal-note">
      {seconds.toFixed(1)} s with {engine}. {notes.join(" ")} {STEPPING_MEANS[stepping]}
    </p>
  );
}

export function useTraceOnShow(): ShownTrace | undefined {
  const { trace } = formalView.use();
  return runView.use().bench?.extension === "formal" ? trace : undefined;
}

/** Speaks for the trace in the waveforms where no run does: after an edit, or at the end of a link. */
export function TraceHeadline({ trace }: { trace: ShownTrace }): ReactNode {
  const codes = useDesign(({ problems }) => problems.run?.map(({ code }) => code).join() ?? "");
  const isReplayed = useDesign(
    ({ bench, building, stale }) => bench !== undefined && !building && !stale,
  );
  const { kind, name, witness } = trace;
  if (!isReplayed) return null;
  const isCycle = witness.steps.every(({ clocks, pulses }) => !clocks && !pulses);
  const save = canSave(trace) && (
    <Button icon={FilePlus2} onClick={() => saveAsBench(trace)}>
      Save as test bench
    </Button>
  );
  if (codes.includes("assumption-failed")) {
    return (
      <Headline tone="warning" title="Trace">
        The trace in the waveforms now breaks an assumption.
      </Headline>
    );
  }
  if (kind !== "counterexample") {
    const what =
      kind === "cover"
        ? "was found for the cover"
        : "starts in a state that may be unreachable, and was found for";
    return (
      <Headline tone="neutral" title="Trace" action={save}>
        The trace in the waveforms {what} “{name}”.
      </Headline>
    );
  }
  return codes.includes("assertion-failed") ? (
    <Headline tone="danger" title="Counterexample" action={save}>
      “{name}” fails in the {witness.steps.length} {isCycle ? "cycles" : "steps"} that the waveforms
      show.
    </Headline>
  ) : (
    <Headline tone="neutral" title="No longer fails" action={save}>
      “{name}” now holds on the trace in the waveforms. Prove again to cover all others.
    </Headline>
  );
}
