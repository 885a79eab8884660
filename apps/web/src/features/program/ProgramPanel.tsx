import type { Diagnostic, SourceLocation } from "@lateen/netlist";
import { ListOrdered } from "lucide-react";
import { useEffect, type KeyboardEvent, type ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { revealSource, setGutterMarks } from "../../stores/editor";
import { readFile } from "../../stores/project";
import { useRun, useShownTime } from "../../stores/run";
import { Banner, Button, EmptyState, Spacer, Spinner, ToneIcon } from "../../ui";
import { startBuilding } from "./builds";
import { portOf } from "./follow";
import { Listing } from "./Listing";
import { AddressInput, MachinePages } from "./MachinePages";
import { refresh, run, step } from "./moves";
import type { Built, Shown } from "./program.worker";
import { KEYS, ProgramToolbar } from "./ProgramToolbar";
import { programSetup } from "./setup";
import { useProgram } from "./state";
import { countText, Verdict } from "./Verdict";
import "./program.css";

const ACTIONS: Record<string, () => void> = {
  [KEYS.stepBack]: () => step(-1),
  [KEYS.step]: () => step(1),
  [KEYS.runBack]: () => run(-1),
  [KEYS.run]: () => run(1),
};

function onKeyDown(event: KeyboardEvent): void {
  const action = ACTIONS[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

/** Marks the next instruction's line in the editor. */
function useSourceMark(src: SourceLocation | undefined): void {
  useEffect(() => {
    const mark = { tone: "neutral" as const, message: "The next instruction", wholeLine: true };
    setGutterMarks("program", src ? [{ ...src, ...mark }] : []);
    return () => setGutterMarks("program", []);
  }, [src]);
}

function Failure({ failure, isStale }: { failure: Diagnostic; isStale: boolean }): ReactNode {
  const { message, src } = failure;
  const show = src && readFile(src.file) !== undefined && (
    <Button onClick={() => revealSource(src)}>Show</Button>
  );
  return (
    <Banner tone="warning" action={show}>
      {isStale ? "This is the last good program" : "The program cannot be read"}: {message}
    </Banner>
  );
}

function Status({
  built,
  shown,
  onProcessor,
}: {
  built: Built;
  shown: Shown;
  onProcessor: boolean;
}): ReactNode {
  const followed = useProgram((state) =>
    onProcessor && !state.obstacle ? state.followed : undefined,
  );
  const { count, ending } = shown;
  return (
    <div className="program-status">
      <span role="status">
        After {countText(count)}. {ending?.isFault && <ToneIcon tone="danger" />} {ending?.text}
      </span>
      {followed && !followed.difference && followed.length > 0 && (
        <span
          className="muted"
          title={
            built.hasProgram
              ? undefined
              : "With no program to go by, what it fetches is taken on trust"
          }
        >
          <ToneIcon tone="success" /> {followed.length.toLocaleString("en")} agree in lockstep
        </span>
      )}
      <Spacer />
      <AddressInput
        built={built}
        shown={shown}
        label="Go to"
        value=""
        onChange={(listingAround) => useProgram.setState({ listingAround })}
      />
    </div>
  );
}

export default function ProgramPanel(): ReactNode {
  const { built, failure, shown, listingAround, memoryAt } = useProgram();
  const hasPort = portOf(useDesign((design) => design.netlist)) !== undefined;
  const onProcessor = programSetup.use().on !== "simulator" && hasPort;
  const time = useShownTime();
  const trace = useRun((state) => state.trace);
  const revision = useRun((state) => state.revision);
  useEffect(startBuilding, []);
  useEffect(() => {
    refresh().catch(() => {});
  }, [built, onProcessor, time, trace, revision, listingAround, memoryAt]);
  useSourceMark(shown && built?.lines.get(shown.pc));

  let body: ReactNode = <EmptyState title="" action={<Spinner label="Reading the program" />} />;
  if (built && !built.hasProgram && !onProcessor) {
    body = (
      <EmptyState icon={ListOrdered} title="There is no program">
        Add assembly in a <code>.s</code> file, or drop an ELF here. The Custom instruction example
        shows how to describe an instruction set.
      </EmptyState>
    );
  } else if (built && shown) {
    body = (
      <>
        {onProcessor && <Verdict />}
        <div className="program-columns">
          <Listing built={built} shown={shown} />
          <MachinePages built={built} shown={shown} />
        </div>
        <Status built={built} shown={shown} onProcessor={onProcessor} />
      </>
    );
  } else if (failure) body = null;
  return (
    <div className="program" onKeyDown={onKeyDown}>
      <ProgramToolbar hasPort={hasPort} onProcessor={onProcessor} />
      {failure && <Failure failure={failure} isStale={built !== undefined} />}
      {body}
    </div>
  );
}
