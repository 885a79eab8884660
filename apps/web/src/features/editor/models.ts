import {
  LIMITS,
  formatBytes,
  sameContent,
  textOf,
  withText,
  type FileContent,
} from "@lateen/project";
import { isScript } from "@lateen/session";
import { normalizeText } from "@lateen/text";
import { editor, Uri } from "monaco-editor/editor.js";
import { isLibraryPath, librarySources } from "../../library";
import { languageOf, MODEL_OPTIONS } from "../../monaco";
import { DESCRIPTION_LANGUAGE } from "../../monaco/isa-languages";
import { isDescription } from "../../stores/descriptions";
import { hasFile, readContent, useProject, writeContent } from "../../stores/project";
import { toastError } from "../../ui";
import { EditHistory } from "./history";

/** The TypeScript service compares addresses as text, so the library's have no `@` to escape. */
export const LIBRARY_ROOT = "/library/";
const PROJECT_ROOT = "/project/";

export function uriOf(path: string): Uri {
  const inLibrary = isLibraryPath(path) && !hasFile(path);
  return Uri.file(inLibrary ? path.replace("@lateen/", LIBRARY_ROOT) : PROJECT_ROOT + path);
}

export function pathOf({ scheme, path }: Uri): string | undefined {
  if (scheme !== "file") return undefined;
  if (path.startsWith(LIBRARY_ROOT)) return path.replace(LIBRARY_ROOT, "@lateen/");
  return path.startsWith(PROJECT_ROOT) ? path.slice(PROJECT_ROOT.length) : undefined;
}

interface OpenFile {
  readonly model: editor.ITextModel;
  readonly history: EditHistory;
  /** The project's file when the two last agreed. */
  content: FileContent;
  /** The file as it last came from outside. Edits start from it, so an undo gives its very bytes. */
  original: FileContent;
}

const openFiles = new Map<string, OpenFile>();

const languageFor = (path: string, text: string): string =>
  isDescription(path, text) ? DESCRIPTION_LANGUAGE : languageOf(path);

function createModel(path: string, text: string): editor.ITextModel {
  const model = editor.createModel(text, languageFor(path, text), uriOf(path));
  model.setEOL(editor.EndOfLineSequence.LF);
  model.updateOptions(MODEL_OPTIONS);
  model.detectIndentation(true, 2);
  return model;
}

/** The model of a project file. What is typed into it goes straight to the project. */
export function projectModel(path: string): editor.ITextModel | undefined {
  const content = readContent(path) ?? null;
  const text = textOf(content);
  if (content === null || text === undefined || openFiles.has(path))
    return openFiles.get(path)?.model;
  const model = createModel(path, text);
  const history = new EditHistory(model, () => storeTyped(path, file));
  const file: OpenFile = { model, history, content, original: content };
  if (languageOf(path) === "markdown") {
    // Markdown turns into a description as its first pseudocode is typed.
    file.model.onDidChangeContent(() =>
      editor.setModelLanguage(file.model, languageFor(path, file.model.getValue())),
    );
  }
  openFiles.set(path, file);
  return file.model;
}

function storeTyped(path: string, file: OpenFile): void {
  try {
    if (file.model.getValueLength() > LIMITS.fileBytes) {
      throw new Error(`A file can be at most ${formatBytes(LIMITS.fileBytes)}.`);
    }
    file.content = withText(path, file.original, file.model.getValue());
  } catch (error) {
    toastError("The edit was refused", error);
    return queueMicrotask(() => file.model.isDisposed() || file.history.correct(shownText(file)));
  }
  writeContent(path, file.content);
}

function shownText(file: OpenFile): string {
  return normalizeText(textOf(file.content) ?? "");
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
  const { project, mergedFiles } = useProject.getState();
  for (const [path, file] of openFiles) {
    const content = readContent(path) ?? null;
    if (discardAll || content === null || textOf(content) === undefined) {
      openFiles.delete(path);
      file.model.dispose();
    } else if (!sameContent(content, file.content)) {
      file.content = file.original = content;
      if (project.files === mergedFiles) file.history.takeIn(shownText(file));
      else file.history.show(shownText(file));
    }
  }
  // Scripts import each other, so the TypeScript service needs them all.
  for (const path of Object.keys(project.files)) {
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
