import { isPassFile, projectFiles } from "@lateen/session";
import { Equal, FilePlus2, Plus, Replace } from "lucide-react";
import type { ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { useProject } from "../../stores/project";
import { Button, EmptyState, Menu, PanelBody, Spacer, Toolbar, type MenuItem } from "../../ui";
import { addPass, newPass, proveSame, showAfter, showBefore } from "./actions";
import { PassCard } from "./PassCard";
import "./passes.css";

function addMenu(): MenuItem[] {
  const files = projectFiles(useProject.getState().project.files);
  const found = files.paths.filter((path) => isPassFile(path, files));
  return [
    ...found.map((file) => ({ label: file, onSelect: () => addPass(file) })),
    ...(found.length > 0 ? (["separator"] as const) : []),
    { label: "Write a new pass", icon: FilePlus2, onSelect: newPass },
  ];
}

export default function PassesPanel(): ReactNode {
  const choices = useProject(({ project }) => project.top.passes) ?? [];
  const run = useDesign(({ passes }) => passes);
  const isCurrent = useDesign(({ building, stale }) => !building && !stale);
  const add = (
    <Menu items={addMenu}>
      <Button icon={Plus}>Add a pass</Button>
    </Menu>
  );
  if (choices.length === 0) {
    return (
      <EmptyState icon={Replace} title="This project has no passes" action={add}>
        A pass is a TypeScript file that inspects or rewrites the top design, in either language,
        before it is simulated, proved, synthesised or exported.
      </EmptyState>
    );
  }
  const hasResult = isCurrent && Boolean(run?.reports.length);
  return (
    <>
      <Toolbar label="Passes">
        {add}
        <Spacer />
        <Button variant="ghost" disabled={!hasResult} onClick={showBefore}>
          Draw before
        </Button>
        <Button variant="ghost" disabled={!hasResult} onClick={showAfter}>
          Draw after
        </Button>
        <Button
          variant="primary"
          icon={Equal}
          disabled={!hasResult}
          onClick={() => void proveSame()}
        >
          Prove equivalent
        </Button>
      </Toolbar>
      <PanelBody>
        <ol className="passes" aria-label="Passes, in order">
          {choices.map((choice, index) => (
            <PassCard
              key={index}
              choice={choice}
              index={index}
              isLast={index === choices.length - 1}
              report={run?.reports.find((one) => one.index === index && one.file === choice.file)}
            />
          ))}
        </ol>
      </PanelBody>
    </>
  );
}
