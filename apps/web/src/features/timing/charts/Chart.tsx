import { roundStep } from "@lateen/timing";
import { useLayoutEffect, useRef, useState, type ReactNode } from "react";

export type Range = readonly [low: number, high: number];

/** From values to pixels. */
export interface Scales {
  x(value: number): number;
  y(value: number): number;
}

interface ChartProps {
  readonly title: string;
  /** What the picture shows, for those who cannot see it. */
  readonly description: string;
  /** Shown beside the title. */
  readonly readout?: ReactNode;
  readonly x: Range;
  /** The vertical axis starts at zero. */
  readonly top: number;
  readonly formatY?: (value: number) => string;
  /** Hears where the pointer is along the horizontal axis. */
  readonly onPoint?: (x: number | undefined) => void;
  readonly children: (scales: Scales) => ReactNode;
}

const MARGIN = { left: 42, right: 12, top: 6, bottom: 18 };
/** The least room for a label, in pixels. */
const TICK_SPACE = { x: 44, y: 26 };

function ticks([low, high]: Range, count: number, leastStep = 0): number[] {
  const step = Math.max(leastStep, roundStep((high - low) / Math.max(1, count)));
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(10)),
  );
}

/** Axes and a grid that fill their container. */
export function Chart({
  title,
  description,
  readout,
  x,
  top,
  formatY = String,
  onPoint,
  children,
}: ChartProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const [{ width, height }, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => entry && setSize(entry.contentRect));
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, []);
  const [across, up] = [width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom];
  const scales: Scales = {
    x: (value) => MARGIN.left + (across * (value - x[0])) / (x[1] - x[0]),
    y: (value) => MARGIN.top + up * (1 - value / top),
  };
  return (
    <figure className="timing-chart">
      <figcaption>
        {title} <span className="truncate">{readout}</span>
      </figcaption>
      <div ref={frame}>
        {across > 0 && up > 0 && (
          <svg
            role="img"
            aria-label={`${title}. ${description}`}
            width={width}
            height={height}
            onPointerMove={({ clientX, currentTarget }) => {
              const share =
                (clientX - currentTarget.getBoundingClientRect().left - MARGIN.left) / across;
              onPoint?.(share >= 0 && share <= 1 ? x[0] + share * (x[1] - x[0]) : undefined);
            }}
            onPointerLeave={() => onPoint?.(undefined)}
          >
            {ticks([0, top], up / TICK_SPACE.y, 1).map((value) => (
              <g key={value} transform={`translate(0 ${Math.round(scales.y(value)) + 0.5})`}>
                <line
                  className={value === 0 ? "axis" : "grid"}
                  x1={MARGIN.left}
                  x2={MARGIN.left + across}
                />
                <text x={MARGIN.left - 5} dy="0.32em" textAnchor="end">
                  {formatY(value)}
                </text>
              </g>
            ))}
            {ticks(x, across / TICK_SPACE.x).map((value) => (
              <g
                key={value}
                transform={`translate(${Math.round(scales.x(value)) + 0.5} ${MARGIN.top + up})`}
              >
                <line className="axis" y2={4} />
                <text y={15} textAnchor="middle">
                  {value}
                </text>
              </g>
            ))}
            {children(scales)}
          </svg>
        )}
      </div>
    </figure>
  );
}
