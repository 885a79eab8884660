/**
 * A small library of our own, for trying things without a PDK. Its figures come from the method of
 * logical effort, with constants near those of a 130 nm process. They describe no real process.
 */
import type { Library } from "./library";
import { namesIn, parseLogic } from "./logic";
import { ILLUSTRATIVE_MARK, readLiberty } from "./read";

const SLEWS = [0.01, 0.04, 0.12, 0.4, 1.2];
const UNIT_LOADS = [0.001, 0.004, 0.012, 0.04, 0.12];
/** Of the smallest inverter: its input in picofarads, and its pull up and down in kilohms. */
const UNIT_CAPACITANCE = 0.002;
const UNIT_RESISTANCE = { rise: 5.5, fall: 3.8 };
const UNIT_AREA = 1.25;

/** Name, function, logical effort, delay without load in ns, width in tracks, and drive strengths. */
const GATES: readonly (readonly [string, string, number, number, number, readonly number[]])[] = [
  ["INV", "!A", 1, 0.012, 3, [1, 2, 4, 8]],
  ["BUF", "A", 1, 0.06, 4, [1, 2, 4, 8]],
  ["NAND2", "!(A&B)", 1.33, 0.02, 3, [1, 2, 4]],
  ["NAND3", "!(A&B&C)", 1.67, 0.032, 4, [1, 2]],
  ["NOR2", "!(A|B)", 1.67, 0.026, 3, [1, 2, 4]],
  ["NOR3", "!(A|B|C)", 2.33, 0.048, 4, [1, 2]],
  ["AND2", "A&B", 1, 0.085, 5, [1, 2, 4]],
  ["OR2", "A|B", 1, 0.11, 5, [1, 2, 4]],
  ["XOR2", "A^B", 2.2, 0.07, 7, [1, 2]],
  ["XNOR2", "!(A^B)", 2.2, 0.07, 7, [1, 2]],
  ["AOI21", "!((A&B)|C)", 2, 0.038, 4, [1, 2]],
  ["OAI21", "!((A|B)&C)", 2, 0.036, 4, [1, 2]],
  ["AOI22", "!((A&B)|(C&D))", 2, 0.052, 6, [1, 2]],
  ["MUX2", "(A&!S)|(B&S)", 1.2, 0.14, 9, [1, 2]],
];
/** These have an output stage of their own, so a stronger one loads its inputs little more. */
const TWO_STAGES = /^(BUF|AND|OR|MUX)/;

const list = (values: readonly number[]): string =>
  `"${values.map((value) => Number(value.toPrecision(4))).join(", ")}"`;

function table(
  kind: string,
  template: string,
  columns: number[],
  value: (row: number, column: number) => number,
): string {
  const rows = SLEWS.map((row) => list(columns.map((column) => value(row, column))));
  return `${kind} (${template}) { index_2 (${list(columns)}); values (${rows.join(", ")}); }`;
}

function arc(pin: string, type: string, unloaded: number, drive: number, sense = ""): string {
  const loads = UNIT_LOADS.map((load) => load * drive);
  const tables = Object.entries(UNIT_RESISTANCE).flatMap(([word, unit]) => {
    const rc = (load: number): number => (unit / drive) * load;
    return [
      table(
        `cell_${word}`,
        "delay",
        loads,
        (slew, load) => unloaded + rc(load) + 0.1 * slew + 0.3 * Math.sqrt(slew * rc(load)),
      ),
      table(`${word}_transition`, "delay", loads, (slew, load) =>
        Math.hypot(0.012 + 1.45 * rc(load), 0.2 * slew),
      ),
    ];
  });
  return `timing () { related_pin : "${pin}"; ${sense}timing_type : ${type};\n        ${tables.join("\n        ")} }`;
}

function check(type: string, base: number, perData: number, words = ["rise", "fall"]): string {
  const tables = words.map((word, index) =>
    table(
      `${word}_constraint`,
      "check",
      SLEWS,
      (clock, data) => base * (1 + 0.4 * index) + perData * (data - 0.5 * clock),
    ),
  );
  return `timing () { related_pin : "CLK"; timing_type : ${type};\n        ${tables.join("\n        ")} }`;
}

function pin(name: string, head: string, timings: readonly string[] = []): string {
  return `    pin (${name}) { ${[head, ...timings].join("\n      ")} }`;
}

const input = (size: number): string =>
  `direction : input; capacitance : ${Number((size * UNIT_CAPACITANCE).toPrecision(4))};`;
const output = (logic: string): string => `direction : output; function : "${logic}";`;

function cell(name: string, tracks: number, parts: readonly string[]): string {
  return `  cell (${name}) {\n    area : ${tracks * UNIT_AREA};\n${parts.join("\n")}\n  }`;
}

