import { extensionOf } from "@lateen/text";
import { editor, languages } from "monaco-editor/editor.js";
import { useTheme } from "../theme";
import { registerIsaLanguages } from "./isa-languages";
import "./parts";
import { followTheme } from "./theme";

/** How to start each of Monaco's workers, by label. */
export const monacoWorkers = new Map<string, () => Worker | Promise<Worker>>();

Object.assign(globalThis, {
  MonacoEnvironment: {
    getWorker: (_: string, label: string) =>
      monacoWorkers.get(label)?.() ??
      new Worker(new URL("monaco-editor/editor/editor.worker.js", import.meta.url), {
        type: "module",
      }),
  },
});
followTheme();
registerIsaLanguages();

// JSON needs only colours, which spares the download of a language service for it.
languages.register({ id: "json", extensions: [".json"] });
languages.setMonarchTokensProvider("json", {
  tokenizer: {
    root: [
      [/"(?:[^"\\]|\\.)*"(?=\s*:)/, "type"],
      [/"(?:[^"\\]|\\.)*"/, "string"],
      [/-?\d[\d.eE+-]*/, "number"],
      [/true|false|null/, "keyword"],
    ],
  },
});

const LIKE_LANGUAGES = new Map([
  ["sby", "tcl"],
  ["sdc", "tcl"],
  ["ys", "tcl"],
]);

/** The language in which to colour a file. */
export function languageOf(path: string): string {
  const extension = extensionOf(path);
  const known = languages.getLanguages().find((id) => id.extensions?.includes(`.${extension}`));
  return known?.id ?? LIKE_LANGUAGES.get(extension) ?? "plaintext";
}

/** Code as HTML in the editor's colours. `language` is a name or an extension, such as `ts`. */
export function colourCode(text: string, language: string): Promise<string> {
  const isName = languages.getLanguages().some(({ id }) => id === language);
  return editor.colorize(text, isName ? language : languageOf(`sample.${language}`), {});
}

/** Monaco's widgets go here, so that a panel's edge does not clip them. */
const overflowWidgets = Object.assign(document.createElement("div"), {
  className: "monaco-editor monaco-overflow",
});
document.body.append(overflowWidgets);

/** An editor in the page's style. */
export function createEditor(
  host: HTMLElement,
  options: editor.IStandaloneEditorConstructionOptions,
): editor.IStandaloneCodeEditor {
  return editor.create(host, {
    automaticLayout: true,
    fontFamily: useTheme.getState().tokens.fontMono,
    fontSize: 12.5,
    lineHeight: 19,
    padding: { top: 8, bottom: 8 },
    stickyScroll: { enabled: false },
    colorDecorators: false,
    codeLens: false,
    dropIntoEditor: { enabled: false },
    minimap: { enabled: false },
    lineNumbersMinChars: 3,
    lineDecorationsWidth: 4,
    scrollBeyondLastLine: false,
    scrollbar: { verticalScrollbarSize: 10, horizontalScrollbarSize: 10, useShadows: false },
    overviewRulerBorder: false,
    hideCursorInOverviewRuler: true,
    bracketPairColorization: { enabled: false },
    fixedOverflowWidgets: true,
    overflowWidgetsDomNode: overflowWidgets,
    ...options,
  });
}

export const MODEL_OPTIONS: editor.ITextModelUpdateOptions = {
  bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false },
};
