import { ListOrdered } from "lucide-react";
import { useEffect, type KeyboardEvent, type ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { setGutterMarks } from "../../stores/editor";
import { useRun, useShownTime } from "../../stores/run";
import { Banner, EmptyState, Spacer, Spinner, ToneIcon } from "../../ui";
import { startBuilding } from "./builds";
import { portOf } from "./follow";
import { Listing } from "./Listing";
import { AddressInput, MachinePages } from "./MachinePages";
import { refresh, run, step, toggleBreakpoint } from "./moves";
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

/** Marks the next instruction and the breakpoints in the editor's margin. */
function useSourceMarks(built: Built | undefined, pc: bigint | undefined): void {
  const { breakpoints } = programSetup.use();
  useEffect(() => {
    const here = pc === undefined ? undefined : built?.lines.get(pc);
    const stops = (breakpoints ?? []).map(BigInt).flatMap((address) => {
      const src = built?.lines.get(address);
      const onClick = (): void => toggleBreakpoint(address);
      return src
        ? [
            {
              ...src,
              tone: "warning" as const,
              message: "Breakpoint. Click to remove it.",
              onClick,
            },
          ]
        : [];
    });
    const next = here
      ? [{ ...here, tone: "neutral" as const, message: "The next instruction", wholeLine: true }]
      : [];
    setGutterMarks("program", [...stops, ...next]);
    return () => setGutterMarks("program", []);
  }, [built, pc, breakpoints]);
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
  useSourceMarks(built, shown?.pc);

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
      {failure && (
        <Banner tone="warning">
          {built ? "This is the last good program" : "The program cannot be read"}: {failure}
        </Banner>
      )}
      {body}
    </div>
  );
}
