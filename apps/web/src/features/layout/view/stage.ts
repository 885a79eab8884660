import { contains, grown, type Point, type Rect, type Scene } from "@lateen/layout";
import { useTheme } from "../../../theme";
import {
  between,
  denser,
  framing,
  sameView,
  visibleArea,
  zoomedAbout,
  type Camera,
  type View,
} from "../draw/camera";
import { roomForLabels } from "../draw/names";
import { drawOverlay, type Ruler } from "../draw/overlay";
import { Renderer, webGlOf } from "../draw/renderer";
import { Sheet } from "../draw/sheet";
import { sceneOf, useLayoutView } from "../state";
import { pictureOf } from "./picture";

const MARGIN = 14;
const REVEALING_MARGIN = 40;
const CARD_WIDTH = 272;
/** The camera counts as moving for this long after it last did. */
const REST_MS = 120;
const FLIGHT_MS = 260;
/** In pixels for each µm: the closest view, and the closest that showing something zooms to. */
const MOST_SCALE = 4000;
const REVEALING_SCALE = 45;
/** How much smaller than its panel the die may get. */
const LEAST_SHARE = 0.2;

/** The two canvases and the camera. It draws a frame whenever anything that they show has changed. */
export class Stage {
  /** The ruler that is being drawn. */
  draft: Ruler | undefined;
  private renderer: Renderer;
  private size = { width: 1, height: 1 };
  private flight: { from: Camera; to: Camera | undefined; start: number } | undefined;
  private margins: { scene: Scene; room: readonly [number, number] } | undefined;
  private lastMove: { view: View; time: number } | undefined;
  private request = 0;
  private readonly cleanUps: (() => void)[];

  /** Throws if the browser has no WebGL 2. */
  constructor(
    private readonly layout: HTMLCanvasElement,
    private readonly overlay: HTMLCanvasElement,
  ) {
    const gl = webGlOf(layout);
    if (!gl) throw new Error("This browser has no WebGL 2, or it is turned off.");
    this.renderer = new Renderer(gl);
    const listening = new AbortController();
    const { signal } = listening;
    layout.addEventListener("webglcontextlost", (event) => event.preventDefault(), { signal });
    const restore = (): void => {
      this.renderer = new Renderer(gl);
      this.redraw();
    };
    layout.addEventListener("webglcontextrestored", restore, { signal });
    const observer = new ResizeObserver(() => this.measure());
    observer.observe(overlay);
    this.measure();
    this.answerReveal();
    this.cleanUps = [
      () => listening.abort(),
      () => observer.disconnect(),
      () => cancelAnimationFrame(this.request),
      // A page may have only a few contexts, and a panel is made anew whenever its tab is shown.
      () => gl.getExtension("WEBGL_lose_context")?.loseContext(),
      useTheme.subscribe(() => this.redraw()),
      useLayoutView.subscribe(() => {
        this.answerReveal();
        this.redraw();
      }),
    ];
  }

  dispose(): void {
    for (const cleanUp of this.cleanUps) cleanUp();
  }

  get view(): View {
    return { ...(useLayoutView.getState().camera ?? this.whole()), ...this.size };
  }

  /** By pixels of the screen. */
  pan(dx: number, dy: number): void {
    const { x, y, scale } = this.view;
    this.jumpTo({ x: x - dx / scale, y: y + dy / scale, scale });
  }

  zoom(factor: number, about?: Point, isSmooth = false): void {
    const view = { ...this.view, ...this.flight?.to };
    const most = MOST_SCALE / (sceneOf(useLayoutView.getState())?.unitsPerMicron ?? 1);
    const scale = Math.min(most, Math.max(this.whole().scale * LEAST_SHARE, view.scale * factor));
    const camera = zoomedAbout(view, about ?? { x: view.width / 2, y: view.height / 2 }, scale);
    if (isSmooth) this.flyTo(camera);
    else this.jumpTo(camera);
  }

