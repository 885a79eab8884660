import { CHIP_TITLES, plugsOf, portsOfNetlist, type Chip } from "@lateen/caravel-model";
import { withPadAdapter } from "@lateen/caravel-session";
import { DesignError, at, type Diagnostic, type Netlist } from "@lateen/netlist";
import { ChevronDown, Cpu } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { useDesign } from "../../stores/design";
import { openFile } from "../../stores/editor";
import { showPanel } from "../../stores/layout";
import { showManual } from "../../stores/manual";
import { openProject, updateProject, useProject } from "../../stores/project";
import { Button, EmptyState, Menu, Spinner, type MenuItem } from "../../ui";
import { allExamples } from "../examples/catalogue";
import { leaveBench } from "../run/actions";
import { ChipChoice } from "./SetupForm";
import { caravelSetup, changeSetup } from "./setup";
import { importUserDefines, userDefinesInProject } from "./user-defines";
import { offerWaves } from "./waves";

/** Why the design's ports are not those of the wrapper, if they are not. */
function misfit(design: Netlist, chip: Chip): Diagnostic | undefined {
  try {
    plugsOf(chip, at(design.scopes, 0).module, portsOfNetlist(design));
    return undefined;
  } catch (error) {
    if (error instanceof DesignError) return error.diagnostics[0];
    throw error;
  }
}

function enterHarness(): void {
  const { chip, userDefines } = caravelSetup.get();
  const [ownDefines] = userDefinesInProject();
  if (ownDefines && Object.keys(userDefines).length === 0) importUserDefines(ownDefines);
  offerWaves(chip);
  changeSetup({ harness: true });
  leaveBench();
}

function adapt(design: Netlist, chip: Chip): void {
  updateProject((project) => withPadAdapter(project, design, chip));
  openFile(useProject.getState().project.top.file ?? "", { focus: false });
  enterHarness();
}

function exampleItems(): MenuItem[] {
  return allExamples()
    .filter(({ folder }) => folder.startsWith("caravel"))
    .map(({ title, load }) => ({ label: title, onSelect: () => void load().then(openProject) }));
}

/** What the panel shows while no chip is simulated. */
export function Welcome(): ReactNode {
  const { harness, chip } = caravelSetup.use();
  const design = useDesign((state) => state.topNetlist);
  const building = useDesign((state) => state.building);
  const bench = useDesign((state) => state.bench);
  const problem = useMemo(() => design && misfit(design, chip), [design, chip]);
  const title = CHIP_TITLES[chip];
  if (harness && building) {
    return (
      <div className="ui-empty">
        <Spinner label={`Building ${title}`} />
        <strong>Building {title} around the design…</strong>
      </div>
    );
  }
  const leave = harness && (
    <Button onClick={() => changeSetup({ harness: false })}>Simulate it alone</Button>
  );
  if (!design || (harness && !problem && !bench)) {
    const action = (
      <>
        <Button onClick={() => showPanel("problems")}>Show problems</Button>
        {leave}
      </>
    );
    return (
      <EmptyState icon={Cpu} title="Nothing is simulated" action={action}>
        Once the design builds, see it inside {title} here.
      </EmptyState>
    );
  }
  // A design that already has the pads' own ports needs mending, and not another wrapper.
  const adaptable =
    problem && !portsOfNetlist(design).some(({ name }) => /^io_(in|out|oeb)$/.test(name));
  const action = (
    <>
      <ChipChoice />
      <Button
        variant="primary"
        disabled={problem && !adaptable}
        onClick={adaptable ? () => adapt(design, chip) : enterHarness}
      >
        {adaptable ? "Put its ports on pads" : `Put it in ${title}`}
      </Button>
      {leave}
      <Menu items={exampleItems}>
        <Button>
          Open an example <ChevronDown aria-hidden />
        </Button>
      </Menu>
      <Button variant="ghost" onClick={() => showManual("caravel")}>
        Learn more
      </Button>
    </>
  );
  return (
    <EmptyState
      icon={Cpu}
      title={`See ${at(design.scopes, 0).module} inside ${title}`}
      action={action}
    >
      <p className="caravel-pitch">
        A cycle-exact model of the harness shows what every pad will do, before you pay for silicon.
      </p>
      {problem && (
        <p className="caravel-pitch">
          {problem.message}.{" "}
          {adaptable
            ? "Use the wrapper’s ports, or add a small file that puts the design’s own on pads."
            : problem.fix}
        </p>
      )}
    </EmptyState>
  );
}
