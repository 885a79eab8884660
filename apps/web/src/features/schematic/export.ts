import { at } from "@lateen/netlist";
import { drawPlacement, standaloneSvg } from "@lateen/netlist-viewer";
import { useDesign } from "../../stores/design";
import { valuesAt } from "../../stores/run";
import { download } from "../../ui";
import type { Picture } from "./canvas/memory";
import { netsOf, readoutText } from "./canvas/use-live-values";
import { settings } from "./state";
import type { Drawn } from "./use-picture";

/** Every browser's canvas holds this much. */
const MAX_SIDE = 16_000;
const MAX_PIXELS = 64e6;
const PNG_SCALE = 2;

/** Saves the picture dark on white, with the values that the panel shows. */
export async function exportPicture(
  { netlist }: Drawn,
  picture: Picture,
  format: "svg" | "png",
): Promise<void> {
  const title =
    picture.kind === "machine" ? picture.machine.name : at(netlist.scopes, picture.scope).module;
  let { markup } = picture;
  if (
    picture.kind === "drawing" &&
    settings.get().values &&
    netlist === useDesign.getState().netlist
  ) {
    const values = await valuesAt(netsOf(picture));
    markup = drawPlacement(picture, (readout) => readoutText(netlist, readout, values)).markup;
  }
  const svg = new Blob([standaloneSvg({ ...picture, markup }, title)], { type: "image/svg+xml" });
  download(
    `${title}.${format}`,
    format === "svg" ? svg : await toPng(svg),
    format === "svg" ? svg.type : "image/png",
  );
}

async function toPng(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  try {
    await image.decode();
    const { width, height } = image;
    const scale = Math.min(
      PNG_SCALE,
      MAX_SIDE / Math.max(width, height),
      Math.sqrt(MAX_PIXELS / (width * height)),
    );
    const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob({ type: "image/png" });
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
