import { languages } from "monaco-editor/editor.js";

const SNIPPETS = [
  {
    label: "component",
    description: "a new component",
    lines: [
      'export const ${1:Counter} = component("${2:counter}", (m) => {',
      "\tconst en = m.input(1);",
      "\tconst count = m.output(8);",
      "\t${0:m.if(en, () => m.sync(count, count.add(1)));}",
      "\treturn { en, count };",
      "});",
    ],
  },
  {
    label: "test",
    description: "a new test bench",
    lines: [
      'test("${1:what it should do}", ${2:Counter()}, async (t, dut) => {',
      "\tawait t.tick(${3:10});",
      "\t$0",
      "});",
    ],
  },
];

/** Offers the two skeletons that a file starts from, at the start of a line. */
export function registerSnippets(): void {
  languages.registerCompletionItemProvider("typescript", {
    provideCompletionItems(model, { lineNumber, column }) {
      const typed = model.getLineContent(lineNumber).slice(0, column - 1);
      if (!/^\w*$/.test(typed)) return undefined;
      const range = {
        startLineNumber: lineNumber,
        startColumn: 1,
        endLineNumber: lineNumber,
        endColumn: column,
      };
      const suggestions = SNIPPETS.map(({ label, description, lines }) => ({
        label: { label, description },
        kind: languages.CompletionItemKind.Snippet,
        insertText: lines.join("\n"),
        insertTextRules: languages.CompletionItemInsertTextRule.InsertAsSnippet,
        range,
      }));
      return { suggestions };
    },
  });
}
