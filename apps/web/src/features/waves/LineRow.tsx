import { defaultColor, formatLiteral, probeKey, probeOf, type Line } from "@lateen/waveform";
import { ChevronDown, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { classes } from "../../ui";
import type { Placed } from "./geometry";
import { toggleOpen } from "./list";
import { useLoaded } from "./loader";
import { useWaveTheme } from "./theme";
import { useViewer } from "./viewer";

export const INDENT = 12;

export function rowId(index: number): string {
  return `waves-line-${index}`;
}

/** A listed signal shows its scope too, in a quieter colour. */
export function labelOf({ path, part, suffix }: Line): { scope: string; name: string } {
  if (!part) return { scope: "", name: path };
  if (suffix !== "") return { scope: "", name: part.label };
  const start = path.lastIndexOf(part.signal.name);
  return { scope: path.slice(0, start), name: path.slice(start) };
}

function Value({ line }: { line: Line }): ReactNode {
  const cache = useViewer((state) => state.cache);
  const probe = probeOf(line);
  const value = useLoaded((loaded) =>
    probe && loaded.cache === cache ? loaded.values.get(probeKey(probe)) : undefined,
  );
  const { part, group, style } = line;
  const note = group ? "" : !part ? "not found" : part.rows && `${part.rows.count} × ${part.width}`;
  const text = part && !part.rows ? formatLiteral(value, part, style) : note;
  const [, radix, digits] = /^(0[xbo])(\w+)$/.exec(text ?? "") ?? [];
  const logic = typeof value === "object" && "logic" in value ? value.logic : undefined;
  const tone = logic && (/^[01zhl]+$/.test(logic) ? "floating" : "unknown");
  return (
    <div role="gridcell" className={classes("waves-value", !probe && "muted", tone)} title={text}>
      {digits ? (
        <>
          {radix}
          <span className="truncate waves-digits">
            <bdi>{digits}</bdi>
          </span>
        </>
      ) : (
        <span className="truncate">{text}</span>
      )}
    </div>
  );
}

export function LineRow({ row: { line, index, top, height } }: { row: Placed }): ReactNode {
  const isSelected = useViewer((state) => state.selected.has(line.key));
  const isActive = useViewer((state) => state.active === line.key);
  const { colors } = useWaveTheme();
  const { part, group, open, depth } = line;
  const { scope, name } = labelOf(line);
  const Chevron = open ? ChevronDown : ChevronRight;
  const color = part && colors[line.style.color ?? defaultColor(part)];
  const width = part && part.signal.kind === "bits" && part.width > 1 ? `, ${part.width} bits` : "";
  return (
    <div
      role="row"
      id={rowId(index)}
      aria-rowindex={index + 1}
      aria-level={depth + 1}
      aria-expanded={open}
      aria-selected={isSelected}
      data-path={line.path}
      className={classes(
        "waves-line",
        isActive && "active",
        group && "group",
        !part && !group && "missing",
      )}
      style={{ top, height }}
    >
      <div
        role="rowheader"
        className="waves-name"
        style={{ paddingLeft: depth * INDENT }}
        title={line.path + width}
      >
        <span
          className="waves-twist"
          onPointerDown={(event) => open !== undefined && event.stopPropagation()}
          onDoubleClick={(event) => event.stopPropagation()}
          onClick={() => toggleOpen(line)}
        >
          {open !== undefined && <Chevron aria-hidden />}
        </span>
        {color && <span className="waves-swatch" style={{ background: color }} />}
        {scope && <span className="waves-scope truncate">{scope}</span>}
        <span className="waves-label truncate">{name}</span>
        {group && <span className="waves-count">{group.rows.length}</span>}
      </div>
      <Value line={line} />
    </div>
  );
}
