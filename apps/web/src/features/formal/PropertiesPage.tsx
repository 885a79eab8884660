import { listProperties, listSbyTasks, type PropertyResult } from "@lateen/formal";
import { textFiles } from "@lateen/project";
import { Play, ShieldCheck } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import type { JobContext } from "../../stores/jobs";
import { showManual } from "../../stores/manual";
import { useProject } from "../../stores/project";
import { Button, EmptyState, PanelBody, Select, Spacer, Spinner, Toolbar } from "../../ui";
import { CountField, MoreSettings, RunButton } from "./controls";
import { PropertyList } from "./PropertyList";
import { startRun } from "./runner";
import { Problems, RunFooter, RunHeadline, TraceHeadline, useTraceOnShow } from "./RunReport";
import { changeFormal, formalView, type FormalSettings } from "./settings";
import { useFormal } from "./store";
import { loadTarget } from "./subjects";
import { useLoaded } from "./use-loaded";

type Target = FormalSettings["target"];

const TOP: Target = { kind: "top" };
const METHODS = [
  { value: "induction", label: "For all time (induction)" },
  { value: "pdr", label: "For all time (PDR)" },
  { value: "bmc", label: "Up to the depth (BMC)" },
  { value: "cover", label: "Covers only" },
] as const;

function labelOf(target: Target): string {
  if (target.kind === "top") return "The top design";
  return target.task === undefined ? target.file : `${target.file}: ${target.task}`;
}

/** A file whose tasks cannot be read is listed whole, so that running it says why. */
function sbyTargets(file: string, text: string): Target[] {
  try {
    const { all } = listSbyTasks(file, text);
    return all.length > 0
      ? all.map((task) => ({ kind: "sby", file, task }))
      : [{ kind: "sby", file }];
  } catch {
    return [{ kind: "sby", file }];
  }
}

async function listTop(job: JobContext): Promise<PropertyResult[]> {
  return listProperties(await loadTarget(TOP, job));
}

function tryPdr(): void {
  changeFormal({ method: "pdr" });
  void startRun("properties");
}

function NothingToProve(): ReactNode {
  return (
    <EmptyState
      icon={ShieldCheck}
      title="No properties yet"
      action={<Button onClick={() => showManual("formal")}>Learn more</Button>}
    >
      Say what must always hold, as in <code>m.assert(count.lt(10))</code> or, in Verilog,{" "}
      <code>assert (count &lt; 10);</code> A proof then tries every sequence of inputs. The example
      “Find a FIFO bug” shows how.
    </EmptyState>
  );
}

export function PropertiesPage(): ReactNode {
  const { target: chosen, method } = formalView.use();
  const files = useProject((state) => state.project.files);
  const targets = useMemo(
    () => [
      TOP,
      ...Object.entries(textFiles(files)).flatMap(([path, text]) =>
        /\.sby$/i.test(path) ? sbyTargets(path, text) : [],
      ),
    ],
    [files],
  );
  const target = chosen.kind === "sby" && Object.hasOwn(files, chosen.file) ? chosen : TOP;
  const latest = useFormal((state) => state.properties);
  const run =
    latest && latest.target.kind !== "pair" && labelOf(latest.target) === labelOf(target)
      ? latest
      : undefined;
  const isCurrent = run !== undefined && !run.outdated;
  const listed = useLoaded("Listing the properties", target.kind === "top" ? listTop : undefined);
  const trace = useTraceOnShow();
  const ownsList = run !== undefined && run.properties.length > 0 && (isCurrent || !listed.value);
  const properties = ownsList ? run.properties : (listed.value ?? []);
  const problems = isCurrent
    ? [...run.errors, ...(run.outcome?.warnings ?? [])]
    : (listed.errors ?? []);
  const isStuck =
    isCurrent &&
    !run.properties.some(({ state }) => state === "failed") &&
    run.properties.some(({ reason }) => reason === "induction");
  const isBlank = properties.length === 0 && problems.length === 0 && !isCurrent;
  const showsTrace = trace && trace.target.kind !== "pair" && !isCurrent;

  return (
    <>
      <Toolbar label="Proof">
        <RunButton slot="properties" label="Prove" icon={Play} />
        {targets.length > 1 && (
          <Select
            label="What to prove"
            value={labelOf(target)}
            placeholder="Choose a task"
            options={targets.map((one) => ({ value: labelOf(one), label: labelOf(one) }))}
            onChange={(label) =>
              changeFormal({ target: targets.find((one) => labelOf(one) === label) ?? TOP })
            }
          />
        )}
        {target.kind === "top" && (
          <>
            <Select
              label="Method"
              value={method}
              options={METHODS}
              onChange={(next) => changeFormal({ method: next })}
            />
            <CountField setting="depth" label="Depth" />
          </>
        )}
        <Spacer />
        <MoreSettings />
      </Toolbar>
      {showsTrace && <TraceHeadline trace={trace} />}
      {run && !showsTrace && (
        <RunHeadline
          run={run}
          action={isStuck && target.kind === "top" && <Button onClick={tryPdr}>Try PDR</Button>}
        />
      )}
      {isBlank && target.kind === "sby" && (
        <EmptyState icon={ShieldCheck} title={labelOf(target)}>
          Prove runs this task’s script, with its own mode and depth.
        </EmptyState>
      )}
      {isBlank &&
        target.kind === "top" &&
        (listed.value ? (
          <NothingToProve />
        ) : (
          <EmptyState title="Listing the properties" action={<Spinner label="Loading" />} />
        ))}
      {!isBlank && (
        <PanelBody>
          <Problems problems={problems} />
          {isStuck && (
            <p className="formal-note">
              Induction starts in any state, even one that cannot be reached. Open an undecided
              assertion’s trace and assert what rules out its start, or let PDR look for that.
            </p>
          )}
          <PropertyList properties={properties} run={ownsList ? run : undefined} />
          {isCurrent && <RunFooter run={run} />}
        </PanelBody>
      )}
    </>
  );
}