function logicCells(): string[] {
  return GATES.flatMap(([name, text, effort, unloaded, tracks, drives]) => {
    const logic = parseLogic(text);
    const inputs = logic ? namesIn(logic) : [];
    const buffered = TWO_STAGES.test(name);
    return drives.map((drive) =>
      cell(`${name}_X${drive}`, tracks + (drive - 1) * (buffered ? 1 : inputs.length), [
        ...inputs.map((one) => pin(one, input(effort * (buffered ? 0.75 + drive / 4 : drive)))),
        pin(
          "Y",
          output(text),
          inputs.map((one, index) =>
            arc(one, "combinational", unloaded * (1 + 0.08 * index), drive),
          ),
        ),
      ]),
    );
  });
}

function storageCell(
  name: string,
  drive: number,
  tracks: number,
  asynchronous: readonly string[],
  clock = "CLK",
): string {
  const isLatch = name === "LATCH";
  const edge = clock === "CLK" ? "rising" : "falling";
  const closing = isLatch ? "falling" : edge;
  const controls = asynchronous.map(
    (line) => `${line === "RN" ? "clear" : "preset"} : "!${line}"; `,
  );
  const both = asynchronous.length > 1 ? "clear_preset_var1 : L; clear_preset_var2 : H; " : "";
  return cell(`${name}_X${drive}`, tracks + drive - 1, [
    isLatch
      ? `    latch (IQ, IQN) { enable : "CLK"; data_in : "D"; }`
      : `    ff (IQ, IQN) { clocked_on : "${clock}"; next_state : "D"; ${controls.join("")}${both}}`,
    pin("CLK", `${input(1)} clock : true;`),
    pin("D", input(1), [
      check(`setup_${closing}`, 0.07, 0.2),
      check(`hold_${closing}`, -0.02, -0.1),
    ]),
    ...asynchronous.map((line) =>
      pin(line, input(2), [
        check(`recovery_${edge}`, 0.1, 0.2, ["rise"]),
        check(`removal_${edge}`, 0.12, -0.05, ["rise"]),
      ]),
    ),
    pin("Q", output("IQ"), [
      arc("CLK", `${edge}_edge`, 0.22 + 0.03 * asynchronous.length, drive),
      ...(isLatch
        ? [arc("D", "combinational", 0.18, drive, "timing_sense : positive_unate; ")]
        : []),
    ]),
  ]);
}

/** The library as a Liberty file, for other tools. */
export function illustrativeLiberty(): string {
  const template = (name: string, rows: string, columns: string): string =>
    `  lu_table_template (${name}) { variable_1 : ${rows}; variable_2 : ${columns};\n    index_1 (${list(SLEWS)}); index_2 (${list(SLEWS)}); }`;
  const thresholds = Object.entries({ input: 50, output: 50, slew_lower: 20, slew_upper: 80 });
  return [
    "library (lateen_generic) {",
    `  comment : "${ILLUSTRATIVE_MARK}: these figures describe no real process.";`,
    '  delay_model : table_lookup; time_unit : "1ns"; capacitive_load_unit (1, pf);',
    '  pulling_resistance_unit : "1kohm"; voltage_unit : "1V"; current_unit : "1mA";',
    ...thresholds.map(
      ([name, at]) => `  ${name}_threshold_pct_rise : ${at}; ${name}_threshold_pct_fall : ${at};`,
    ),
    "  wire_load (small) { capacitance : 0.0002; resistance : 0; slope : 4; fanout_length (1, 5); }",
    "  default_wire_load : small;",
    template("delay", "input_net_transition", "total_output_net_capacitance"),
    template("check", "related_pin_transition", "constrained_pin_transition"),
    ...logicCells(),
    ...[1, 2].flatMap((drive) => [
      storageCell("DFF", drive, 16, []),
      storageCell("DFFN", drive, 17, [], "!CLK"),
      storageCell("DFFR", drive, 20, ["RN"]),
      storageCell("DFFS", drive, 21, ["SN"]),
      storageCell("DFFSR", drive, 25, ["RN", "SN"]),
    ]),
    storageCell("LATCH", 1, 12, []),
    cell("TIELO", 3, [pin("Y", output("0"))]),
    cell("TIEHI", 3, [pin("Y", output("1"))]),
    "}\n",
  ].join("\n");
}

let library: Library | undefined;

export function illustrativeLibrary(): Library {
  return (library ??= readLiberty(illustrativeLiberty(), "lateen_generic.lib"));
}

/** A library's name as every report shows it. */
export function libraryTitle({
  name,
  illustrative,
}: Pick<Library, "name" | "illustrative">): string {
  return illustrative ? `${name} (illustrative, not a real process)` : name;
}
