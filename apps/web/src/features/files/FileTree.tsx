import { baseName, folderOf, isWithin, joinPath } from "@lateen/project";
import { findTopFile, isScript, projectFiles } from "@lateen/session";
import {
  Fragment,
  useMemo,
  useRef,
  useState,
  type DragEvent,
  type KeyboardEvent,
  type ReactNode,
  type SyntheticEvent,
} from "react";
import { useDesign } from "../../stores/design";
import { editorTabs, openFile } from "../../stores/editor";
import { useProject } from "../../stores/project";
import { ContextMenu, classes } from "../../ui";
import { move, remove } from "./actions";
import { FileRow, NamingRow } from "./FileRow";
import { folderAt, menuFor } from "./menus";
import { treeRows, type Row } from "./rows";
import { setCollapsed, startNaming, treeView, useNaming } from "./tree-state";

export function FileTree(): ReactNode {
  const files = useProject((state) => state.project.files);
  const folders = useProject((state) => state.project.folders);
  const top = useProject((state) => state.project.top);
  const problems = useDesign((state) => state.problems);
  const naming = useNaming((state) => state.naming);
  const { collapsed } = treeView.use();
  const { active } = editorTabs.use();
  const [focused, setFocused] = useState<string>();
  const [drag, setDrag] = useState<{ path: string; over?: string }>();
  const tree = useRef<HTMLDivElement>(null);
  const menuRow = useRef<Row>(undefined);

  const rows = useMemo(() => treeRows({ files, folders }, collapsed), [files, folders, collapsed]);
  const likelyTop = useMemo(() => findTopFile(projectFiles(files), top), [files, top]);
  // Among Verilog files, Yosys has the last word.
  const builtTop = useDesign((state) => state.topNetlist?.scopes[0]?.definition?.file);
  const topFile = top.file ?? (isScript(likelyTop ?? "") ? likelyTop : (builtTop ?? likelyTop));
  const faulty = Object.values(problems)
    .flat()
    .flatMap(({ severity, src }) => (severity === "error" && src ? [src.file] : []));
  const tabStop = [focused, active, rows[0]?.path].find((path) =>
    rows.some((row) => row.path === path),
  );

  const rowOf = ({ target }: SyntheticEvent): Row | undefined => {
    const path = (target as Element).closest<HTMLElement>("[data-path]")?.dataset.path;
    return rows.find((row) => row.path === path);
  };
  const focus = (path: string | undefined): void => {
    if (path === undefined) return;
    tree.current?.querySelector<HTMLElement>(`[data-path="${CSS.escape(path)}"]`)?.focus();
  };
  // The row may not exist until the next render. A click elsewhere keeps the focus that it took.
  const focusSoon = (path: string | undefined): void =>
    void setTimeout(() => document.activeElement === document.body && focus(path));
  const activate = (row: Row | undefined, toEditor: boolean): void => {
    if (row?.isFolder) setCollapsed(row.path, !collapsed.includes(row.path));
    else if (row) openFile(row.path, { focus: toEditor });
  };

  function onKeyDown(event: KeyboardEvent): void {
    const row = rowOf(event);
    if (!row || event.altKey) return;
    const index = rows.indexOf(row);
    const isExpanded = row.isFolder && !collapsed.includes(row.path);
    const removeRow = (): void => {
      const next = rows.slice(index).find(({ path }) => !isWithin(path, row.path));
      focus((next ?? rows[index - 1])?.path);
      remove(row.path);
    };
    const keys: Record<string, (() => unknown) | undefined> = {
      ArrowDown: () => focus(rows[index + 1]?.path),
      ArrowUp: () => focus(rows[index - 1]?.path),
      Home: () => focus(rows[0]?.path),
      End: () => focus(rows.at(-1)?.path),
      ArrowLeft: () => (isExpanded ? setCollapsed(row.path, true) : focus(folderOf(row.path))),
      ArrowRight: () =>
        isExpanded ? focus(rows[index + 1]?.path) : row.isFolder && setCollapsed(row.path, false),
      Enter: () => activate(row, true),
      " ": () => activate(row, false),
      F2: () => startNaming("rename", row.path),
      Delete: removeRow,
      Backspace: event.metaKey ? removeRow : undefined,
    };
    if (keys[event.key]) event.preventDefault();
    keys[event.key]?.();
  }

  function onDragOver(event: DragEvent): void {
    if (!drag) return;
    const folder = folderAt(rowOf(event));
    const over = folder === folderOf(drag.path) || isWithin(folder, drag.path) ? undefined : folder;
    if (over !== undefined) event.preventDefault();
    if (over !== drag.over) setDrag({ path: drag.path, over });
  }

  const namingRow = (depth: number): ReactNode =>
    naming && <NamingRow naming={naming} depth={depth} onDone={focusSoon} />;
  return (
    <ContextMenu items={() => menuFor(menuRow.current)}>
      <div
        ref={tree}
        role="tree"
        aria-label="Files of the project"
        className={classes("file-tree", drag?.over === "" && "drop-target")}
        onClick={(event) => activate(rowOf(event), false)}
        onDoubleClick={(event) => rowOf(event)?.isFolder === false && activate(rowOf(event), true)}
        onFocus={(event) => setFocused(rowOf(event)?.path)}
        onKeyDown={onKeyDown}
        onPointerDown={(event) => (menuRow.current = rowOf(event))}
        onContextMenu={(event) => (menuRow.current = rowOf(event))}
        onDragStart={(event) => {
          const path = rowOf(event)?.path;
          if (path === undefined) return;
          event.dataTransfer.setData("application/x-lateen-path", path);
          event.dataTransfer.effectAllowed = "move";
          setDrag({ path });
        }}
        onDragOver={onDragOver}
        onDrop={() => {
          if (drag?.over !== undefined)
            void move(drag.path, joinPath(drag.over, baseName(drag.path)));
          setDrag(undefined);
        }}
        onDragEnd={() => setDrag(undefined)}
      >
        {naming?.path === "" && namingRow(0)}
        {rows.map(({ path, depth, isFolder }) => {
          const here = naming?.path === path ? naming.kind : undefined;
          const hidesFiles = isFolder && collapsed.includes(path);
          return (
            <Fragment key={path}>
              {here !== "rename" && (
                <FileRow
                  path={path}
                  depth={depth}
                  expanded={isFolder ? !hidesFiles : undefined}
                  active={path === active}
                  focusable={path === tabStop}
                  isTop={path === topFile}
                  hasError={faulty.some((file) =>
                    hidesFiles ? isWithin(file, path) : file === path,
                  )}
                  isDropTarget={drag?.over === path}
                />
              )}
              {here && namingRow(here === "rename" ? depth : depth + 1)}
            </Fragment>
          );
        })}
      </div>
    </ContextMenu>
  );
}
