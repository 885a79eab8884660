import { formatLiteral, formatOf, type Line } from "@lateen/waveform";
import { useMemo, type ReactNode } from "react";
import { drag } from "./drag";
import { setPanelLayout, usePanelLayout } from "./layout";
import { INDENT, labelOf } from "./LineRow";

export interface ColumnWidths {
  readonly names: number;
  readonly values: number;
}

const CHAR_WIDTH = 7.25;
const NARROWEST = 44;
const MOST_MEASURED = 500;

/** About how many characters a line's values take. */
function valueLength({ part, style }: Line): number {
  if (!part || part.rows || part.signal.kind !== "bits")
    return part?.signal.kind === "event" ? 1 : 10;
  if (part.width > 256) return Infinity;
  if (formatOf(part, style) === "float") return Math.ceil(part.width * 0.25) + 7;
  if (formatOf(part, style) === "instruction") return 20;
  const members = part.type?.kind === "enum" ? part.type.members.map(({ value }) => value) : [];
  const widest =
    members.length > 0 ? members : [1n << BigInt(part.width - 1), (1n << BigInt(part.width)) - 1n];
  return Math.max(...widest.map((value) => formatLiteral(value, part, style).length));
}

/** As the user set them, or else what the lines need; the waves keep at least 40% of the width. */
export function useColumnWidths(lines: readonly Line[], width: number): ColumnWidths {
  const chosen = usePanelLayout();
  const needed = useMemo(() => {
    const measured = lines.slice(0, MOST_MEASURED);
    const names = measured.map((line) => {
      const { scope, name } = labelOf(line);
      return line.depth * INDENT + (scope + name).length * CHAR_WIDTH + (line.group ? 56 : 36);
    });
    const values = measured.map((line) => (line.group ? 0 : valueLength(line) * CHAR_WIDTH + 16));
    return { names: Math.max(96, ...names), values: Math.max(56, ...values) };
  }, [lines]);
  const fit = (wanted: number, most: number): number =>
    Math.round(Math.max(NARROWEST, Math.min(wanted, most)));
  const names = fit(
    chosen.names ?? Math.min(needed.names, 0.27 * width, 280),
    0.6 * width - NARROWEST,
  );
  const values = fit(
    chosen.values ?? Math.min(needed.values, 0.18 * width, 150),
    0.6 * width - names,
  );
  return { names, values };
}

/** The edge of a column: drag it or use the arrow keys, and double-click to fit it again. */
function Edge({ column, widths }: { column: keyof ColumnWidths; widths: ColumnWidths }): ReactNode {
  const width = widths[column];
  const resize = (change: number): void =>
    setPanelLayout({ [column]: Math.max(NARROWEST, width + change) });
  return (
    <div
      role="separator"
      aria-orientation="vertical"
      aria-label={`Width of the ${column}`}
      aria-valuenow={width}
      aria-valuemax={2000}
      tabIndex={0}
      className="waves-edge"
      style={{ left: column === "names" ? width : widths.names + width }}
      onPointerDown={(press) =>
        drag(press, { move: (event) => resize(event.clientX - press.clientX) })
      }
      onDoubleClick={() => setPanelLayout({ [column]: undefined })}
      onKeyDown={({ key }) =>
        /^Arrow(Left|Right)$/.test(key) && resize(key === "ArrowLeft" ? -16 : 16)
      }
    />
  );
}

export function ColumnEdges({ widths }: { widths: ColumnWidths }): ReactNode {
  return (
    <>
      <Edge column="names" widths={widths} />
      <Edge column="values" widths={widths} />
    </>
  );
}
