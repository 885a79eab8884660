import { stepName } from "@lateen/formal";
import { Equal, FolderOpen, Play } from "lucide-react";
import type { ReactNode } from "react";
import { useProject } from "../../stores/project";
import { Button, Checkbox, EmptyState, PanelBody, Spacer, Toolbar, pickFiles } from "../../ui";
import { CountField, DesignSelect, MoreSettings, RunButton } from "./controls";
import { capitalised } from "./presentation";
import { PropertyList } from "./PropertyList";
import { Problems, RunFooter, RunHeadline, TraceHeadline, useTraceOnShow } from "./RunReport";
import { changeFormal, formalView } from "./settings";
import { useFormal } from "./store";
import { ValueGrid } from "./ValueGrid";

const DERIVED = [
  { value: "synthesis", label: "Its synthesis" },
  { value: "netlist", label: "A netlist of cells" },
  { value: "passes", label: "Itself, after its passes" },
] as const;

function NetlistButton(): ReactNode {
  const file = useFormal((state) => state.netlistFile);
  const choose = async (): Promise<void> => {
    const [netlistFile] = await pickFiles({ accept: ".v,.sv,.vg,.gv,.gz" });
    if (!netlistFile) return;
    useFormal.getState().equivalence?.cancel();
    // A verdict on another file must not stand beside this one's name.
    useFormal.setState({ netlistFile, equivalence: undefined });
  };
  return (
    <Button
      icon={FolderOpen}
      title="Gate-level Verilog, in the library that is chosen for synthesis"
      onClick={() => void choose()}
    >
      <span className="truncate">{file?.name ?? "Choose a file…"}</span>
    </Button>
  );
}

export function EquivalencePage(): ReactNode {
  const { pair } = formalView.use();
  const latest = useFormal((state) => state.equivalence);
  const run = JSON.stringify(latest?.target) === JSON.stringify(pair) ? latest : undefined;
  const hasPasses = useProject(({ project }) => Boolean(project.top.passes?.length));
  const trace = useTraceOnShow();
  const change = (part: Partial<typeof pair>): void => {
    latest?.cancel();
    changeFormal({ pair: { ...pair, ...part } });
  };
  const inputs = run?.outcome?.difference?.inputs;
  const isOfTop = typeof pair.second === "string";
  return (
    <>
      <Toolbar label="Equivalence">
        <RunButton slot="equivalence" label="Compare" icon={Play} />
        <div className="formal-pair">
          <DesignSelect
            label="First design"
            value={isOfTop ? {} : pair.first}
            disabled={isOfTop}
            onChange={(first) => change({ first })}
          />
          <span className="muted">with</span>
          <DesignSelect
            label="Second design"
            value={pair.second}
            extra={hasPasses || pair.second === "passes" ? DERIVED : DERIVED.slice(0, -1)}
            onChange={(second) => change({ second })}
          />
          {pair.second === "netlist" && <NetlistButton />}
        </div>
        <Spacer />
        <MoreSettings>
          <CountField setting="depth" label="Depth, if there is no proof" />
          <Checkbox
            label="Compare only after a first cycle of reset"
            checked={pair.afterReset}
            onChange={(afterReset) => change({ afterReset })}
          />
        </MoreSettings>
      </Toolbar>
      {run ? (
        <RunHeadline run={run} />
      ) : (
        trace?.target.kind === "pair" && <TraceHeadline trace={trace} />
      )}
      {run ? (
        <PanelBody>
          {!run.outdated && (
            <Problems problems={[...run.errors, ...(run.outcome?.warnings ?? [])]} />
          )}
          {inputs && inputs.columns.length > 0 && !run.outdated && (
            <>
              <h2 className="ui-heading">Inputs that tell them apart</h2>
              <ValueGrid
                label="Distinguishing inputs"
                table={inputs}
                counter={capitalised(stepName(run.stepping))}
              />
            </>
          )}
          <PropertyList properties={run.properties} run={run} />
          <RunFooter run={run} />
        </PanelBody>
      ) : (
        <EmptyState icon={Equal} title="Do two designs behave the same?">
          Compare a rewrite with its original, in either language, or the top design with the gates
          that it is mapped to, here or by another tool. Ports are matched by name.
        </EmptyState>
      )}
    </>
  );
}
