/** A library as synthesis sees it: families of cells that differ only in strength. */
import {
  FALL,
  RISE,
  asLiteral,
  lookUp,
  namesIn,
  truthTable,
  type Library,
  type LibraryCell,
  type LibraryPin,
  type Logic,
} from "@lateen/gates";
import { designError } from "@lateen/netlist";

/** Cells with the same pins and function, the smallest first. */
export type Family = readonly [LibraryCell, ...LibraryCell[]];

/** A family with one output and no state. */
export interface LogicFamily {
  readonly cells: Family;
  readonly inputs: readonly LibraryPin[];
  readonly output: string;
  readonly logic: Logic;
}

export interface Catalogue {
  readonly families: readonly Family[];
  readonly familyOf: ReadonlyMap<string, Family>;
  readonly logic: readonly LogicFamily[];
  readonly inverter: LogicFamily;
  readonly buffer: LogicFamily | undefined;
  /** The smallest inverter's input, area, and delay and slew when it drives four of its kind. */
  readonly unit: {
    readonly capacitance: number;
    readonly area: number;
    readonly delay: number;
    readonly slew: number;
  };
}

const MOST_INPUTS = 6;
/** How much of a cell's output slew comes back as delay in the cells that it drives. */
const SLEW_COST = 0.25;

export function pinLoad({ capacitance }: Pick<LibraryPin, "capacitance">): number {
  return Math.max(capacitance[RISE], capacitance[FALL]);
}

/** The slowest way from an input through a cell, with what its slew will cost further on. */
export function pinDelay(cell: LibraryCell, pin: string, slew: number, load: number): number {
  let worst = 0;
  for (const arc of cell.arcs) {
    if (arc.from !== pin) continue;
    worst = Math.max(
      worst,
      lookUp(arc.delay, slew, load) + (arc.slew ? SLEW_COST * lookUp(arc.slew, slew, load) : 0),
    );
  }
  return worst;
}

function signature({ pins, storage }: LibraryCell): string {
  const meaning = (logic: Logic | undefined): unknown => {
    const names = logic ? namesIn(logic).sort() : [];
    return logic && names.length <= MOST_INPUTS ? [names, truthTable(logic, names)] : logic;
  };
  const ports = [...pins.values()].map(({ name, direction, logic, floats }) =>
    JSON.stringify([name, direction, meaning(logic), meaning(floats)]),
  );
  return JSON.stringify([ports.sort(), storage]);
}

function asLogicFamily(cells: Family): LogicFamily[] {
  const pins = [...cells[0].pins.values()];
  const inputs = pins.filter(({ direction }) => direction === "input");
  const [output, second] = pins.filter(({ direction }) => direction !== "input");
  if (cells[0].storage || cells[0].buses.size > 0 || second || !output?.logic || output.floats)
    return [];
  const names = namesIn(output.logic);
  const isComplete =
    names.length === inputs.length && inputs.every(({ name }) => names.includes(name));
  return isComplete && names.length > 0 && names.length <= MOST_INPUTS
    ? [{ cells, inputs, output: output.name, logic: output.logic }]
    : [];
}

function buildCatalogue(library: Library): Catalogue {
  const groups = new Map<string, [LibraryCell, ...LibraryCell[]]>();
  for (const cell of [...library.cells.values()].sort((a, b) => a.area - b.area)) {
    const isKnown = [...cell.pins.values()].every(
      ({ direction, logic }) => direction === "input" || logic,
    );
    // Clock buffers are left for the clock tree.
    if (!cell.usable || !isKnown || (!cell.storage && /cl(oc)?k_?(buf|inv)/i.test(cell.name)))
      continue;
    const key = signature(cell);
    if (!groups.get(key)?.push(cell)) groups.set(key, [cell]);
  }
  const families = [...groups.values()];
  const logic = families.flatMap(asLogicFamily);
  const single = (inverted: boolean): LogicFamily | undefined =>
    logic.find((one) => asLiteral(one.logic)?.inverted === inverted);
  const inverter = single(true);
  const [input] = inverter?.inputs ?? [];
  if (!inverter || !input)
    throw designError({
      code: "liberty",
      message: `the library ${library.name} has no inverter to map to`,
    });
  const [smallest] = inverter.cells;
  const capacitance = pinLoad(input);
  const slew = Math.max(
    0,
    ...smallest.arcs.map((arc) =>
      arc.slew ? lookUp(arc.slew, arc.slew.rows[0] ?? 0, 4 * capacitance) : 0,
    ),
  );
  return {
    families,
    familyOf: new Map(families.flatMap((family) => family.map(({ name }) => [name, family]))),
    logic,
    inverter,
    buffer: single(false),
    unit: {
      capacitance,
      slew,
      area: smallest.area || 1,
      delay: pinDelay(smallest, input.name, slew, 4 * capacitance) || 0.1,
    },
  };
}

const catalogues = new WeakMap<Library, Catalogue>();

export function catalogueOf(library: Library): Catalogue {
  const catalogue = catalogues.get(library) ?? buildCatalogue(library);
  catalogues.set(library, catalogue);
  return catalogue;
}
