import {
  formatFrequency,
  formatNs,
  sideOf,
  type TimingPath,
  type TimingReport,
} from "@lateen/timing";
import { Unplug } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { EmptyState, PanelBody, Table, type Column } from "../../../ui";
import { SlackHistogram } from "../charts/SlackHistogram";
import { Figure, Name, Verdict } from "../parts";
import { useTiming, type Synthesised } from "../state";
import { PathDetail } from "./PathDetail";
import { showPath } from "./show";

const COLUMNS: readonly Column<TimingPath>[] = [
  {
    header: "Slack",
    numeric: true,
    cell: ({ slackNs }) => (
      <span className="timing-signed spread">
        <Verdict passes={slackNs >= 0} />
        {formatNs(slackNs)}
      </span>
    ),
  },
  {
    header: "From",
    width: "50%",
    mono: true,
    cell: ({ startpoint }) => <Name>{startpoint.replace(/\/\w+$/, "")}</Name>,
  },
  { header: "To", width: "50%", mono: true, cell: ({ endpoint }) => <Name>{endpoint}</Name> },
];

const keyOf = ({ check, endpoint }: TimingPath): string => `${check} ${endpoint}`;

interface PathsPageProps {
  readonly made: Synthesised;
  readonly report: TimingReport;
  readonly side: "setup" | "hold";
}

/** The summary, the worst paths, and the chosen path cell by cell. */
export function PathsPage({ made, report, side }: PathsPageProps): ReactNode {
  const endpoints = useTiming((state) => state.endpoints);
  const slacks = useMemo(
    () =>
      report.endpoints.filter(({ check }) => sideOf(check) === side).map(({ slackNs }) => slackNs),
    [report, side],
  );
  const paths = report.paths.filter(({ check }) => sideOf(check) === side);
  const [worst] = paths;
  if (!worst) {
    return (
      <EmptyState icon={Unplug} title={`No path has a ${side} check`}>
        A period alone times paths between registers. To time the ports too, add constraints that
        give them input and output delays.
      </EmptyState>
    );
  }
  const chosen = paths.find((path) => keyOf(path) === endpoints[side]) ?? worst;
  const isComplete = report.gaps.length === 0;
  const skewed = side === "hold" ? report.clocks.filter(({ skewNs }) => skewNs !== null) : [];
  const clocks =
    side === "setup" ? report.clocks.filter(({ minPeriodNs }) => minPeriodNs !== null) : [];
  return (
    <div className="timing-columns paths">
      <PanelBody className="timing-stack">
        <dl className="timing-figures">
          {clocks.map(({ name, minPeriodNs }) => (
            <Figure
              key={name}
              label={report.clocks.length > 1 ? `Maximum of ${name}` : "Maximum frequency"}
              note={`${formatNs(minPeriodNs ?? 0)} ns`}
            >
              {formatFrequency(minPeriodNs ?? 0)}
            </Figure>
          ))}
          <Figure
            label={`Worst ${side} slack`}
            passes={worst.slackNs < 0 ? false : isComplete || undefined}
            note={
              worst.slackNs >= 0
                ? isComplete
                  ? "Met"
                  : "Met where checked"
                : side === "setup"
                  ? `${formatNs(report.totalNegativeSlackNs)} ns in all`
                  : "Violated"
            }
          >
            {formatNs(worst.slackNs)} <span>ns</span>
          </Figure>
          {skewed.map(({ name, skewNs, latencyNs }) => (
            <Figure
              key={name}
              label={`Skew of ${name}`}
              note={`latency ${formatNs(latencyNs ?? 0)} ns`}
            >
              {formatNs(skewNs ?? 0)} <span>ns</span>
            </Figure>
          ))}
        </dl>
        <SlackHistogram title="Slack (ns)" slacks={slacks} noun="endpoint" />
      </PanelBody>
      <PanelBody className="timing-worst">
        <Table
          label="Worst paths"
          columns={COLUMNS}
          rows={paths}
          isSelected={(path) => path === chosen}
          onSelect={(path) => {
            useTiming.setState({ endpoints: { ...endpoints, [side]: keyOf(path) } });
            showPath(made, path);
          }}
        />
      </PanelBody>
      <PathDetail key={keyOf(chosen)} made={made} path={chosen} />
    </div>
  );
}
