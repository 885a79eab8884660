import type { Scene } from "@lateen/layout";
import type { View } from "./camera";
import { Program, Surface, createTexture, uploadNumbers } from "./gl";
import { channelsOf, type LayerLook, type Look } from "./look";
import { planDrawing, type Plan } from "./plan";
import { BOXES, PAINT, SHAPES } from "./shaders";

/** The most shapes in one call, so that a frame can end between calls. */
const CALL_SHAPES = 20_000;
/** A pass over the whole picture costs about as much as one shape for this many pixels. */
const PIXELS_A_SHAPE = 40;
/** In µm a pixel. Further out, wires are thinner than their rims would be. */
const RIMS_FROM = { none: 0.09, full: 0.035 };

/** Draws one picture of a scene, in steps between which the page may do other things. */
export class Painter {
  private readonly programs: Record<"shapes" | "boxes" | "paint", Program>;
  private readonly shapes: WebGLTexture;
  private readonly placements: WebGLTexture;
  private readonly coverage: Surface;
  private uploaded: Scene | undefined;

  constructor(private readonly gl: WebGL2RenderingContext) {
    this.programs = {
      shapes: new Program(gl, SHAPES),
      boxes: new Program(gl, BOXES),
      paint: new Program(gl, PAINT),
    };
    this.shapes = createTexture(gl, gl.NEAREST);
    this.placements = createTexture(gl, gl.NEAREST);
    this.coverage = new Surface(gl);
  }

  /** Yields the cost of each step, in shapes. Each step sets all the state that it needs. */
  *paint(
    target: Surface,
    scene: Scene,
    look: Look,
    view: View,
    pixelRatio: number,
  ): Generator<number> {
    const { gl } = this;
    if (this.uploaded !== scene) uploadNumbers(gl, this.shapes, scene.shapes);
    this.uploaded = scene;
    const plan = planDrawing(scene, look, view, pixelRatio);
    uploadNumbers(gl, this.placements, plan.placements);
    target.drawInto(view.width, view.height);
    gl.clearColor(...channelsOf(look.background), 1);
    gl.clear(gl.COLOR_BUFFER_BIT);
    yield scene.roles.length + plan.placements.length / 8;
    yield* this.paintBoxes(target, plan, view, look.isAboutCells);
    const micronsAPixel = pixelRatio / view.scale / scene.unitsPerMicron;
    const rims = Math.min(
      1,
      Math.max(0, (RIMS_FROM.none - micronsAPixel) / (RIMS_FROM.none - RIMS_FROM.full)),
    );
    const layers = plan.shapes.flatMap((calls, layer) => (calls.length > 0 ? layer : []));
    for (let at = 0; at < layers.length; at += 4) {
      const four = layers.slice(at, at + 4);
      this.coverage.drawInto(view.width, view.height);
      gl.clearColor(0, 0, 0, 0);
      gl.clear(gl.COLOR_BUFFER_BIT);
      for (const [channel, layer] of four.entries()) yield* this.cover(plan, layer, channel, view);
      this.paintLayers(
        target,
        view,
        rims,
        [0, 1, 2, 3].map((channel) => look.layers[four[channel] ?? -1]),
      );
      yield (view.width * view.height) / PIXELS_A_SHAPE;
    }
  }

  private aim(program: Program, target: Surface, view: View, isAdding: boolean): void {
    const { gl, shapes, placements } = this;
    target.drawInto(view.width, view.height);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, isAdding ? gl.ONE : gl.ONE_MINUS_SRC_ALPHA);
    program.use({ shapes, placements });
    gl.uniform3f(program.uniform("camera"), view.x, view.y, view.scale);
    gl.uniform2f(program.uniform("size"), view.width, view.height);
  }

  private *paintBoxes(
    target: Surface,
    plan: Plan,
    view: View,
    isAboutCells: boolean,
  ): Generator<number> {
    const { gl } = this;
    const program = this.programs.boxes;
    for (const { first, count, outline, isOpen } of plan.boxes) {
      for (let done = 0; done < count; done += CALL_SHAPES) {
        const some = Math.min(CALL_SHAPES, count - done);
        this.aim(program, target, view, false);
        gl.uniform4f(program.uniform("outline"), outline.x0, outline.y0, outline.x1, outline.y1);
        gl.uniform2f(
          program.uniform("strengths"),
          isOpen ? 0.06 : isAboutCells ? 0.85 : 0.6,
          isAboutCells ? 0.45 : 0.7,
        );
        gl.uniform1i(program.uniform("first"), first + done);
        gl.drawArrays(gl.TRIANGLES, 0, 6 * some);
        yield some;
      }
    }
  }

  private *cover(plan: Plan, layer: number, channel: number, view: View): Generator<number> {
    const { gl } = this;
    const program = this.programs.shapes;
    let cost = 0;
    for (const { first, count, batch } of plan.shapes[layer] ?? []) {
      const cellsACall = Math.max(1, Math.floor(CALL_SHAPES / batch.count));
      for (let done = 0; done < count; done += cellsACall) {
        if (cost === 0) {
          this.aim(program, this.coverage, view, true);
          gl.uniform4fv(
            program.uniform("channel"),
            [0, 1, 2, 3].map((one) => Number(one === channel)),
          );
        }
        const shapes = Math.min(cellsACall, count - done) * batch.count;
        gl.uniform4i(
          program.uniform("range"),
          batch.first,
          batch.count,
          first + done,
          Number(batch.isQuads),
        );
        gl.drawArrays(gl.TRIANGLES, 0, 6 * shapes);
        cost += shapes;
        if (cost < CALL_SHAPES) continue;
        yield cost;
        cost = 0;
      }
    }
    yield cost;
  }

  private paintLayers(
    target: Surface,
    view: View,
    rims: number,
    looks: (LayerLook | undefined)[],
  ): void {
    const { gl } = this;
    const program = this.programs.paint;
    target.drawInto(view.width, view.height);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);
    program.use({ coverage: this.coverage.texture });
    // Without rims, the fill takes on some of their strength, or thin wires would fade away.
    const fills = looks.map((look) =>
      look ? look.fill + (look.rim - look.fill) * 0.4 * (1 - rims) : 0,
    );
    const edges = looks.map((look, at) => (fills[at] ?? 0) * (1 - rims) + (look?.rim ?? 0) * rims);
    gl.uniform3fv(
      program.uniform("colours"),
      looks.flatMap((look) => channelsOf(look?.colour ?? 0)),
    );
    gl.uniform4fv(program.uniform("fills"), fills);
    gl.uniform4fv(program.uniform("rims"), edges);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }
}
