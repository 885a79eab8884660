import { formatValue, type ValueTable } from "@lateen/formal";
import type { ReactNode } from "react";
import { classes } from "../../ui";

interface ValueGridProps {
  readonly label: string;
  readonly table: ValueTable;
  /** The first of the columns that are outputs. */
  readonly outputsFrom?: number;
  /** The heading of a column that counts the rows from 1. */
  readonly counter?: string;
}

export function ValueGrid({
  label,
  table: { columns, rows },
  outputsFrom,
  counter,
}: ValueGridProps): ReactNode {
  const classOf = (index: number): string =>
    classes("numeric", index === outputsFrom && "first-output");
  const inputs = outputsFrom ?? 0;
  return (
    <table className="ui-table formal-grid" aria-label={label}>
      <thead>
        {inputs > 0 && inputs < columns.length && (
          <tr className="formal-groups">
            <th colSpan={inputs} scope="colgroup">
              Inputs
            </th>
            <th colSpan={columns.length - inputs} scope="colgroup" className="first-output">
              Outputs
            </th>
          </tr>
        )}
        <tr>
          {counter && <th className="numeric">{counter}</th>}
          {columns.map(({ name }, index) => (
            <th key={index} className={classes(classOf(index), "mono")}>
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, number) => (
          <tr key={number}>
            {counter && <td className="numeric muted">{number + 1}</td>}
            {columns.map((column, index) => (
              <td
                key={index}
                className={classes(classOf(index), "mono", row[index] === 0n && "zero")}
              >
                {formatValue(row[index] ?? 0n, column)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
