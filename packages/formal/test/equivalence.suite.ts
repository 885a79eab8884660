import { loadSubject } from "@lateen/formal";
import { illustrativeLibrary } from "@lateen/gates";
import { gatesAsDesign, synthesise } from "@lateen/yosys";
import { describe, expect, test } from "vitest";
import {
  describeEquivalence,
  differenceBench,
  findInputs,
  proveEquivalent,
  truthTable,
} from "../src";
import { codes, runSaved, script, workspaceOf } from "./support";

const load = (files) => loadSubject(workspaceOf(files), {});
const compare = async (a, b, options = {}) =>
  proveEquivalent((await load(a)).netlist, (await load(b)).netlist, options);

const DECADE = script(
  `const en = m.input(1), count = m.output(4, { init: 1 });
  m.if(en, () => m.sync(count, mux(count.eq(9), 0, count.add(1))));`,
  "{ en, count }",
);
/** The same counter with another encoding of its state. */
const ring = (init: string, top = 9) => ({
  "ring.v": `module ring(input clk, rst, en, output reg [3:0] count); reg [${top}:0] hot ${init}; integer i;
    always @(posedge clk) if (rst) hot <= 2; else if (en) hot <= {hot, hot[${top}]};
    always @* begin count = 0; for (i = 0; i <= ${top}; i = i + 1) if (hot[i]) count = i; end endmodule`,
});

describe("equivalence", () => {
  test("holds across languages and encodings", async () => {
    expect(await compare(DECADE, ring("= 2"))).toMatchObject({
      status: "pass",
      properties: [{ state: "proved" }],
    });
  });

  test("a difference beyond the depth is found, and its bench fails on the second design only", async () => {
    const result = await compare(DECADE, ring("= 2", 10), { depth: 3 });
    expect(describeEquivalence(result)).toBe(
      "count in cycle 10 is 0 in the first design and 10 in the second",
    );
    const second = await load(ring("= 2", 10));
    const trace = { netlist: result.miter.netlist, witness: result.properties[0].witness };
    const plan = differenceBench(result.miter, second.netlist, "count");
    expect(await runSaved(ring("= 2", 10), second, trace, plan)).toContain(
      "expected count to be 0, but it is 10",
    );
    expect(await runSaved(ring("= 2"), second, trace, plan)).toBe("passed");
  });

  test("designs that power up differently can be compared after a reset", async () => {
    const plain = await compare(DECADE, ring(""));
    expect([plain.status, codes(plain)]).toEqual(["fail", ["start-at-zero"]]);
    expect((await compare(DECADE, ring(""), { afterReset: true })).status).toBe("pass");
  });

  test("the one input in four billion that tells two adders apart is found, whatever they assume", async () => {
    const adder = (sum: string) =>
      script(
        `const a = m.input(16), b = m.input(16), y = m.output(17); m.assume(a.eq(0)); m.comb(y, ${sum});`,
        "{ a, b, y }",
      );
    const carrySave = "a.xor(b).add(a.and(b).shl(1))";
    expect((await compare(adder("a.add(b)"), adder(carrySave))).status).toBe("pass");
    const { difference } = await compare(
      adder("a.add(b)"),
      adder(`mux(a.eq(1234).and(b.eq(4321)), 0, ${carrySave})`),
    );
    expect(difference).toMatchObject({
      inputs: { rows: [[1234n, 4321n]] },
      first: 5555n,
      second: 0n,
    });
  });

  test("a design equals its gates, and not those gates with one changed", async () => {
    const { netlist } = await load(DECADE);
    const library = illustrativeLibrary();
    const mapped = gatesAsDesign(
      (await synthesise(netlist, { target: "liberty", library })).gates,
      library,
    );
    expect((await proveEquivalent(netlist, mapped)).status).toBe("pass");
    const cells = mapped.cells.map((cell, id) =>
      id === mapped.cells.findIndex(({ kind }) => kind === "and") ? { ...cell, kind: "or" } : cell,
    );
    expect((await proveEquivalent(netlist, { ...mapped, cells })).status).toBe("fail");
  });

  test("ports that do not match are named", async () => {
    const other = script(
      "const en = m.input(2), total = m.output(4); m.sync(total, en);",
      "{ en, total }",
    );
    await expect(compare(DECADE, other)).rejects.toThrow(
      /en has 1 bits? in the first design and 2[^]*only the first design has the output count/,
    );
  });
});

describe("a combinational design", () => {
  const files = script(
    "const a = m.input(3), b = m.input(2), y = m.output(5); m.comb(y, a.mul(b));",
    "{ a, b, y }",
  );

  test("has a row for each input", async () => {
    const products = Array.from({ length: 32 }, (_, row) =>
      [row >> 2, row & 3, (row >> 2) * (row & 3)].map(BigInt),
    );
    expect(truthTable((await load(files)).netlist).rows).toEqual(products);
    await expect(load(DECADE).then(({ netlist }) => truthTable(netlist))).rejects.toThrow(
      "top has state",
    );
  });

  test("gives up all the inputs for an output, and then says that there are no more", async () => {
    const { netlist } = await load(files);
    const rows = [];
    const next = () => findInputs(netlist, { wanted: [["y", "0b110"]], except: rows });
    for (let found = await next(); found.status === "pass"; found = await next())
      rows.push(...found.table.rows);
    expect(rows.map(String).sort()).toEqual(["2,3,6", "3,2,6", "6,1,6"]);
    await expect(findInputs(netlist, { wanted: [["y", "32"]] })).rejects.toThrow(
      "32 does not fit the 5 bits of y",
    );
  });
});
