import {
  at,
  memoryPath,
  netPath,
  type Netlist,
  type SourceLocation,
  type WordType,
} from "@lateen/netlist";
import {
  explainValue,
  formatValue,
  type Explanation,
  type Holder,
  type Question,
} from "@lateen/netlist-viewer";
import { FEMTOSECONDS, formatTicks } from "@lateen/waveform";
import { ArrowLeft, ChevronRight, History, MessageCircleQuestion, LocateFixed } from "lucide-react";
import { Fragment, useEffect, useState, type ReactNode } from "react";
import { isCancellation } from "../../../rpc";
import { useDesign } from "../../../stores/design";
import { revealSource, setGutterMarks } from "../../../stores/editor";
import { runJob } from "../../../stores/jobs";
import { readFile } from "../../../stores/project";
import { useRun } from "../../../stores/run";
import { select, setCursor, useSelection } from "../../../stores/selection";
import {
  Banner,
  Button,
  EmptyState,
  errorMessage,
  IconButton,
  PanelBody,
  Spinner,
  Toolbar,
} from "../../../ui";
import { askWhy } from "../api";
import { useSchematic } from "../state";
import { traceHistory } from "./history";
import { useVerilogBench } from "../../../stores/verilog-bench";
import { UnknownTrail } from "./UnknownTrail";
import "./why.css";

const NANOSECOND = 1_000_000n;

function nameOf(netlist: Netlist, holder: Holder): string {
  return "net" in holder
    ? netPath(netlist, holder.net)
    : `${memoryPath(netlist, holder.memory)}[${holder.row}]`;
}

function wordOf(netlist: Netlist, holder: Holder): WordType {
  return "net" in holder ? at(netlist.nets, holder.net) : at(netlist.memories, holder.memory);
}

/** A register samples one femtosecond before its edge, which reads better in words. */
function when(time: bigint): string {
  const isBeforeEdge = (time + 1n) % 1000n === 0n;
  const text = formatTicks(isBeforeEdge ? time + 1n : time, { timescale: FEMTOSECONDS });
  return isBeforeEdge ? `just before ${text}` : `at ${text}`;
}

function sentence({ cause, since }: Explanation): string {
  const moment = since === undefined ? undefined : when(since);
  switch (cause) {
    case "logic":
      return "It follows from other values at the same moment.";
    case "clocked":
      return `It was stored by the clock edge ${moment}, from the values just before.`;
    case "held":
      return `No assignment was active, so it kept its value. ${moment ? `It last changed ${moment}.` : "It has not changed since power-up."}`;
    case "reset":
      return moment ? `It was reset ${moment}.` : "It is held in reset.";
    case "loaded":
      return "It was loaded asynchronously.";
    case "initial":
      return "It still has its power-up value.";
    case "input":
      return `It comes from outside the design${moment ? `, and last changed ${moment}` : ""}.`;
    case "unexplained":
      return `Its logic does not account for this value: a bench forced it, or an input changed at the very instant of the clock edge.${moment ? ` It last changed ${moment}.` : ""}`;
  }
}

/** Takes a step, and moves the cursor along so that the other panels show the same moment. */
function goTo(trail: readonly Question[]): void {
  useSchematic.setState({ trail, freshStep: trail.at(-1) });
  setCursor(trail.at(-1)?.time);
}

interface Answer {
  readonly question: Question;
  readonly explanation?: Explanation;
  readonly error?: string;
}

function useAnswer(
  netlist: Netlist | undefined,
  question: Question | undefined,
): Answer | undefined {
  const trace = useRun((state) => state.trace);
  const isFuture = useRun(({ time }) => question !== undefined && question.time > time);
  // Setting an input changes the present without moving time.
  const revision = useRun(({ time, revision: now }) => (question?.time === time ? now : 0));
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    if (!netlist || !trace || !question || isFuture) return undefined;
    const stop = new AbortController();
    const span = 2n * (useRun.getState().period ?? NANOSECOND);
    runJob(
      "Looking back in time",
      ({ signal }) => explainValue(netlist, traceHistory(netlist, trace, span, signal), question),
      stop.signal,
    ).then(
      (explanation) => !stop.signal.aborted && setAnswer({ question, explanation }),
      (error: unknown) =>
        !stop.signal.aborted &&
        setAnswer({
          question,
          error: isCancellation(error) ? "The search was cancelled." : errorMessage(error),
        }),
    );
    return () => stop.abort();
  }, [netlist, trace, question, isFuture, revision]);
  if (question && (!trace || isFuture))
    return { question, error: "The simulation has not reached that moment." };
  return answer?.question === question ? answer : undefined;
}

/** The schematic writes a byte in decimal and the waves in hexadecimal, so this gives both. */
function Value({ bits, word }: { bits: bigint; word: WordType }): ReactNode {
  const text = formatValue(bits, word);
  return (
    <>
      <span className="why-value">{text}</span>
      {bits > 9n && /^-?\d+$/.test(text) && <span className="muted"> (0x{bits.toString(16)})</span>}
    </>
  );
}

function SourceRow({
  src,
  children,
}: {
  src: SourceLocation | undefined;
  children: ReactNode;
}): ReactNode {
  return (
    <button
      type="button"
      className="ui-row why-row"
      disabled={!src}
      onClick={() => src && revealSource(src, { focus: false })}
    >
      {children}
      {src && <span className="muted">{`${src.file.split("/").at(-1)}:${src.line}`}</span>}
    </button>
  );
}

