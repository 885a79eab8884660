import { editsBetween, mapCaret, mapOffset, type TextEdit } from "@lateen/text";
import { editor, Range, Selection, type Position } from "monaco-editor/editor.js";

/** Notes the selections. The result puts them back where some edits have taken their text. */
export function followSelections(
  view: editor.ICodeEditor,
  model: editor.ITextModel,
): (edited: editor.ITextModel, edits: readonly TextEdit[]) => void {
  const text = model.getValue();
  const selections = (view.getSelections() ?? []).map((selection) => ({
    anchor: model.getOffsetAt(selection.getSelectionStart()),
    caret: model.getOffsetAt(selection.getPosition()),
  }));
  return (edited, edits) => {
    // Monaco would carry a caret past what is inserted at it, into the other person's word.
    const placed = (end: number, otherEnd: number): Position =>
      edited.getPositionAt(
        end === otherEnd
          ? mapCaret(text, end, edits)
          : mapOffset(end, edits, end < otherEnd ? "after" : "before"),
      );
    view.setSelections(
      selections.map(({ anchor, caret }) =>
        Selection.fromPositions(placed(anchor, caret), placed(caret, anchor)),
      ),
    );
  };
}

export function viewOf(model: editor.ITextModel): editor.ICodeEditor | undefined {
  return editor.getEditors().find((each) => each.getModel() === model);
}

/** Brings a model to a text by the least edits, so that carets and selections keep their places. */
export function followText(model: editor.ITextModel, text: string): void {
  const edits = editsBetween(model.getValue(), text);
  if (edits.length === 0) return;
  const view = viewOf(model);
  const select = view && followSelections(view, model);
  const operations = edits.map(({ from, to, insert }) => ({
    range: Range.fromPositions(model.getPositionAt(from), model.getPositionAt(to)),
    text: insert,
  }));
  model.pushEditOperations(view?.getSelections() ?? [], operations, () => null);
  select?.(model, edits);
}
