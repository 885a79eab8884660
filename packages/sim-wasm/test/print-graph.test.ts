import { component, elaborate } from "@lateen/hdl-core";
import { expect, test } from "vitest";
import { compileDesign } from "../src/compile/compile";

test("the compiler prints its graph before and after each pass", () => {
  const Counter = component("Counter", (m) => {
    const count = m.output(8);
    m.sync(count, count.add(3));
    return { count };
  });
  const stages = new Map<string, string>();
  compileDesign(elaborate(Counter()).netlist, {
    base: 1024,
    without: ["recover-cases"],
    onGraph: (_, stage, text) => stages.set(stage, (stages.get(stage) ?? "") + text),
  });
  expect([...stages.keys()]).toContain("order-writes");
  expect([...stages.keys()]).not.toContain("recover-cases");
  expect(stages.get("lowered")).toMatch(
    /(%\d+): 8 = load (@\w+)\n.*: 8 = add \1 0x3\n.*\2: 8 <- %\d+/s,
  );
});
