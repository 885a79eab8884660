import { folderOf, textOf, type Files } from "@lateen/project";
import * as v from "valibot";
import { isDescription } from "../../stores/descriptions";
import { viewState } from "../../stores/project";

const address = v.pipe(v.string(), v.regex(/^0x[\da-f]{1,16}$/));

const schema = v.object({
  version: v.literal(1),
  /** The panel opens with the project. */
  show: v.optional(v.boolean()),
  /** Without it, the program that the top file exports, or else the first file. */
  file: v.optional(v.string()),
  /** A shipped name, or `./` and a folder. Without it, the project's own or else rv32im. */
  description: v.optional(v.string()),
  on: v.optional(v.picklist(["simulator", "processor"])),
  breakpoints: v.optional(v.pipe(v.array(address), v.maxLength(1000))),
});
export type ProgramSetup = v.InferOutput<typeof schema>;

export const programSetup = viewState<ProgramSetup>("program", schema, { version: 1 });

export function changeSetup(change: Partial<ProgramSetup>): void {
  programSetup.set({ ...programSetup.get(), ...change });
}

/** As the file: a processor is followed with no program, and its code is taken on trust. */
export const NO_FILE = "//";

export const SHIPPED_NAMES = ["rv32im", "power-subset", "toy"];

/** A `.S` is meant for a C preprocessor, so it is left alone. */
export function programFiles(files: Files): string[] {
  return Object.keys(files)
    .filter((path) => /\.(s|asm|elf)$/.test(path))
    .sort();
}

/** The folders that hold a description, each as `./` and its path. */
export function descriptionFolders(files: Files): string[] {
  const pages = Object.keys(files).filter(
    (path) => /\.m\w+$/i.test(path) && isDescription(path, textOf(files[path])),
  );
  return [...new Set(pages.map((path) => `./${folderOf(path)}`))].sort();
}

/** A folder's Markdown, with Libre-SOC's tables if they lie beside it. */
export function descriptionFiles(files: Files, choice: string): Map<string, string> {
  const folder = choice.slice("./".length);
  const tables = /(^|\/)isa$/.test(folder) ? `${folder}tables` : undefined;
  const belongs = (path: string): boolean =>
    folderOf(path) === tables ||
    (folderOf(path) === folder && /\.(md|mdwn|markdown)$/i.test(path) && !/README/i.test(path));
  return new Map(
    Object.keys(files)
      .filter(belongs)
      .sort()
      .map((path) => [path, textOf(files[path]) ?? ""]),
  );
}
