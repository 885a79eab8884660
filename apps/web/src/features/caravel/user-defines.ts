import { readUserDefines, writeUserDefines } from "@lateen/caravel-model";
import { modeTexts, modeWords } from "@lateen/caravel-session";
import { DesignError } from "@lateen/netlist";
import { decodeText } from "@lateen/text";
import { readFile, useProject } from "../../stores/project";
import { download, pickFiles, toast } from "../../ui";
import { caravelSetup, changeSetup } from "./setup";

const FILE_NAME = "user_defines.v";
/** Some hundred times the usual size. */
const LARGEST_FILE = 2 ** 20;

function refuse(file: string, detail: string): void {
  toast(`Could not import ${file}`, { tone: "danger", detail });
}

export function importUserDefines(file: string, text = readFile(file) ?? ""): void {
  const { chip, userDefines: before } = caravelSetup.get();
  try {
    changeSetup({ userDefines: modeTexts(readUserDefines(text, { chip, file })) });
  } catch (error) {
    if (!(error instanceof DesignError)) throw error;
    const { message, fix = "", src } = error.diagnostics[0] ?? {};
    return refuse(file, `Line ${src?.line}: ${message}. ${fix}`);
  }
  const action = { label: "Undo", run: () => changeSetup({ userDefines: before }) };
  toast(`Took the power-on modes from ${file}`, { tone: "success", action });
}

export async function chooseUserDefines(): Promise<void> {
  const [file] = await pickFiles({ accept: ".v,.vh,.sv,.svh" });
  if (!file) return;
  if (file.size > LARGEST_FILE) return refuse(file.name, `A ${FILE_NAME} may have 1 MB at most.`);
  importUserDefines(file.name, decodeText(new Uint8Array(await file.arrayBuffer())));
}

export function userDefinesInProject(): string[] {
  const { files } = useProject.getState().project;
  return Object.keys(files).filter((path) => path.split("/").at(-1) === FILE_NAME);
}

export function downloadUserDefines(): void {
  download(FILE_NAME, writeUserDefines(modeWords(caravelSetup.get().userDefines)));
}
