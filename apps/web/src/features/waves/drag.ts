import type { PointerEvent as ReactPointerEvent } from "react";

export interface DragHandlers {
  move(event: PointerEvent): void;
  /** The pointer was lifted after moving. */
  drop?(event: PointerEvent): void;
  /** The pointer was lifted where it went down. */
  click?(): void;
  /** Last of all, also when the browser takes the gesture over. */
  finish?(): void;
}

const DRAG_AFTER_PIXELS = 4;

/** Follows a pointer from its press until it is lifted, wherever it goes. */
export function drag(press: ReactPointerEvent, handlers: DragHandlers): void {
  const controller = new AbortController();
  const { signal } = controller;
  let hasMoved = false;
  const on = (
    type: "pointermove" | "pointerup" | "pointercancel",
    handle: (event: PointerEvent) => void,
  ): void =>
    addEventListener(type, (event) => event.pointerId === press.pointerId && handle(event), {
      signal,
    });
  const finish = (): void => {
    controller.abort();
    handlers.finish?.();
  };
  on("pointermove", (event) => {
    hasMoved ||=
      Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) >= DRAG_AFTER_PIXELS;
    if (hasMoved) handlers.move(event);
  });
  on("pointerup", (event) => {
    if (hasMoved) handlers.drop?.(event);
    else handlers.click?.();
    finish();
  });
  on("pointercancel", finish);
}
