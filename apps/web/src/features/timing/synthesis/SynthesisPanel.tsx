import { at } from "@lateen/netlist";
import { formatFrequency, type TimingReport } from "@lateen/timing";
import { CircuitBoard, Cpu, Download, FlaskConical } from "lucide-react";
import type { ReactNode } from "react";
import { showPanel } from "../../../stores/layout";
import { showManual } from "../../../stores/manual";
import {
  Banner,
  Button,
  Checkbox,
  EmptyState,
  IconButton,
  Menu,
  Spacer,
  Toolbar,
  download,
} from "../../../ui";
import { countOf } from "../../projects/wording";
import { ChangeBanner, Figure, PeriodField, SynthesiseButton, Working, whole } from "../parts";
import { showGates } from "../paths/show";
import { changeSettings, settings } from "../settings";
import { useTiming, type Synthesised } from "../state";
import { runBenchesOnGates } from "./benches";
import { GateRunList } from "./GateRunList";
import { TargetMenu } from "./TargetMenu";
import { Usage } from "./Usage";

function Downloads({ made: { gates, verilog, json } }: { made: Synthesised }): ReactNode {
  const stem = gates.name.replace(/[^\w-]/g, "_");
  const saveVerilog = (): void => download(`${stem}.gates.v`, verilog);
  const label = "Download the gate netlist";
  if (!json) return <IconButton icon={Download} label={label} onClick={saveVerilog} />;
  const items = [
    { label: "JSON, for nextpnr", onSelect: () => download(`${stem}.json`, json) },
    { label: "Verilog", onSelect: saveVerilog },
  ];
  return (
    <Menu items={items}>
      <IconButton icon={Download} label={label} />
    </Menu>
  );
}

function Figures({ made }: { made: Synthesised }): ReactNode {
  const report = useTiming(({ timed }) => (timed?.sample ? undefined : timed?.report));
  const { cells, area } = at(made.modules, 0);
  const [clock, second] = report?.clocks.filter(({ minPeriodNs }) => minPeriodNs !== null) ?? [];
  if (made.target !== "liberty") {
    const smallest = made.devices.find(({ fits }) => fits);
    return (
      <dl className="timing-figures">
        {at(made.devices, 0).resources.map(({ name, used }) => (
          <Figure key={name} label={name}>
            {whole(used)}
          </Figure>
        ))}
        <Figure label="Smallest device" passes={smallest !== undefined}>
          {smallest?.device ?? "None"}
        </Figure>
      </dl>
    );
  }
  return (
    <dl className="timing-figures">
      <Figure label="Cells">{whole(cells)}</Figure>
      <Figure label="Area">
        {whole(area)}{" "}
        <span title="Liberty gives areas no unit. Most libraries use square micrometres.">
          library units
        </span>
      </Figure>
      {clock?.minPeriodNs && (
        <Figure label={second ? `Maximum of ${clock.name}` : "Maximum frequency"}>
          {formatFrequency(clock.minPeriodNs)}
        </Figure>
      )}
      {typeof report?.worstSetupSlackNs === "number" && <ClockTarget report={report} />}
    </dl>
  );
}

function ClockTarget({ report }: { report: TimingReport }): ReactNode {
  const isMissed = Math.min(report.worstSetupSlackNs ?? 0, report.worstPulseSlackNs ?? 0) < 0;
  const isComplete = report.gaps.length === 0;
  return (
    <Figure
      label="Clock target"
      passes={isMissed ? false : isComplete || undefined}
      note={(report.worstHoldSlackNs ?? 0) < 0 && "Hold is violated"}
    >
      {isMissed ? "Missed" : isComplete ? "Met" : "Partly checked"}
    </Figure>
  );
}

function Result({ made }: { made: Synthesised }): ReactNode {
  const isAsGiven = made.target === "liberty" && !made.sizedFor;
  return (
    <>
      <ChangeBanner />
      <Figures made={made} />
      <Usage made={made} />
      <footer className="timing-note">
        <span className="truncate">
          {isAsGiven ? "Taken as it is, already mapped to" : "Mapped to"} {made.title}
        </span>
        {made.warnings.length > 0 && (
          <Button variant="ghost" onClick={() => showPanel("problems")}>
            {countOf(made.warnings.length, "warning")}
          </Button>
        )}
      </footer>
    </>
  );
}

export default function SynthesisPanel(): ReactNode {
  const { target, flatten } = settings.use();
  const { synthesised, synthesising, synthesisFault } = useTiming();
  const learnMore = (
    <Button variant="ghost" onClick={() => showManual("timing")}>
      Learn more
    </Button>
  );
  return (
    <>
      <Toolbar label="Synthesis">
        <SynthesiseButton />
        <TargetMenu />
        <span className="timing-fields">
          {target === "liberty" && <PeriodField />}
          <span title="Optimise across modules: often smaller and faster, but reported as one">
            <Checkbox
              label="Flatten"
              checked={flatten}
              onChange={(checked) => changeSettings({ flatten: checked })}
            />
          </span>
        </span>
        <Spacer />
        {target === "liberty" && (
          <IconButton
            icon={FlaskConical}
            label="Run the benches on the gates"
            onClick={runBenchesOnGates}
          />
        )}
        {synthesised && (
          <IconButton
            icon={CircuitBoard}
            label="Show the gates in the schematic"
            onClick={() => showGates(synthesised)}
          />
        )}
        {synthesised && <Downloads made={synthesised} />}
      </Toolbar>
      {synthesisFault && (
        <Banner tone="danger">
          <span className="timing-fault">{synthesisFault}</span>
        </Banner>
      )}
      <GateRunList />
      {synthesising ? (
        <Working title="Synthesising" work={synthesising} />
      ) : synthesised ? (
        <Result made={synthesised} />
      ) : (
        <EmptyState icon={Cpu} title="Will it fit?" action={learnMore}>
          Synthesise to see the design’s size, module by module. For real figures, drop your PDK’s{" "}
          <code>.lib</code> or <code>.lib.gz</code> file on the page.
        </EmptyState>
      )}
    </>
  );
}
