import type { Point } from "@lateen/netlist-viewer";
import { useEffect, type RefObject } from "react";
import type { Viewport } from "./viewport";

const DRAG_THRESHOLD = 4;
const LINE_PIXELS = 16;

/** Dragging pans, the wheel and a pinch zoom about the pointer, and a sideways scroll pans. */
export function useGestures(ref: RefObject<SVGSVGElement | null>, viewport: Viewport): void {
  useEffect(() => {
    const surface = ref.current;
    if (!surface) return undefined;
    const stop = new AbortController();
    const options = { signal: stop.signal, passive: false };
    const pointers = new Map<number, Point>();
    let isDragging = false;
    const placeOf = ({ clientX, clientY }: MouseEvent): Point => {
      const { left, top } = surface.getBoundingClientRect();
      return { x: clientX - left, y: clientY - top };
    };

    const onWheel = (event: WheelEvent): void => {
      event.preventDefault();
      const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE_PIXELS;
      const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
      if (event.shiftKey || Math.abs(dx) > Math.abs(dy)) return viewport.panBy(-(dx || dy), 0);
      const rate = event.ctrlKey && Math.abs(dy) < 50 ? 0.01 : 0.002;
      viewport.zoomBy(Math.exp(-dy * rate), placeOf(event));
    };
    const onDown = (event: PointerEvent): void => {
      if (pointers.size === 0) isDragging = false;
      if (event.button <= 1) pointers.set(event.pointerId, placeOf(event));
    };
    const onMove = (event: PointerEvent): void => {
      const last = pointers.get(event.pointerId);
      if (!last) return;
      if (event.buttons === 0) return void pointers.delete(event.pointerId);
      const place = placeOf(event);
      if (!isDragging && Math.hypot(place.x - last.x, place.y - last.y) < DRAG_THRESHOLD) return;
      isDragging = true;
      surface.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, place);
      const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
      if (!other) return viewport.panBy(place.x - last.x, place.y - last.y);
      const span = (point: Point): number => Math.hypot(point.x - other.x, point.y - other.y) || 1;
      viewport.zoomBy(span(place) / span(last), other);
    };
    const onUp = (event: PointerEvent): void => void pointers.delete(event.pointerId);
    surface.addEventListener("wheel", onWheel, options);
    surface.addEventListener("pointerdown", onDown, options);
    surface.addEventListener("pointermove", onMove, options);
    surface.addEventListener("pointerup", onUp, options);
    surface.addEventListener("pointercancel", onUp, options);
    // The end of a drag is no click.
    surface.addEventListener("click", (event) => isDragging && event.stopPropagation(), {
      ...options,
      capture: true,
    });

    const observer = new ResizeObserver(() => {
      const { width, height } = surface.getBoundingClientRect();
      if (width > 0 && height > 0) viewport.resize({ width, height });
    });
    observer.observe(surface);
    return () => {
      stop.abort();
      observer.disconnect();
    };
  }, [ref, viewport]);
}
