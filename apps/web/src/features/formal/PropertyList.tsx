import { describeProperty, type PropertyResult } from "@lateen/formal";
import { baseName } from "@lateen/project";
import { Activity, CircleDashed, FilePlus2 } from "lucide-react";
import { useState, type KeyboardEvent, type ReactNode } from "react";
import { revealSource } from "../../stores/editor";
import { Button, IconButton, ToneIcon, classes } from "../../ui";
import { STATES, capitalised, nameOf, toneOf } from "./presentation";
import { useTraceOnShow } from "./RunReport";
import type { Run } from "./store";
import { canSave, saveAsBench, showTrace, traceOf } from "./trace";

const GROUPS = { assert: "Assertions", cover: "Covers", assume: "Assumptions" };
const URGENCY = ["danger", "warning"];
const ROWS_AT_A_TIME = 200;

function PropertyRow({
  property,
  run,
}: {
  property: PropertyResult;
  run: Run | undefined;
}): ReactNode {
  const { state, src, scope, label, id } = property;
  const shown = useTraceOnShow();
  const trace = run && traceOf(run, property);
  const tone = toneOf(property);
  const { word } = STATES[state];
  const name = nameOf(property);
  const isOnShow =
    trace !== undefined && shown?.witness.check === id && shown.target.kind === trace.target.kind;
  const choose = (): void => {
    if (run && trace) void showTrace(run, property);
    else if (src) revealSource(src, { focus: false });
  };
  return (
    <li
      className={classes("formal-property", tone)}
      data-state={state}
      data-shown={isOnShow || undefined}
    >
      <button type="button" aria-current={isOnShow || undefined} onClick={choose}>
        {tone ? (
          <ToneIcon tone={tone} label={word} />
        ) : (
          <CircleDashed className="muted" role="img" aria-label={word} />
        )}
        <span className={classes("formal-name", !label && "mono")}>
          {scope && <span className="muted">{scope}: </span>}
          {name}
        </span>
        {run && (
          <span className="formal-state">
            {capitalised(describeProperty(property, run.stepping))}
          </span>
        )}
        {src && (
          <span className="formal-line truncate" title={`${src.file}:${src.line}`}>
            {baseName(src.file)}:{src.line}
          </span>
        )}
      </button>
      {run && trace && (
        <span className="formal-actions">
          <IconButton icon={Activity} label={`Show the trace of “${name}”`} onClick={choose} />
          {canSave(trace) && (
            <IconButton
              icon={FilePlus2}
              label={`Save the trace of “${name}” as a test bench`}
              onClick={() => saveAsBench(trace)}
            />
          )}
        </span>
      )}
    </li>
  );
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  const rows = [...event.currentTarget.querySelectorAll<HTMLElement>(".formal-property > button")];
  const at = rows.findIndex((row) => row.parentElement?.contains(event.target as Node));
  rows[at + step]?.focus();
  event.preventDefault();
}

interface PropertyListProps {
  readonly properties: readonly PropertyResult[];
  readonly run: Run | undefined;
}

/** By kind, with what needs attention first once nothing moves any more. */
export function PropertyList({ properties, run }: PropertyListProps): ReactNode {
  const [most, setMost] = useState(ROWS_AT_A_TIME);
  const rank = (property: PropertyResult): number =>
    run?.phase === "running"
      ? 0
      : URGENCY.indexOf(toneOf(property) ?? "") + 1 || URGENCY.length + 1;
  const headings = run?.target.kind === "pair" ? { ...GROUPS, assert: "Outputs" } : GROUPS;
  return (
    <div className={classes("formal-list", run?.outdated && "outdated")} onKeyDown={moveFocus}>
      {Object.entries(headings).map(([flavor, heading]) => {
        const members = properties
          .filter((one) => one.flavor === flavor)
          .sort((a, b) => rank(a) - rank(b));
        return (
          members.length > 0 && (
            <div key={flavor}>
              <h2 className="ui-heading">{heading}</h2>
              <ul aria-label={heading}>
                {members.slice(0, most).map((property) => (
                  <PropertyRow key={property.id} property={property} run={run} />
                ))}
              </ul>
              {members.length > most && (
                <Button variant="ghost" onClick={() => setMost(most + ROWS_AT_A_TIME)}>
                  Show more of the other {members.length - most}
                </Button>
              )}
            </div>
          )
        );
      })}
    </div>
  );
}
