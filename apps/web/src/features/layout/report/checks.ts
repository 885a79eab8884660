/** Each thing that is checked, in words. Nothing is called passed that was not looked at. */
import { describeVerdict, formatNs, sideOf } from "@lateen/timing";
import { countOf } from "../../projects/wording";
import type { ReportPage, Result } from "../state";

export interface Finding {
  readonly state: "passed" | "failed" | "not checked";
  readonly note: string;
}

export interface CheckLine extends Finding {
  readonly name: string;
  /** Where the details are. */
  readonly page?: ReportPage | undefined;
}

function shapeLines({ check, problems }: Result): CheckLine[] {
  const line = (name: string, count: number, clean: string): CheckLine =>
    count === 0
      ? { name, state: "passed", note: clean }
      : { name, state: "failed", note: countOf(count, "violation"), page: "violations" };
  return [
    ...problems
      .slice(0, 1)
      .map(({ message }): CheckLine => ({ name: "Routing", state: "failed", note: message })),
    line("Design rules", check.counts.drc, "Metal, vias and taps"),
    line("Connectivity", check.counts.lvs, "No short or open"),
    line("Antennas", check.counts.antenna, "Within the limits"),
  ];
}

function timingLines({ timing }: Result): CheckLine[] {
  const { gaps } = describeVerdict(timing);
  const sides = [
    ["Setup", "setup", timing.worstSetupSlackNs],
    ["Hold", "hold", timing.worstHoldSlackNs],
  ] as const;
  return sides.map(([name, side, slack]): CheckLine => {
    if (slack === null) return { name, state: "not checked", note: gaps || "No path is timed" };
    const failing = timing.endpoints.filter(
      ({ check, slackNs }) => sideOf(check) === side && slackNs < 0,
    );
    const note = `Slack ${formatNs(slack)} ns`;
    if (slack < 0)
      return {
        name,
        state: "failed",
        note: `${note}, at ${countOf(failing.length, "endpoint")}`,
        page: "paths",
      };
    return timing.passed || !gaps
      ? { name, state: "passed", note, page: "paths" }
      : { name, state: "not checked", note: `Only in part: ${gaps}`, page: "paths" };
  });
}

export function checkLines(result: Result): CheckLine[] {
  return [...shapeLines(result), ...timingLines(result)];
}
