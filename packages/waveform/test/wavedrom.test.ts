import { expect, test } from "vitest";
import {
  DiagramError,
  linesOf,
  renderBitFields,
  renderWaveJson,
  timingDiagram,
  type ViewRow,
} from "../src";
import { read, vcd } from "./helpers";

async function diagram(
  variables: string[],
  body: string,
  rows: ViewRow[],
  from: bigint,
  to: bigint,
) {
  const trace = await read(vcd(variables, body));
  const base = await trace.info();
  return timingDiagram(trace, { lines: linesOf(base.tree, rows), from, to, base });
}

const VARIABLES = ["wire 1 c clk", "wire 8 d data", "wire 1 v valid"];
const ROWS: ViewRow[] = [
  { path: "clk" },
  { group: "Bus", rows: [{ path: "data", color: "yellow" }, { path: "valid" }] },
];
const clocked = (changes: Record<number, string>, cycles = 6) =>
  Array.from(
    { length: 2 * cycles },
    (_, n) => `#${5 * n} ${n % 2}c ${changes[5 * n] ?? ""}\n`,
  ).join("");

test("changes on the clock's edge get a step for each cycle", async () => {
  const body = clocked({ 0: "bx d 0v", 15: "b10100 d 1v", 25: "b1 d", 45: "bz d 0v" });
  const json = await diagram(VARIABLES, body, ROWS, 0n, 55n);
  expect(json.signal).toEqual([
    { name: "clk", wave: "lp...." },
    [
      "Bus",
      { name: "data", wave: "x.33.z", data: ["14", "01"] },
      { name: "valid", wave: "0.1..0" },
    ],
  ]);
  expect(json.foot.text).toBe("0 to 55 ns, 10 ns a cycle");
});

test("a change between edges is not lost", async () => {
  const json = await diagram(
    VARIABLES,
    clocked({ 0: "b0 d 0v", 15: "1v", 20: "0v" }),
    ROWS,
    5n,
    35n,
  );
  expect(json.signal).toEqual([
    { name: "clk", wave: "101010" },
    ["Bus", { name: "data", wave: "3.....", data: ["00"] }, { name: "valid", wave: "0.10.." }],
  ]);
});

test("uneven times get a step each, and say that they are not to scale", async () => {
  const json = await diagram(
    VARIABLES,
    "#0 0v\n#1 1v\n#4 0v\n#9000 1v\n#9999\n",
    [{ path: "valid" }],
    0n,
    9999n,
  );
  expect(json.signal).toEqual([{ name: "valid", wave: "0101" }]);
  expect(json.foot.text).toContain("not to scale");
  expect(await renderWaveJson(json)).toContain(">9.999µs<");
});

test("a window with too many changes is refused", async () => {
  await expect(diagram(VARIABLES, clocked({}, 5000), ROWS, 0n, 49_000n)).rejects.toThrow(
    DiagramError,
  );
});

test("users' text stays text", async () => {
  const name = `<b>"x"</b><script>&\u0000`;
  const escaped = "&lt;b&gt;&quot;x&quot;&lt;/b&gt;&lt;script&gt;&amp;\ufffd";
  const signal = [
    [name, { name, wave: "=", data: [name] }] as [string, { name: string; wave: string }],
  ];
  const waves = await renderWaveJson({
    signal,
    head: {},
    foot: { text: name },
    config: { hscale: 1 },
  });
  const fields = await renderBitFields([{ bits: 3, name, attr: [name], type: 2 }, { bits: 5 }]);
  expect(waves.split(escaped).length - 1).toBe(4);
  expect(fields.split(escaped).length - 1).toBe(3);
  for (const svg of [waves, fields]) expect(svg).not.toMatch(/<script|<b>/);
});
