// Keeps the worker's instruction set and program in step with the project.
import { disassemblerOf } from "@lateen/isa";
import { bytesOf } from "@lateen/project";
import * as v from "valibot";
import { setProblems, useDesign } from "../../stores/design";
import { editorTabs } from "../../stores/editor";
import { useInstructions } from "../../stores/instructions";
import { useProject } from "../../stores/project";
import { callSession, inTurn } from "../../stores/session";
import { toastError } from "../../ui";
import {
  descriptionFiles,
  descriptionFolders,
  NO_FILE,
  programFiles,
  programSetup,
  SHIPPED_NAMES,
} from "./setup";
import { coalesced, NO_PROGRAM, useProgram, worker } from "./state";

const TYPING_PAUSE_MS = 200;

const address = v.pipe(v.bigint(), v.minValue(0n), v.maxValue(2n ** 64n));
const segments = v.array(
  v.object({ address, bytes: v.instance(Uint8Array), executable: v.boolean() }),
);
const exportedSchema = v.optional(
  v.object({
    files: v.map(v.string(), v.union([v.string(), v.instance(Uint8Array)])),
    parts: v.object({
      format: v.picklist(["assembly", "elf", "intel-hex", "raw"]),
      segments,
      code: segments,
      entry: address,
      symbols: v.map(v.string(), v.bigint()),
      byteOrder: v.picklist(["little", "big"]),
      lines: v.map(address, v.object({ file: v.string(), line: v.number(), column: v.number() })),
    }),
  }),
);

/** The description that the project's program files are read with. */
export function chosenDescription(): string {
  const folders = descriptionFolders(useProject.getState().project.files);
  const { description = "" } = programSetup.get();
  return [...folders, ...SHIPPED_NAMES].includes(description)
    ? description
    : (folders[0] ?? "rv32im");
}

/** The file on show. There is none if that is the design's own program, or if there is no file. */
export function chosenFile(exported: boolean): string | undefined {
  const paths = programFiles(useProject.getState().project.files);
  if (programSetup.get().file === NO_FILE) return NO_FILE;
  return (
    paths.find((path) => path === programSetup.get().file) ?? (exported ? undefined : paths[0])
  );
}

const build = coalesced(async () => {
  const { id, project } = useProject.getState();
  const exported = useDesign.getState().topNetlist
    ? await inTurn(() => callSession("program.exported", undefined, exportedSchema)).catch(
        () => undefined,
      )
    : undefined;
  const [description, file] = [chosenDescription(), chosenFile(exported !== undefined)];
  // A project may hold files for other tools or machines, so only those being edited raise problems.
  const { open } = editorTabs.get();
  const isEdited = (path: string): boolean => open.includes(path) && !path.endsWith(".elf");
  const paths = programFiles(project.files).filter((path) => path === file || isEdited(path));
  const own = description.startsWith("./")
    ? descriptionFiles(project.files, description)
    : undefined;
  const isChosen = programSetup.get().description === description;
  const { diagnostics, built } = await worker.call("build", {
    description: own ?? (isChosen ? description : (exported?.files ?? description)),
    files: new Map(paths.map((path) => [path, bytesOf(project.files[path] ?? "")])),
    shown: file === NO_FILE ? undefined : (file ?? exported),
  });
  if (id !== useProject.getState().id) return;
  setProblems(
    "program",
    diagnostics.filter(({ src }) => src?.file !== file || isEdited(src?.file ?? "")),
  );
  const failure = built ? undefined : diagnostics.find(({ severity }) => severity === "error");
  useProgram.setState({ failure, exported: exported !== undefined, ...(built && { built }) });
  if (!built) return;
  const { instructionWidth: width } = built.description.settings;
  useInstructions.setState({ reader: { width, textOf: disassemblerOf(built.description) } });
});

let started = false;

export function startBuilding(): void {
  if (started) return;
  started = true;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const schedule = (delay: number): void => {
    clearTimeout(timer);
    timer = setTimeout(
      () => build().catch((error) => toastError("Could not read the program", error)),
      delay,
    );
  };
  const choices = (): string =>
    JSON.stringify([
      programSetup.get().file,
      programSetup.get().description,
      editorTabs.get().open,
    ]);
  let chosen = choices();
  useProject.subscribe(({ id, project }, before) => {
    if (id !== before.id) {
      useProgram.getState().pause?.();
      useProgram.setState(NO_PROGRAM);
    }
    if (project.files !== before.project.files) schedule(TYPING_PAUSE_MS);
    else if (chosen !== choices()) schedule(0);
    chosen = choices();
  });
  useDesign.subscribe(({ topNetlist }, before) => topNetlist !== before.topNetlist && schedule(0));
  schedule(0);
}
