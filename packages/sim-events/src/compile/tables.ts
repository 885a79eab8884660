// Constants that are looked up when the design runs lie in memory, once for all instances.
import type {
  Assign,
  Case,
  Constant,
  IntegralType,
  Statement,
  Value,
  Vector,
} from "@lateen/verilog";
import type { Word } from "../code/code";
import { add, below, both, isZero, load, multiply, select } from "../code/words";
import { LANE_WORDS, lanesOf, vectorIn } from "../model/signal";
import { constantBits, laneOf, loadBits, type Bits } from "./bits";
import type { Program } from "./program";
import type { Unit } from "./unit";

const MIN_ARMS = 8;
const MAX_ROWS = 4096;

export interface Table {
  readonly address: number;
  /** Whether no entry has an x or z. */
  readonly known: boolean;
}

function wordsOf(program: Program, value: Vector, width: number): number[] {
  return constantBits(program.inStates(value), width).lanes.flatMap(({ a, b }) => [
    a as number,
    b as number,
  ]);
}

function place(program: Program, words: number[]): number {
  const address = program.memory.allocate(words.length);
  program.constants.push({ address, words });
  return address;
}

/** A constant array of vectors, laid out as a signal's is: `spare` comes after its elements. */
export function arrayTable(program: Program, { value, type }: Constant, spare: Vector): number {
  let address = program.tables.get(value as Value[])?.address;
  if (address === undefined) {
    const leaves = [...((value as unknown[]).flat(Infinity) as Vector[]), spare];
    address = place(
      program,
      leaves.flatMap((leaf) => wordsOf(program, leaf, vectorIn(type)?.width ?? 0)),
    );
    program.tables.set(value as Value[], { address, known: false });
  }
  return address;
}

function soleStatement(body: Statement): Statement {
  const only =
    body.kind === "block" && !body.scope && body.statements.length === 1 && body.statements[0];
  return only ? soleStatement(only) : body;
}

/** The first arm's assignment, if all arms assign a constant to one variable in one way. */
function commonAssignment({ arms }: Case): Assign | undefined {
  const all = arms.map(({ body }) => soleStatement(body));
  const [first] = all;
  if (arms.length < MIN_ARMS || first?.kind !== "assign" || first.target.kind !== "variable")
    return undefined;
  const { variable, type } = first.target;
  const isAlike = (one: Statement): boolean =>
    one.kind === "assign" &&
    !one.timing &&
    one.nonblocking === first.nonblocking &&
    one.value.kind === "constant" &&
    one.target.kind === "variable" &&
    one.target.variable === variable &&
    !one.target.route;
  return type.kind === "integral" && all.every(isAlike) ? first : undefined;
}

/** A row has a word that says whether an arm matches, and then that arm's value. */
function caseTable(program: Program, node: Case, rows: number, width: number): Table {
  const stride = 1 + LANE_WORDS * lanesOf(width);
  const words = Array<number>((rows + 1) * stride).fill(0);
  let known = true;
  for (const { labels, body } of node.arms.toReversed()) {
    const value = ((soleStatement(body) as Assign).value as Constant).value as Vector;
    known &&= typeof value === "bigint";
    for (const label of labels)
      words.splice(
        stride * Number((label.value as Constant).value),
        stride,
        1,
        ...wordsOf(program, value, width),
      );
  }
  return { address: place(program, words), known };
}

export interface Lookup {
  readonly assignment: Assign;
  readonly matches: Word;
  readonly value: Bits;
}

/** For a case whose labels are plain numbers. Nothing unless it is a ROM, such as an S-box. */
export function lookUp(unit: Unit, node: Case, subject: Bits): Lookup | undefined {
  const { program } = unit;
  const assignment = commonAssignment(node);
  const labels = node.arms.flatMap((arm) =>
    arm.labels.map(({ value }) => Number((value as Constant).value)),
  );
  const rows = labels.reduce((most, label) => Math.max(most, label + 1), 0);
  if (!assignment || rows > Math.max(MAX_ROWS, 2 * labels.length)) return undefined;
  const { width } = assignment.target.type as IntegralType;
  const table = program.tables.get(node) ?? caseTable(program, node, rows, width);
  program.tables.set(node, table);
  const { a, b } = laneOf(subject, 0);
  const row = select(both(isZero(b), below(a, rows)), a, rows);
  const address = unit.keep(add(multiply(row, 1 + LANE_WORDS * lanesOf(width)), table.address));
  return {
    assignment,
    matches: load(address),
    value: loadBits(unit.keep(add(address, 1)), width, table.known),
  };
}
