import { refuseIfTooLarge, unpacked } from "@lateen/layout";
import { decodeText } from "@lateen/text";
import { runJob } from "../../stores/jobs";
import { setPreset, showPanel } from "../../stores/layout";
import { hasFile, writeFile } from "../../stores/project";
import { pickFiles, toast, toastError } from "../../ui";
import { chooseDie } from "./choices";
import { callFiles } from "./clients";
import { FRESH_VIEW, useLayoutView } from "./state";
import { storedTechnologies } from "./technology/store";

const isLef = ({ name }: File): boolean => /\.t?lef(\.gz)?$/i.test(name);
export const isDef = ({ name }: Pick<File, "name">): boolean => /\.def(\.gz)?$/i.test(name);

/** Shows a GDS file, or a DEF file with any LEF files that come with it. `top` is a cell of the GDS. */
export async function openLayoutFiles(files: readonly File[], top?: string): Promise<void> {
  const lefs = files.filter(isLef);
  const { opened } = useLayoutView.getState();
  const earlier = opened && isDef(opened.file) ? opened.file : undefined;
  const file = files.find((one) => !isLef(one)) ?? earlier;
  if (!file)
    throw new Error("A LEF file describes cells, not a layout. Drop it together with a DEF file.");
  for (const { name, size } of files) refuseIfTooLarge(name, size);
  const technologies = await storedTechnologies();
  const shown = await runJob(`Reading ${file.name}`, (job) =>
    isDef(file)
      ? callFiles("openDef", { file, lefs, technologies }, job)
      : callFiles("openGds", { file, top }, job),
  );
  useLayoutView.setState({ ...FRESH_VIEW, opened: { ...shown, file } });
  setPreset("layout");
  showPanel("layout");
}

export function openOrSay(files: readonly File[], top?: string): void {
  openLayoutFiles(files, top).catch((error: unknown) =>
    toastError(`Could not open ${files[0]?.name}`, error),
  );
}

export async function pickLayoutFiles(): Promise<void> {
  const files = await pickFiles({ accept: ".gds,.gds2,.def,.lef,.tlef,.gz", multiple: true });
  if (files.length > 0) openOrSay(files);
}

export function closeFile(): void {
  useLayoutView.setState({ ...FRESH_VIEW, opened: undefined });
}

/** Copies a DEF file into the project, whose layouts then take their die and pins from it. */
export async function takeAsTemplate(file: File): Promise<void> {
  const stem = file.name.replace(/\.def(\.gz)?$/i, "");
  let path = `${stem}.def`;
  for (let copy = 2; hasFile(path); copy++) path = `${stem}-${copy}.def`;
  refuseIfTooLarge(file.name, file.size);
  writeFile(path, decodeText(unpacked(new Uint8Array(await file.arrayBuffer()), file.name)));
  chooseDie({ template: path });
  toast(`The die and its pins now come from ${path}`, { tone: "success" });
}
