import { sbyFiles } from "@lateen/formal";
import { describe, expect, test } from "vitest";
import { listSbyTasks, readSbyConfig, runSby } from "../src";
import { codes, states } from "./support";

const JOB = `# Comments and blank lines are passed over.
[tasks]
quick shallow
full
broken shallow
reach
quick full : default
br.* : planted

[options]
reach: mode cover
~reach:
shallow: mode bmc
~shallow: mode prove
--
shallow: depth 6
planted: expect fail,timeout
timeout 30

[engines]
full: abc pdr
~full: smtbmc z3

[script]
planted: read -define LIMIT=4
~planted: read -define LIMIT=12
read -formal count.v check.sv
prep -top check

[files]
count.v rtl/counter.v

[file check.sv]
module check(input clk);
  wire [3:0] n;
  counter u(clk, n);
  always @* below: assert(n != \`LIMIT);
  always @* top: cover(n == 9);
endmodule
`;
const COUNTER =
  "module counter(input clk, output reg [3:0] n = 0);\nalways @(posedge clk) n <= n == 9 ? 0 : n + 1;\nendmodule";

function run(text: string, task?: string, files = { "job/rtl/counter.v": COUNTER }) {
  return runSby(
    readSbyConfig("job/a.sby", text, task),
    sbyFiles(
      "job/a.sby",
      (path) => files[path],
      () => [],
    ),
  );
}

describe("reading", () => {
  test("tasks, tags, patterns, lines and blocks", () => {
    expect(listSbyTasks("a.sby", JOB)).toEqual({
      all: ["quick", "full", "broken", "reach"],
      defaults: ["quick", "full"],
    });
    const read = (task: string) => readSbyConfig("a.sby", JOB.replaceAll("\n", "\r\n"), task);
    expect(read("quick")).toMatchObject({
      mode: "bmc",
      depth: 6,
      expect: ["pass"],
      timeoutSeconds: 30,
      askedEngines: ["smtbmc z3"],
    });
    expect(read("full")).toMatchObject({ mode: "prove", depth: 20, engine: "pdr" });
    expect(read("broken")).toMatchObject({ mode: "bmc", expect: ["fail", "timeout"] });
    expect(readSbyConfig("a.sby", JOB.replaceAll(" ", "\u00a0"), "full").script.at(-1).text).toBe(
      "prep -top check",
    );
    expect(read("reach").mode).toBe("cover");
  });

  test.each([
    ["reach: mode cover", "reach: mode live", "a.sby:11:1: liveness (mode live) is not supported"],
    ["timeout 30", "--pycode-begin--", "a.sby:18:1: embedded Python is not supported"],
    ["timeout 30", "timeout soon", "a.sby:18:1: soon is not a whole number"],
    ["timeout 30", "dept 30", "a.sby:18:1: there is no option dept"],
    ["shallow: depth", "shalow: depth", "a.sby:16:1: shalow is neither a task nor a tag"],
    ["[engines]", "[engine]", "a.sby:20:1: there is no section [engine]"],
    ["reach\n", "", "a.sby has no task reach"],
  ])("%j as %j is refused", (right, wrong, message) => {
    expect(() => readSbyConfig("a.sby", JOB.replace(right, wrong), "reach")).toThrow(message);
  });
});

describe("running", () => {
  test("each task gets its verdict, with places in the user's files", async () => {
    expect(states(await run(JOB, "full"))).toEqual({ below: "proved", top: "skipped" });
    expect(states(await run(JOB, "reach"))).toEqual({ below: "skipped", top: "covered@10" });
    const broken = await run(JOB, "broken");
    expect(broken).toMatchObject({ status: "fail", asExpected: true });
    expect(broken.properties.find(({ label }) => label === "below")).toMatchObject({
      steps: 5,
      src: { file: "job/a.sby", line: 37 },
    });
  });

  test("an error is placed in the file or the script that has it", async () => {
    await expect(run(JOB, "full", {})).rejects.toThrow(
      "job/a.sby:31:1: rtl/counter.v was not found",
    );
    await expect(
      run(JOB, "full", { "job/rtl/counter.v": COUNTER.replace("<=", "<= =") }),
    ).rejects.toThrow("job/rtl/counter.v:2");
    await expect(run(JOB.replace("prep -top", "perp -top"), "full")).rejects.toThrow(
      "job/a.sby:28:1: No such command: perp",
    );
  });

  test("multiclock has a global clock, and liveness is named", async () => {
    const result =
      await run(`[options]\nmode prove\nmulticlock on\n[script]\nread -formal t.sv\nprep -top t\n[file t.sv]
      module t(input clk, d); reg q, seen = 0; (* gclk *) reg tick;
        always @(posedge clk) q <= d;
        always @(posedge tick) begin
          seen <= 1;
          if (seen && $rose(clk)) samples: assert(q == $past(d));
          if (seen) frozen: assert($stable(q));
        end
        always @* live: assert property (s_eventually q);
      endmodule`);
    expect(states(result)).toEqual({
      samples: "proved",
      frozen: "failed@2",
      live: expect.not.stringMatching(/proved/),
    });
    expect(codes(result)).toContain("assertion-unchecked");
  });
});
