import { editor, languages, Range, type IPosition } from "monaco-editor/editor.js";
import type { EditorHooks, EditorPlace, HoverLine } from "../../shell/feature";
import { allFeatures } from "../../shell/registry";
import { revealSource, useEditor, type GutterMark } from "../../stores/editor";
import { toastError } from "../../ui";
import { pathOf } from "./models";

const CARET_REST_MS = 150;

function allHooks(): EditorHooks[] {
  return allFeatures().flatMap((feature) => feature.editor ?? []);
}

function placeIn(model: editor.ITextModel | null, at: IPosition | null): EditorPlace | undefined {
  const file = model && pathOf(model.uri);
  if (!model || !file || !at) return undefined;
  const found = model.getWordAtPosition(at);
  const upToWord = model.getLineContent(at.lineNumber).slice(0, (found?.endColumn ?? 1) - 1);
  const path = /[\p{ID_Continue}$.]*$/u.exec(upToWord.slice(-200))?.[0].replace(/^\.+/, "") ?? "";
  return { file, line: at.lineNumber, column: at.column, word: found?.word ?? "", path };
}

/** Markdown that shows a line exactly as it is. */
function literal({ text, code }: HoverLine): { value: string } {
  if (!code) return { value: text.replace(/[!-/:-@[-`{-~]/g, "\\$&") };
  const longestRun = Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longestRun + 1);
  return { value: `${fence}plaintext\n${text}\n${fence}` };
}

function connectHovers(): void {
  languages.registerHoverProvider("*", {
    async provideHover(model, position) {
      const place = placeIn(model, position);
      if (!place) return undefined;
      const answers = await Promise.allSettled(allHooks().map(async (hook) => hook.hover?.(place)));
      const lines = answers.flatMap((answer) => ("value" in answer ? (answer.value ?? []) : []));
      return lines.length > 0 ? { contents: lines.map(literal) } : undefined;
    },
  });
}

function connectCaret(view: editor.IStandaloneCodeEditor): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const here = (): EditorPlace | undefined => placeIn(view.getModel(), view.getPosition());
  view.onDidChangeModel(() => useEditor.setState({ caret: here() }));
  view.onDidChangeCursorPosition(({ reason, source }) => {
    const place = here();
    useEditor.setState({ caret: place });
    clearTimeout(timer);
    const byUser = source === "mouse" || source === "keyboard";
    if (!place || !byUser || reason !== editor.CursorChangeReason.Explicit) return;
    timer = setTimeout(() => allHooks().forEach((hook) => hook.caretMoved?.(place)), CARET_REST_MS);
  });

  for (const [index, action] of allHooks()
    .flatMap((hook) => hook.actions ?? [])
    .entries()) {
    view.addAction({
      id: `lateen.${index}`,
      label: action.title,
      contextMenuGroupId: "0_lateen",
      async run() {
        const place = here();
        try {
          if (place) await action.run(place);
        } catch (error) {
          toastError(`“${action.title}” failed`, error);
        }
      },
    });
  }
}

function connectGutter(view: editor.IStandaloneCodeEditor): void {
  const signs = view.createDecorationsCollection();
  // Apart from the signs, which would otherwise be repeated on each row of a wrapped line.
  const tints = view.createDecorationsCollection();
  let shown: GutterMark[] = [];
  const draw = (): void => {
    const model = view.getModel();
    const file = model && pathOf(model.uri);
    shown = Object.values(useEditor.getState().marks)
      .flat()
      .filter((mark) => mark.file === file);
    signs.set(
      shown.map(({ line, tone, message }) => ({
        range: new Range(line, 1, line, 1),
        options: {
          glyphMarginClassName: `gutter-mark ${tone}`,
          glyphMarginHoverMessage: literal({ text: message }),
        },
      })),
    );
    tints.set(
      shown
        .filter(({ wholeLine }) => wholeLine)
        .map(({ line, tone }) => ({
          range: new Range(line, 1, line, 1),
          options: { isWholeLine: true, className: `marked-line ${tone}` },
        })),
    );
  };
  view.onDidChangeModel(draw);
  useEditor.subscribe(({ marks }, before) => marks !== before.marks && draw());
  view.onMouseDown(({ target }) => {
    if (target.type !== editor.MouseTargetType.GUTTER_GLYPH_MARGIN) return;
    // By the decoration's line, which has moved along with any edits since.
    const isHit = (mark: GutterMark, index: number): boolean =>
      !!mark.onClick && signs.getRange(index)?.startLineNumber === target.position.lineNumber;
    shown.find(isHit)?.onClick?.();
  });
}

/** Lets the other features take part in the editor, and "go to definition" change tabs. */
export function connectHooks(view: editor.IStandaloneCodeEditor): void {
  connectHovers();
  connectCaret(view);
  connectGutter(view);
  editor.registerEditorOpener({
    openCodeEditor(_, uri, target = { lineNumber: 1, column: 1 }) {
      const file = pathOf(uri);
      const [line, column] =
        "column" in target
          ? [target.lineNumber, target.column]
          : [target.startLineNumber, target.startColumn];
      if (file) revealSource({ file, line, column });
      return file !== undefined;
    },
  });
}
