import { describeVerdict, sideOf, timingTables, yieldTables } from "@lateen/timing";
import { Download, Timer, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { showPanel } from "../../stores/layout";
import {
  Banner,
  Button,
  EmptyState,
  IconButton,
  Menu,
  Segmented,
  Spacer,
  Spinner,
  Toolbar,
  download,
  type MenuItem,
} from "../../ui";
import { countOf } from "../projects/wording";
import { retime, synthesise } from "./actions";
import { ConstraintsMenu } from "./ConstraintsMenu";
import { ChangeBanner, PeriodField, SynthesiseButton, Working, percent, whole } from "./parts";
import { PathsPage } from "./paths/PathsPage";
import { sameConstraints } from "./settings";
import { useChange, useTiming, type Synthesised, type Timed } from "./state";
import { VerdictBanners } from "./VerdictBanners";
import { YieldControls } from "./yield/YieldControls";
import { YieldPage } from "./yield/YieldPage";

const STATIC_TABLES = {
  endpoints: "Every endpoint’s slack",
  paths: "The worst paths, cell by cell",
  pulses: "Every clock pulse’s width",
};
const YIELD_TABLES = {
  samples: "Every sample",
  yield: "Yield by period",
  "failing-endpoints": "Failing endpoints",
  "path-spread": "Each path’s fastest and slowest",
};

function CsvMenu({ timed }: { timed: Timed }): ReactNode {
  const statistics = useTiming((state) => state.statistics);
  const stem = timed.subject.gates.name.replace(/[^\w-]/g, "_");
  const entries = (
    labels: Record<string, string>,
    make: (() => Record<string, string>) | undefined,
  ): MenuItem[] =>
    Object.entries(labels).map(([name, label]) => ({
      label,
      disabled: !make,
      onSelect: () => download(`${stem}-${name}.csv`, make?.()[name] ?? "", "text/csv"),
    }));
  const items = [
    { heading: "Static timing" },
    ...entries(STATIC_TABLES, () => timingTables(timed.report)),
    { heading: "Yield" },
    ...entries(YIELD_TABLES, statistics && (() => yieldTables(statistics))),
  ];
  return (
    <Menu items={items}>
      <IconButton icon={Download} label="Export CSV" />
    </Menu>
  );
}

function Results({ made, timed }: { made: Synthesised; timed: Timed }): ReactNode {
  const page = useTiming((state) => state.page);
  const hasChanged = useChange() !== undefined;
  const { report, sample, subject } = timed;
  const { ports } = describeVerdict(report);
  const couldResize =
    !hasChanged &&
    !sample &&
    made.sizedFor &&
    !sameConstraints(made.sizedFor, subject.goal) &&
    (report.worstSetupSlackNs ?? 0) < 0;
  return (
    <>
      <ChangeBanner />
      <VerdictBanners made={made} report={report} />
      {couldResize && page === "setup" && (
        <Banner
          action={
            <Button variant="ghost" onClick={synthesise}>
              Synthesise again
            </Button>
          }
        >
          These gates were sized for other constraints, so they may yet be made faster.
        </Banner>
      )}
      {sample && page !== "yield" && (
        <Banner
          action={
            <Button variant="ghost" onClick={() => void retime()}>
              Back to nominal
            </Button>
          }
        >
          The sample with seed {sample.seed}, at {percent(sample.variation.global)} global and{" "}
          {percent(sample.variation.local)} per-cell variation.
        </Banner>
      )}
      {page === "yield" && report.endpoints.length > 0 ? (
        <YieldPage />
      ) : (
        <PathsPage made={made} report={report} side={page === "hold" ? page : "setup"} />
      )}
      <footer className="timing-note">
        <span className="truncate">
          {report.note} Times in ns, on {made.title}.
        </span>
        {ports && (
          <span
            className="timing-untimed"
            title={`These lack a delay against a clock: ${[...report.untimedPorts.inputs, ...report.untimedPorts.outputs].slice(0, 40).join(", ")}`}
          >
            Not timed: {ports}
          </span>
        )}
        {report.warnings.length > 0 && (
          <Button
            variant="ghost"
            icon={TriangleAlert}
            title={report.warnings[0]?.message}
            onClick={() => showPanel("problems")}
          >
            {countOf(report.warnings.length, "warning")}
          </Button>
        )}
      </footer>
    </>
  );
}

function Content(): ReactNode {
  const { synthesised: made, synthesising, synthesisFault, timed, timingFault } = useTiming();
  if (synthesising) return <Working title="Synthesising" work={synthesising} />;
  if (!made) {
    return (
      <EmptyState
        icon={Timer}
        title={synthesisFault ? "Synthesis failed" : "How fast will it run?"}
        action={<SynthesiseButton />}
      >
        {synthesisFault ??
          "Synthesise to see the maximum frequency, the worst paths and the timing yield."}
      </EmptyState>
    );
  }
  if (made.target !== "liberty") {
    return (
      <EmptyState icon={Timer} title="Timing is for standard cells">
        An FPGA’s speed depends on its routing, so nextpnr gives it. To time the design here, choose
        a library in the Synthesis panel.
      </EmptyState>
    );
  }
  if (timed) return <Results made={made} timed={timed} />;
  if (!timingFault)
    return (
      <div className="ui-empty">
        <Spinner label="Timing" />
      </div>
    );
  return (
    <EmptyState
      icon={TriangleAlert}
      title="The design was not timed"
      action={<Button onClick={() => void retime()}>Try again</Button>}
    >
      <span role="alert" className="timing-fault">
        {timingFault}
      </span>
    </EmptyState>
  );
}

export default function TimingPanel(): ReactNode {
  const { page, timed } = useTiming();
  const label = (side: "setup" | "hold", title: string): string => {
    const failing = timed?.report.endpoints.filter(
      ({ check, slackNs }) => slackNs < 0 && sideOf(check) === side,
    ).length;
    return failing ? `${title} (${whole(failing)} failing)` : title;
  };
  const pages = [
    { value: "setup", label: label("setup", "Setup") },
    { value: "hold", label: label("hold", "Hold") },
    { value: "yield", label: "Yield" },
  ] as const;
  return (
    <>
      <Toolbar label="Timing">
        <Segmented
          label="Analysis"
          value={page}
          options={pages}
          onChange={(next) => useTiming.setState({ page: next })}
        />
        <span className="timing-fields">
          <PeriodField />
          <ConstraintsMenu isForTiming />
        </span>
        {page === "yield" && timed && timed.report.endpoints.length > 0 && <YieldControls />}
        <Spacer />
        {timed && <CsvMenu timed={timed} />}
      </Toolbar>
      <Content />
    </>
  );
}
