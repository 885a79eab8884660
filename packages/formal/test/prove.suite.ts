import { toVerilog } from "@lateen/hdl-core";
import { describe, expect, test } from "vitest";
import { propertyBench, prove } from "../src";
import { codes, proveFiles, runSaved, script, states, workspaceOf } from "./support";

const COUNTER = `const count = m.signal(6); m.sync(count, mux(count.eq(9), 0, count.add(1)));`;

/** Runs the bench that is saved from a property's trace. */
function saved(files, { subject, properties }, label: string) {
  const property = properties.find((one) => one.label === label);
  const { netlist } = subject;
  return runSaved(
    files,
    subject,
    { netlist, witness: property.witness },
    propertyBench(netlist, property),
  );
}

describe("verdicts", () => {
  test("a depth is exact, and a failure just beyond it is never called a proof", async () => {
    const files = script(`${COUNTER} m.assert(count.ne(4), "p");`);
    expect(states(await proveFiles(files, { mode: "bmc", depth: 4 }))).toEqual({ p: "bounded" });
    expect(states(await proveFiles(files, { mode: "bmc", depth: 5 }))).toEqual({ p: "failed@5" });
    expect(await proveFiles(files, { depth: 4 })).toMatchObject({
      status: "unknown",
      properties: [{ reason: "induction", steps: 4 }],
    });
  });

  test("what induction cannot close has a trace from an unreachable state, and PDR proves it", async () => {
    const files = script(`${COUNTER} m.assert(count.ne(40), "p");`);
    const { status, properties } = await proveFiles(files, { depth: 2 });
    expect([status, properties[0].witness.start]).toEqual(["unknown", [["count", "0x26"]]]);
    expect(states(await proveFiles(files, { depth: 2, engine: "pdr" }))).toEqual({ p: "proved" });
  });

  test("a false assertion is no hypothesis for the others", async () => {
    const files = script(`${COUNTER} m.assert(count.ne(7), "a"); m.assert(count.ne(8), "b");`);
    expect(states(await proveFiles(files, { depth: 1 }))).toEqual({ a: "unknown", b: "unknown" });
  });

  test("running out of time is unknown", async () => {
    // Failing it means factoring the product of two 31-bit primes.
    const files = script(
      `const a = m.input(31), b = m.input(31); m.assert(a.mul(b).ne(${1_500_450_271n * 2_038_074_743n}n), "p");`,
      "{ a, b }",
    );
    const result = await proveFiles(files, { timeoutSeconds: 0.5 });
    expect(result).toMatchObject({ status: "unknown", timedOut: true, properties: [{ steps: 0 }] });
  });

  test("an induction that runs out of time proves nothing", async () => {
    const product = `a.mul(b).eq(${1_500_450_271n * 2_038_074_743n}n)`;
    const body = `const a = m.input(31), b = m.input(31), found = m.signal(1); m.sync(found, ${product}); m.assert(found.not(), "p");`;
    const result = await proveFiles(script(body, "{ a, b }"), { timeoutSeconds: 1, depth: 1 });
    expect(result).toMatchObject({ status: "unknown", timedOut: true });
  });

  test("past, stable, rose, fell, initial and the free values mean what they say", async () => {
    const files = script(
      `const a = m.input(1), fixed = m.anyConstant(4), free = m.anyValue(4);
      m.assert(m.rose(a).eq(a.and(m.past(a).not())).and(m.fell(a).eq(m.past(a).and(a.not()))), "edges");
      m.assert(m.initial().or(m.stable(fixed)), "constant");
      m.assert(m.initial().or(m.stable(free)), "value");
      m.cover(m.past(fixed, 2).eq(11), "late");`,
      "{ a }",
    );
    const result = await proveFiles(files, { withCovers: true });
    expect(states(result)).toEqual({
      edges: "proved",
      constant: "proved",
      value: "failed@2",
      late: "covered@3",
    });
    expect(await saved(files, result, "value")).toMatch(
      /^failed assertion failed at 15 ns \(cycle 2\): value/,
    );
  });
});

