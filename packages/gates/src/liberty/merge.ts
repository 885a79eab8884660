import { designError } from "@lateen/netlist";
import { TRANSITIONS, type Library, type LibraryCell, type Thresholds } from "./library";
import type { Table } from "./table";

/** A table's slew for an edge that takes one unit of time over its whole swing. */
const slewOfUnitEdge = ({ slewStart, slewEnd, slewDerate }: Thresholds): number =>
  (slewEnd - slewStart) / slewDerate;

const times = (numbers: readonly number[], factor: number): number[] =>
  numbers.map((number) => number * factor);

function scaled({ rows, columns, values }: Table, row: number, column = 1, value = 1): Table {
  return { rows: times(rows, row), columns: times(columns, column), values: times(values, value) };
}

/** The cell with every slew multiplied by the factor for its direction. */
function withSlewsScaled(cell: LibraryCell, factors: readonly [number, number]): LibraryCell {
  const [most, least] = [Math.max(...factors), Math.min(...factors)];
  return {
    ...cell,
    pins: new Map(
      [...cell.pins].map(([name, pin]) => [
        name,
        { ...pin, maxSlew: pin.maxSlew && pin.maxSlew * least },
      ]),
    ),
    arcs: cell.arcs.map((arc) => {
      const [from, to] = [factors[arc.fromTransition], factors[arc.toTransition]];
      const slew = arc.slew && scaled(arc.slew, from, 1, to);
      return { ...arc, delay: scaled(arc.delay, from), slew };
    }),
    checks: cell.checks.map((check) => ({
      ...check,
      margin: scaled(check.margin, factors[check.clockTransition], factors[check.dataTransition]),
    })),
    pulses: cell.pulses.map((pulse) => ({ ...pulse, least: scaled(pulse.least, most, most) })),
  };
}

/** Its cells, with slews measured as `first` measures them. */
function cellsInTermsOf(first: Library, library: Library): Iterable<LibraryCell> {
  if (TRANSITIONS.some((way) => library.thresholds[way].delay !== first.thresholds[way].delay)) {
    throw designError({
      code: "liberty",
      message: `${first.name} and ${library.name} measure delays at different shares of the swing, so they cannot be used together`,
    });
  }
  const factor = (way: 0 | 1): number =>
    slewOfUnitEdge(first.thresholds[way]) / slewOfUnitEdge(library.thresholds[way]);
  const factors = [factor(0), factor(1)] as const;
  const cells = [...library.cells.values()];
  return factors.every((one) => one === 1)
    ? cells
    : cells.map((cell) => withSlewsScaled(cell, factors));
}

/** The cells of all. The first gives the units of constraints, and the first definition of a cell counts. */
export function mergeLibraries(libraries: readonly Library[]): Library {
  const [first, ...others] = libraries;
  if (!first) throw new RangeError("there is no library to merge");
  if (others.length === 0) return first;
  const cells = new Map(first.cells);
  const repeatedCells = new Set(libraries.flatMap((one) => [...(one.repeatedCells ?? [])]));
  for (const library of others) {
    for (const cell of cellsInTermsOf(first, library)) {
      if (cells.has(cell.name)) repeatedCells.add(cell.name);
      else cells.set(cell.name, cell);
    }
  }
  return {
    ...first,
    name: libraries.map(({ name }) => name).join(" + "),
    illustrative: libraries.some(({ illustrative }) => illustrative),
    cells,
    repeatedCells,
    wireLoads: new Map(libraries.toReversed().flatMap(({ wireLoads }) => [...wireLoads])),
    defaultWireLoad: libraries.find((one) => one.defaultWireLoad !== undefined)?.defaultWireLoad,
  };
}
