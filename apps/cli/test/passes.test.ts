import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { requireTool, runTool } from "../../../testing/tools";
import { ROOT, folderWith, lateen } from "./run";

const example = (name: string) => readFileSync(join(ROOT, "examples/passes", name), "utf8");
const COUNTER = `module counter(input clk, en, output reg [1:0] count = 0);
  always @(posedge clk) if (en) count <= count + 1;
endmodule`;

test("a project's passes report, and their result is proved equivalent", () => {
  const { status, json } = lateen(["passes", "examples/passes", "--prove", "--json"]);
  expect([status, json.status]).toEqual([0, "pass"]);
  expect(json.passes.map(({ name, notes, removed }) => [name, notes.length, removed])).toEqual([
    ["Unused bits", 2, 0],
    ["Triple redundancy", 2, 2],
  ]);
});

test("a pass that changes what Verilog does is found out", () => {
  const folder = folderWith({
    "counter.v": COUNTER,
    "down.ts": `import { pass } from "lateen/netlist";
      export default pass("Down", (design, { kind }) => {
        for (const id of design.select("t:$add").cells) design.replace(id, { ...design.cell(id), kind });
      }, { kind: "add" });`,
  });
  const { status, stdout } = lateen(
    ["passes", ".", "--pass", "down.ts,kind=sub", "--changes", "--prove"],
    folder,
  );
  expect(stdout).toMatch(
    /\+ .* = sub [^]*count in cycle 2 is 1 in the first design and 3 in the second/,
  );
  expect(status).toBe(1);
});

test("tripled registers survive Yosys's synthesis of the export", (context) => {
  const yosys = requireTool(context, "yosys");
  const folder = folderWith({
    "top.ts": example("watchdog.ts"),
    "tmr.ts": example("triple-redundancy.ts"),
  });
  expect(
    lateen(["generate", "top.ts", "--pass", "tmr.ts,select=w:left", "-o", "out.v"], folder).status,
  ).toBe(0);
  const log = runTool(
    yosys,
    ["-p", "read_verilog out.v; synth; select -count w:left_copy_* %ci1 t:*DFF* %i"],
    folder,
  );
  expect(log.match(/^\d+ objects/m)[0]).toBe("15 objects");
});
