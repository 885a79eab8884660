/** What the Synthesis and Timing panels share. */
import { parsePeriod } from "@lateen/timing";
import { Play, Square } from "lucide-react";
import type { ReactNode } from "react";
import { useProject } from "../../stores/project";
import { Banner, Button, CommitInput, EmptyState, Field, ProgressBar, ToneIcon } from "../../ui";
import { synthesise } from "./actions";
import { changeSettings, goalOf, settings } from "./settings";
import { useChange, useTiming, type Work } from "./state";
import "./timing.css";

export function whole(count: number): string {
  return count.toLocaleString("en", { maximumFractionDigits: 0 });
}

/** Never rounded to none or all. */
export function percent(share: number): string {
  const rounded = Number((100 * share).toFixed(1));
  if (rounded === 0 && share > 0) return "<0.1%";
  return rounded === 100 && share < 1 ? ">99.9%" : `${rounded}%`;
}

export function SynthesiseButton(): ReactNode {
  const work = useTiming((state) => state.synthesising);
  return (
    <Button
      variant={work ? "normal" : "primary"}
      icon={work ? Square : Play}
      onClick={work?.cancel ?? synthesise}
    >
      {work ? "Stop" : "Synthesise"}
    </Button>
  );
}

export function PeriodField(): ReactNode {
  const chosen = settings.use();
  const hasOwnClocks = useProject(({ project }) => {
    const { text: own = "", others = {} } = goalOf(project, chosen).sdc ?? {};
    const text = /^\s*source\b/m.test(own) ? Object.values(others).join("\n") : own;
    return /^[^#\n]*\bcreate_clock\b/m.test(text) && !text.includes("env(CLOCK_PERIOD)");
  });
  if (hasOwnClocks) return null;
  const commit = (text: string): string | undefined => {
    const periodNs = parsePeriod(text);
    if (periodNs === undefined) return "Write it as 10 ns or 50 MHz";
    changeSettings({ periodNs });
    return undefined;
  };
  return (
    <Field label="Clock" inline>
      <CommitInput
        className="timing-period"
        title="A period or a frequency"
        value={`${chosen.periodNs} ns`}
        onCommit={commit}
      />
    </Field>
  );
}

export function Working({ title, work }: { title: string; work: Work }): ReactNode {
  return (
    <EmptyState title={work.progress.message || title}>
      <div className="timing-working">
        <ProgressBar label={title} fraction={work.progress.fraction} />
      </div>
    </EmptyState>
  );
}

export function ChangeBanner(): ReactNode {
  const change = useChange();
  const isBusy = useTiming((state) => state.synthesising !== undefined);
  const action = !isBusy && (
    <Button variant="ghost" onClick={synthesise}>
      Synthesise again
    </Button>
  );
  return (
    change && (
      <Banner tone="warning" action={action}>
        {change}
      </Banner>
    )
  );
}

interface FigureProps {
  readonly label: string;
  readonly children: ReactNode;
  readonly note?: ReactNode;
  /** Adds a sign of passing or failing. */
  readonly passes?: boolean | undefined;
}

/** One headline number, inside a `dl.timing-figures`. */
export function Figure({ label, children, note, passes }: FigureProps): ReactNode {
  return (
    <div>
      <dt>{label}</dt>
      <dd>
        <strong>
          {passes !== undefined && <Verdict passes={passes} />}
          {children}
        </strong>
        {note && <small>{note}</small>}
      </dd>
    </div>
  );
}

export function Verdict({ passes }: { passes: boolean }): ReactNode {
  return <ToneIcon tone={passes ? "success" : "danger"} label={passes ? "Passes" : "Fails"} />;
}

/** A number with a bar behind it that shows its `share` of the largest. */
export function Share({ share, children }: { share: number; children: ReactNode }): ReactNode {
  return (
    <span className="timing-share">
      {children}
      <span aria-hidden>
        <span style={{ width: `${100 * Math.min(1, Math.max(0, share || 0))}%` }} />
      </span>
    </span>
  );
}

/** A name that is cut short where its column is narrow. */
export function Name({ children }: { children: string }): ReactNode {
  return (
    <span className="timing-name" title={children}>
      {children}
    </span>
  );
}

/** A cell's name without the prefix that all of its library's share. */
export function shortType(type: string): string {
  return type.replace(/^.+__/, "");
}
