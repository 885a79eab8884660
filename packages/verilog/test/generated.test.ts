import { expect, test } from "vitest";
import { compareRandom, fuzz } from "../../../conformance/verilog/generated";
import { requireTool, scratchFolder } from "../../../testing/tools";

test("random designs agree with Icarus", (context) => {
  requireTool(context, "iverilog");
  expect(compareRandom(0, 8, scratchFolder())).toBe(true);
});

test("a damaged source is built or refused, and never crashes", () => {
  expect(fuzz(0, 100)).toBe(true);
});
