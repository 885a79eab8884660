import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { randomVerilog } from "../../../testing/layout/designs";
import { folderWith, lateen } from "./run";

const chip = randomVerilog(1, 12);

test("a project is laid out with its own die and settings, under those of the flags", () => {
  const layout = {
    version: 1,
    dieUm: { width: 40, height: 20 },
    settings: { topLayer: "metal3", buildsClockTree: true },
  };
  const manifest = JSON.stringify({ format: 1, views: { chip: layout } });
  const folder = folderWith({ "mine/chip.v": chip, "mine/lateen.json": manifest });
  const { status, json } = lateen(
    ["layout", "mine", "-o", "out", "-p", "10ns", "--set", "buildsClockTree=false", "--json"],
    folder,
  );
  expect(json).toMatchObject({ done: true, violations: 0, dieUm: [40, 20], manufacturable: false });
  expect(json.cells.clock).toBeUndefined();
  for (const figure of ["wireLengthUm", "vias", "worstSetupSlackNs", "worstHoldSlackNs", "seconds"])
    expect(json[figure], figure).toBeGreaterThan(0);
  expect(status).toBe(0);
  expect(readdirSync(join(folder, "out")).sort()).toEqual(
    ["def", "gds", "lef", "powered.v", "spef", "v"].map((end) => `chip.${end}`),
  );
  expect(readFileSync(join(folder, "out/chip.def"), "utf8").split("\nNETS")[1]).not.toContain(
    "metal4",
  );
});

test("a layout that misses its time is written, and fails", () => {
  const folder = folderWith({ "chip.v": chip });
  const { status, stdout } = lateen(
    ["layout", "chip.v", "-o", "out", "-p", "0.1ns", "--keep-netlist"],
    folder,
  );
  expect(stdout).toMatch(/Setup +slack -\d[^]*Not done/);
  expect(status).toBe(1);
  expect(existsSync(join(folder, "out/chip.gds"))).toBe(true);
});

test("the source is never overwritten by the netlist of the same name", () => {
  const folder = folderWith({ "chip.v": chip });
  const { status, stderr } = lateen(["layout", "chip.v", "-o", ".", "--keep-netlist"], folder);
  expect(stderr).toContain("would be overwritten");
  expect(status).toBe(2);
  expect(readFileSync(join(folder, "chip.v"), "utf8")).toBe(chip);
});
