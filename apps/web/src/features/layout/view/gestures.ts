/** The pointer, the wheel and the keys of the viewer. */
import type { Point } from "@lateen/layout";
import { toDie } from "../draw/camera";
import { useLayoutView, type Picked } from "../state";
import { pictureOf } from "./picture";
import { picksAt, samePick, snapped, straightened } from "./pointing";
import { pick } from "./probe";
import type { Stage } from "./stage";

export interface Hover extends Point {
  readonly picked: Picked | undefined;
}

/** In pixels: further than this is a drag and not a click. */
const DRAG_FROM = 4;
const KEY_STEP = 60;
export const ZOOM_STEP = 1.6;
const HOVER_AFTER_MS = 30;

export function toggleRuler(): void {
  useLayoutView.setState(({ isMeasuring }) => ({ isMeasuring: !isMeasuring }));
}

class Gestures {
  private readonly pointers = new Map<number, Point>();
  private pressedAt: Point | undefined;
  private hoverTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly element: HTMLElement,
    private readonly stage: Stage,
    private readonly onHover: (hover: Hover | undefined) => void,
  ) {}

  press(event: PointerEvent): void {
    if (event.button === 2) return;
    const point = this.pointOf(event);
    this.element.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, point);
    this.pressedAt = this.pointers.size === 1 && event.button === 0 ? point : undefined;
  }

  move(event: PointerEvent): void {
    const { pointers, pressedAt, stage } = this;
    const [point, last] = [this.pointOf(event), pointers.get(event.pointerId)];
    if (!last) return this.hover(point);
    if (pressedAt && Math.hypot(point.x - pressedAt.x, point.y - pressedAt.y) < DRAG_FROM) return;
    this.pressedAt = undefined;
    pointers.delete(event.pointerId);
    const [other] = pointers.values();
    pointers.set(event.pointerId, point);
    if (!other) return stage.pan(point.x - last.x, point.y - last.y);
    const spread = ({ x, y }: Point): number => Math.max(1, Math.hypot(x - other.x, y - other.y));
    stage.pan((point.x - last.x) / 2, (point.y - last.y) / 2);
    stage.zoom(spread(point) / spread(last), {
      x: (point.x + other.x) / 2,
      y: (point.y + other.y) / 2,
    });
  }

  release(event: PointerEvent): void {
    const { pressedAt } = this;
    this.pointers.delete(event.pointerId);
    this.pressedAt = undefined;
    if (!pressedAt || event.type !== "pointerup") return;
    const { isMeasuring, picked } = useLayoutView.getState();
    if (isMeasuring) return this.measure(pressedAt);
    const picks = this.picksAt(pressedAt);
    pick(picks[(picks.findIndex((one) => samePick(one, picked)) + 1) % picks.length]);
  }

  leave(): void {
    clearTimeout(this.hoverTimer);
    this.onHover(undefined);
  }

  wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A pinch on a touchpad arrives as a wheel with Ctrl, in far smaller steps.
    const rate = event.ctrlKey && Math.abs(pixels) < 50 ? 0.012 : 0.0025;
    this.stage.zoom(Math.exp(-pixels * rate), this.pointOf(event));
  }

  key(event: KeyboardEvent): void {
    const { stage } = this;
    const actions: Record<string, () => void> = {
      ArrowLeft: () => stage.pan(KEY_STEP, 0),
      ArrowRight: () => stage.pan(-KEY_STEP, 0),
      ArrowUp: () => stage.pan(0, KEY_STEP),
      ArrowDown: () => stage.pan(0, -KEY_STEP),
      "+": () => stage.zoom(ZOOM_STEP, undefined, true),
      "=": () => stage.zoom(ZOOM_STEP, undefined, true),
      "-": () => stage.zoom(1 / ZOOM_STEP, undefined, true),
      f: () => stage.flyTo(undefined),
      r: toggleRuler,
      "/": () =>
        this.element.closest("[data-panel]")?.querySelector<HTMLElement>("[cmdk-input]")?.focus(),
      Escape: () => this.escape(),
    };
    const action = actions[event.key.length === 1 ? event.key.toLowerCase() : event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }

  /** Takes back one thing at a time, the latest first. */
  private escape(): void {
    const { isMeasuring, picked } = useLayoutView.getState();
    if (this.stage.draft) this.stage.draft = undefined;
    else if (isMeasuring) toggleRuler();
    else useLayoutView.setState(picked ? { picked: undefined } : { rulers: [] });
    this.stage.redraw();
  }

  private pointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.element.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  }

  private picksAt(point: Point): Picked[] {
    const state = useLayoutView.getState();
    const [picture, { view }] = [pictureOf(state), this.stage];
    // What a frame of a run calls a cell, the next calls another.
    if (!picture || picture.scene === state.frame) return [];
    return picksAt(picture.scene, picture.look, toDie(view, point), view.scale);
  }

  private rulerPoint(point: Point): Point {
    const [picture, { view, draft }] = [pictureOf(useLayoutView.getState()), this.stage];
    const onDie = toDie(view, point);
    const onEdge = picture ? snapped(picture.scene, picture.look, onDie, view.scale) : onDie;
    return draft ? straightened(draft.from, onEdge) : onEdge;
  }

  /** One click starts a ruler, and the next ends it. */
  private measure(point: Point): void {
    const { stage } = this;
    const [{ draft }, to] = [stage, this.rulerPoint(point)];
    stage.draft = draft ? undefined : { from: to, to };
    if (draft) useLayoutView.setState(({ rulers }) => ({ rulers: [...rulers, { ...draft, to }] }));
    stage.redraw();
  }

  private hover(point: Point): void {
    const { stage } = this;
    if (stage.draft) {
      const { isMeasuring } = useLayoutView.getState();
      stage.draft = isMeasuring ? { ...stage.draft, to: this.rulerPoint(point) } : undefined;
      stage.redraw();
    }
    clearTimeout(this.hoverTimer);
    const report = (): void =>
      this.onHover({ ...toDie(stage.view, point), picked: this.picksAt(point)[0] });
    this.hoverTimer = setTimeout(report, HOVER_AFTER_MS);
  }
}

/** Returns a function that stops listening. */
export function listenForGestures(
  element: HTMLElement,
  stage: Stage,
  onHover: (hover: Hover | undefined) => void,
): () => void {
  const gestures = new Gestures(element, stage, onHover);
  const listening = new AbortController();
  const { signal } = listening;
  element.addEventListener("pointerdown", (event) => gestures.press(event), { signal });
  element.addEventListener("pointermove", (event) => gestures.move(event), { signal });
  element.addEventListener("pointerup", (event) => gestures.release(event), { signal });
  element.addEventListener("pointercancel", (event) => gestures.release(event), { signal });
  element.addEventListener("pointerleave", () => gestures.leave(), { signal });
  element.addEventListener("wheel", (event) => gestures.wheel(event), { signal, passive: false });
  element.addEventListener("keydown", (event) => gestures.key(event), { signal });
  return () => {
    gestures.leave();
    listening.abort();
  };
}
