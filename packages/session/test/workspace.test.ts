import { starterProject } from "@lateen/project";
import { describe, expect, test } from "vitest";
import * as lateen from "../../../api";
import { Workspace, findTopFile, projectFiles } from "../src";

const open = (files, options = {}) =>
  new Workspace({
    files: projectFiles(files),
    modules: { lateen: { exports: lateen } },
    ...options,
  });

const PARTS = `import { cat, component, mux } from "lateen";
interface Unused { a: 1 }
export const Wire = component("wire", (m, width: number = 4) => {
  const a = m.input(width), y = m.output(width);
  const held: unknown = m.signal(width);
  const both = cat(mux(a.any(), a, 1), a);
  m.sync(held as never, both);
  m.comb(y, held as never);
  return { a, y };
});
`;

describe("a design in the language", () => {
  test("has its names and places from the user's own text", async () => {
    const files = {
      "rtl/my parts.ts": PARTS,
      "top.ts": `import { Wire } from "./rtl/my parts";\nexport default Wire(3);`,
    };
    const { netlist, top } = await open(files).design();
    expect(top).toEqual({ file: "top.ts", name: "default" });
    expect(netlist.nets.find((net) => net.name === "held")).toMatchObject({
      width: 3,
      src: { file: "rtl/my parts.ts", line: 5, column: 27 },
    });
    expect(netlist.nets.find((net) => net.name === "both").src).toMatchObject({
      line: 6,
      column: 16,
    });
    expect(netlist.cells.find((cell) => cell.kind === "mux").src).toMatchObject({
      line: 6,
      column: 20,
    });
  });

  test("is chosen by its export or its component's name", async () => {
    const workspace = open({ "a.ts": "", "parts.ts": `${PARTS}export const wide = Wire(9);` });
    const width = async (top) =>
      (await workspace.design(top)).netlist.nets.find((net) => net.name === "y").width;
    expect(await width({ name: "Wire" })).toBe(4);
    expect(await width({ name: "wide" })).toBe(9);
    expect(await width({ file: "parts.ts", name: "wire" })).toBe(9);
  });

  test("that is missing or faulty says what to do", async () => {
    await expect(open({}).design()).rejects.toThrow("There is no design yet.");
    await expect(open({ "p.ts": PARTS }).design()).rejects.toThrow(
      "p.ts:1:1: p.ts has no default export.\n  fix: End the file with: export default Wire();",
    );
    const broken = `${PARTS.replace("a.any()", "a.anny()")}export default Wire();`;
    await expect(open({ "p.ts": broken }).design()).rejects.toThrow(
      "p.ts:6:26: TypeError: a.anny is not a function",
    );
  });

  test("such as the starter's, has no warning", async () => {
    const { files, top } = starterProject("x");
    expect((await open(files).design(top)).warnings).toEqual([]);
  });
});

describe("the top file", () => {
  const verilog = {
    "alu.v": "module alu; endmodule // used by cpu",
    "a_tb.v": "module bench; cpu c(); endmodule",
    "cpu.v": "module cpu; alu a(); endmodule",
  };
  test.each([
    [verilog, {}, "cpu.v"],
    [verilog, { name: "alu" }, "alu.v"],
    [{ ...verilog, "util.ts": "export const x = 1" }, {}, "cpu.v"],
    [{ ...verilog, "z.ts": "export { x as default }", "a/a.ts": "export default 1" }, {}, "z.ts"],
    [{ "a.ts": "export default 1", "top.ts": "export default 1" }, {}, "top.ts"],
    [{ "a.test.ts": "export default 1", "vitest.config.ts": "export default 1" }, {}, undefined],
  ])("is worked out from the text (%#)", (files, top, expected) => {
    expect(findTopFile(projectFiles(files), top)).toBe(expected);
  });
});

test("Yosys is given what the sources refer to, and no more", () => {
  const disk = {
    "rtl/top.v": '`include "defs.vh"',
    "inc/defs.vh": '$readmemh("../rom.hex", rom); $dumpfile("dump.vcd");',
    "dump.vcd": "",
    "rom.hex": "00",
    "unrelated.txt": "",
  };
  const files = { paths: ["rtl/top.v"], read: (path) => disk[path] };
  const verilog = { defines: {}, parameters: {}, includeDirs: ["inc"] };
  const request = open({}, { files, verilog }).hdlRequest();
  expect(request.sources).toEqual(["rtl/top.v"]);
  expect(Object.keys(request.files)).toEqual(["rtl/top.v", "inc/defs.vh", "rom.hex"]);
});

test("a file fills a memory of the top, or the fault names both", async () => {
  const workspace = open({
    "top.ts": `import { component } from "lateen";
export default component("top", (m) => {
  const rom = m.memory(16, 2, { init: [7, 7] });
  const out = m.output(16);
  m.comb(out, rom.read(0));
  return { out };
})();`,
    "a.bin": Uint8Array.of(0x0d, 0x80),
    "long.bin": new Uint8Array(5),
  });
  const fill = (memory, file) => workspace.design({ memories: { [memory]: { file } } });
  expect((await fill("rom", "a.bin")).netlist.memories[0].init).toEqual([0x800dn]);
  await expect(fill("rom", "long.bin")).rejects.toThrow("Filling rom from long.bin: The image has");
  await expect(fill("ram", "a.bin")).rejects.toThrow("which the design does not have");
  await expect(fill("rom", "b.bin")).rejects.toThrow("there is no such file");
});
