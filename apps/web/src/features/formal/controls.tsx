import { exportedNames, textFiles, type TopChoice } from "@lateen/project";
import {
  isPassFile,
  readableFiles,
  isHdlSource,
  isScript,
  isTestFile,
  projectFiles,
} from "@lateen/session";
import { Settings2, Square, type LucideIcon } from "lucide-react";
import { useEffect, useMemo, useState, type ReactNode } from "react";
import { useProject } from "../../stores/project";
import { Button, Checkbox, CommitInput, Field, Popover, Select } from "../../ui";
import { callBuildYosys } from "../yosys/client";
import { startRun } from "./runner";
import { MOST_DEPTH, MOST_SECONDS, changeFormal, formalView } from "./settings";
import { useFormal, type RunSlot } from "./store";

/** One button that starts and cancels, so that the keyboard's focus stays on it. */
export function RunButton(props: { slot: RunSlot; label: string; icon: LucideIcon }): ReactNode {
  const run = useFormal((state) => state[props.slot]);
  const isRunning = run?.phase === "running";
  return (
    <Button
      className="formal-run"
      variant={isRunning ? "normal" : "primary"}
      icon={isRunning ? Square : props.icon}
      onClick={() => (isRunning ? run.cancel() : void startRun(props.slot))}
    >
      {isRunning ? "Cancel" : props.label}
    </Button>
  );
}

export function CountField({
  setting,
  label,
}: {
  setting: "depth" | "seconds";
  label: string;
}): ReactNode {
  const value = formalView.use()[setting];
  const most = setting === "depth" ? MOST_DEPTH : MOST_SECONDS;
  const commit = (text: string): string | void => {
    const count = /^\s*\d+\s*$/.test(text) ? Number(text) : 0;
    if (count < 1 || count > most) return `Give 1 to ${most.toLocaleString("en")}.`;
    changeFormal({ [setting]: count });
  };
  return (
    <Field label={label} inline>
      <CommitInput
        className="formal-count"
        inputMode="numeric"
        value={`${value}`}
        onCommit={commit}
      />
    </Field>
  );
}

/** `children` are the settings that only one page has. */
export function MoreSettings({ children }: { children?: ReactNode }): ReactNode {
  const { multiclock } = formalView.use();
  const trigger = (
    <Button
      variant="ghost"
      className="icon-only"
      icon={Settings2}
      aria-label="More settings"
      title="More settings"
    />
  );
  return (
    <Popover label="Proof settings" trigger={trigger}>
      <div className="formal-settings">
        {children}
        <CountField setting="seconds" label="Time limit in seconds" />
        <Checkbox
          label="Let inputs change between clock edges"
          checked={multiclock}
          onChange={(on) => changeFormal({ multiclock: on })}
        />
      </div>
    </Popover>
  );
}

/** The project's Verilog modules, and the exports that are named as components are. */
function useDesigns(): TopChoice[] {
  const { files, verilog: options } = useProject((state) => state.project);
  const [modules, setModules] = useState<TopChoice[]>([]);
  useEffect(() => {
    let current = true;
    const source = projectFiles(files);
    const sources = source.paths.filter((path) => isHdlSource(path, source));
    const listing =
      sources.length > 0
        ? callBuildYosys("listModules", { sources, files: readableFiles(source), options })
        : Promise.resolve([]);
    listing.then(
      (found) => current && setModules(found.map(({ file, name }) => ({ file, name }))),
      () => undefined,
    );
    return () => void (current = false);
  }, [files, options]);
  return useMemo(() => {
    const scripts = Object.entries(textFiles(files)).filter(
      ([path]) => isScript(path) && !isTestFile(path) && !isPassFile(path, projectFiles(files)),
    );
    const exports = scripts.flatMap(([file, text]) =>
      exportedNames(text)
        .filter((name) => /^(default$|[A-Z](?![A-Z_\d]+$))/.test(name))
        .map((name) => ({ file, name })),
    );
    return [...exports, ...modules];
  }, [files, modules]);
}

interface DesignSelectProps<Extra extends string> {
  readonly label: string;
  readonly value: TopChoice | NoInfer<Extra>;
  readonly onChange: (value: TopChoice | NoInfer<Extra>) => void;
  readonly extra?: readonly { readonly value: Extra; readonly label: string }[];
  readonly disabled?: boolean;
}

export function DesignSelect<Extra extends string = never>(
  props: DesignSelectProps<Extra>,
): ReactNode {
  const { label, value, onChange, extra = [], disabled } = props;
  const keyOf = (choice: TopChoice | Extra): string =>
    typeof choice === "string" ? choice : JSON.stringify([choice.file, choice.name]);
  const labelOf = (choice: TopChoice | Extra): string => {
    if (typeof choice === "string")
      return extra.find((one) => one.value === choice)?.label ?? choice;
    if (choice.file === undefined) return "The top design";
    return choice.name === "default" ? choice.file : `${choice.name} (${choice.file})`;
  };
  const listed: (TopChoice | Extra)[] = [
    ...extra.map((one) => one.value),
    {},
    ...useDesigns(),
    value,
  ];
  const choices = new Map(listed.map((choice) => [keyOf(choice), choice]));
  const options = [...choices].map(([key, choice]) => ({ value: key, label: labelOf(choice) }));
  return (
    <Select
      label={label}
      value={keyOf(value)}
      options={options}
      disabled={disabled}
      onChange={(key) => onChange(choices.get(key) ?? value)}
    />
  );
}
