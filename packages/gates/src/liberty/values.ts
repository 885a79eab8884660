import { at } from "@lateen/netlist";
import { parseLogic, type Logic } from "./logic";
import { attribute, groupsOf, type Group, type LibertySource } from "./syntax";
import { plainNumbers } from "./numbers";
import type { Table } from "./table";

const PREFIXES: Readonly<Record<string, number>> = {
  f: 1e-15,
  p: 1e-12,
  n: 1e-9,
  u: 1e-6,
  m: 1e-3,
  "": 1,
  k: 1e3,
};

const ROW_VARIABLES = ["input_net_transition", "input_transition_time", "related_pin_transition"];
const LOAD = "total_output_net_capacitance";
const COLUMN_VARIABLES = [LOAD, "constrained_pin_transition"];

/** Reads the numbers, functions and tables of one library, and converts their units. */
export class Values {
  readonly time: number;
  readonly capacitance: number;
  readonly resistance: number;
  private readonly axes = new Map<string, { unit: number; points: number[] }>();
  private readonly templates: ReadonlyMap<string | undefined, Group>;

  constructor(
    readonly source: LibertySource,
    readonly library: Group,
  ) {
    this.time = this.unit("time_unit", "s", 1e-9);
    this.capacitance = this.unit("capacitive_load_unit", "f", 1e-12);
    this.resistance = this.unit("pulling_resistance_unit", "ohm", 1e3);
    this.templates = new Map(groupsOf(library, "lu_table_template").map((t) => [t.names[0], t]));
  }

  number(group: Group, name: string): number | undefined {
    const text = attribute(group, name);
    return text === undefined ? text : at(this.numbers(group, name, [text]), 0);
  }

  numbers(group: Group, name: string, texts: readonly string[]): number[] {
    const plain = plainNumbers(texts);
    if (plain) return plain;
    const words = texts.join(",").match(/[^\s,\\]+/g) ?? [""];
    return words.map((word) => {
      const value = word === "" ? NaN : Number(word);
      if (Number.isFinite(value)) return value;
      const message = `${name} of this ${group.kind} has "${word.slice(0, 40)}", which is not a number`;
      throw this.source.error(message, group.offset);
    });
  }

  logic(group: Group, name: string): Logic | undefined {
    const text = attribute(group, name);
    if (!text) return undefined;
    const logic = parseLogic(text);
    if (logic) return logic;
    throw this.source.error(`cannot read the ${name} "${text.slice(0, 80)}"`, group.offset);
  }

  /** An axis of anything else, such as the load on another output, is read at its first point. */
  table(parent: Group, kind: string): Table | undefined {
    const group = parent.groups.find((child) => child.kind === kind);
    if (!group) return undefined;
    const fault = (what: string): Error => this.source.error(`this ${kind} ${what}`, group.offset);
    const [name] = group.names;
    const template = this.templates.get(name);
    if (!template && name !== "scalar") throw fault(`uses the template ${name}, which is missing`);
    const all = this.numbers(group, "values", group.attributes.get("values")?.[0] ?? []);
    let [rows, columns] = [
      { points: [0], stride: 0 },
      { points: [0], stride: 0 },
    ];
    let stride = 1;
    for (const axis of [3, 2, 1]) {
      const variable = template && attribute(template, `variable_${axis}`);
      if (!variable) continue;
      const index = `index_${axis}`;
      const texts = (group.attributes.get(index) ?? template.attributes.get(index))?.[0] ?? [];
      const unit = variable === LOAD ? this.capacitance : this.time;
      const points = this.axis(group, index, texts, unit);
      if (!points) throw fault(`has an ${index} that does not rise`);
      if (ROW_VARIABLES.includes(variable)) rows = { points, stride };
      else if (COLUMN_VARIABLES.includes(variable)) columns = { points, stride };
      else if (!variable.startsWith("related_out"))
        throw fault(`depends on ${variable}, which is not supported`);
      stride *= points.length;
    }
    if (all.length !== stride)
      throw fault(`has ${all.length} values, but its indices need ${stride}`);
    const isInOrder =
      this.time === 1 &&
      columns.stride === 1 &&
      rows.stride === columns.points.length &&
      stride === rows.points.length * rows.stride;
    if (isInOrder) return { rows: rows.points, columns: columns.points, values: all };
    const values: number[] = [];
    for (let row = 0; row < rows.points.length; row++) {
      for (let column = 0; column < columns.points.length; column++) {
        values.push(at(all, row * rows.stride + column * columns.stride) * this.time);
      }
    }
    return { rows: rows.points, columns: columns.points, values };
  }

  /** Nothing if the points do not rise. Most tables repeat the axes of others. */
  private axis(
    group: Group,
    name: string,
    texts: readonly string[],
    unit: number,
  ): number[] | undefined {
    const key = texts.join();
    const known = this.axes.get(key);
    if (known?.unit === unit) return known.points;
    const points = this.numbers(group, name, texts).map((point) => point * unit);
    if (points.some((point, i) => i > 0 && point <= at(points, i - 1))) return undefined;
    this.axes.set(key, { unit, points });
    return points;
  }

  /** The file's unit as a multiple of ours. */
  private unit(name: string, symbol: string, ours: number): number {
    const text = this.library.attributes.get(name)?.[0]?.join("").toLowerCase();
    if (text === undefined) return 1;
    const [, count, prefix = "?"] =
      new RegExp(`^([\\d.e+-]+)\\s*(\\w?)${symbol}$`).exec(text) ?? [];
    const unit = (Number(count) * (PREFIXES[prefix] ?? NaN)) / ours;
    if (unit > 0) return Number(unit.toPrecision(12));
    throw this.source.error(`cannot read the ${name} "${text}"`, this.library.offset);
  }
}
