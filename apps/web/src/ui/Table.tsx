import type { ReactNode } from "react";
import { classes } from "./classes";

export interface Column<Row> {
  readonly header: string;
  readonly cell: (row: Row, index: number) => ReactNode;
  /** Aligned right, in figures of equal width. */
  readonly numeric?: boolean;
  readonly mono?: boolean;
  readonly width?: number | string;
}

interface TableProps<Row> {
  readonly label: string;
  readonly columns: readonly Column<Row>[];
  readonly rows: readonly Row[];
  readonly isSelected?: (row: Row, index: number) => boolean;
  /** Makes rows reachable by keyboard, and chosen by a click or Enter. */
  readonly onSelect?: (row: Row, index: number) => void;
}

export function Table<Row>(props: TableProps<Row>): ReactNode {
  const { label, columns, rows, isSelected, onSelect } = props;
  // One stop for Tab, since the arrow keys reach the other rows.
  const tabStop = Math.max(
    0,
    rows.findIndex((row, index) => isSelected?.(row, index)),
  );
  return (
    <table className="ui-table" aria-label={label}>
      <thead>
        <tr>
          {columns.map(({ header, numeric, width }, index) => (
            <th key={index} className={classes(numeric && "numeric")} style={{ width }}>
              {header}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr
            key={index}
            aria-current={isSelected?.(row, index) || undefined}
            tabIndex={onSelect && (index === tabStop ? 0 : -1)}
            onClick={() => onSelect?.(row, index)}
            onKeyDown={({ key, target, currentTarget: element }) => {
              if (target !== element) return;
              if (key === "Enter") onSelect?.(row, index);
              if (key === "ArrowDown") (element.nextElementSibling as HTMLElement | null)?.focus();
              if (key === "ArrowUp")
                (element.previousElementSibling as HTMLElement | null)?.focus();
            }}
          >
            {columns.map(({ cell, numeric, mono }, column) => (
              <td key={column} className={classes(numeric && "numeric", mono && "mono")}>
                {cell(row, index)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
