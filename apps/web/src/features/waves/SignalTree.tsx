import { at } from "@lateen/netlist";
import {
  signalPath,
  type SignalTree as Tree,
  type TraceSignal,
  type ViewRow,
} from "@lateen/waveform";
import { useVirtualizer } from "@tanstack/react-virtual";
import {
  Activity,
  Box,
  Check,
  ChevronDown,
  ChevronRight,
  LogIn,
  LogOut,
  MoveHorizontal,
  Plus,
  Rows3,
} from "lucide-react";
import {
  useDeferredValue,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactNode,
} from "react";
import { Button, classes, TextInput } from "../../ui";
import { focusWaves } from "./layout";
import { addRows } from "./list";
import { rowFor, scopeKey, treeNodes, type TreeNode } from "./tree-nodes";
import { useViewer } from "./viewer";

const NODE_HEIGHT = 22;
const MOST_ADDED_AT_ONCE = 1000;
const ICONS = {
  input: LogIn,
  output: LogOut,
  inout: MoveHorizontal,
  signal: Activity,
  memory: Rows3,
};

let dragged: ViewRow[] | undefined;

/** What is being dragged out of the tree, if anything. */
export function draggedRows(): ViewRow[] | undefined {
  return dragged;
}

function setDragged(rows?: ViewRow[]): void {
  dragged = rows;
}

function sizeOf({ kind, width, depth }: TraceSignal): string {
  if (kind !== "bits") return kind;
  return depth !== undefined ? `${depth}×${width}` : width > 1 ? `${width}` : "";
}

function NodeContent({
  tree,
  node,
  withScope,
}: {
  tree: Tree;
  node: TreeNode;
  withScope: boolean;
}): ReactNode {
  if (node.kind === "scope") {
    const Chevron = node.open ? ChevronDown : ChevronRight;
    return (
      <>
        <Chevron aria-hidden />
        <Box aria-hidden />
        <span className="waves-label truncate">{at(tree.scopes, node.id).name}</span>
      </>
    );
  }
  const signal = at(tree.signals, node.id);
  const Icon = ICONS[signal.direction ?? (signal.depth === undefined ? "signal" : "memory")];
  return (
    <>
      <Icon aria-hidden />
      <span className="waves-label truncate">{signal.name}</span>
      {withScope && <span className="waves-scope truncate">{scopeKey(tree, signal.scope)}</span>}
      <span className="waves-size">{sizeOf(signal)}</span>
    </>
  );
}

