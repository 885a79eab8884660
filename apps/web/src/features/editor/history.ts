// Undo and Redo that take back only this editor's steps. Monaco's stack cannot leave a step out, so
// an undo goes back past the edits from elsewhere, and then merges them in again.
import { mergeTexts } from "@lateen/text";
import type { editor } from "monaco-editor/editor.js";
import { followText, viewOf } from "./follow-text";

/** An undo, by the texts on its two sides. */
interface Undone {
  readonly before: string;
  readonly after: string;
}

export class EditHistory {
  private readonly model: editor.ITextModel;
  private readonly onEdit: () => void;
  private readonly stack: Pick<editor.ITextModel, "undo" | "redo">;
  /** The versions of the model to which an edit from elsewhere led. */
  private readonly foreign = new Set<number>();
  /** For Redo, as Monaco forgets its own list at any edit. */
  private undone: Undone[] = [];
  private quiet = false;

  /** `onEdit` hears of what the user types, undoes and redoes. */
  constructor(model: editor.ITextModel, onEdit: () => void) {
    this.model = model;
    this.onEdit = onEdit;
    this.stack = { undo: model.undo.bind(model), redo: model.redo.bind(model) };
    // Every key and menu ends at these two.
    model.undo = () => this.undo();
    model.redo = () => this.redo();
    model.onDidChangeContent(() => {
      if (this.quiet) return;
      this.undone = [];
      onEdit();
    });
  }

  /** Shows a text as part of the step that is being typed. */
  correct(text: string): void {
    this.quietly(() => followText(this.model, text));
  }

  /** Shows a text that the user brought about outside the editor, as a step that can be undone. */
  show(text: string): void {
    this.undone = [];
    this.quietly(() => this.step(text));
  }

  /** Shows a text with another editor's changes, which no undo takes back. */
  takeIn(text: string): void {
    this.quietly(() => this.foreignStep(text));
  }

  private undo(): void {
    const before = this.model.getValue();
    if (!this.quietly(() => this.undoOwnStep(before))) return;
    this.undone.push({ before, after: this.model.getValue() });
    this.onEdit();
  }

  private undoOwnStep(shown: string): boolean {
    const { model, stack } = this;
    const view = viewOf(model);
    const state = view?.saveViewState() ?? null;
    let passed = 0;
    for (; this.foreign.has(model.getAlternativeVersionId()) && model.canUndo(); passed++) {
      void stack.undo();
    }
    if (!model.canUndo()) {
      for (; passed > 0; passed--) void stack.redo();
      view?.restoreViewState(state);
      return false;
    }
    const base = model.getValue();
    void stack.undo();
    if (passed > 0) this.foreignStep(mergeTexts(base, model.getValue(), shown, "character").text);
    return true;
  }

  private redo(): void {
    const last = this.undone.pop();
    if (!last) return;
    this.quietly(() => {
      if (this.model.canRedo()) void this.stack.redo();
      else this.step(mergeTexts(last.after, last.before, this.model.getValue(), "character").text);
    });
    this.onEdit();
  }

  private step(text: string): void {
    this.model.pushStackElement();
    followText(this.model, text);
    this.model.pushStackElement();
  }

  private foreignStep(text: string): void {
    if (text === this.model.getValue()) return;
    this.step(text);
    this.foreign.add(this.model.getAlternativeVersionId());
  }

  private quietly<T>(work: () => T): T {
    this.quiet = true;
    try {
      return work();
    } finally {
      this.quiet = false;
    }
  }
}
