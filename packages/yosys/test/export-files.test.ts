import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { component, elaborate } from "@lateen/hdl-core";
import { expect, test } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { convertNetlist, toCxxrtl } from "../src";

const Total = component("total", (m, asyncReset: boolean) => {
  m.domain("sync", { asyncReset });
  const [step, sum] = [m.input(3), m.output(4)];
  m.sync(sum, sum.add(step));
  return { step, sum };
});

test("binary BLIF refuses registers, or cuts them as ABC cuts the text form", async (context) => {
  const { netlist } = elaborate(Total(false));
  await expect(convertNetlist(netlist, "bblif")).rejects.toThrow(
    /export-files.test.ts:\d+:\d+: binary BLIF holds only combinational logic, and this design has the register sum/,
  );
  const abc = requireTool(context, "berkeley-abc");
  const folder = scratchFolder();
  const cut = { cutRegisters: true };
  writeFileSync(join(folder, "a.blif"), await convertNetlist(netlist, "blif"));
  writeFileSync(join(folder, "a.bblif"), await convertNetlist(netlist, "bblif", cut));
  writeFileSync(
    join(folder, "b.bblif"),
    await convertNetlist(elaborate(Total(true)).netlist, "bblif", cut),
  );
  const script =
    "read a.blif; write abc.bblif; read a.bblif; cec -n abc.bblif; read b.bblif; print_stats";
  expect(runTool(abc, ["-q", script], folder)).toMatch(/Networks are equivalent[^]*i\/o = +9\/ +8/);
});

test("CXXRTL takes sources for black boxes", async () => {
  const Top = component("top", (m) => {
    const [a, y] = [m.input(8), m.output(8)];
    const through = (module: string, x, parameters = {}) =>
      m.instance(module, { parameters, inputs: { x }, outputs: { y: 8 } }).y;
    m.comb(y, through("plain", through("declared", through("plus", a, { AMOUNT: 77 }))));
    return { a, y };
  });
  const blackBoxes = {
    "plus.v":
      "module plus #(parameter [7:0] AMOUNT = 1)(input [7:0] x, output [7:0] y); assign y = x + AMOUNT; endmodule",
    "declared.v": `// module plain
      (* cxxrtl_blackbox *) module declared((* cxxrtl_edge = "p" *) input tick, input [7:0] x, (* cxxrtl_comb *) output [7:0] y); endmodule`,
    "declared.cc": "// the classes",
  };
  const text = await toCxxrtl(Top(), { blackBoxes });
  expect(text.match(/^struct bb_p_\w+/gm).sort()).toEqual([
    "struct bb_p_declared",
    "struct bb_p_plain",
  ]);
  expect(text).toMatch(/posedge_p_tick[^]*0x4du[^]*\/\/ the classes$/);
  await expect(toCxxrtl(Top(), { blackBoxes: { plus: "" } })).rejects.toThrow(
    "cannot tell the language",
  );
});