/** The hierarchy, or the signals that match a search. The search field's keys work the tree too. */
export function SignalTree({ tree }: { tree: Tree }): ReactNode {
  const [typed, setTyped] = useState("");
  const query = useDeferredValue(typed);
  const [toggled, setToggled] = useState<ReadonlySet<string>>(new Set());
  const [chosen, setChosen] = useState(0);
  const rows = useViewer((state) => state.rows);
  const listed = useMemo(
    () =>
      new Set(rows.flatMap((row) => ("group" in row ? row.rows : [row])).map(({ path }) => path)),
    [rows],
  );
  const nodes = useMemo(() => treeNodes(tree, query, toggled), [tree, query, toggled]);
  const active = Math.min(chosen, nodes.length - 1);
  const isSearch = query.trim() !== "";
  const scroller = useRef<HTMLDivElement>(null);
  // oxlint-disable-next-line react/incompatible-library -- the page does not use React Compiler
  const virtual = useVirtualizer({
    count: nodes.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => NODE_HEIGHT,
    overscan: 6,
  });

  const add = (added: readonly TreeNode[]): void =>
    addRows(added.map((node) => rowFor(tree, node)));
  const toggle = (node: TreeNode): void => {
    const next = new Set(toggled);
    if (!next.delete(scopeKey(tree, node.id))) next.add(scopeKey(tree, node.id));
    setToggled(next);
  };
  const moveTo = (index: number): void => {
    const target = Math.max(0, Math.min(nodes.length - 1, index));
    setChosen(target);
    virtual.scrollToIndex(target);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key } = event;
    // Enter may come before the deferred list has caught up with what was typed.
    const current = typed === query ? nodes : treeNodes(tree, typed, toggled);
    const node = current[Math.max(0, active)];
    const step = { ArrowUp: -1, ArrowDown: 1, PageUp: -10, PageDown: 10 }[key];
    if (step) moveTo(active + step);
    else if (key === "Escape") (typed ? () => setTyped("") : focusWaves)();
    else if (!node || event.target instanceof HTMLButtonElement) return;
    else if (key === "Enter")
      add(event.shiftKey && typed ? current.slice(0, MOST_ADDED_AT_ONCE) : [node]);
    else if (typed !== "") return;
    else if (key === (node.open ? "ArrowLeft" : "ArrowRight") && node.kind === "scope")
      toggle(node);
    else if (key === "ArrowLeft")
      moveTo(nodes.findLastIndex(({ depth }, index) => index < active && depth < node.depth));
    else return;
    event.preventDefault();
  };

  const activeId = active >= 0 ? `waves-node-${active}` : undefined;
  return (
    <div className="waves-tree" onKeyDown={onKeyDown}>
      <TextInput
        role="combobox"
        aria-label="Search signals"
        aria-expanded
        aria-haspopup="tree"
        aria-controls="waves-nodes"
        aria-activedescendant={activeId}
        placeholder="Search signals"
        value={typed}
        onChange={(event) => {
          setTyped(event.target.value);
          moveTo(0);
        }}
      />
      <div
        ref={scroller}
        id="waves-nodes"
        className="waves-nodes"
        role="tree"
        aria-label="Hierarchy"
        aria-activedescendant={activeId}
        tabIndex={0}
      >
        <div style={{ height: virtual.getTotalSize() }}>
          {virtual.getVirtualItems().map(({ index, start }) => {
            const node = at(nodes, index);
            const isScope = node.kind === "scope";
            const path = isScope ? scopeKey(tree, node.id) : signalPath(tree, node.id);
            const isListed = !isScope && listed.has(path);
            return (
              <div
                key={index}
                id={`waves-node-${index}`}
                role="treeitem"
                aria-level={node.depth + 1}
                aria-expanded={node.open}
                aria-selected={index === active}
                title={isScope ? `${path}: ${at(tree.scopes, node.id).kind}` : path}
                className={classes("waves-node", isListed && "listed")}
                style={{
                  top: start,
                  paddingLeft: 6 + node.depth * 12 + (isScope || isSearch ? 0 : 18),
                }}
                draggable
                onDragStart={(event) => {
                  event.dataTransfer.setData("text/plain", path);
                  setDragged([rowFor(tree, node)]);
                }}
                onDragEnd={() => setDragged()}
                onClick={() => {
                  setChosen(index);
                  if (isScope) toggle(node);
                }}
                onDoubleClick={() => isScope || add([node])}
              >
                <NodeContent tree={tree} node={node} withScope={isSearch} />
                <span
                  className="waves-add"
                  title={isScope ? "Add its signals as a group" : "Add"}
                  onDoubleClick={(event) => event.stopPropagation()}
                  onClick={(event) => {
                    event.stopPropagation();
                    add([node]);
                  }}
                >
                  <Plus aria-hidden />
                  {isListed && <Check aria-hidden />}
                </span>
              </div>
            );
          })}
        </div>
      </div>
      {isSearch && (
        <div className="waves-found">
          <span role="status" className="truncate">
            {nodes.length === 0
              ? "No signal matches"
              : `${nodes.length.toLocaleString("en-US")} found`}
          </span>
          {nodes.length > 1 && nodes.length <= MOST_ADDED_AT_ONCE && (
            <Button variant="ghost" onClick={() => add(nodes)}>
              Add all
            </Button>
          )}
        </div>
      )}
    </div>
  );
}
