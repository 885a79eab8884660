import { runInNewContext } from "node:vm";
import { runTest } from "@lateen/sim-wasm";
import fc from "fast-check";
import * as lateen from "lateen";
import * as lib from "lateen/lib";
import * as sim from "lateen/sim";
import { describe, expect, test } from "vitest";
import { Workspace, findBenches, projectFiles, testHost } from "../src";
import { runWithWarnings } from "../src/design/benches";

const modules = {
  lateen: { exports: lateen },
  "lateen/lib": { exports: lib },
  "lateen/sim": { exports: sim },
};
const open = (files) => new Workspace({ files: projectFiles(files), modules });
const placed = ({ code, src }) => `${code} ${src.file}:${src.line}`;

const UNIT = `import { component, constant, mux } from "lateen"; import { test, verilog } from "lateen/sim";
const Unit = component("unit", (m) => { const busy = m.output(1), done = m.output(1); m.sync(busy, 1); m.comb(done, 0); return { busy, done }; });`;

describe("while a design is built", () => {
  const build = (line: string) =>
    open({
      "top.ts": `${UNIT}
export default component("top", (m) => { const y = m.output(1, { init: 0 }), unit = m.add(Unit()), both = [unit.busy, unit.done];
${line}
return { y }; })();`,
    }).design();
  const misuses = async (line: string) =>
    (await build(line)).warnings.filter(({ code }) => code === "javascript-condition");

  test.for([
    "if (unit.busy) m.comb(y, 1);",
    "m.comb(y, both[0] || both[1]);",
    "m.comb(y, both[0] && both[1]);",
    "m.comb(y, unit.busy ? 1 : 0);",
    "m.comb(y, !unit?.busy);",
    "m.comb(y, Boolean(unit.busy));",
    "m.comb(y, unit.busy === 1);",
    "switch (unit.busy) { case 1: m.comb(y, 1); }",
    "const { busy } = unit; if (busy) m.comb(y, 1);",
    "const when = (given) => { if (given) m.comb(y, 1); }; when(unit.busy);",
    "const own = unit.busy.not(); if (own) m.comb(y, 1);",
  ])("%s is reported once", async (line) => {
    expect((await misuses(line)).map(placed)).toEqual(["javascript-condition top.ts:4"]);
  });

  test.for([
    "if (unit.busy) m.comb(y, unit.busy);",
    "if (unit.missing) m.comb(y, 1);",
    "if (unit.busy !== undefined) m.comb(y, 1);",
    "m.comb(y, unit.busy ? unit.busy.not() : 0);",
    "m.comb(y, unit.busy && unit.busy.not());",
    "m.comb(y, unit.busy ?? 0); m.comb(y, unit.busy || constant(1));",
    "(() => { if (!unit.busy) return; m.comb(y, unit.busy); })();",
    "let { busy } = unit; if (!busy) busy = unit.done; m.comb(y, busy);",
    "for (const port of [unit.busy, unit.missing]) if (port) m.comb(y, 1);",
    "for (let i = 0; both[i]; i++) m.comb(y, 1);",
    "if (both[0] === unit.busy) m.comb(y, 1);",
  ])("%s is not", async (line) => {
    expect(await misuses(line)).toEqual([]);
  });

  test("names and places hold on a line with conditions", async () => {
    const line =
      "const flag = both.length, kept = flag && y.width === 1 ? 1 : 0; const held = m.signal(kept); if (unit.busy) m.comb(held, 1);";
    const { netlist, warnings } = await build(line);
    const columnOf = (text: string) => ({ line: 4, column: line.indexOf(text) + 1 });
    expect(netlist.nets.find(({ name }) => name === "held").src).toMatchObject(columnOf("signal"));
    expect(warnings[0].src).toMatchObject(columnOf("unit.busy"));
  });
});

