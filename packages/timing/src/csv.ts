import type { TimingReport } from "./static/report";
import { yieldCurve } from "./statistics/distribution";
import type { YieldReport } from "./statistics/monte-carlo";

type Field = string | number | null | undefined;

function spell(field: Field): string {
  if (typeof field !== "string")
    return field === null || field === undefined ? "" : String(Number(field.toFixed(6)));
  // A spreadsheet would run a name that starts like a formula.
  const text = /^[=+\-@\t\r]/.test(field) ? `'${field}` : field;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csv(header: string, rows: readonly (readonly Field[])[]): string {
  return [header, ...rows.map((row) => row.map(spell).join(","))].join("\n") + "\n";
}

/** A report's tables as CSV, by the stem of their file names. */
export function timingTables({ endpoints, paths, pulses }: TimingReport): Record<string, string> {
  return {
    pulses: csv(
      "pin,kind,clock,width_ns,required_ns,slack_ns",
      pulses.map((row) => [row.pin, row.kind, row.clock, row.widthNs, row.requiredNs, row.slackNs]),
    ),
    endpoints: csv(
      "endpoint,check,arrival_ns,slack_ns",
      endpoints.map((row) => [row.endpoint, row.check, row.arrivalNs, row.slackNs]),
    ),
    paths: csv(
      "endpoint,check,slack_ns,pin,cell,edge,delay_ns,arrival_ns,slew_ns,load_pf,fanout,file,line",
      paths.flatMap(({ endpoint, check, slackNs, steps }) =>
        steps.map(({ pin, cell, edge, delayNs, arrivalNs, slewNs, loadPf, fanout, src }) => [
          endpoint,
          check,
          slackNs,
          pin,
          cell,
          edge,
          delayNs,
          arrivalNs,
          slewNs,
          loadPf,
          fanout,
          src?.file,
          src?.line,
        ]),
      ),
    ),
  };
}

export function yieldTables(report: YieldReport): Record<string, string> {
  const { samples, failingEndpoints, paths } = report;
  return {
    samples: csv(
      "seed,setup_slack_ns,hold_slack_ns,min_period_ns,pulse_slack_ns",
      samples.map((row) => [
        row.seed,
        row.setupSlackNs,
        row.holdSlackNs,
        row.minPeriodNs,
        row.pulseSlackNs,
      ]),
    ),
    yield: csv(
      "period_ns,yield",
      yieldCurve(report).map((point) => [point.periodNs, point.yield]),
    ),
    "failing-endpoints": csv(
      "endpoint,check,failures,samples,mean_slack_ns,deviation_ns,worst_slack_ns,worst_seed",
      failingEndpoints.map(({ endpoint, check, failures, slackNs: { mean, deviation, least } }) => [
        endpoint,
        check,
        failures,
        samples.length,
        mean,
        deviation,
        least.value,
        least.seed,
      ]),
    ),
    "path-spread": csv(
      "startpoint,endpoint,check,mean_delay_ns,deviation_ns,fastest_ns,fastest_seed,slowest_ns,slowest_seed",
      paths.map(({ startpoint, endpoint, check, delayNs: { mean, deviation, least, most } }) => [
        startpoint,
        endpoint,
        check,
        mean,
        deviation,
        least.value,
        least.seed,
        most.value,
        most.seed,
      ]),
    ),
  };
}