describe("vacuity", () => {
  test.each([
    ["nothing to prove", script(COUNTER), "unknown", "nothing-to-prove"],
    [
      "assumptions that only a reset escapes",
      script(
        `const a = m.input(1); ${COUNTER} m.assume(a); m.assume(a.not()); m.assert(0);`,
        "{ a }",
      ),
      "unknown",
      "contradictory-assumptions",
    ],
    [
      "an assumption that the design breaks",
      {
        "top.v":
          "module top(input clk); reg [3:0] n = 0; always @(posedge clk) begin n <= n + 1; assume(n < 3); assert(n < 5); end endmodule",
      },
      "unknown",
      "contradictory-assumptions",
    ],
    [
      "an assertion in dead code",
      script(`${COUNTER} m.if(count.eq(10), () => m.assert(count.bit(0)));`),
      "pass",
      "never-checked",
    ],
  ])("%s", async (_, files, status, code) => {
    const result = await proveFiles(files);
    expect([result.status, codes(result)]).toEqual([status, [code]]);
  });

  test("an assertion that a branch is never taken is not vacuous, but a stopped clock is", async () => {
    const design = (assumption: string) => ({
      "top.sv": `module top(input clk, other_clk, a); reg q = 0; always @(posedge other_clk) q <= a;
        always @(posedge clk) begin assume(${assumption}); assert(!a) else $error("high"); end endmodule`,
    });
    const [kept, stopped] = [
      await proveFiles(design("!a")),
      await proveFiles(design("a != q && {a, q} == 3")),
    ];
    expect([kept.status, codes(kept), stopped.status, codes(stopped)]).toEqual([
      "pass",
      [],
      "unknown",
      ["contradictory-assumptions"],
    ]);
  });
});

describe("Verilog", () => {
  test("whatever the source leaves undefined can be anything", async () => {
    const files = {
      "top.sv": `module part(input a, output y); assign y = a; endmodule
      module top(input clk, input [1:0] at, input s);
        reg unset; reg [3:0] rows [0:3]; wire floating, open; wire dont_care = s ? 1'bx : 1'b0;
        initial begin rows[0] = 5; rows[2] = 4'b0x00; end
        part u(.y(open));
        always @(posedge clk) unset <= unset;
      \`ifdef FORMAL
        always @(posedge clk) begin
          register: assert(!unset); wire_: assert(!floating); x: assert(!dont_care); port: assert(!open);
          row: assert(rows[1] == 0); bit_: assert(rows[2] == 0);
          given: assert(at != 0 || rows[at] == 5); masked: assert(at != 2 || (rows[at] & 4'b1011) == 0);
        end
      \`endif
      endmodule`,
    };
    const result = await proveFiles(files);
    const failing = ["register", "wire_", "x", "port", "row", "bit_"].map((name) => [
      name,
      "failed@1",
    ]);
    expect(states(result)).toEqual({
      ...Object.fromEntries(failing),
      given: "proved",
      masked: "proved",
    });
    for (const name of ["register", "row"])
      expect(await saved(files, result, name)).toContain(`"${name}" failed`);
  });

  test("a check without a clock sees each cycle once, in the proof and in its bench", async () => {
    const files = {
      "top.sv": `module top(input clk, rst_n, push, output reg [2:0] n);
        always @(posedge clk or negedge rst_n) if (!rst_n) n <= 0; else n <= n + push;
        initial assume(!rst_n);
        always @* if (n == 2) assume(!push);
        always @* limit: assert(n <= 2);
        reg was = 0; always @(posedge clk) was <= rst_n && n == 2;
        always @* stays: cover(was && n == 2);
      endmodule`,
    };
    const result = await proveFiles(files, { withCovers: true });
    expect([result.stepping, states(result)]).toEqual([
      "cycle",
      { limit: "proved", stays: "covered@5" },
    ]);
    expect(await saved(files, result, "stays")).toBe("passed");
  });
});

