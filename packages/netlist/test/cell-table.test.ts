import { expect, test } from "vitest";
import {
  NetlistBuilder,
  cellInputs,
  cellOutputs,
  followWires,
  netlistFault,
  printNetlist,
  renumberCell,
  sourceNet,
  type Cell,
} from "../src";

function accumulator() {
  const builder = new NetlistBuilder();
  const scope = builder.scope({ name: "top", module: "Top" });
  const word = (width: number, name?: string) => ({ scope, width, signed: false, name });
  const clock = builder.port("input", word(1, "clk"));
  const step = builder.port("input", word(4, "step"));
  const total = builder.port("output", word(8, "total"));
  const sum = builder.drive(word(9), { kind: "add", a: total, b: step });
  const src = { file: "top.v", line: 3, column: 5 };
  builder.cell({
    kind: "register",
    scope,
    src,
    out: total,
    data: sum,
    clock,
    edge: "rising",
    init: 255n,
  });
  return { builder, word, total };
}

test("a netlist prints as one line for each port and cell", () => {
  expect(printNetlist(accumulator().builder.finish(), { places: true })).toBe(`scope top: Top
  input clk: u1
  input step: u4
  output total: u8
  $3: u9 = add a=total b=step
  total: u8 = register data=$3 clock=clk edge=rising init=0xff  @ top.v:3:5
`);
});

const common = { scope: 0, edge: "rising" } as const;
const NESTED: [Cell, number[], number[]][] = [
  [
    {
      ...common,
      kind: "register",
      out: 1,
      data: 2,
      clock: 3,
      enable: 0,
      init: 0n,
      reset: { signal: 4, async: true, activeLow: false, value: 9n },
      load: { signal: 5, value: 6 },
    },
    [2, 3, 0, 4, 5, 6],
    [1],
  ],
  [
    {
      scope: 0,
      kind: "switch",
      out: 1,
      subject: 2,
      cases: [{ patterns: [], value: 3 }],
      fallback: 4,
    },
    [2, 3, 4],
    [1],
  ],
  [
    {
      scope: 0,
      kind: "print",
      enable: 1,
      trigger: { clock: 2, edge: "falling" },
      format: ["a", { time: true }, { net: 3, as: "hex", width: 7 }],
    },
    [1, 2, 3],
    [],
  ],
  [
    {
      scope: 0,
      kind: "instance",
      name: "u",
      module: "m",
      parameters: { N: 1 },
      ports: [
        { name: "a", direction: "inout", net: 1 },
        { name: "y", direction: "output", net: 2 },
      ],
    },
    [1],
    [2],
  ],
];

test.each(NESTED)(
  "walks and renumbering reach every nested operand (%#)",
  (cell, reads, drives) => {
    expect([cellInputs(cell), cellOutputs(cell)]).toEqual([reads, drives]);
    const shift = (by: number) => ({
      net: (id: number) => id + by,
      scope: (id: number) => id + 2 * by,
      memory: (id: number) => id,
    });
    const moved = renumberCell(cell, shift(10));
    expect([cellInputs(moved), cellOutputs(moved), moved.scope]).toEqual([
      reads.map((id) => id + 10),
      drives.map((id) => id + 10),
      20,
    ]);
    expect(renumberCell(moved, shift(-10))).toEqual(cell);
  },
);

test("the schema names the first field that is wrong", () => {
  const netlist = accumulator().builder.finish();
  const withRegister = (change: object) =>
    netlistFault({ ...netlist, cells: netlist.cells.with(1, { ...netlist.cells[1], ...change }) });
  expect(withRegister({})).toBeUndefined();
  expect(withRegister({ reset: { signal: 0, async: 1 } })).toBe("cells.1.reset.async is not valid");
  expect(withRegister({ kind: "constructor" })).toBe("cells.1 is not valid");
  expect(withRegister({ enable: 4 })).toBe("it refers to missing parts");
});

test("a walk through wires stops at a change of width, and in a ring", () => {
  const { builder, word, total } = accumulator();
  const copy = builder.drive(word(8), { kind: "buf", a: total });
  const wider = builder.drive(word(9), { kind: "buf", a: copy });
  const ring = builder.drive(word(1), { kind: "buf", a: builder.nets.length });
  const netlist = builder.finish();
  expect([copy, wider, ring].map((net) => sourceNet(netlist, net))).toEqual([total, wider, ring]);
  expect(followWires(netlist, wider, () => true)).toBe(total);
});
