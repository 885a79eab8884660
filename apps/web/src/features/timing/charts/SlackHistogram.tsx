import { at } from "@lateen/netlist";
import { formatNs, histogram } from "@lateen/timing";
import { useId, useMemo, useState, type ReactNode } from "react";
import { countOf } from "../../projects/wording";
import { whole } from "../parts";
import { Chart } from "./Chart";

const MOST_BINS = 40;
/** So that a lone endpoint shows beside a thousand. */
const LEAST_HEIGHT = 2;

interface SlackHistogramProps {
  readonly title: string;
  /** Memoise them. */
  readonly slacks: readonly number[];
  /** What is counted, in the singular. */
  readonly noun: string;
  readonly note?: string;
}

/** Bars left of zero fail, and are hatched. */
export function SlackHistogram({ title, slacks, noun, note }: SlackHistogramProps): ReactNode {
  const hatch = useId();
  const [pointer, setPointer] = useState<number>();
  const bins = useMemo(() => histogram(slacks, MOST_BINS), [slacks]);
  if (bins.length === 0) return null;
  const [first, last] = [at(bins, 0), at(bins, bins.length - 1)];
  const room = (last.to - last.from) * Math.max(0.5, (8 - bins.length) / 2);
  const [low, high] = [first.from - room, last.to + room];
  const top = Math.max(...bins.map(({ count }) => count));
  const failing = bins.reduce((sum, { from, count }) => sum + (from < 0 ? count : 0), 0);
  const pointed = bins.find(
    ({ from, to }) => pointer !== undefined && pointer >= from && pointer < to,
  );
  const verdict = `${whole(failing)} of ${countOf(slacks.length, noun)} fail${failing === 1 ? "s" : ""}`;
  return (
    <Chart
      title={title}
      description={`From ${formatNs(first.from)} to ${formatNs(last.to)} ns; ${verdict}.`}
      readout={
        pointed
          ? `${whole(pointed.count)} from ${formatNs(pointed.from)} to ${formatNs(pointed.to)}`
          : (note ?? verdict)
      }
      x={[low, high]}
      top={top}
      formatY={(count) => (count >= 1000 ? `${count / 1000}k` : String(count))}
      onPoint={setPointer}
    >
      {({ x, y }) => (
        <>
          <pattern
            id={hatch}
            width={4}
            height={4}
            patternUnits="userSpaceOnUse"
            patternTransform="rotate(45)"
          >
            <rect className="hatch" width={2} height={4} />
          </pattern>
          {bins.map((bin) => {
            const height = Math.max(LEAST_HEIGHT, y(0) - y(bin.count));
            const shape = {
              x: x(bin.from) + 0.75,
              y: y(0) - height,
              width: Math.max(1, x(bin.to) - x(bin.from) - 1.5),
              height,
            };
            const look =
              bin.from < 0
                ? { className: "failing", fill: `url(#${hatch})` }
                : { className: "bar" };
            return (
              bin.count > 0 && (
                <rect
                  key={bin.from}
                  {...shape}
                  {...look}
                  opacity={pointed && pointed !== bin ? 0.6 : 1}
                />
              )
            );
          })}
          {low < 0 && high > 0 && (
            <line className="marker" x1={x(0)} x2={x(0)} y1={y(top)} y2={y(0)} />
          )}
        </>
      )}
    </Chart>
  );
}
