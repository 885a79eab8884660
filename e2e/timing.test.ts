import { mergeLibraries, readGateVerilog, readLiberty } from "@lateen/gates";
import { expect, test } from "vitest";
import { randomSpef } from "../testing/timing/random-spef";
import { smallProcessLiberties } from "../testing/timing/small-process";
import { accessibilityFindings, built, dropFiles, openPage, panel, runCommand } from "./harness";

const GATES = `module top (input clk, input other, input d, output q, output r);
  DFF_X1 first (.CLK(clk), .D(d), .Q(a)); BUF_X1 tree (.A(clk), .Y(late));
  DFF_X1 second (.CLK(late), .D(a), .Q(q)); DFF_X1 aside (.CLK(other), .D(d), .Q(r));
endmodule`;

test("a netlist is timed on two libraries, sourced constraints and a SPEF file, and says what it leaves out", async (context) => {
  const [logic = "", registers = ""] = smallProcessLiberties();
  const library = mergeLibraries([logic, registers].map((text) => readLiberty(text, "cells.lib")));
  const page = await openPage(context);
  await built(page);
  await dropFiles(page, { "logic.lib": logic, "registers.lib": registers });
  await page.getByText("Added small_logic + small_registers", { exact: true }).waitFor();
  await dropFiles(page, {
    "gates.v": GATES,
    "top.sdc": "source clock.tcl\nset_propagated_clock [all_clocks]",
    "clock.tcl": "foreach port {clk} { create_clock -period 500 $port }",
  });
  await page.getByRole("treeitem", { name: /^gates\.v/ }).click({ button: "right" });
  await page.getByRole("menuitem", { name: /top/ }).click();
  await runCommand(page, "Synthesise the design");
  const timing = panel(page, "Timing");
  await timing.getByText("Timing is incomplete: some registers have no clock.").waitFor();
  await timing.getByText("Met where checked").waitFor();
  await timing.getByText("Not timed: 2 inputs and 2 outputs").waitFor();

  await dropFiles(page, {
    "top.spef": randomSpef(readGateVerilog({ GATES }, library)!, library, 1, 0.2),
  });
  await timing.getByText(/^After layout: clocks are propagated/).waitFor();
  await timing.getByRole("radio", { name: "Hold" }).click();
  await timing.getByText("Skew of clk").waitFor();
  expect(await accessibilityFindings(page)).toEqual([]);

  await timing.getByRole("button", { name: /^Constraints/ }).click();
  await page.getByText("Pass despite untimed cells and loops").click();
  await timing.getByText("Met", { exact: true }).waitFor();
  expect(await timing.getByText("Timing is incomplete").count()).toBe(0);
});