describe("clocks", () => {
  const twoRegisters = (first: string, second: string) => ({
    "top.sv": `module top(input clk, other_clk, d); reg a = 0, b = 0;
      always @(${first}) a <= d; always @(${second}) b <= d;
      always @(posedge clk) same: assert(a == b); endmodule`,
  });

  test.each([
    ["unrelated clocks tick in any order", "posedge other_clk", "edge"],
    ["an input can change between the two edges of one clock", "negedge clk", "change"],
  ])("%s", async (_, second, stepping) => {
    const files = twoRegisters("posedge clk", second);
    const result = await proveFiles(files);
    expect([result.stepping, result.status]).toEqual([stepping, "fail"]);
    expect(await saved(files, result, "same")).toContain('"same" failed');
  });

  test("clocks that are told to tick together say so", async () => {
    const result = await proveFiles(twoRegisters("posedge clk", "posedge other_clk"), {
      multiclock: false,
    });
    expect([result.status, codes(result)]).toEqual(["pass", ["clocks-together"]]);
  });

  test("a latch and a gate act as an enable, and a bare gate does not", async () => {
    const gated = (open: string) => ({
      "top.sv": `module top(input clk, en); reg [1:0] a = 0, b = 0; reg open = 0; reg want = 0;
        always @* ${open} open = want; wire gated = clk & open;
        always @(posedge gated) a <= a + 1;
        always @(posedge clk) begin want <= en; if (want) b <= b + 1; end
        always @* same: assert(a == b); endmodule`.replace(
        "reg open = 0",
        open ? "reg open = 0" : "reg open",
      ),
    });
    expect((await proveFiles(gated("if (!clk)"), { engine: "pdr" })).status).toBe("pass");
    expect((await proveFiles(gated(""), { engine: "pdr" })).status).toBe("fail");
  });

  test("a ripple counter settles, however many rounds it takes", async () => {
    const files = {
      "top.sv": `module top(input clk); wire [7:0] c; assign c[0] = !clk; reg [6:0] n = 0;
        for (genvar i = 0; i < 7; i++) begin : g reg q = 0; always @(negedge c[i]) q <= !q; assign c[i + 1] = q; end
        always @(posedge clk) n <= n + 1;
        always @* same: assert(c[7:1] == n); endmodule`,
    };
    expect(states(await proveFiles(files))).toEqual({ same: "proved" });
  });
});

test("a large memory, which is kept as a log of writes, has lanes, priority and a range", async () => {
  const files = script(
    `const at = m.input(17), data = m.input(8), lanes = m.input(2), ram = m.memory(8, 100_000, { init: [7] });
    ram.write(at, data, { mask: lanes });
    m.if(data.eq(255), () => ram.write(at, 1));
    const watched = m.anyConstant(17), copy = m.signal(8, { resetLess: true }), row = ram.read(watched);
    m.assume(watched.ne(0), "not the first row", { domain: "comb" });
    m.if(at.eq(watched).and(at.lt(100_000)), () => {
      m.if(lanes.bit(0), () => m.sync(copy.slice(0, 4), data));
      m.if(lanes.bit(1), () => m.sync(copy.slice(4, 8), data.shr(4)));
      m.if(data.eq(255), () => m.sync(copy, 1));
    });
    m.assert(row.eq(copy), "copied");
    m.assert(row.ne(255), "halves");`,
    "{ at, data, lanes }",
  );
  expect(states(await proveFiles(files, { mode: "bmc", depth: 5 }))).toEqual({
    copied: "bounded",
    halves: "failed@3",
  });
});

describe("m.formal", () => {
  const design = (extra: string) =>
    script(`const y = m.output(1); m.sync(y, y.not()); ${extra}`, "{ y }");

  test("leaves no trace outside a proof", async () => {
    const exported = async (extra: string) =>
      toVerilog((await workspaceOf(design(extra)).design()).netlist);
    expect(await exported("m.formal(() => m.assert(m.past(y).ne(y)));")).toBe(await exported(""));
  });

  test.each([
    ["m.formal(() => m.sync(y, 0));", "y"],
    ["const ram = m.memory(1, 2); m.formal(() => ram.write(0, 1));", "ram"],
  ])("cannot change the design: %s", async (extra, name) => {
    await expect(proveFiles(design(extra))).rejects.toThrow(
      `m.formal may read ${name}, but not change it`,
    );
  });
});

test("what cannot be modelled is refused with its cause", async () => {
  const box = script(`m.assert(m.instance("pll", { outputs: { locked: 1 } }).locked);`);
  await expect(proveFiles(box)).rejects.toThrow(/top.ts:3:\d+: pll is a black box/);
  const huge = script(
    `const a = m.input(20), ram = m.memory(32, 2 ** 20); ram.write(a, a); m.assert(ram.read(a).ne(1));`,
    "{ a }",
  );
  await expect(proveFiles(huge)).rejects.toThrow("more than 3 million gates");
  await expect(prove((await workspaceOf(box).design()).netlist, { depth: 0 })).rejects.toThrow(
    "from 1 to 10000",
  );
});
