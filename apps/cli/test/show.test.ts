import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "../../../testing/tools";
import { lateen } from "./run";

test("show writes the selected part of a module as SVG", () => {
  const output = join(scratchFolder(), "out.svg");
  const selection = ["--scope", "ticks", "--set", "flops=t:$*dff*", "--select", "@flops %co"];
  const { json } = lateen(["show", "examples/blinky", "-o", output, ...selection, "--json"]);
  expect(json).toEqual({
    output,
    symbols: 2,
    selected: [expect.stringContaining("counter/$register"), "counter/count"],
  });
  const svg = readFileSync(output, "utf8");
  expect(svg).toMatch(/^<svg xmlns="http:\/\/www.w3.org\/2000\/svg"/);
  expect(svg).toContain(">EN</text>");
  expect(svg).not.toContain("node operator");
});

test.for([
  [["--select", "o:* %u"], 2, "--select: column 5, %u: it needs two selections before it"],
  [["--select", "nothing*"], 1, "nothing to draw matches nothing*"],
  [["--scope", "tocks"], 2, "there is no instance tocks; the design has ticks"],
] as const)("show %j is refused, and writes nothing", ([args, status, message]) => {
  const output = join(scratchFolder(), "out.svg");
  const result = lateen(["show", "examples/blinky", "-o", output, ...args]);
  expect(result.stderr).toContain(message);
  expect(result.status).toBe(status);
  expect(existsSync(output)).toBe(false);
});
