import { findPart } from "@lateen/waveform";
import type { RowStyle, SignalRow, SignalTree, WaveView } from "@lateen/waveform";
import { misuse } from "../errors";

/** A signal's path, alone or with how to show it. */
export type GtkwSignal =
  string | ({ readonly path: string } & Pick<RowStyle, "format" | "fraction" | "color" | "analog">);

export type GtkwEntry =
  GtkwSignal | { readonly group: string; readonly signals: readonly GtkwSignal[] };

/** A view of some signals. One that the design lacks is an error, where a saved view would skip it. */
export function gtkwView(tree: SignalTree, entries: readonly GtkwEntry[]): WaveView {
  const rowOf = (signal: GtkwSignal): SignalRow => {
    const row = typeof signal === "string" ? { path: signal } : signal;
    const part = findPart(tree, row.path);
    if (!part) throw misuse("unknown-signal", `there is no signal ${row.path} to list`);
    if (part.rows)
      throw misuse(
        "unknown-signal",
        `${row.path} is a memory`,
        `list a row, such as ${row.path}[0]`,
      );
    return row;
  };
  const rows = entries.map((entry) =>
    typeof entry === "object" && "group" in entry
      ? { group: entry.group, rows: entry.signals.map(rowOf) }
      : rowOf(entry),
  );
  return { rows };
}