describe("in a bench", () => {
  async function bench(line: string, design = "Unit()", options = "{}") {
    const text = `${UNIT}\ntest("it", ${design}, ${options}, async (t, dut) => {\n${line}\n});`;
    const workspace = open({ "a.test.ts": `${text}\nexport default Unit();` });
    const [{ test: declared }] = (await findBenches(workspace, ["a.test.ts"])).benches;
    const loadVerilog = async () => (await workspace.design({ file: "a.test.ts" })).netlist;
    const { status, diagnostics } = await runWithWarnings(declared, workspace, { loadVerilog });
    return [status, ...diagnostics.map(placed)];
  }

  test.for([
    "while (!dut.done) await t.tick();",
    "while (dut.busy) await t.tick();",
    "while (dut.done !== 1) await t.tick();",
    "do await t.tick(); while (!dut.done);",
    "for (let i = 0; i < 9 && !dut.done; i++) await t.tick();",
    "for (;;) { await t.tick(); if (dut.done) break; }",
  ])("%s fails", async (line) => {
    for (const design of ["Unit()", 'verilog("unit")'])
      expect(await bench(line, design)).toEqual(["failed", "loop-on-signal a.test.ts:4"]);
  });

  test("any other condition is a warning, given once", async () => {
    const line = 'for (const _ of [1, 2]) if (!dut.done) throw new Error("not done");';
    expect(await bench(line)).toEqual(["passed", "javascript-condition a.test.ts:4"]);
  });

  test.for([
    "if (dut.done) t.expect(dut.done, 0); if (dut.irq) t.expect(dut.irq, 1);",
    "while (dut.busy && !t.get(dut.busy)) await t.tick();",
    "const left = [dut.busy, dut.done]; while (left[0]) t.get(left.shift());",
  ])("%s passes", async (line) => {
    expect(await bench(line)).toEqual(["passed"]);
  });

  test.for(['{ clocks: { snyc: "5ns" } }', "{ resetCycle: 2 }", '{ period: "fast" }'])(
    "the options %s are refused at the test",
    async (options) => {
      expect(await bench("", "Unit()", options)).toEqual([
        "failed",
        expect.stringMatching(/ a.test.ts:3$/),
      ]);
    },
  );

  test("a runner hears of the warnings", async () => {
    const text = `${UNIT}\ntest("it", Unit(), (t, dut) => void (dut.done ? 1 : 0));`;
    const workspace = open({ "a.test.ts": text });
    const heard = [];
    const [{ test: declared }] = (await findBenches(workspace, ["a.test.ts"])).benches;
    await runTest(
      declared,
      testHost(workspace, (warnings) => heard.push(...warnings)),
    );
    expect(heard.map(({ fix }) => fix)).toEqual([expect.stringContaining("t.get")]);
  });
});

test.for([
  "Fifo(8, 4, { fallthrough: true })",
  "Lfsr(8, { sede: 1 })",
  "Synchroniser(1, { depth: 3 })",
  "WishboneRam(16, { readonly: true })",
  "WishboneArbiter(2, { adressWidth: 8 })",
  "SpiController({ halfperiod: 2 })",
  "SpiMemories({ psram: { fifodepth: 4 } })",
  "FloatAdd(lib.float16, { stages: 2 })",
  "HandleTable([1], { widht: 8 })",
  'registerMap("a", { b: { fields: { c: { access: "rw", with: 2 } } } })',
  "streamSink(0, 0, { stal: 0.5 })",
])("a misspelt option, as in %s, is refused at its line", async (call) => {
  const top = `import * as lib from "lateen/lib";\n\nexport default lib.${call};`;
  const error = await open({ "top.ts": top })
    .design()
    .catch((thrown) => thrown);
  expect(error.diagnostics.map(placed)).toEqual(["unknown-option top.ts:3"]);
});

test("checked conditions compute what JavaScript does", async () => {
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom("o.a", "o.b", "o.c?.d", "o.f()", "o.n++", "n", "0", "(o).e", "(o.n, o.a)"),
      fc
        .tuple(
          tie("expression"),
          fc.constantFrom("&&", " || ", "===", "\n!== ", " /**/ === ", " + "),
          tie("expression"),
        )
        .map((parts) => parts.join("")),
      fc
        .tuple(fc.constantFrom("!", "", "Boolean", "typeof"), tie("expression"))
        .map(([head, inner]) => `${head}(${inner})`),
      fc
        .tuple(tie("expression"), tie("expression"), tie("expression"))
        .map(([a, b, c]) => `(${a}?${b}:${c})`),
    ),
  }));
  const expressions = fc.sample(expression, { seed: 21, numRuns: 120 });
  const program = `const n = 2, o = { a: 0, b: "b", e: 1, n: 0, f() { return this.n++ % 2; } };
    const results = JSON.stringify([${expressions.map((text) => `(() => {return(${text})})()`).join(",\n")}, o]);`;
  const { results } = await open({ "a.ts": `${program}\nexport { results };` }).import("a.ts");
  expect(results).toBe(runInNewContext(`${program} results`));
});
