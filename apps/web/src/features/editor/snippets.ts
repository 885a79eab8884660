import { baseName, boundNames, exportedNames } from "@lateen/project";
import { isTestFile } from "@lateen/session";
import { languages, Range, type editor } from "monaco-editor/editor.js";
import { importEdit } from "./auto-import";
import { pathOf } from "./models";

interface Snippet {
  /** What the user types, which is also the function that it calls. */
  readonly name: string;
  readonly specifier: string;
  readonly description: string;
  readonly lines: readonly string[];
}

function snippetsFor(model: editor.ITextModel): Snippet[] {
  const words = baseName(pathOf(model.uri) ?? "")
    .replace(/\..*/, "")
    .match(/[a-z][a-z\d]*/gi) ?? ["top"];
  const title = words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
  const isFirst = exportedNames(model.getValue()).length === 0;
  const component = [
    `export const \${1:${title}} = component("\${2:${words.join("_")}}", (m) => {`,
    "\tconst en = m.input(1);",
    "\tconst count = m.output(8);",
    "\t${0:m.if(en, () => m.sync(count, count.add(1)));}",
    "\treturn { en, count };",
    "});",
    ...(isFirst ? ["", "export default $1();", ""] : []),
  ];
  const test = [
    'test("${1:what it should do}", ${2:design}, async (t, dut) => {',
    "\tawait t.tick(${3:10});",
    "\t$0",
    "});",
  ];
  return [
    { name: "component", specifier: "lateen", description: "a new component", lines: component },
    { name: "test", specifier: "lateen/sim", description: "a new test bench", lines: test },
  ];
}

/** What an empty file shows. */
export function placeholderFor(path: string): string {
  if (!path.endsWith(".ts")) return "";
  const [word, thing] = isTestFile(path) ? ["test", "a bench"] : ["component", "a design"];
  return `Type “${word}” and press Tab to start ${thing}.`;
}

/** Offers the two skeletons that a file starts from, at the start of a line. */
export function registerSnippets(): void {
  languages.registerCompletionItemProvider("typescript", {
    provideCompletionItems(model, { lineNumber, column }) {
      const typed = model.getLineContent(lineNumber).slice(0, column - 1);
      if (!/^\w*$/.test(typed)) return undefined;
      const bound = boundNames(model.getValue());
      const suggestions = snippetsFor(model).map((snippet) => {
        const edit = bound.has(snippet.name) ? undefined : importEdit(model, snippet);
        // Monaco cannot apply an edit at the very place of the snippet.
        const isHere = edit?.range.startLineNumber === lineNumber;
        return {
          label: { label: snippet.name, description: snippet.description },
          kind: languages.CompletionItemKind.Snippet,
          insertText: (isHere ? edit.text : "") + snippet.lines.join("\n"),
          insertTextRules: languages.CompletionItemInsertTextRule.InsertAsSnippet,
          additionalTextEdits: edit && !isHere ? [edit] : [],
          sortText: "0",
          range: new Range(lineNumber, 1, lineNumber, column),
        };
      });
      return { suggestions };
    },
  });
}
