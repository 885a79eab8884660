import {
  NetlistBuilder,
  at,
  designError,
  netName,
  toBits,
  topPorts,
  withSplitPads,
  type NetId,
  type Netlist,
} from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";
import { bareDesign } from "./miter";
import { prove } from "./prove";
import { columnOf, tabulate, type ValueColumn, type ValueTable } from "./table";
import type { ProofListeners, Verdict } from "./types";

export const MOST_TRUTH_TABLE_BITS = 16;

/** The inputs are the first `inputCount` columns, and the outputs the rest. */
export interface TruthTable extends ValueTable {
  readonly inputCount: number;
}

export interface InputQuery {
  /** By output: a number such as `5`, `-3`, `0xff` or `0b101`, or an enum's member. */
  readonly wanted: readonly (readonly [output: string, value: string])[];
  /** Rows that were found before, so that another is looked for. */
  readonly except?: readonly (readonly bigint[])[] | undefined;
  readonly timeoutSeconds?: number | undefined;
}

export interface InputSearch {
  /** `fail` means that no inputs give these outputs. */
  readonly status: Verdict;
  /** With one row if some were found. */
  readonly table: TruthTable;
}

/** The ports of a design, which must have no state. */
function combinationalPorts(netlist: Netlist): { inputs: NetId[]; outputs: NetId[] } {
  const state = netlist.cells.find(({ kind }) =>
    ["register", "latch", "memoryWrite"].includes(kind),
  );
  if (state) {
    throw designError({
      code: "not-combinational",
      message: `${at(netlist.scopes, 0).module} has state, so its outputs do not follow from its inputs alone`,
      src: state.src,
      fix: "Choose a module without registers, or write a cover for the outputs that you want.",
    });
  }
  const ports = (isOutput: boolean): NetId[] =>
    topPorts(netlist).flatMap(({ direction, net }) =>
      (direction === "output") === isOutput ? net : [],
    );
  return { inputs: ports(false), outputs: ports(true) };
}

/** A table with the design's ports as columns, one more for whether a port floats, and no rows. */
export function emptyTruthTable(design: Netlist): TruthTable {
  const netlist = withSplitPads(design);
  const { inputs, outputs } = combinationalPorts(netlist);
  const columns = [...inputs, ...outputs].map((net) => columnOf(netlist, net));
  return { columns, inputCount: inputs.length, rows: [] };
}

export function inputBits({ columns, inputCount }: TruthTable): number {
  return columns.slice(0, inputCount).reduce((sum, { width }) => sum + width, 0);
}

/** Simulates every combination of the inputs, counting with the last input fastest. */
export function truthTable(design: Netlist): TruthTable {
  const netlist = withSplitPads(design);
  const { inputs, outputs } = combinationalPorts(netlist);
  const table = emptyTruthTable(netlist);
  const bits = inputBits(table);
  if (bits > MOST_TRUTH_TABLE_BITS) {
    throw designError({
      code: "too-many-inputs",
      message: `the inputs have ${bits} bits, and a truth table can have ${MOST_TRUTH_TABLE_BITS}`,
      fix: "Search for the inputs that give an output instead.",
    });
  }
  const simulator = new Simulator(bareDesign(netlist), { clocks: false });
  const rows = Array.from({ length: 2 ** bits }, (_, row) => {
    let below = bits;
    const given = inputs.map((_, index) => {
      const { width } = at(table.columns, index);
      return toBits(BigInt(row >> (below -= width)), width);
    });
    simulator.setAll(inputs.map((net, index) => [{ net }, at(given, index)]));
    return [...given, ...outputs.map((net) => simulator.getBits({ net }))];
  });
  return { ...table, rows };
}

function parseValue(text: string, { name, width, type }: ValueColumn): bigint {
  const member =
    type?.kind === "enum" ? type.members.find((one) => one.name === text.trim()) : undefined;
  if (member) return member.value;
  const [, minus, digits] =
    /^(-?)(\d+|0x[\da-f]+|0b[01]+)$/i.exec(text.trim().replaceAll("_", "")) ?? [];
  const refuse = (message: string, fix?: string): Error =>
    designError({ code: "bad-value", message, fix });
  if (digits === undefined)
    throw refuse(`“${text}” is not a value for ${name}`, "Write 5, -3, 0xff or 0b101.");
  const value = minus ? -BigInt(digits) : BigInt(digits);
  if (value >= 1n << BigInt(width) || value < -(1n << BigInt(width - 1))) {
    throw refuse(`${text} does not fit the ${width} bits of ${name}`);
  }
  return toBits(value, width);
}

/** Asks the solver for inputs that give some outputs. The simulator supplies the row. */
export async function findInputs(
  design: Netlist,
  { wanted, except = [], timeoutSeconds }: InputQuery,
  listeners: ProofListeners = {},
): Promise<InputSearch> {
  const netlist = withSplitPads(design);
  const { inputs, outputs } = combinationalPorts(netlist);
  const table = emptyTruthTable(netlist);
  const builder = new NetlistBuilder(bareDesign(netlist));
  const bit = { scope: 0, width: 1, signed: false };
  const enable = builder.constant(bit, 1n);
  const both = (a: NetId, b: NetId): NetId => builder.drive(bit, { kind: "and", a, b });
  const equals = (a: NetId, bits: bigint): NetId => {
    const { width, signed } = at(netlist.nets, a);
    return builder.drive(bit, {
      kind: "eq",
      a,
      b: builder.constant({ scope: 0, width, signed }, bits),
    });
  };
  const matches = wanted.map(([name, text]) => {
    const net = outputs.find((output) => netName(netlist, output) === name);
    if (net !== undefined) return equals(net, parseValue(text, columnOf(netlist, net)));
    const fix = `Its outputs are ${outputs.map((output) => netName(netlist, output)).join(", ")}.`;
    throw designError({ code: "bad-value", message: `the design has no output ${name}`, fix });
  });
  const novelties = except.map((row) => {
    const a = inputs.map((net, index) => equals(net, at(row, index))).reduce(both, enable);
    return builder.drive(bit, { kind: "not", a });
  });
  const condition = [...matches, ...novelties].reduce(both, enable);
  builder.cell({ kind: "check", flavor: "cover", scope: 0, condition, enable, message: [] });
  const asked = builder.finish();
  const { status, properties } = await prove(asked, { mode: "cover", timeoutSeconds }, listeners);
  const { witness } = at(properties, 0);
  const rows = witness ? tabulate(asked, witness, [...inputs, ...outputs]).rows : [];
  return { status, table: { ...table, rows } };
}
