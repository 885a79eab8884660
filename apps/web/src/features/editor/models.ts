import { LIMITS, formatBytes } from "@lateen/project";
import { isScript } from "@lateen/session";
import { editor, Uri } from "monaco-editor/editor.js";
import { isLibraryPath, librarySources } from "../../library";
import { languageOf, MODEL_OPTIONS } from "../../monaco";
import { readFile, useProject, writeFile } from "../../stores/project";
import { toast } from "../../ui";

/** The TypeScript service compares addresses as text, so the library's have no `@` to escape. */
export const LIBRARY_ROOT = "/library/";
const PROJECT_ROOT = "/project/";

export function uriOf(path: string): Uri {
  const inLibrary = isLibraryPath(path) && readFile(path) === undefined;
  return Uri.file(inLibrary ? path.replace("@lateen/", LIBRARY_ROOT) : PROJECT_ROOT + path);
}

export function pathOf({ scheme, path }: Uri): string | undefined {
  if (scheme !== "file") return undefined;
  if (path.startsWith(LIBRARY_ROOT)) return path.replace(LIBRARY_ROOT, "@lateen/");
  return path.startsWith(PROJECT_ROOT) ? path.slice(PROJECT_ROOT.length) : undefined;
}

interface OpenFile {
  readonly model: editor.ITextModel;
  /** The project's text when the two last agreed. */
  text: string;
}

const openFiles = new Map<string, OpenFile>();

function createModel(path: string, text: string): editor.ITextModel {
  const model = editor.createModel(text, languageOf(path), uriOf(path));
  model.setEOL(editor.EndOfLineSequence.LF);
  model.updateOptions(MODEL_OPTIONS);
  model.detectIndentation(true, 2);
  return model;
}

/** The model of a project file. What is typed into it goes straight to the project. */
export function projectModel(path: string): editor.ITextModel | undefined {
  const text = readFile(path);
  if (text === undefined || openFiles.has(path)) return openFiles.get(path)?.model;
  const file = { model: createModel(path, text), text };
  file.model.onDidChangeContent(() => {
    if (file.model.getValueLength() > LIMITS.fileBytes) {
      toast(`A file can be at most ${formatBytes(LIMITS.fileBytes)}`, { tone: "danger" });
      queueMicrotask(() => void file.model.undo());
      return;
    }
    file.text = file.model.getValue();
    writeFile(path, file.text);
  });
  openFiles.set(path, file);
  return file.model;
}

export async function libraryModel(path: string): Promise<editor.ITextModel | undefined> {
  const text = (await librarySources())[path];
  if (text === undefined) return undefined;
  return editor.getModel(uriOf(path)) ?? createModel(path, text);
}

export function projectModels(): [string, editor.ITextModel][] {
  return [...openFiles].map(([path, { model }]) => [path, model]);
}

function synchronise(discardAll: boolean): void {
  for (const [path, file] of openFiles) {
    const text = readFile(path);
    if (discardAll || text === undefined) {
      openFiles.delete(path);
      file.model.dispose();
    } else if (text !== file.text) {
      // As an edit, so that a change from outside can be undone.
      file.model.pushStackElement();
      file.model.pushEditOperations(
        [],
        [{ range: file.model.getFullModelRange(), text }],
        () => null,
      );
      file.model.pushStackElement();
    }
  }
  // Scripts import each other, so the TypeScript service needs them all.
  for (const path of Object.keys(useProject.getState().project.files)) {
    if (isScript(path) || path.endsWith(".d.ts")) projectModel(path);
  }
}

/** Keeps the models equal to the project's files from now on. */
export function followProject(): void {
  synchronise(false);
  useProject.subscribe(({ id, project }, before) => {
    if (id !== before.id || project.files !== before.project.files) synchronise(id !== before.id);
  });
}
