import { isPlotted, type Line } from "@lateen/waveform";
import { useLayoutEffect, useState } from "react";

export const RULER_HEIGHT = 24;
const LINE_HEIGHT = 22;
const ANALOG_HEIGHT = 66;

/** A line's place in the list, or on the stage once scrolled. */
export interface Placed {
  readonly line: Line;
  readonly index: number;
  readonly top: number;
  readonly height: number;
}

export function placeLines(lines: readonly Line[]): Placed[] {
  let top = 0;
  return lines.map((line, index) => {
    const height =
      line.part && !line.part.rows && isPlotted(line.part, line.style)
        ? ANALOG_HEIGHT
        : LINE_HEIGHT;
    top += height;
    return { line, index, top: top - height, height };
  });
}

/** The index of the line at a height in the list; the number of lines if it is below them. */
export function lineAt(placed: readonly Placed[], y: number): number {
  const index = placed.findIndex(({ top, height }) => y < top + height);
  return index < 0 ? placed.length : index;
}

export interface Size {
  readonly width: number;
  readonly height: number;
  /** Device pixels to a CSS pixel. */
  readonly ratio: number;
}

/** An element's inner size, which also follows a move to a screen of another density. */
export function useSize(element: HTMLElement | null): Size {
  const [size, setSize] = useState({ width: 0, height: 0, ratio: devicePixelRatio });
  useLayoutEffect(() => {
    if (!element) return;
    const measure = (): void =>
      setSize({
        width: element.clientWidth,
        height: element.clientHeight,
        ratio: devicePixelRatio,
      });
    const observer = new ResizeObserver(measure);
    const density = matchMedia(`(resolution: ${size.ratio}dppx)`);
    observer.observe(element);
    density.addEventListener("change", measure);
    return () => {
      observer.disconnect();
      density.removeEventListener("change", measure);
    };
  }, [element, size.ratio]);
  return size;
}
