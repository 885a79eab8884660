import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { illustrativeLibrary, readGateVerilog } from "@lateen/gates";
import { expect, test } from "vitest";
import { randomSpef } from "../../../testing/timing/random-spef";
import { smallProcessLiberties } from "../../../testing/timing/small-process";
import { withProgress } from "../src/frame/progress";
import { folderWith, lateen } from "./run";

const GATES = `module top (input clk, input other, input d, output q, output r);
  DFF_X1 first (.CLK(clk), .D(d), .Q(a)); BUF_X1 tree (.A(clk), .Y(late));
  DFF_X1 second (.CLK(late), .D(a), .Q(q)); DFF_X1 aside (.CLK(other), .D(d), .Q(r));
endmodule`;

test("libraries add up, and what is not timed fails until it is allowed", () => {
  const [logic = "", registers = ""] = smallProcessLiberties();
  const folder = folderWith({
    "gates.v": GATES,
    "logic.lib": logic,
    "registers.lib": registers,
    "top.sdc": "source clock.tcl",
    "clock.tcl": "create_clock -period $::env(PERIOD) clk",
  });
  const timing =
    "timing gates.v --liberty logic.lib --liberty registers.lib --sdc top.sdc --env PERIOD=500".split(
      " ",
    );
  const refused = lateen(timing, folder);
  expect(refused.status).toBe(1);
  expect(refused.stdout).toMatch(/Timing +INCOMPLETE: some registers have no clock\n/);
  expect(lateen([...timing, "--allow-untimed", "--json"], folder)).toMatchObject({
    status: 0,
    json: { verdict: "met", library: "small_logic + small_registers", clocks: [{ periodNs: 0.5 }] },
  });
});

test("a gzipped SPEF file gives the wires, and a period alone is then propagated", () => {
  const folder = folderWith({ "gates.v": GATES });
  const library = illustrativeLibrary();
  writeFileSync(
    join(folder, "top.spef.gz"),
    gzipSync(randomSpef(readGateVerilog({ GATES }, library)!, library, 1)),
  );
  const { status, stdout } = lateen(
    ["timing", "gates.v", "-p", "5ns", "--spef", "top.spef.gz"],
    folder,
  );
  expect(stdout).toContain("After layout: clocks are propagated and wires are extracted.");
  expect(stdout).toMatch(/Clock clk .* skew 0\.(?!000)\d+ ns/);
  expect(status).toBe(0);
});

test("constraints reach no file outside the project, and not the whole environment", () => {
  const outside = join(folderWith({ "clock.tcl": "create_clock -period 5 clk" }), "clock.tcl");
  const sdc = `if {[info exists ::env(PATH)]} { error inherited }\nsource {${outside}}`;
  const { status, stderr } = lateen(
    ["timing", "gates.v", "--sdc", "top.sdc"],
    folderWith({ "gates.v": GATES, "top.sdc": sdc }),
  );
  expect(stderr).toContain("top.sdc:2:1: source finds no file");
  expect(status).toBe(1);
});

test("progress keeps to one line of a terminal, and is erased even after a fault", async () => {
  const written: string[] = [];
  const work = withProgress(
    (show) => {
      show("Mapping\x1b[2J");
      show("Sizing the cells of a module with a long name", 0.5);
      throw new Error("stopped");
    },
    { columns: 40, write: (text) => written.push(text) },
  );
  await expect(work).rejects.toThrow("stopped");
  expect(written).toEqual([
    "\r\x1b[KMapping [2J…",
    "\r\x1b[K[##########----------]  50% Sizing the ",
    "\r\x1b[K",
  ]);
});
