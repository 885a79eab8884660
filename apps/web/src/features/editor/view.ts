import type { SourceLocation } from "@lateen/netlist";
import { editor } from "monaco-editor/editor.js";
import { createEditor } from "../../monaco";
import { editorTabs, useEditor } from "../../stores/editor";
import { readFile, useProject } from "../../stores/project";
import { registerAutoImport } from "./auto-import";
import { connectHooks } from "./hooks";
import { followProblems } from "./markers";
import { followProject, libraryModel, projectModel } from "./models";
import { placeholderFor, registerSnippets } from "./snippets";
import { startTypeScript } from "./typescript";
import { restoreView, rememberView, watchMoves } from "./view-state";

const FLASH_MS = 1200;

// One editor lasts for the whole visit, so moving or hiding its panel loses no caret and no undo.
const element = document.createElement("div");
startTypeScript();
registerSnippets();
registerAutoImport();
// Before the models hear of a move, and the old one goes.
watchMoves(() => view);
followProject();
followProblems();
const view = createEditor(element, {
  model: null,
  glyphMargin: true,
  lineNumbersMinChars: 2,
  wordWrap: "on",
  wrappingIndent: "indent",
  wordBasedSuggestions: "currentDocument",
  readOnlyMessage: { value: "This file is part of Lateen and cannot be edited." },
});
connectHooks(view);

const flash = view.createDecorationsCollection();
let flashTimer: ReturnType<typeof setTimeout> | undefined;

function goTo({ line, column }: SourceLocation): void {
  const position = { lineNumber: line, column };
  view.setPosition(position);
  view.revealPositionInCenterIfOutsideViewport(position, editor.ScrollType.Immediate);
  const range = { startLineNumber: line, startColumn: 1, endLineNumber: line, endColumn: 1 };
  flash.set([{ range, options: { isWholeLine: true, className: "marked-line neutral" } }]);
  clearTimeout(flashTimer);
  flashTimer = setTimeout(() => flash.clear(), FLASH_MS);
}

/** Shows the active tab's file, and goes to the place that was asked for. */
async function update(): Promise<void> {
  const { active } = editorTabs.get();
  if (active === undefined) return;
  const model = projectModel(active) ?? (await libraryModel(active)) ?? null;
  if (editorTabs.get().active !== active) return;
  const previous = view.getModel();
  if (model !== previous) {
    if (previous) rememberView(view, previous);
    view.setModel(model);
    view.updateOptions({
      readOnly: readFile(active) === undefined,
      placeholder: placeholderFor(active),
      ariaLabel: `${active}. Press F6 to leave the editor.`,
    });
    if (model) restoreView(view, model, active);
  }
  const { reveal } = useEditor.getState();
  if (!reveal || !element.isConnected) return;
  useEditor.setState({ reveal: undefined });
  if (reveal.place?.file === active) goTo(reveal.place);
  if (reveal.focus) view.focus();
}

useProject.subscribe(() => void update());
useEditor.subscribe(({ reveal }) => reveal && void update());

/** Puts the editor into `host`. */
export function mountEditor(host: HTMLElement): void {
  host.replaceChildren(element);
  view.layout();
  void update();
}

export function focusEditor(): void {
  view.focus();
}

/** Runs one of Monaco's own actions. */
export function runEditorAction(id: string): void {
  view.focus();
  view.trigger("palette", id, undefined);
}
