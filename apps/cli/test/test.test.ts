import { once } from "node:events";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { folderWith, lateen, startLateen } from "./run";

const counter = (step: number) => `import { component } from "lateen";
export const Counter = component("counter", (m) => {
  const count = m.output(8);
  m.sync(count, count.add(${step}));
  m.comb(m.signal(1, { name: "spare" }), 1);
  return { count };
});
`;
const benches = (
  ...expected: [name: string, count: number][]
) => `import { test } from "lateen/sim";
import { Counter } from "../counter";
${expected.map(([name, count]) => `test("${name}", Counter(), async (t, dut) => { await t.tick(3); t.expect(dut.count, ${count}); });`).join("\n")}
`;
const PROJECT = {
  "counter.ts": counter(1),
  "a/one.test.ts": benches(["counts", 3], ["miscounts", 4]),
  "b/two.test.ts": benches(["counts again", 3]),
  "b/broken.test.ts": 'import "./missing";',
};

test("test finds benches in folders, and reports each at its line", () => {
  const folder = folderWith(PROJECT);
  const run = lateen("test . --json --junit out/junit.xml --vcd-dir waves".split(" "), folder);
  const { passed, failed, tests } = run.json;
  expect([run.status, passed, failed]).toEqual([1, 2, 2]);
  expect(run.stderr.match(/^counter.ts:5:\d+: warning: .*spare/gm)).toHaveLength(1);
  expect(tests.map((each: any) => [each.name, each.status])).toEqual([
    ["counts", "passed"],
    ["miscounts", "failed"],
    ["loading broken.test.ts", "failed"],
    ["counts again", "passed"],
  ]);
  expect(tests[1].diagnostics[0]).toMatchObject({
    message: "expected count to be 4, but it is 3 at 25 ns (cycle 3)",
    src: { file: "a/one.test.ts", line: 4 },
  });
  expect(readFileSync(join(folder, tests[1].vcd), "utf8")).toContain("#25000000");
  expect(readFileSync(join(folder, "out/junit.xml"), "utf8")).toContain('tests="4" failures="2"');
});

test("shards share out the filtered tests, and a filter that matches nothing is an error", () => {
  const folder = folderWith(PROJECT);
  const names = (flags: string) =>
    lateen(`test a b/two.test.ts --json ${flags}`.split(" "), folder).json.tests.map(
      (each: any) => each.name,
    );
  expect(names("--shard 1/2")).toEqual(["counts", "counts again"]);
  expect(names("--shard 2/2")).toEqual(["miscounts"]);
  expect(names("-t AGAIN")).toEqual(["counts again"]);
  expect(lateen(["test", "a", "-t", "nothing"], folder)).toMatchObject({
    status: 2,
    stderr: 'error: no test matches "nothing"\n',
  });
});

test("benches reach Verilog, as the top and as an instance", () => {
  const folder = folderWith({
    "adder.v": `module adder #(parameter STEP = 1) (input clk, input rst_n, output reg [7:0] sum);
      always @(posedge clk) sum <= rst_n ? sum + STEP : 0;
    endmodule`,
    "adder.test.ts": `import { component } from "lateen";
      import { test, verilog } from "lateen/sim";
      test("top", verilog("adder", { STEP: 5 }), { randomSeed: 1, resetCycles: 2 }, async (t, dut) => {
        await t.tick(3);
        t.expect(dut.sum, 15);
      });
      const Wrapper = component("wrapper", (m) => {
        const sum = m.output(8);
        const inputs = { clk: m.clock(), rst_n: 1 };
        m.comb(sum, m.instance("adder", { name: "inner", parameters: { STEP: 2 }, inputs, outputs: { sum: 8 } }).sum);
        return { sum };
      });
      test("instance", Wrapper(), async (t, dut) => {
        await t.tick(4);
        t.expect(dut.sum, 8);
        t.expect("inner.sum", 8);
      });`,
  });
  const run = lateen(["test", "adder.test.ts"], folder);
  expect([run.status, run.stdout]).toEqual([0, expect.stringContaining("2 passed, 0 failed")]);
});

test("watch mode runs again when an imported file changes", async () => {
  const folder = folderWith(PROJECT);
  const child = startLateen(["test", "b/two.test.ts", "--watch"], folder);
  onTestFinished(() => void child.kill());
  let printed = "";
  child.stdout.on("data", (text) => (printed += text));
  const nextRun = async () => {
    while (!printed.includes("Watching")) await once(child.stdout, "data");
    return printed;
  };
  expect(await nextRun()).toContain("1 passed, 0 failed");
  printed = "";
  writeFileSync(join(folder, "counter.ts"), counter(2));
  expect(await nextRun()).toContain("but it is 6");
});

test("failed tests whose names differ only in punctuation each get their own waves", () => {
  const folder = folderWith({
    "a.test.ts": `import { component } from "lateen";
import { test } from "lateen/sim";
const Wire = component("wire", (m) => ({ a: m.input(8) }));
for (const [name, value] of [["a < b", 1], ["a > b", 2]] as const)
  test(name, Wire(), async (t, dut) => {
    t.set(dut.a, value);
    await t.delay("1 ns");
    t.expect(dut.a, 0);
  });`,
  });
  expect(lateen(["test", "a.test.ts", "--vcd-dir", "waves"], folder).status).toBe(1);
  const waves = readdirSync(join(folder, "waves")).map((name) =>
    readFileSync(join(folder, "waves", name), "utf8"),
  );
  expect(waves.map((vcd) => /^b0*(1\d*) /m.exec(vcd)?.[1]).sort()).toEqual(["1", "10"]);
});
