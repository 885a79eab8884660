// Where the editor was in a file, kept while another file is shown and when the file is moved.
import type { Files } from "@lateen/project";
import { editsBetween } from "@lateen/text";
import { editor, Selection } from "monaco-editor/editor.js";
import { hasFile, useProject } from "../../stores/project";
import { followSelections } from "./follow-text";
import { pathOf } from "./models";

/** The selection is also a decoration, which follows edits while the file is out of sight. */
const viewStates = new WeakMap<
  editor.ITextModel,
  { state: editor.ICodeEditorViewState | null; marks: string[]; selections: Selection[] }
>();

/** The shown file has just gone. If its tab now names a file that was not among `files`, it moved. */
let departed: { files: Files; resumeIn(model: editor.ITextModel): void } | undefined;

export function watchMoves(currentView: () => editor.ICodeEditor): void {
  useProject.subscribe(({ id }, { id: oldId, project: { files } }) => {
    const view = currentView();
    const model = view.getModel();
    const path = (model && pathOf(model.uri)) ?? "";
    if (!model || id !== oldId || hasFile(path) || !Object.hasOwn(files, path)) return;
    const [text, state, focused] = [model.getValue(), view.saveViewState(), view.hasTextFocus()];
    const select = followSelections(view, model);
    departed = {
      files,
      resumeIn(moved) {
        view.restoreViewState(state);
        select(moved, editsBetween(text, moved.getValue()));
        if (focused) view.focus();
      },
    };
    queueMicrotask(() => (departed = undefined));
  });
}

export function rememberView(view: editor.ICodeEditor, model: editor.ITextModel): void {
  const selections = view.getSelections() ?? [];
  const options = { stickiness: editor.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges };
  const marks = model.deltaDecorations(
    [],
    selections.map((range) => ({ range, options })),
  );
  viewStates.set(model, { state: view.saveViewState(), marks, selections });
}

export function restoreView(
  view: editor.ICodeEditor,
  model: editor.ITextModel,
  path: string,
): void {
  if (departed && !Object.hasOwn(departed.files, path)) return departed.resumeIn(model);
  const { state = null, marks = [], selections = [] } = viewStates.get(model) ?? {};
  view.restoreViewState(state);
  const followed = selections.map((selection, index) => {
    const range = model.getDecorationRange(marks[index] ?? "") ?? selection;
    return Selection.fromRange(range, selection.getDirection());
  });
  model.deltaDecorations(marks, []);
  if (followed.length > 0) view.setSelections(followed);
}
