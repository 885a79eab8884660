/** Tells Yosys and ABC what a library offers, under names of our own so that no user's text gets in. */
import { asLiteral, type Library, type LibraryCell, type Logic } from "@lateen/gates";
import { designError } from "@lateen/netlist";
import { catalogueOf, pinDelay, type LogicFamily } from "@lateen/timing";

/** The library cell that stands for a type of Yosys's, and its pin for each of that type's ports. */
export interface Mapping {
  readonly cell: LibraryCell;
  readonly pins: Readonly<Record<string, string>>;
}

export interface CellMap {
  readonly mappings: ReadonlyMap<string, Mapping>;
  /** The logic cells in ABC's genlib format. */
  readonly genlib: string;
  /** The flip-flops and latches, as Yosys's types. */
  readonly storageTypes: readonly string[];
}

/** ABC maps without loads, so each cell is described as if it drove this many inverters. */
const TYPICAL_FANOUT = 3;

function formula(logic: Logic, port: (pin: string) => string): string {
  if (logic.op === "constant") return logic.value ? "CONST1" : "CONST0";
  if (logic.op === "name") return port(logic.name);
  const a = formula(logic.a, port);
  if (logic.op === "not") return `!(${a})`;
  const b = formula(logic.b, port);
  return logic.op === "xor"
    ? `(${a}*!(${b})+!(${a})*${b})`
    : `(${a}${logic.op === "and" ? "*" : "+"}${b})`;
}

function describeGate(
  type: string,
  { cells: [cell], inputs, logic }: LogicFamily,
  library: Library,
): string {
  const { unit } = catalogueOf(library);
  const port = (pin: string): string => `I${inputs.findIndex(({ name }) => name === pin)}`;
  const pins = inputs.map(({ name }) => {
    const delay = (
      (100 * pinDelay(cell, name, unit.slew, TYPICAL_FANOUT * unit.capacitance)) /
      unit.delay
    ).toFixed(1);
    return `  PIN ${port(name)} UNKNOWN 1 999 ${delay} 0 ${delay} 0`;
  });
  return [
    `GATE ${type} ${((cell.area || unit.area) / unit.area).toFixed(2)} Y=${formula(logic, port)};`,
    ...pins,
  ].join("\n");
}

/** A plain flip-flop or latch, with at most an asynchronous clear and preset, as a type of Yosys's. */
function storageType(cell: LibraryCell): [string, Mapping] | undefined {
  const { storage } = cell;
  if (!storage) return undefined;
  const [clock, data, clear, preset] = [
    storage.clock,
    storage.data,
    storage.clear,
    storage.preset,
  ].map(asLiteral);
  const pins = [...cell.pins.values()];
  const output = pins.find(({ logic }) => {
    const literal = asLiteral(logic);
    return literal?.name === (literal?.inverted ? storage.inverse : storage.state);
  });
  const used = [clock, data, clear, preset].filter((line) => line !== undefined);
  const isPlain =
    !storage.clear === !clear &&
    !storage.preset === !preset &&
    pins.filter(({ direction }) => direction !== "output").length === used.length;
  if (!clock || !data || data.inverted || !output || output.floats || !isPlain) return undefined;
  const level = ({ inverted }: { inverted: boolean }): string => (inverted ? "N" : "P");
  const isLatch = storage.kind === "latch";
  const [stem, ports] = [
    isLatch ? "$_DLATCH" : "$_DFF",
    { [isLatch ? "E" : "C"]: clock.name, D: data.name, Q: output.name },
  ];
  if (clear && preset) {
    return [
      `${stem}SR_${level(clock)}${level(preset)}${level(clear)}_`,
      { cell, pins: { ...ports, S: preset.name, R: clear.name } },
    ];
  }
  const reset = clear ?? preset;
  if (!reset) return [`${stem}_${level(clock)}_`, { cell, pins: ports }];
  return [
    `${stem}_${level(clock)}${level(reset)}${clear ? 0 : 1}_`,
    { cell, pins: { ...ports, R: reset.name } },
  ];
}

export const WIRE_TYPE = "lateen_wire";
/** By level, which is also the number of the constant wire. */
export const CONSTANT_TYPES = ["lateen_low", "lateen_high"];

export function mapCells(library: Library): CellMap {
  const catalogue = catalogueOf(library);
  if (!catalogue.logic.some(({ inputs }) => inputs.length === 2)) {
    throw designError({
      code: "liberty",
      message: `the library ${library.name} has no two-input gate to map to`,
    });
  }
  const mappings = new Map<string, Mapping>();
  for (const [cell] of catalogue.families) {
    const found = storageType(cell);
    if (found && !mappings.has(found[0])) mappings.set(...found);
  }
  const storageTypes = [...mappings.keys()];
  // ABC's buffers only join two names of one signal. Real ones come later, where loads call for them.
  const gates = [
    ...CONSTANT_TYPES.map((type, level) => `GATE ${type} 0 Y=CONST${level};`),
    `GATE ${WIRE_TYPE} 1 Y=A; PIN A NONINV 1 999 100 0 100 0`,
  ];
  catalogue.logic.forEach((family, index) => {
    if (asLiteral(family.logic)?.inverted === false) return;
    const type = `lateen_gate${index}`;
    const inputs = Object.fromEntries(family.inputs.map(({ name }, port) => [`I${port}`, name]));
    mappings.set(type, { cell: family.cells[0], pins: { ...inputs, Y: family.output } });
    gates.push(describeGate(type, family, library));
  });
  return { mappings, storageTypes, genlib: `${gates.join("\n")}\n` };
}
