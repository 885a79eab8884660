import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { ROOT, folderWith, lateen } from "./run";

const examples = readdirSync(join(ROOT, "examples"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name);

test("there are examples to lint", () => expect(examples).toContain("blinky"));

test.for(examples)("the example %s passes Verilator's lint", (example, context) => {
  const verilator = requireTool(context, "verilator");
  const output = join(scratchFolder(), "design.v");
  expect(lateen(["generate", join("examples", example), "-o", output]).status).toBe(0);
  // Any warning makes Verilator fail, and so `runTool` throw.
  expect(runTool(verilator, ["--lint-only", output])).toBe("");
});

const WIRE = `import { component } from "lateen";
export default component("wire_through", (m) => {
  const a = m.input(4);
  const y = m.output(4);
  m.comb(y, a.not());
  return { a, y };
})();`;

test("the format comes from the extension, or from -t", () => {
  const folder = folderWith({ "top.ts": WIRE });
  const { json } = lateen(
    ["generate", "top.ts", "-o", "out/top.il", "--name", "chip", "--json"],
    folder,
  );
  const rtlil = readFileSync(join(folder, "out/top.il"), "utf8");
  expect(json).toEqual({ output: "out/top.il", format: "rtlil", bytes: rtlil.length });
  expect(rtlil).toMatch(/attribute \\src "top\.ts:2\..*\n.*\nmodule \\chip\n/);
  expect(
    lateen(["generate", "top.ts", "-t", "json"], folder).json.modules.wire_through.ports.y.bits,
  ).toHaveLength(4);
});

test("wrong usage is refused, and no file is harmed", () => {
  const folder = folderWith({ "top.v": "module top; endmodule" });
  const unknown = lateen(["generate", "top.v", "-o", "top.txt"], folder);
  expect(unknown).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("verilog (.v), rtlil (.il)"),
  });
  const clash = lateen(["generate", ".", "-o", "./top.v"], folder);
  expect(clash).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("would be overwritten"),
  });
  expect(readFileSync(join(folder, "top.v"), "utf8")).toBe("module top; endmodule");
});
