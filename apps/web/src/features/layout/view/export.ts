import { download } from "../../../ui";
import { denser } from "../draw/camera";
import { drawOverlay } from "../draw/overlay";
import { Renderer, webGlOf } from "../draw/renderer";
import { Sheet } from "../draw/sheet";
import { useLayoutView } from "../state";
import { fileStem } from "../wording";
import { pictureOf } from "./picture";
import { mounted } from "./stage";

const LONGER_SIDE = 3000;

/** Saves what is in view, with its highlights and rulers, at a size that is fit to print. */
export async function exportPng(): Promise<void> {
  const [picture, view] = [pictureOf(useLayoutView.getState()), mounted.stage?.view];
  if (!picture || !view) throw new Error("There is no layout in view.");
  const { scene, look, marks, tokens } = picture;
  const ratio = LONGER_SIDE / Math.max(view.width, view.height);
  const dense = denser(view, ratio);
  const canvas = (): HTMLCanvasElement =>
    Object.assign(document.createElement("canvas"), { width: dense.width, height: dense.height });
  const [layout, whole] = [canvas(), canvas()];
  const [gl, context] = [webGlOf(layout), whole.getContext("2d")];
  if (!gl || !context) throw new Error("The browser has no room for a picture this large.");
  new Renderer(gl).finish({ scene, look, view: dense, pixelRatio: Math.min(ratio, 2) });
  context.drawImage(layout, 0, 0);
  gl.getExtension("WEBGL_lose_context")?.loseContext();
  context.scale(ratio, ratio);
  drawOverlay(new Sheet(context, view, tokens), scene, marks);
  const blob = await new Promise<Blob | null>((resolve) => whole.toBlob(resolve));
  if (!blob) throw new Error("The browser could not encode the picture.");
  download(`${fileStem(scene.name)}.png`, blob, "image/png");
}
