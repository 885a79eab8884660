import {
  DiagramError,
  formatTicks,
  renderWaveJson,
  timingDiagram,
  type WaveJson,
} from "@lateen/waveform";
import { Copy, Download, ListChecks, RefreshCw, Shrink, SquareActivity } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { isCancellation } from "../../../rpc";
import { useRun } from "../../../stores/run";
import {
  Button,
  Checkbox,
  classes,
  CommitInput,
  copyText,
  download,
  EmptyState,
  errorMessage,
  Field,
  IconButton,
  Menu,
  PanelBody,
  Popover,
  Spacer,
  Spinner,
  toastError,
  Toolbar,
} from "../../../ui";
import { fileStem } from "../files";
import { parseMoment } from "../navigate";
import { useViewer, type ShownTrace } from "../viewer";
import { chooseFromViewer, useDiagramChoice, type DiagramChoice } from "./choice";
import { svgToPng, svgUrl } from "./picture";
import "./diagram.css";

type Outcome = { readonly json: WaveJson; readonly svg: string } | { readonly error: unknown };

/** Redrawn when the design is simulated anew, but not on every cycle of a run. */
function useDiagram(choice: DiagramChoice | undefined): Outcome | undefined {
  const source = useViewer((state) => state.trace?.source);
  const lines = useViewer((state) => state.lines);
  const to = useViewer(({ trace }) =>
    choice && trace && trace.info.end < choice.to ? trace.info.end : choice?.to,
  );
  const revision = useRun((run) => (run.time === to ? run.revision : 0));
  const [outcome, setOutcome] = useState<Outcome>();
  useEffect(() => {
    const base = useViewer.getState().trace?.info;
    if (!source || !base || !choice || to === undefined) return;
    let isCurrent = true;
    const { paths, from } = choice;
    const chosen = lines.filter(({ group, path }) => group || !paths || paths.has(path));
    timingDiagram(source, { lines: chosen, from, to, base })
      .then(async (json): Promise<Outcome> => ({ json, svg: await renderWaveJson(json) }))
      .catch((error: unknown) => (isCancellation(error) ? undefined : { error }))
      .then((result) => isCurrent && result && setOutcome(result));
    return () => {
      isCurrent = false;
    };
  }, [source, lines, choice, to, revision]);
  return outcome;
}

function change(choice: DiagramChoice): void {
  useDiagramChoice.setState({ choice });
}

function SignalChoice({ choice }: { choice: DiagramChoice }): ReactNode {
  const lines = useViewer((state) => state.lines);
  const all = [...new Set(lines.flatMap(({ part, path }) => (part && !part.rows ? [path] : [])))];
  const chosen = all.filter((path) => choice.paths?.has(path) ?? true);
  const choose = (paths: string[]): void => change({ ...choice, paths: new Set(paths) });
  const trigger = (
    <Button variant="ghost" icon={ListChecks}>
      {chosen.length} {chosen.length === 1 ? "signal" : "signals"}
    </Button>
  );
  return (
    <Popover label="Signals in the diagram" trigger={trigger}>
      <div className="diagram-signals">
        <Checkbox
          label="All"
          checked={chosen.length === all.length}
          onChange={(on) => choose(on ? all : [])}
        />
        {all.slice(0, 500).map((path) => (
          <Checkbox
            key={path}
            label={path}
            checked={chosen.includes(path)}
            onChange={(on) =>
              choose(on ? [...chosen, path] : chosen.filter((other) => other !== path))
            }
          />
        ))}
      </div>
    </Popover>
  );
}

function TimeField({
  trace,
  choice,
  end,
}: {
  trace: ShownTrace;
  choice: DiagramChoice;
  end: "from" | "to";
}): ReactNode {
  const onCommit = (text: string): string | void => {
    const time = parseMoment(text);
    return typeof time === "string" ? time : change({ ...choice, [end]: time });
  };
  return (
    <Field label={end === "from" ? "From" : "to"} inline>
      <CommitInput
        mono
        className="diagram-time"
        value={formatTicks(choice[end], trace.info)}
        onCommit={onCommit}
      />
    </Field>
  );
}

function Exports({ stem, json, svg }: { stem: string; json: WaveJson; svg: string }): ReactNode {
  const text = `${JSON.stringify(json, undefined, 2)}\n`;
  const savePng = (): void =>
    void svgToPng(svg).then(
      (png) => download(`${stem}.png`, png, "image/png"),
      (error: unknown) => toastError("Could not make the PNG", error),
    );
  return (
    <Menu
      items={[
        {
          label: "WaveJSON",
          onSelect: () => download(`${stem}.wave.json`, text, "application/json"),
        },
        { label: "SVG", onSelect: () => download(`${stem}.svg`, svg, "image/svg+xml") },
        { label: "PNG", onSelect: savePng },
        "separator",
        { label: "Copy WaveJSON", icon: Copy, onSelect: () => void copyText(text) },
      ]}
    >
      <Button icon={Download}>Export</Button>
    </Menu>
  );
}

export default function DiagramPanel(): ReactNode {
  const trace = useViewer((state) => state.trace);
  const choice = useDiagramChoice((state) => state.choice);
  const [fits, setFits] = useState(false);
  const outcome = useDiagram(choice);
  const isReady = trace !== undefined && trace.info.end > trace.info.start;
  useEffect(() => {
    if (isReady && !choice) chooseFromViewer();
  }, [isReady, choice]);
  if (!trace || !choice) {
    return (
      <EmptyState icon={SquareActivity} title="There are no waves to draw">
        Run the design or open a VCD file.
      </EmptyState>
    );
  }
  return (
    <>
      <Toolbar label="Timing diagram tools">
        <SignalChoice choice={choice} />
        <TimeField trace={trace} choice={choice} end="from" />
        <TimeField trace={trace} choice={choice} end="to" />
        <IconButton
          icon={RefreshCw}
          label="Take the signals and window from the waveforms"
          onClick={chooseFromViewer}
        />
        <Spacer />
        <IconButton
          icon={Shrink}
          label="Fit the width"
          pressed={fits}
          onClick={() => setFits(!fits)}
        />
        {outcome && "svg" in outcome && <Exports stem={fileStem(trace)} {...outcome} />}
      </Toolbar>
      {!outcome ? (
        <div className="ui-empty">
          <Spinner label="Drawing" />
        </div>
      ) : "svg" in outcome ? (
        <PanelBody className={classes("diagram", fits && "fit")}>
          <img src={svgUrl(outcome.svg)} alt={`Timing diagram, ${outcome.json.foot.text}`} />
        </PanelBody>
      ) : (
        <EmptyState
          icon={SquareActivity}
          title={
            outcome.error instanceof DiagramError
              ? "No diagram for this choice"
              : "The diagram could not be drawn"
          }
        >
          {errorMessage(outcome.error)}
        </EmptyState>
      )}
    </>
  );
}
