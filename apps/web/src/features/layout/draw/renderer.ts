import { contains, type Scene } from "@lateen/layout";
import { sameView, toScreen, visibleArea, type View } from "./camera";
import { Program, Surface } from "./gl";
import { channelsOf, type Look } from "./look";
import { Painter } from "./painter";
import { SHOW } from "./shaders";

/** What a picture shows. Its view is in the pixels of the device. */
export interface Subject {
  readonly scene: Scene;
  readonly look: Look;
  readonly view: View;
  readonly pixelRatio: number;
}

interface Picture {
  readonly surface: Surface;
  readonly subject: Subject;
}

/** Shapes in one frame: the least, at first, and the most. */
const BUDGET = { least: 30_000, first: 400_000, most: 8_000_000 };
const SLOW_FRAME_MS = 28;

const sameContent = (a: Subject, b: Subject): boolean => a.scene === b.scene && a.look === b.look;
const sameSubject = (a: Subject, b: Subject): boolean =>
  sameContent(a, b) && sameView(a.view, b.view);

/**
 * Keeps every frame short, whatever the size of the layout. A picture that is too much for one
 * frame is painted over several, out of sight. Meanwhile the last one is shown, moved and scaled,
 * over a picture of the whole die.
 */
export class Renderer {
  private readonly painter: Painter;
  private readonly showing: Program;
  private readonly surfaces: readonly Surface[];
  private shown: Picture | undefined;
  private overview: Picture | undefined;
  private work: (Picture & { readonly steps: Generator<number> }) | undefined;
  /** The shapes in the picture in hand so far, and in the last that was finished. */
  private cost = 0;
  private lastCost = 0;
  private budget = BUDGET.first;
  /** When the last frame began, if it used all its budget. */
  private lastFullFrame: number | undefined;

  constructor(private readonly gl: WebGL2RenderingContext) {
    this.painter = new Painter(gl);
    this.showing = new Program(gl, SHOW);
    this.surfaces = [new Surface(gl), new Surface(gl), new Surface(gl)];
  }

  /** Draws one frame, and tells whether it shows the subject exactly. If not, ask again. */
  frame(subject: Subject, now: number, isMoving: boolean): boolean {
    if (this.lastFullFrame !== undefined) {
      const change = now - this.lastFullFrame > SLOW_FRAME_MS ? 0.5 : 1.3;
      this.budget = Math.min(BUDGET.most, Math.max(BUDGET.least, this.budget * change));
    }
    // What could not be finished in this frame would be out of date in the next.
    const isHeavy = Math.max(this.cost, this.lastCost) > this.budget;
    const spent = isMoving && isHeavy ? 0 : this.advance(subject, this.budget);
    this.lastFullFrame = spent >= this.budget ? now : undefined;
    this.show(subject);
    return !!this.shown && sameSubject(this.shown.subject, subject);
  }

  /** Draws it all at once. */
  finish(subject: Subject): void {
    this.advance(subject, Infinity);
    this.show(subject);
  }

  /** A picture of an older scene is finished first, or a live run would never show one. */
  private advance(subject: Subject, budget: number): number {
    if (
      this.work &&
      sameContent(this.work.subject, subject) &&
      !sameSubject(this.work.subject, subject)
    ) {
      this.work = undefined;
    }
    if (!this.work && !(this.shown && sameSubject(this.shown.subject, subject)))
      this.start(subject);
    let spent = 0;
    while (this.work && spent < budget) {
      const step = this.work.steps.next();
      if (!step.done) {
        spent += step.value;
        this.cost += step.value;
      } else {
        this.lastCost = this.cost;
        const { scene, view } = this.work.subject;
        this.shown = this.work;
        if (contains(visibleArea(view), scene.die)) this.overview = this.work;
        else if (this.overview?.subject.scene !== scene) this.overview = undefined;
        this.work = undefined;
      }
    }
    return spent;
  }

  private start(subject: Subject): void {
    const taken = [this.shown?.surface, this.overview?.surface];
    const surface = this.surfaces.find((one) => !taken.includes(one));
    if (!surface) return;
    this.cost = 0;
    const { scene, look, view, pixelRatio } = subject;
    this.work = {
      surface,
      subject,
      steps: this.painter.paint(surface, scene, look, view, pixelRatio),
    };
  }

  private show({ view, look }: Subject): void {
    const { gl, showing, shown } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.viewport(0, 0, view.width, view.height);
    gl.disable(gl.BLEND);
    gl.clearColor(...channelsOf(look.background), 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    const isFilled = shown && contains(visibleArea(shown.subject.view), visibleArea(view));
    for (const picture of new Set(isFilled ? [shown] : [this.overview, shown])) {
      if (!picture) continue;
      const { x0, y0, x1, y1 } = visibleArea(picture.subject.view);
      const corner = toScreen(view, x0, y0);
      showing.use({ picture: picture.surface.texture });
      const [width, height] = [(x1 - x0) * view.scale, (y1 - y0) * view.scale];
      gl.uniform4f(showing.uniform("place"), corner.x, view.height - corner.y, width, height);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    }
  }
}

export function webGlOf(canvas: HTMLCanvasElement): WebGL2RenderingContext | null {
  return canvas.getContext("webgl2", { alpha: false, antialias: false, depth: false });
}
