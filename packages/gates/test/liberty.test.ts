import { gzipSync } from "fflate";
import { expect, test } from "vitest";
import { illustrativeLibrary, libraryTitle, readLiberty, readLibertyFile } from "../src";
import { parseLogic, senseOf, truthTable } from "../src/liberty/logic";
import { lookUp } from "../src/liberty/table";
import { PLAIN_LIBERTY, plain, refusal } from "../../timing/test/support";

test("a table is bilinear inside, and goes on in a straight line from its nearest part", () => {
  const table = { rows: [0, 1, 3], columns: [10, 20], values: [1, 2, 3, 8, 4, 10] };
  expect(lookUp(table, 1, 20)).toBe(8);
  expect(lookUp(table, 0.5, 15)).toBe(3.5);
  expect(lookUp(table, 5, 10)).toBe(5);
  expect(lookUp(table, -1, 30)).toBe(-7);
  expect(lookUp({ rows: [0], columns: [0], values: [7] }, 3, 4)).toBe(7);
});

test("units are converted, and axes are taken by their meaning", () => {
  const { cells } = readLiberty(
    `library (x) { time_unit : "1ps"; capacitive_load_unit (1, ff);
      lu_table_template (t) { variable_1 : total_output_net_capacitance; variable_2 : input_net_transition; index_1 ("1, 2"); index_2 ("10, 20"); }
      cell (B) { pin (A) { direction : input; capacitance : 2; fall_capacitance : 3; }
        pin (Y) { direction : output; function : "A"; timing () { related_pin : "A"; cell_rise (t) { values ("100, 200", \\
          "300, 400"); } } } } }`,
    "x.lib",
  );
  const { pins, arcs } = cells.get("B")!;
  expect(pins.get("A")!.capacitance).toEqual([0.002, 0.003]);
  expect(arcs).toHaveLength(1);
  expect(lookUp(arcs[0]!.delay, 0.02, 0.001)).toBeCloseTo(0.2);
});

test.for([
  ["A B' + C", (a, b, c) => (a && !b) || c],
  ["!A ^ B & C", (a, b, c) => !a !== b && c],
  ["(A | B)' * 1 + C*0", (a, b) => !(a || b)],
] as [string, (...bits: boolean[]) => boolean][])("the function %s", ([text, model]) => {
  const expected = Array.from({ length: 8 }, (_, row) =>
    model(!!(row & 1), !!(row & 2), !!(row & 4)),
  );
  expect(truthTable(parseLogic(text)!, ["A", "B", "C"])).toEqual(expected);
});

test("a constant decides how a function follows a pin", () => {
  const sense = (text: string, b?: boolean) =>
    senseOf(parseLogic(text)!, "A", (name) => (name === "B" ? b : undefined));
  expect([sense("A^B"), sense("A^B", false), sense("A^B", true)]).toEqual([
    "both",
    "positive",
    "negative",
  ]);
  expect([sense("!(A&B)"), sense("!(A&B)", false)]).toEqual(["negative", "none"]);
});

test("a file reads the same however it was saved", () => {
  const text = `/* \u00b5m */\n${PLAIN_LIBERTY}`;
  const saved = [
    gzipSync(Buffer.from(text)),
    Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    Buffer.from(`\ufeff${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
  ];
  for (const bytes of saved) expect(readLibertyFile(bytes, "plain.lib")).toEqual(plain);
});

test.for([
  [PLAIN_LIBERTY.slice(0, -2), "x.lib:1:1: the file ends inside this library group"],
  [PLAIN_LIBERTY.replace("area : 1", "area : big"), 'x.lib:5:1: area of this cell has "big"'],
  [PLAIN_LIBERTY.replace('"!A"', '"!(A"'), 'cannot read the function "!(A"'],
  [
    PLAIN_LIBERTY.replace('index_1 ("0, 1")', 'index_1 ("0, 1, 2")'),
    "has 4 values, but its indices need 6",
  ],
  ["module top; endmodule", "x.lib:1:8: expected : or ( after module"],
  ["", "holds no Liberty library"],
])("a faulty file is refused at its place: %#", ([text, message]) => {
  expect(refusal(() => readLiberty(text!, "x.lib"))).toContain(message);
});

test("a cut gzip file is refused", () => {
  const bytes = gzipSync(Buffer.from(PLAIN_LIBERTY)).slice(0, 200);
  expect(refusal(() => readLibertyFile(bytes, "x.lib.gz"))).toContain("damaged or incomplete");
});

test("only the built-in library calls itself illustrative", () => {
  expect(libraryTitle(illustrativeLibrary())).toContain("not a real process");
  expect(libraryTitle(plain)).toBe("plain");
});
