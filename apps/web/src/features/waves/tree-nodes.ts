import { at } from "@lateen/netlist";
import {
  scopeContents,
  scopeNames,
  searchSignals,
  signalPath,
  type SignalTree,
  type ViewRow,
} from "@lateen/waveform";

/** A row of the signal tree. */
export interface TreeNode {
  readonly kind: "scope" | "signal";
  readonly id: number;
  readonly depth: number;
  /** Set for a scope. */
  readonly open?: boolean;
}

type Contents = ReturnType<typeof scopeContents>;
const contentsOfTree = new WeakMap<SignalTree, Contents>();

function contentsOf(tree: SignalTree): Contents {
  const contents = contentsOfTree.get(tree) ?? scopeContents(tree);
  contentsOfTree.set(tree, contents);
  return contents;
}

export function scopeKey(tree: SignalTree, scope: number): string {
  return scopeNames(tree, scope).join(".");
}

/** The rows in view. A scope that is all its parent holds starts open; `toggled` turns that round. */
export function treeNodes(
  tree: SignalTree,
  query: string,
  toggled: ReadonlySet<string>,
): TreeNode[] {
  if (query.trim() !== "")
    return searchSignals(tree, query).map((id) => ({ kind: "signal", id, depth: 0 }));
  const contents = contentsOf(tree);
  const childrenOf = (scope: number, depth: number): TreeNode[] => {
    const { scopes, signals } = at(contents, scope);
    const startsOpen = scopes.length === 1 && signals.length === 0;
    return [
      ...scopes.map((id): TreeNode => ({
        kind: "scope",
        id,
        depth,
        open: startsOpen !== toggled.has(scopeKey(tree, id)),
      })),
      ...signals.map((id): TreeNode => ({ kind: "signal", id, depth })),
    ].reverse();
  };
  const nodes: TreeNode[] = [];
  const waiting = childrenOf(0, 0);
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    nodes.push(node);
    if (node.open) for (const child of childrenOf(node.id, node.depth + 1)) waiting.push(child);
  }
  return nodes;
}

/** What adding a node lists: its signal, or a group of a scope's own signals. */
export function rowFor(tree: SignalTree, { kind, id }: TreeNode): ViewRow {
  if (kind === "signal") return { path: signalPath(tree, id) };
  const rows = at(contentsOf(tree), id).signals.map((signal) => ({
    path: signalPath(tree, signal),
  }));
  return { group: at(tree.scopes, id).name, rows };
}
