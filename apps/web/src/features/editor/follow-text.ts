import { editsBetween, mapOffset } from "@lateen/text";
import { editor, Range, Selection, type IPosition } from "monaco-editor/editor.js";

/** Brings a model to a text by the least edits, so that carets and selections keep their places. */
export function followText(model: editor.ITextModel, text: string): void {
  const edits = editsBetween(model.getValue(), text);
  if (edits.length === 0) return;
  const view = editor.getEditors().find((each) => each.getModel() === model);
  // Monaco would carry a caret past what is inserted at it, into the other person's word.
  const mapped = (end: IPosition, otherEnd: IPosition): number => {
    const offset = model.getOffsetAt(end);
    return mapOffset(offset, edits, offset < model.getOffsetAt(otherEnd) ? "after" : "before");
  };
  const selections = (view?.getSelections() ?? []).map((selection) => {
    const [anchor, caret] = [selection.getSelectionStart(), selection.getPosition()];
    return { anchor: mapped(anchor, caret), caret: mapped(caret, anchor) };
  });
  const operations = edits.map(({ from, to, insert }) => ({
    range: Range.fromPositions(model.getPositionAt(from), model.getPositionAt(to)),
    text: insert,
  }));
  model.pushEditOperations(view?.getSelections() ?? [], operations, () => null);
  view?.setSelections(
    selections.map(({ anchor, caret }) =>
      Selection.fromPositions(model.getPositionAt(anchor), model.getPositionAt(caret)),
    ),
  );
}
