import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, lateen } from "./run";

const COUNTER = `import { component } from "lateen";
const Counter = component("counter", (m) => {
  const count = m.output(8);
  m.sync(count, count.add(1));
  return { count };
});
export default Counter();
`;
const BENCH = `import { test } from "lateen/sim";
import counter from "./counter";
test("counts", counter, async (t, dut) => {
  await t.tick(300);
  t.expect(dut.count, 44);
});
test("reaches inside", counter, async (t, dut) => {
  t.set("total", 9);
  await t.tick();
});
`;

test("what synth writes, timing takes as it is", () => {
  const folder = folderWith({ "counter.ts": COUNTER });
  const synth = lateen(
    ["synth", "counter.ts", "-p", "1GHz", "-o", "out/gates.v", "--json"],
    folder,
  );
  expect(synth).toMatchObject({
    status: 0,
    json: { illustrative: true, modules: [{ module: "counter" }] },
  });
  expect(readFileSync(join(folder, "out/gates.v"), "utf8")).toContain("not a real process");

  const timing = lateen(
    ["timing", "out/gates.v", "--period", "0.5ns", "--samples", "50", "--csv", "csv", "--json"],
    folder,
  );
  expect(timing).toMatchObject({
    status: 1,
    json: { cells: synth.json.cells, statistics: { yield: 0 } },
  });
  expect(timing.json.worstSetupSlackNs).toBeCloseTo(synth.json.worstSetupSlackNs - 0.5, 9);
  expect(timing.json.worstHoldSlackNs).toBeGreaterThan(0);
  expect(timing.json.paths[0].slackNs).toBe(timing.json.worstSetupSlackNs);

  const [seed, slack] = readFileSync(join(folder, "csv/samples.csv"), "utf8")
    .split("\n")[20]!
    .split(",");
  const sample = lateen(
    ["timing", "out/gates.v", "--period", "0.5ns", "--sample-seed", seed!],
    folder,
  );
  expect(sample.stdout).toContain(`Worst setup slack  ${Number(slack).toFixed(3)} ns, VIOLATED`);
  expect(sample.stdout).toContain("Estimates before layout");
});

test("benches run on gates, which a bench cannot reach into", () => {
  const inner = COUNTER.replace(
    "m.sync(count, count.add(1));",
    "const total = m.signal(8);\nm.sync(total, total.add(1));\nm.comb(count, total);",
  );
  const { json } = lateen(
    ["test", "--gates", "--json"],
    folderWith({ "counter.ts": inner, "counter.test.ts": BENCH }),
  );
  expect(json.tests.map(({ status }) => status)).toEqual(["passed", "failed"]);
  expect(json.tests[1].diagnostics[0].message).toContain(
    "the gates give count = 0, the design as written 9",
  );
});

test("timing without a clock is wrong usage", () => {
  expect(lateen(["timing", "top.v"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--period"),
  });
});
