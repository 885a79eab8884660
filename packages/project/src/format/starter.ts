import { createProject, type Project } from "./project";

const DESIGN = `import { component } from "lateen";

/** Counts the cycles in which \`pause\` is low. */
export const Counter = component("counter", (m, width: number = 8) => {
  const pause = m.input(1);
  const count = m.output(width);
  m.if(pause.not(), () => m.sync(count, count.add(1)));
  return { pause, count };
});

// The default export is the top design.
export default Counter();
`;

const BENCH = `import { test } from "lateen/sim";
import { Counter } from "./counter";

test("counts unless paused", Counter(8), async (t, dut) => {
  await t.tick(10);
  t.expect(dut.count, 10);

  t.set(dut.pause, 1);
  await t.tick(5);
  t.expect(dut.count, 10);
});
`;

/** What a new project starts with, in the page and from `lateen init`. */
export function starterProject(name: string): Project {
  const files = { "counter.ts": DESIGN, "counter.test.ts": BENCH };
  return createProject({ name, files, top: { file: "counter.ts" } });
}
