import { describeVerdict, formatNs, type TimingReport } from "@lateen/timing";
import type { ReactNode } from "react";
import { showPanel } from "../../stores/layout";
import { Banner, Button } from "../../ui";
import { countOf } from "../projects/wording";
import { chooseSpef } from "./actions";
import { useTiming, type Synthesised } from "./state";

/** What keeps a design from passing, other than the paths that the pages list. */
export function VerdictBanners({
  made,
  report,
}: {
  made: Synthesised;
  report: TimingReport;
}): ReactNode {
  const spef = useTiming((state) => state.spef);
  const { gaps } = describeVerdict(report);
  const narrow = report.pulses.filter(({ slackNs }) => slackNs < 0);
  const [worst] = narrow;
  return (
    <>
      {spef && (made.sizedFor ?? made.wiring) && (
        <Banner
          tone="warning"
          action={
            <Button variant="ghost" onClick={() => void chooseSpef(undefined)}>
              Close the file
            </Button>
          }
        >
          {spef.name} is not used: it needs the netlist that layout wrote with it, and these gates
          were made here.
        </Banner>
      )}
      {gaps && (
        <Banner
          tone="warning"
          action={
            <Button variant="ghost" onClick={() => showPanel("problems")}>
              Show problems
            </Button>
          }
        >
          Timing is incomplete: {gaps}.
        </Banner>
      )}
      {worst && (
        <Banner tone="danger">
          The clock is too quick for {countOf(new Set(narrow.map(({ pin }) => pin)).size, "pin")}:{" "}
          {worst.pin} {worst.kind === "period" ? "has a period of" : `is ${worst.kind} for`}{" "}
          {formatNs(worst.widthNs)} ns and needs {formatNs(worst.requiredNs)}.
        </Banner>
      )}
    </>
  );
}
