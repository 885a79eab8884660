import {
  CircleCheck,
  CircleX,
  Info,
  LoaderCircle,
  TriangleAlert,
  type LucideIcon,
} from "lucide-react";
import type { ReactNode } from "react";
import { classes } from "./classes";

export type Tone = "neutral" | "success" | "warning" | "danger";

const TONE_ICONS = { neutral: Info, success: CircleCheck, warning: TriangleAlert, danger: CircleX };

/** Each tone has its own shape, so that colour never carries a meaning alone. */
export function ToneIcon(props: { tone: Tone; label?: string; quiet?: boolean }): ReactNode {
  const { tone, label, quiet } = props;
  const Icon = TONE_ICONS[tone];
  const naming = label ? { role: "img", "aria-label": label } : { "aria-hidden": true };
  return <Icon className={classes("ui-tone", !quiet && tone)} {...naming} />;
}

interface TonedProps {
  readonly tone?: Tone;
  readonly children: ReactNode;
}

export function Badge({ tone = "neutral", children }: TonedProps): ReactNode {
  return <span className={`ui-badge ${tone}`}>{children}</span>;
}

/** A strip across a panel that says something about all of it. */
export function Banner(props: TonedProps & { action?: ReactNode }): ReactNode {
  const { tone = "neutral", action, children } = props;
  return (
    <div className={`ui-banner ${tone}`} role={tone === "danger" ? "alert" : "status"}>
      <ToneIcon tone={tone} />
      <span>{children}</span>
      {action}
    </div>
  );
}

interface EmptyStateProps {
  readonly icon?: LucideIcon;
  readonly title: string;
  /** What to do next. */
  readonly children?: ReactNode;
  readonly action?: ReactNode;
}

export function EmptyState({ icon: Icon, title, children, action }: EmptyStateProps): ReactNode {
  return (
    <div className="ui-empty">
      {Icon && <Icon aria-hidden />}
      <strong>{title}</strong>
      {children && <div>{children}</div>}
      {action && <div className="ui-empty-actions">{action}</div>}
    </div>
  );
}

export function Spinner({ label }: { label: string }): ReactNode {
  return <LoaderCircle className="ui-spinner" role="img" aria-label={label} />;
}

/** `fraction` runs from 0 to 1; without it the bar only shows that work goes on. */
export function ProgressBar(props: { label: string; fraction?: number | undefined }): ReactNode {
  const percent = props.fraction === undefined ? undefined : Math.round(props.fraction * 100);
  return (
    <div
      className={classes("ui-progress", percent === undefined && "unknown")}
      role="progressbar"
      aria-label={props.label}
      aria-valuenow={percent}
    >
      <div style={{ width: `${percent ?? 35}%` }} />
    </div>
  );
}
