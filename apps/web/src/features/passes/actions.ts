import type { PassChoice } from "@lateen/project";
import { useDesign } from "../../stores/design";
import { openFile } from "../../stores/editor";
import { showPanel } from "../../stores/layout";
import { hasFile, updateProject, writeFile } from "../../stores/project";
import { changeFormal } from "../formal/settings";
import { showGuest, showNetlist } from "../schematic/api";

const STARTER = `import { pass } from "lateen/netlist";

export default pass(
  "Wide registers",
  (design, { least }) => {
    for (const cell of design.netlist.cells) {
      if (cell.kind !== "register") continue;
      const { width } = design.net(cell.out);
      if (width >= least) design.report(\`\${design.path(cell.out)} has \${width} bits\`, cell);
    }
  },
  { least: 2 },
);
`;

export function changePasses(
  change: (passes: readonly PassChoice[]) => readonly PassChoice[],
): void {
  updateProject((project) => {
    const { passes: before = [], ...top } = project.top;
    const passes = change(before);
    return { ...project, top: passes.length > 0 ? { ...top, passes } : top };
  });
}

export function addPass(file: string): void {
  changePasses((passes) => [...passes, { file }]);
}

export function newPass(): void {
  let file = "pass.ts";
  for (let number = 2; hasFile(file); number++) file = `pass-${number}.ts`;
  writeFile(file, STARTER);
  addPass(file);
  openFile(file);
  showPanel("passes");
}

export function showBefore(): void {
  const before = useDesign.getState().passes?.before;
  if (before) showNetlist("Before the passes", before);
}

export function showAfter(): void {
  const { netlist, topNetlist } = useDesign.getState();
  if (topNetlist && netlist !== topNetlist) return showNetlist("After the passes", topNetlist);
  showGuest(undefined);
  showPanel("schematic");
}

export async function proveSame(): Promise<void> {
  const pair = { kind: "pair", first: {}, second: "passes", afterReset: false } as const;
  changeFormal({ page: "equivalence", pair });
  showPanel("formal");
  await (await import("../formal/runner")).startRun("equivalence");
}
