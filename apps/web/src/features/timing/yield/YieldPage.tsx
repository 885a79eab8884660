import {
  formatFrequency,
  formatNs,
  periodForYield,
  sampleSpread,
  yieldInterval,
  type YieldReport,
} from "@lateen/timing";
import { Dices } from "lucide-react";
import { useMemo, type ReactNode } from "react";
import { Banner, EmptyState, PanelBody } from "../../../ui";
import { canExtend } from "../actions";
import { SlackHistogram } from "../charts/SlackHistogram";
import { YieldCurve } from "../charts/YieldCurve";
import { Figure, Working, percent, whole } from "../parts";
import { settings } from "../settings";
import { useTiming } from "../state";
import { YieldTables } from "./YieldTables";

const HIGH_YIELD = 0.99;

function Distribution({
  report,
  title,
  field,
}: {
  report: YieldReport;
  title: string;
  field: "setupSlackNs" | "holdSlackNs";
}): ReactNode {
  const [slacks, spread] = useMemo(
    () =>
      [
        report.samples.flatMap((sample) => sample[field] ?? []),
        sampleSpread(report.samples, field),
      ] as const,
    [report, field],
  );
  return (
    spread && (
      <SlackHistogram
        title={title}
        slacks={slacks}
        noun="sample"
        note={`mean ${formatNs(spread.mean)}, σ ${formatNs(spread.deviation)}`}
      />
    )
  );
}

export function YieldPage(): ReactNode {
  const { statistics: report, sampling } = useTiming();
  const chosen = settings.use();
  if (!report) {
    return sampling ? (
      <Working title="Sampling chips" work={sampling} />
    ) : (
      <EmptyState icon={Dices} title="How many chips will work?">
        Each sample is one chip, with every delay scaled by one draw for the chip and one for its
        cell or its real wire. Set the two deviations, and press Sample.
      </EmptyState>
    );
  }
  const period = periodForYield(report, HIGH_YIELD);
  const { variation, seed, samples } = report;
  return (
    <>
      {!canExtend(chosen) && !sampling && (
        <Banner tone="warning">
          These samples have {percent(variation.global)} global and {percent(variation.local)}{" "}
          per-cell variation, and seed {seed}.
        </Banner>
      )}
      <div className="timing-columns yield">
        <PanelBody className="timing-stack">
          <dl className="timing-figures">
            <Figure
              label={`Yield of ${whole(samples.length)} samples`}
              note={
                <span title="The 95% confidence interval">
                  {yieldInterval(report).map(percent).join(" to ")}
                </span>
              }
            >
              {percent(report.yield)}
            </Figure>
            <Figure
              label={`For ${percent(HIGH_YIELD)} yield`}
              note={period ? `${formatNs(period)} ns` : undefined}
            >
              {period ? formatFrequency(period) : period === null ? "No period" : "Any period"}
            </Figure>
          </dl>
          <YieldCurve report={report} />
        </PanelBody>
        <PanelBody className="timing-stack">
          <Distribution report={report} title="Setup slack (ns)" field="setupSlackNs" />
          <Distribution report={report} title="Hold slack (ns)" field="holdSlackNs" />
        </PanelBody>
        <YieldTables report={report} />
      </div>
    </>
  );
}
