/**
 * A look-up table. For a delay or a slew, rows are the input slew and columns the load. For a check,
 * rows are the slew of the clock and columns that of the data.
 */
export interface Table {
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** Row after row. */
  readonly values: readonly number[];
}

/** The interval that holds `x`, or the nearest one. */
function interval(axis: readonly number[], x: number): number {
  let index = 0;
  while (index < axis.length - 2 && x >= (axis[index + 1] ?? 0)) index++;
  return index;
}

function fraction(axis: readonly number[], index: number, x: number): number {
  if (axis.length < 2) return 0;
  const low = axis[index] ?? 0;
  return (x - low) / ((axis[index + 1] ?? 0) - low);
}

/** Bilinear inside the table, and carried on in a straight line outside it. */
export function lookUp({ rows, columns, values }: Table, row: number, column: number): number {
  const i = interval(rows, row);
  const j = interval(columns, column);
  const down = fraction(rows, i, row);
  const across = fraction(columns, j, column);
  const first = i * columns.length + j;
  const below = rows.length > 1 ? first + columns.length : first;
  const right = columns.length > 1 ? 1 : 0;
  const upper = (values[first] ?? 0) * (1 - across) + (values[first + right] ?? 0) * across;
  const lower = (values[below] ?? 0) * (1 - across) + (values[below + right] ?? 0) * across;
  return upper * (1 - down) + lower * down;
}