  /** Without a camera, to the whole die. */
  flyTo(to: Camera | undefined): void {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return this.jumpTo(to);
    this.flight = { from: this.view, to, start: performance.now() };
    this.redraw();
  }

  redraw(): void {
    this.layout.dataset.drawn = "false";
    this.request ||= requestAnimationFrame((now) => this.frame(now));
  }

  private jumpTo(camera: Camera | undefined): void {
    this.flight = undefined;
    useLayoutView.setState({ camera });
  }

  private whole(): Camera {
    const scene = sceneOf(useLayoutView.getState());
    if (!scene) return { x: 0, y: 0, scale: 1 };
    if (this.margins?.scene !== scene) this.margins = { scene, room: roomForLabels(scene) };
    const [beside, above] = this.margins.room;
    return framing(scene.bounds, this.size, [beside + MARGIN, above + MARGIN]);
  }

  private measure(): void {
    this.size = {
      width: Math.max(1, this.overlay.clientWidth),
      height: Math.max(1, this.overlay.clientHeight),
    };
    this.redraw();
  }

  private answerReveal(): void {
    const state = useLayoutView.getState();
    const [scene, { reveal }] = [sceneOf(state), state];
    if (!scene || !reveal) return;
    useLayoutView.setState({ reveal: undefined });
    const area: Rect = reveal.area;
    if (reveal.onlyIfHidden && contains(visibleArea(this.view), area)) return;
    // The card that describes the selection covers the right of the panel.
    const covered = state.picked && this.size.width > 2 * CARD_WIDTH ? CARD_WIDTH : 0;
    const room = { ...this.size, width: this.size.width - covered };
    const {
      x,
      y,
      scale: fitting,
    } = framing(grown(area, scene.unitsPerMicron), room, [REVEALING_MARGIN, REVEALING_MARGIN]);
    const most = reveal.onlyIfHidden ? this.view.scale : REVEALING_SCALE / scene.unitsPerMicron;
    const scale = Math.max(this.whole().scale, Math.min(fitting, most));
    this.flyTo({ x: x + covered / 2 / scale, y, scale });
  }

  private fly(now: number): void {
    if (!this.flight) return;
    const { from, to, start } = this.flight;
    const share = Math.max(0, now - start) / FLIGHT_MS;
    if (share >= 1) return this.jumpTo(to);
    useLayoutView.setState({ camera: between(from, to ?? this.whole(), 1 - (1 - share) ** 3) });
  }

  private frame(now: number): void {
    this.fly(now);
    this.request = 0;
    const picture = pictureOf(useLayoutView.getState());
    const context = this.overlay.getContext("2d");
    if (!picture || !context) return;
    const { scene, look, marks, tokens } = picture;
    const { view, draft } = this;
    const pixelRatio = window.devicePixelRatio;
    const dense = denser(view, pixelRatio);
    for (const canvas of [this.layout, this.overlay]) {
      if (canvas.width !== dense.width) canvas.width = dense.width;
      if (canvas.height !== dense.height) canvas.height = dense.height;
    }
    if (!this.lastMove || !sameView(this.lastMove.view, view)) {
      this.lastMove = { view, time: this.lastMove ? now : -Infinity };
    }
    const isMoving = now - this.lastMove.time < REST_MS;
    const isExact = this.renderer.frame({ scene, look, view: dense, pixelRatio }, now, isMoving);
    context.setTransform(pixelRatio, 0, 0, pixelRatio, 0, 0);
    context.clearRect(0, 0, view.width + 1, view.height + 1);
    const rulers = marks.rulers.concat(draft ?? []);
    drawOverlay(new Sheet(context, view, tokens), scene, { ...marks, rulers }, isMoving);
    if (isExact && !isMoving && !this.flight) this.layout.dataset.drawn = "true";
    else this.redraw();
  }
}

/** The stage in the panel, while that is in view. */
export const mounted: { stage: Stage | undefined } = { stage: undefined };
