import type { CheckKind } from "@lateen/gates";
import {
  MOST_SEED,
  formatNs,
  sideOf,
  type EndpointFailures,
  type Extreme,
  type PathSpread,
  type YieldReport,
} from "@lateen/timing";
import { CircleCheck } from "lucide-react";
import { useState, type ReactNode } from "react";
import { EmptyState, PanelBody, Table, Tabs, type Column } from "../../../ui";
import { retime } from "../actions";
import { Name, Share, percent, whole } from "../parts";
import { useTiming } from "../state";
import { WholeField } from "./YieldControls";

/** The CSV export has them all. */
const MOST_ROWS = 200;

interface End {
  readonly endpoint: string;
  readonly check: CheckKind;
}

async function showSample({ variation }: YieldReport, seed: number, end?: End): Promise<void> {
  await retime({ variation, seed });
  const page = end ? sideOf(end.check) : "setup";
  useTiming.setState({ page, endpoints: end ? { [page]: `${end.check} ${end.endpoint}` } : {} });
}

export function YieldTables({ report }: { report: YieldReport }): ReactNode {
  const { failingEndpoints, paths, samples } = report;
  const [tab, setTab] = useState<"endpoints" | "paths">("endpoints");
  const sample = (end: End, { value, seed }: Extreme): ReactNode => (
    <button
      type="button"
      className="timing-link"
      title={`Show the sample with seed ${seed}`}
      onClick={() => void showSample(report, seed, end)}
    >
      {formatNs(value)}
    </button>
  );
  const names = (header: string): Column<End>[] => [
    { header, width: "100%", mono: true, cell: ({ endpoint }) => <Name>{endpoint}</Name> },
    { header: "Check", cell: ({ check }) => check },
  ];
  const failures: Column<EndpointFailures>[] = [
    ...names("Endpoint"),
    {
      header: "Fails",
      numeric: true,
      cell: (row) => (
        <Share share={row.failures / samples.length}>
          {percent(row.failures / samples.length)}
        </Share>
      ),
    },
    { header: "Mean slack", numeric: true, cell: ({ slackNs }) => formatNs(slackNs.mean) },
    { header: "σ", numeric: true, cell: ({ slackNs }) => formatNs(slackNs.deviation) },
    { header: "Worst", numeric: true, cell: (row) => sample(row, row.slackNs.least) },
  ];
  const spreads: Column<PathSpread>[] = [
    ...names("Path to"),
    { header: "Mean delay", numeric: true, cell: ({ delayNs }) => formatNs(delayNs.mean) },
    { header: "σ", numeric: true, cell: ({ delayNs }) => formatNs(delayNs.deviation) },
    { header: "Fastest", numeric: true, cell: (row) => sample(row, row.delayNs.least) },
    { header: "Slowest", numeric: true, cell: (row) => sample(row, row.delayNs.most) },
  ];
  const options = [
    { value: "endpoints", label: `Failing endpoints (${whole(failingEndpoints.length)})` },
    { value: "paths", label: "Paths" },
  ] as const;
  return (
    <div className="timing-tables">
      <Tabs label="Results" value={tab} options={options} onChange={setTab}>
        <PanelBody>
          {tab === "paths" ? (
            <Table label="Paths" columns={spreads} rows={paths} />
          ) : failingEndpoints.length > 0 ? (
            <Table
              label="Failing endpoints"
              columns={failures}
              rows={failingEndpoints.slice(0, MOST_ROWS)}
            />
          ) : (
            <EmptyState icon={CircleCheck} title="No endpoint fails in any sample" />
          )}
          {tab === "endpoints" && failingEndpoints.length > MOST_ROWS && (
            <p className="muted timing-aside">
              The CSV export has the other {whole(failingEndpoints.length - MOST_ROWS)}.
            </p>
          )}
        </PanelBody>
      </Tabs>
      <WholeField
        label="Show sample"
        placeholder="seed"
        className="timing-seed"
        value={undefined}
        range={[0, MOST_SEED]}
        onCommit={(seed) => void showSample(report, seed)}
      />
    </div>
  );
}
