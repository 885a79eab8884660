/** Reads what users bring: layouts to look at, and PDKs. */
import {
  bareTechnology,
  buffersOf,
  loadPdk,
  missingCells,
  namesInCommon,
  neededPdkFiles,
  readGds,
  sceneOfDef,
  sceneOfGds,
  topCells,
  unpacked,
  withZipsOpened,
  type Scene,
} from "@lateen/layout";
import { decodeText } from "@lateen/text";
import { serveWorker, type CallContext } from "../../rpc";
import type { StoredFile, StoredTechnology } from "./messages";
import { pdkFileOf, pdkOf } from "./technology/load";

export interface OpenedScene {
  readonly scene: Scene;
  /** What the file uses and does not define. */
  readonly missing: readonly string[];
  /** The cells of a GDS file that no other holds. */
  readonly tops: readonly string[];
}

const bytesOf = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());
const textOf = async (file: File): Promise<string> =>
  decodeText(unpacked(await bytesOf(file), file.name));

const handlers = {
  async openGds(
    { file, top }: { file: File; top: string | undefined },
    context: CallContext,
  ): Promise<OpenedScene> {
    const library = readGds(await bytesOf(file), file.name);
    context.progress({ message: "Arranging its shapes" });
    const tops = topCells(library);
    const scene = sceneOfGds(library, top ?? tops[0]);
    context.transfer(...buffersOf(scene));
    return { scene, tops, missing: missingCells(library, scene.name) };
  },

  /** Its cells come from the LEF files given with it, or else from the technology that knows most of them. */
  async openDef(
    request: { file: File; lefs: readonly File[]; technologies: readonly StoredTechnology[] },
    context: CallContext,
  ): Promise<OpenedScene> {
    const { file, lefs, technologies } = request;
    const text = await textOf(file);
    const given = await Promise.all(
      lefs.map(async (lef) => ({ file: lef.name, text: await textOf(lef) })),
    );
    const known = given.length > 0 ? [] : [...technologies, undefined].map(pdkOf);
    const [best] = known
      .map((pdk) => ({ pdk, shared: namesInCommon(text, pdk.technology) }))
      .filter(({ shared }) => shared > 0)
      .sort((a, b) => b.shared - a.shared);
    const { scene, unknown } = sceneOfDef(
      text,
      file.name,
      best?.pdk ?? { technology: bareTechnology(given) },
    );
    context.transfer(...buffersOf(scene));
    return { scene, missing: unknown, tops: [] };
  },

  /** Checks that the files are a PDK, and gives copies of those that it needs. */
  inspect(request: {
    files: readonly StoredFile[];
    spareLiberty: File | undefined;
  }): Omit<StoredTechnology, "id"> {
    const all = withZipsOpened(request.files.map(pdkFileOf));
    const needed = neededPdkFiles(
      all.map(({ path }) => path),
      0,
    );
    const hasLiberty = neededPdkFiles(all.map(({ path }) => path)).length > needed.length;
    const { spareLiberty: spare } = request;
    const liberty =
      spare && !hasLiberty ? pdkFileOf({ path: spare.name, content: spare }) : undefined;
    const { technology, liberty: used } = loadPdk(all, { liberty });
    const { name, isManufacturable, settings } = technology.process;
    return {
      name,
      isManufacturable,
      settings,
      routingLayers: technology.layers.flatMap((layer) =>
        layer.kind === "routing" ? layer.name : [],
      ),
      files: all
        .filter(({ path }) => needed.includes(path))
        .map(({ path, read }) => ({ path, content: new Blob([read() as BlobPart]) })),
      liberty: { path: used.file.replace(/^.*\/|\.gz$/g, ""), content: new Blob([used.text]) },
    };
  },
};

export type FileCalls = typeof handlers;
serveWorker(handlers);
