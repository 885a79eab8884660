import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, lateen } from "./run";

const COUNTER = `import { component, format, signed } from "lateen";
export default component("counter", (m) => {
  const step = m.input(8, { init: 1 });
  const count = m.output(8);
  const down = m.output(signed(8));
  const level = m.output(1);
  m.sync(count, count.add(step));
  m.comb(down, count.neg());
  m.comb(level, m.clock());
  m.if(count.eq(2), () => m.print(format\`two: \${count}\`));
  m.assert(count.ne(100), "too far");
  return { step, count, down, level };
})();
`;

test("simulate prints the outputs after whole periods, and writes waves", () => {
  const folder = folderWith({ "top.ts": COUNTER });
  const run = lateen(
    "simulate top.ts -c 10 -p 4ns -v out.vcd -w out.gtkw --json".split(" "),
    folder,
  );
  expect([run.status, run.stderr]).toEqual([0, "two: 2\n"]);
  expect(run.json).toMatchObject({
    cycles: 10,
    outputs: { count: "0xa", down: "0xf6", level: "0x0" },
  });
  expect(Math.min(run.json.seconds, run.json.compileSeconds)).toBeGreaterThan(0);
  const times = Array.from({ length: 21 }, (_, edge) => `#${edge * 2_000_000}`);
  expect(readFileSync(join(folder, "out.vcd"), "utf8").match(/^#\d+$/gm)).toEqual(times);
  expect(readFileSync(join(folder, "out.gtkw"), "utf8")).toContain("counter.count[7:0]");
});

test("a failed assertion exits with 1 at its line, and leaves the waves up to it", () => {
  const folder = folderWith({ "top.ts": COUNTER });
  const run = lateen("simulate top.ts -c 1000 --set step=20 -v out.vcd".split(" "), folder);
  expect(run.status).toBe(1);
  expect(run.stderr).toMatch(
    /^top.ts:11:\d+: assertion failed at 55 ns \(cycle 6\): too far\n.*count = 100/,
  );
  expect(readFileSync(join(folder, "out.vcd"), "utf8")).toContain("#55000000\n");
});

test("Verilog runs with named clocks, a reset pulse and a random power-up", () => {
  const folder = folderWith({
    "top.v": `module top(input ck, input fast_clk, input rst_n, output reg [7:0] n, output reg [7:0] f, output reg [63:0] lost);
      always @(posedge ck) begin n <= rst_n ? n + 8'd1 : 8'd0; lost <= lost + {63'd0, rst_n}; end
      always @(posedge fast_clk) f <= rst_n ? f + 8'd1 : 8'd0;
    endmodule`,
  });
  const flags = "-c 10 --clock ck --clock fast_clk=2ns --reset 3 --random-seed 5 --json";
  const { outputs } = lateen(["simulate", "top.v", ...flags.split(" ")], folder).json;
  expect(outputs).toMatchObject({ n: "0x7", f: "0x23" });
  expect(BigInt(outputs.lost)).toBeGreaterThan(2n ** 32n);
});

test("wrong usage exits with 2", () => {
  const folder = folderWith({ "top.ts": COUNTER });
  for (const [flags, message] of [
    ["-c 5 -p 10", '"10" has no unit'],
    ["-c 5 -v top.ts", "waves would overwrite it"],
    ["-c 5 --set rst=2", "2 does not fit in rst"],
    ["-c 5 --clock clock", 'did you mean "clk"'],
  ]) {
    const run = lateen(["simulate", "top.ts", ...flags.split(" ")], folder);
    expect([run.status, run.stderr]).toEqual([2, expect.stringContaining(message)]);
  }
});
