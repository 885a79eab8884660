import type { PassChoice } from "@lateen/project";
import type { PassReport } from "@lateen/session";
import { ArrowDown, ArrowUp, Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { openFile, revealSource } from "../../stores/editor";
import { Checkbox, CommitInput, Field, IconButton, Spacer, classes } from "../../ui";
import { changePasses } from "./actions";

const MOST_LINES = 500;
const SIGNS = { added: "+ ", removed: "− " };

type Line = PassReport["notes"][number] & { readonly kind?: keyof typeof SIGNS };

function Lines({ label, lines }: { label: string; lines: readonly Line[] }): ReactNode {
  if (lines.length === 0) return null;
  return (
    <ul className="pass-lines" aria-label={label}>
      {lines.slice(0, MOST_LINES).map(({ message, src, kind }, index) => (
        <li key={index} className={classes(kind, kind && "mono")}>
          <span>{kind ? SIGNS[kind] + message : message}</span>
          {src && (
            <button type="button" className="pass-place" onClick={() => revealSource(src)}>
              {src.file}:{src.line}
            </button>
          )}
        </li>
      ))}
      {lines.length > MOST_LINES && (
        <li className="muted">and {lines.length - MOST_LINES} more, which lateen passes prints</li>
      )}
    </ul>
  );
}

interface OptionsProps {
  readonly given: NonNullable<PassChoice["options"]>;
  readonly defaults: PassReport["defaults"];
  readonly onChange: (options: PassChoice["options"]) => void;
}

/** An empty field stands for the default. One that the pass lacks is listed too, to be emptied. */
function Options({ given, defaults, onChange }: OptionsProps): ReactNode {
  const set = (name: string, text: string): void => {
    const others = Object.entries(given).filter(([other]) => other !== name);
    onChange(Object.fromEntries(text.trim() === "" ? others : [...others, [name, text]]));
  };
  return Object.keys({ ...defaults, ...given }).map((name) => (
    <Field key={name} label={name} inline>
      <CommitInput
        mono
        value={String(given[name] ?? "")}
        placeholder={String(defaults[name] ?? "")}
        onCommit={(text) => set(name, text)}
      />
    </Field>
  ));
}

interface PassCardProps {
  readonly choice: PassChoice;
  readonly index: number;
  readonly isLast: boolean;
  /** From the last build that got through it. */
  readonly report: PassReport | undefined;
}

export function PassCard({ choice, index, isLast, report }: PassCardProps): ReactNode {
  const title = report?.name ?? choice.name ?? choice.file;
  const change = (part: Partial<PassChoice>): void =>
    changePasses((passes) => passes.with(index, { ...choice, ...part }));
  const move = (to: number): void =>
    changePasses((passes) => passes.toSpliced(index, 1).toSpliced(to, 0, choice));
  return (
    <li className="pass" aria-label={title}>
      <div className="pass-head">
        <Checkbox
          label={title}
          checked={!choice.disabled}
          onChange={(on) => change({ disabled: !on || undefined })}
        />
        <button type="button" className="pass-place" onClick={() => openFile(choice.file)}>
          {choice.file}
        </button>
        <Spacer />
        <IconButton
          icon={ArrowUp}
          label="Run earlier"
          disabled={index === 0}
          onClick={() => move(index - 1)}
        />
        <IconButton
          icon={ArrowDown}
          label="Run later"
          disabled={isLast}
          onClick={() => move(index + 1)}
        />
        <IconButton
          icon={Trash2}
          label="Take off the list"
          onClick={() => changePasses((passes) => passes.toSpliced(index, 1))}
        />
      </div>
      <Options
        given={choice.options ?? {}}
        defaults={report?.defaults ?? {}}
        onChange={(options) => change({ options })}
      />
      {report && <Lines label="Report" lines={report.notes} />}
      {report?.changes.length === 0 && <p className="muted">It changed no cell.</p>}
      {report && report.changes.length > 0 && (
        <details>
          <summary>
            Cells: {report.added} added, {report.removed} removed
          </summary>
          <Lines label="Changed cells" lines={report.changes} />
        </details>
      )}
    </li>
  );
}
