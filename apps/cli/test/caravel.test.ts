import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeUserDefines } from "@lateen/caravel-model";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { folderWith, lateen } from "./run";

test("caravel warns of what start-up leaves wrong, and writes the hand-off", () => {
  const defines = writeUserDefines({ 8: 0x1808 }).replaceAll("\n", "\r\n");
  const folder = folderWith({ "user_defines.v": Buffer.from(`\ufeff${defines}`, "utf16le") });
  const [file, zip] = [join(folder, "user_defines.v"), join(folder, "out.zip")];
  const options = [
    "--user-defines",
    file,
    "--mode",
    "9-14=USER_STD_OUTPUT",
    "-o",
    zip,
    "--strict",
    "--json",
  ];
  const { status, json } = lateen(["caravel", "examples/caravel-counter/counter.ts", ...options]);
  expect(json.warnings).toMatchObject([{ code: "drives-managed", pads: [15] }]);
  expect(status).toBe(1);
  const files = unzipSync(readFileSync(zip));
  expect(Object.keys(files)).toEqual(json.files);
  expect(strFromU8(files["verilog/rtl/user_defines.v"]!)).toBe(writeUserDefines({ 8: 0x1808 }));
});

test("caravel refuses a mode for a pad that does not exist", () => {
  const { status, stderr } = lateen([
    "caravel",
    "examples/caravel-counter",
    "--mode",
    "30-38=0x1808",
  ]);
  expect(stderr).toContain("give pads from 0 to 37");
  expect(status).toBe(2);
});
