import { readTextFile } from "../text-file";
import { readCell } from "./cell";
import type { Library, Thresholds, WireLoad } from "./library";
import { LibertySource, attribute, groupsOf, type Group } from "./syntax";
import { Values } from "./values";

/** The `comment` by which a library says that it describes no real process. */
export const ILLUSTRATIVE_MARK = "Illustrative only";

/** Reads a `.lib` or `.lib.gz` file. Throws a `DesignError` that says where it is wrong. */
export function readLibertyFile(bytes: Uint8Array, file: string): Library {
  return readLiberty(readTextFile(bytes, file, "Liberty"), file);
}

export function readLiberty(text: string, file: string): Library {
  const source = new LibertySource(file, text);
  const [group, second] = source.parse().filter(({ kind }) => kind === "library");
  if (!group) throw source.error("this file holds no Liberty library", 0);
  if (second)
    throw source.error("a second library starts here", second.offset, "Keep one to a file.");
  const model = attribute(group, "delay_model") ?? "table_lookup";
  if (model !== "table_lookup") {
    throw source.error(
      `the delay model is ${model}, and only table_lookup is supported`,
      group.offset,
    );
  }
  const values = new Values(source, group);
  const cells = groupsOf(group, "cell").map((cell) => readCell(cell, values));
  if (cells.length === 0) throw source.error("this library has no cells", group.offset);
  const conditions = groupsOf(group, "operating_conditions").find(
    ({ names }) => names[0] === attribute(group, "default_operating_conditions"),
  );
  const tree = (conditions && attribute(conditions, "tree_type")) ?? "";
  const wireLoads = new Map(
    groupsOf(group, "wire_load").map((one) => [one.names[0] ?? "", readWireLoad(one, values)]),
  );
  const chosen = attribute(group, "default_wire_load") ?? "";
  return {
    name: group.names[0] ?? file,
    illustrative: attribute(group, "comment")?.startsWith(ILLUSTRATIVE_MARK) ?? false,
    timeUnit: values.time,
    capacitanceUnit: values.capacitance,
    resistanceUnit: values.resistance,
    thresholds: [readThresholds("rise", values), readThresholds("fall", values)],
    cells: new Map(cells.map((cell) => [cell.name, cell])),
    wireLoads,
    defaultWireLoad: wireLoads.has(chosen) ? chosen : undefined,
    wireTree: tree.startsWith("best") ? "best" : tree.startsWith("worst") ? "worst" : "balanced",
  };
}

function readThresholds(word: string, values: Values): Thresholds {
  const share = (name: string, percent: number): number =>
    (values.number(values.library, `${name}_threshold_pct_${word}`) ?? percent) / 100;
  return {
    delay: share("output", 50),
    slewStart: share("slew_lower", 20),
    slewEnd: share("slew_upper", 80),
    slewDerate: values.number(values.library, "slew_derate_from_library") ?? 1,
  };
}

function readWireLoad(group: Group, values: Values): WireLoad {
  const lengths = (group.attributes.get("fanout_length") ?? []).map((texts) => {
    const [fanout = 0, length = 0] = values.numbers(group, "fanout_length", texts);
    return [fanout, length] as const;
  });
  return {
    capacitance: (values.number(group, "capacitance") ?? 0) * values.capacitance,
    resistance: (values.number(group, "resistance") ?? 0) * values.resistance,
    slope: values.number(group, "slope") ?? 0,
    lengths: lengths.sort((a, b) => a[0] - b[0]),
  };
}
