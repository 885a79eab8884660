import { scopePath, type CellId, type CheckCell, type Netlist } from "@lateen/netlist";

export interface NamedCheck {
  /** Unique in the design. Unlike a cell's number or a line, it survives most edits. */
  readonly id: string;
  /** Its label, or else the words of its message. Empty if it has neither. */
  readonly label: string;
  /** The path of its instance; empty for the top. */
  readonly scope: string;
  readonly cellId: CellId;
  readonly cell: CheckCell;
}

/** The design's assertions, assumptions and covers. */
export function listChecks(netlist: Netlist): NamedCheck[] {
  const seen = new Map<string, number>();
  return netlist.cells.flatMap((cell, cellId) => {
    if (cell.kind !== "check") return [];
    const words = cell.message.map((part) => (typeof part === "string" ? part : "…")).join("");
    const label = cell.name ?? words.trim();
    const scope = scopePath(netlist, cell.scope).join(".");
    const stem = [cell.flavor, scope, label].join(":");
    const count = (seen.get(stem) ?? 0) + 1;
    seen.set(stem, count);
    return { id: `${stem}:${count}`, label, scope, cellId, cell };
  });
}
