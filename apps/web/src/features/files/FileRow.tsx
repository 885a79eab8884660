import { baseName, cleanPath, folderOf, joinPath } from "@lateen/project";
import { isScript, isTestFile } from "@lateen/session";
import { extensionOf } from "@lateen/text";
import {
  Binary,
  ChevronDown,
  ChevronRight,
  Cpu,
  FileCode,
  FileText,
  FlaskConical,
} from "lucide-react";
import { memo, type CSSProperties, type ReactNode } from "react";
import { readFile } from "../../stores/project";
import { Badge, NameInput, ToneIcon, classes } from "../../ui";
import { createFile, createFolder, move, pathProblem } from "./actions";
import { useNaming, type Naming } from "./tree-state";

const ICONS = {
  test: FlaskConical,
  script: FileCode,
  verilog: Cpu,
  binary: Binary,
  other: FileText,
};

function kindOf(path: string): keyof typeof ICONS {
  if (readFile(path) === undefined) return "binary";
  if (isScript(path)) return isTestFile(path) ? "test" : "script";
  return ["v", "sv", "vh", "svh", "il"].includes(extensionOf(path)) ? "verilog" : "other";
}

const indent = (depth: number): CSSProperties => ({ paddingLeft: 10 + 14 * depth });

interface FileRowProps {
  readonly path: string;
  readonly depth: number;
  /** Absent for a file. */
  readonly expanded: boolean | undefined;
  readonly active: boolean;
  readonly focusable: boolean;
  readonly isTop: boolean;
  readonly hasError: boolean;
  readonly isDropTarget: boolean;
}

/** The tree handles the events of all rows, and finds each by its `data-path`. */
export const FileRow = memo(function FileRow(props: FileRowProps): ReactNode {
  const { path, depth, expanded, active, focusable, isTop, hasError, isDropTarget } = props;
  const Icon = expanded === undefined ? ICONS[kindOf(path)] : expanded ? ChevronDown : ChevronRight;
  return (
    <div
      role="treeitem"
      className={classes("ui-row file-row", isDropTarget && "drop-target")}
      style={indent(depth)}
      aria-level={depth + 1}
      aria-expanded={expanded}
      aria-selected={active}
      tabIndex={focusable ? 0 : -1}
      data-path={path}
      title={path}
      draggable
    >
      <Icon className="muted" aria-hidden />
      <span className="truncate">{baseName(path)}</span>
      {isTop && <Badge>top</Badge>}
      {hasError && <ToneIcon tone="danger" label="has errors" />}
    </div>
  );
});

interface NamingRowProps {
  readonly naming: Naming;
  readonly depth: number;
  /** Called with the row that should have the keyboard next, if any should. */
  readonly onDone: (path: string | undefined) => void;
}

export function NamingRow({ naming: { kind, path }, depth, onDone }: NamingRowProps): ReactNode {
  const renaming = kind === "rename";
  const pathFor = (name: string): string => {
    const ending = kind === "file" && !baseName(name).includes(".") ? ".ts" : "";
    return cleanPath(joinPath(renaming ? folderOf(path) : path, name + ending));
  };
  return (
    <div
      role="treeitem"
      aria-level={depth + 1}
      aria-selected
      className="naming-row"
      style={indent(depth)}
    >
      <NameInput
        label={renaming ? "New name" : `Name of the new ${kind}`}
        initial={renaming ? baseName(path) : ""}
        placeholder={kind === "file" ? "name.ts or name.v" : undefined}
        check={(name) => pathProblem(pathFor(name), renaming ? path : undefined)}
        onDone={(name) => {
          useNaming.setState({ naming: undefined });
          if (name === undefined) return onDone(renaming ? path : undefined);
          if (kind === "file") return createFile(pathFor(name));
          if (renaming) {
            return void move(path, pathFor(name)).then((moved) =>
              onDone(moved ? pathFor(name) : path),
            );
          }
          createFolder(pathFor(name));
          onDone(pathFor(name));
        }}
      />
    </div>
  );
}