function Reasons({
  netlist,
  explanation,
  trail,
}: {
  netlist: Netlist;
  explanation: Explanation;
  trail: readonly Question[];
}): ReactNode {
  const { holder, time, value, origin, cause, since, assignments, decisions, inputs } = explanation;
  useEffect(() => {
    // An answer is worked out again after every edit, and must not then move the caret.
    if (useSchematic.getState().freshStep?.holder === holder) {
      useSchematic.setState({ freshStep: undefined });
      const source = assignments[0]?.src ?? decisions.at(-1)?.src;
      const item = "net" in holder ? holder : { memory: holder.memory };
      select({ ...item, ...(source && { source }) }, "why");
    }
    const marks = assignments.flatMap(({ src }) =>
      src
        ? [{ ...src, tone: "neutral", message: "The active assignment", wholeLine: true } as const]
        : [],
    );
    setGutterMarks("why", marks);
    return () => setGutterMarks("why", []);
  }, [holder, assignments, decisions]);
  const lineOf = (src: SourceLocation | undefined): string | undefined =>
    src && readFile(src.file)?.split("\n", src.line)[src.line - 1]?.trim();
  return (
    <PanelBody className="why" data-autofocus>
      <div className="why-answer" role="status">
        <strong className="mono">
          {nameOf(netlist, holder)} = <Value bits={value} word={wordOf(netlist, holder)} />
        </strong>{" "}
        <span className="muted">{when(time)}</span>
        <p>
          {origin !== undefined && `It is wired to ${netPath(netlist, origin)}. `}
          {sentence(explanation)}
        </p>
        {since !== undefined && since < time && cause === "held" && (
          <Button icon={History} onClick={() => goTo([...trail, { holder, time: since }])}>
            Go to its last change
          </Button>
        )}
      </div>
      {assignments.length > 0 && (
        <h3 className="ui-heading">
          {assignments.length > 1 ? "Active assignments" : "Active assignment"}
        </h3>
      )}
      {assignments.map(({ text, range, src }, index) => (
        <SourceRow key={index} src={src}>
          <span className="mono">
            {`${range} ← ${text}`}
            <small className="muted truncate">{lineOf(src)}</small>
          </span>
        </SourceRow>
      ))}
      {decisions.length > 0 && (
        <h3 className="ui-heading">
          {inputs[0] && inputs[0].time !== time ? `Because, ${when(inputs[0].time)}` : "Because"}
        </h3>
      )}
      {decisions.map(({ text, outcome, src }, index) => (
        <SourceRow key={index} src={src}>
          <span className="mono">
            {text} <span className="muted">is</span> <span className="why-value">{outcome}</span>
          </span>
        </SourceRow>
      ))}
      {inputs[0] && (
        <h3 className="ui-heading">Values read {when(inputs[0].time)}: choose one to ask why</h3>
      )}
      {inputs.map((input, index) => (
        <button
          key={index}
          type="button"
          className="ui-row why-row"
          onClick={() => goTo([...trail, { holder: input.holder, time: input.time }])}
        >
          <span className="mono">
            {nameOf(netlist, input.holder)} ={" "}
            <Value bits={input.value} word={wordOf(netlist, input.holder)} />
          </span>
          {input.decides && <span className="muted">condition</span>}
          <ChevronRight aria-hidden />
        </button>
      ))}
    </PanelBody>
  );
}

function NetTrail(): ReactNode {
  const netlist = useDesign((state) => state.netlist);
  const trail = useSchematic((state) => state.trail);
  const selected = useSelection((state) => state.net);
  const answer = useAnswer(netlist, trail.at(-1));
  const askSelected = (): void => void (selected !== undefined && askWhy(selected));
  if (!netlist || trail.length === 0) {
    const action = (
      <Button disabled={selected === undefined} onClick={askSelected}>
        Explain the selected signal
      </Button>
    );
    return (
      <EmptyState
        icon={MessageCircleQuestion}
        title="Why does a signal have its value?"
        action={action}
      >
        Select one in the editor, the schematic or the waveforms, and put the cursor at the moment
        in question.
      </EmptyState>
    );
  }
  return (
    <>
      <Toolbar label="Steps">
        <IconButton
          icon={ArrowLeft}
          label="Back one step"
          disabled={trail.length < 2}
          onClick={() => goTo(trail.slice(0, -1))}
        />
        <nav className="why-trail" aria-label="Steps taken">
          {trail.map(({ holder }, index) => (
            <Fragment key={index}>
              {index > 0 && <ChevronRight aria-hidden />}
              <Button
                variant="ghost"
                aria-current={index === trail.length - 1 ? "step" : undefined}
                onClick={() => goTo(trail.slice(0, index + 1))}
              >
                {nameOf(netlist, holder).split(".").at(-1)}
              </Button>
            </Fragment>
          ))}
        </nav>
        <IconButton
          icon={LocateFixed}
          label="Ask about the selected signal, at the cursor"
          shortcut="Alt+Y"
          disabled={selected === undefined}
          onClick={askSelected}
        />
      </Toolbar>
      {answer?.error && <Banner tone="warning">{answer.error}</Banner>}
      {answer?.explanation && (
        <Reasons netlist={netlist} explanation={answer.explanation} trail={trail} />
      )}
      {!answer && (
        <div className="ui-empty">
          <Spinner label="Looking back in time" />
        </div>
      )}
    </>
  );
}

export default function WhyPanel(): ReactNode {
  const run = useVerilogBench((state) => state.run);
  return run ? <UnknownTrail run={run} /> : <NetTrail />;
}
