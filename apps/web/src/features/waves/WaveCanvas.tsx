import { drawFrame, probeOf } from "@lateen/waveform";
import { useLayoutEffect, useRef, type ReactNode } from "react";
import { flagsOf } from "./flags";
import { RULER_HEIGHT, type Placed, type Size } from "./geometry";
import { useLoaded } from "./loader";
import { useWaveTheme } from "./theme";
import { useViewer } from "./viewer";

const DRAWN = ["viewport", "cursor", "view"] as const;

/** The waves and the ruler. It draws from the stores, at most once a frame. */
export function WaveCanvas({ rows, size }: { rows: readonly Placed[]; size: Size }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useWaveTheme();
  const { width, height, ratio } = size;
  useLayoutEffect(() => {
    let frame: number | undefined;
    const draw = (): void => {
      frame = undefined;
      const context = canvas.current?.getContext("2d");
      const { trace, cache, viewport } = useViewer.getState();
      if (!context || !trace || !cache || width <= 0) return;
      drawFrame(context, {
        width,
        height,
        pixelRatio: ratio,
        rulerHeight: RULER_HEIGHT,
        covered: flagsOf(useViewer.getState(), width).map((flag) =>
          flag.side === "left" ? [flag.x - flag.width, flag.x] : [flag.x, flag.x + flag.width],
        ),
        viewport,
        end: trace.info.end,
        base: trace.info,
        theme,
        rows: rows.map((row) => {
          const probe = probeOf(row.line);
          return { ...row, strips: probe ? cache.stripsOf(probe) : [] };
        }),
      });
    };
    const schedule = (): void => void (frame ??= requestAnimationFrame(draw));
    const stops = [
      useViewer.subscribe(
        (now, before) => DRAWN.some((field) => now[field] !== before[field]) && schedule(),
      ),
      useLoaded.subscribe(({ arrivals }, before) => arrivals !== before.arrivals && schedule()),
    ];
    draw();
    return () => {
      for (const stop of stops) stop();
      if (frame !== undefined) cancelAnimationFrame(frame);
    };
  }, [rows, width, height, ratio, theme]);
  const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
  return (
    <canvas
      ref={canvas}
      aria-hidden
      width={across}
      height={down}
      style={{ width: across / ratio, height: down / ratio }}
    />
  );
}
