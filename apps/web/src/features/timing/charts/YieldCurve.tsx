import { at } from "@lateen/netlist";
import { formatFrequency, formatNs, yieldCurve, type YieldReport } from "@lateen/timing";
import { useMemo, useState, type ReactNode } from "react";
import { percent } from "../parts";
import { Chart } from "./Chart";

const TITLE = "Yield by period (ns)";

export function YieldCurve({ report }: { report: YieldReport }): ReactNode {
  const [pointer, setPointer] = useState<number>();
  const points = useMemo(() => yieldCurve(report), [report]);
  const last = points.at(-1);
  if (!last?.periodNs) {
    return (
      <p className="muted timing-aside">
        {last
          ? "No check depends on the period."
          : "No period helps: every sample fails a check that does not depend on it."}
      </p>
    );
  }
  const first = at(points, 0);
  const target = report.periodNs;
  const spread = Math.max(last.periodNs - first.periodNs, 0.02 * last.periodNs);
  // A target far from the slope would squeeze it into a step.
  const showsTarget = target > first.periodNs - spread && target < last.periodNs + spread;
  const ends = [first.periodNs, last.periodNs, ...(showsTarget ? [target] : [])];
  const [low, high] = [Math.min(...ends) - 0.08 * spread, Math.max(...ends) + 0.08 * spread];
  const pointed =
    pointer === undefined
      ? undefined
      : (points.find(({ periodNs }) => periodNs >= pointer) ?? last);
  return (
    <Chart
      title={TITLE}
      description={`It rises from ${formatNs(first.periodNs)} ns, and reaches ${percent(last.yield)} at ${formatNs(last.periodNs)} ns.`}
      readout={
        pointed &&
        `${percent(pointed.yield)} at ${formatNs(pointed.periodNs)}, ${formatFrequency(pointed.periodNs)}`
      }
      x={[low, high]}
      top={100}
      formatY={(value) => `${value}%`}
      onPoint={setPointer}
    >
      {({ x, y }) => {
        const line = `M${x(low)} ${y(0)}H${x(first.periodNs)}${points.map((point) => `L${x(point.periodNs)} ${y(100 * point.yield)}`).join("")}H${x(high)}`;
        const isRight = target > (low + high) / 2;
        return (
          <>
            <path className="under" d={`${line}V${y(0)}Z`} />
            <path className="curve" d={line} />
            {showsTarget && (
              <>
                <line className="marker" x1={x(target)} x2={x(target)} y1={y(100)} y2={y(0)} />
                <text
                  x={x(target) + (isRight ? -5 : 5)}
                  y={isRight ? y(0) - 5 : y(100) + 12}
                  textAnchor={isRight ? "end" : "start"}
                >
                  target
                </text>
              </>
            )}
            {pointed && (
              <circle
                className="bar"
                cx={x(pointed.periodNs)}
                cy={y(100 * pointed.yield)}
                r={3.5}
              />
            )}
          </>
        );
      }}
    </Chart>
  );
}
