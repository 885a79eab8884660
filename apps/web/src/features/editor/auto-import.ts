// Monaco's TypeScript service offers only names that are already in scope.
import {
  boundNames,
  exportedNames,
  importInsertion,
  importSpecifier,
  textFiles,
} from "@lateen/project";
import { isScript, isTestFile } from "@lateen/session";
import { languages, Range, type editor, type Uri } from "monaco-editor/editor.js";
import { getTypeScriptWorker } from "monaco-editor/languages/features/typescript/register.js";
import { librarySources } from "../../library";
import { useProject } from "../../stores/project";
import { pathOf, uriOf } from "./models";

interface Importable {
  readonly name: string;
  readonly specifier: string;
  readonly path: string;
  readonly source: string;
}

type Suggestion = languages.CompletionItem & {
  readonly importable: Importable;
  readonly user: Uri;
};

/** What follows these is a member or a new name, never an import. */
const NO_IMPORT_HERE = /(\.\s*|\b(const|let|var|function|class)\s+|^\s*import\b.*)$/;
/** TypeScript's codes for "Cannot find name", with and without a suggestion. */
const UNKNOWN_NAME = ["2304", "2552", "2582", "2593"];

async function importables(model: editor.ITextModel): Promise<Importable[]> {
  const user = pathOf(model.uri) ?? "";
  const entries = Object.entries(await librarySources(["api"])).map(([path, source]) => {
    const specifier = path.replace(/^@lateen\/api(\/index)?(.*)\.ts$/, "lateen$2");
    return { path, source, specifier };
  });
  const scripts = Object.entries(textFiles(useProject.getState().project.files))
    .filter(([path]) => isScript(path) && !isTestFile(path) && path !== user)
    .map(([path, source]) => ({ path, source, specifier: importSpecifier(user, path) }));
  const bound = boundNames(model.getValue()).add("default");
  return [...scripts, ...entries].flatMap((module) =>
    exportedNames(module.source)
      .filter((name) => !bound.has(name))
      .map((name) => ({ ...module, name })),
  );
}

export function importEdit(
  model: editor.ITextModel,
  { name, specifier }: Pick<Importable, "name" | "specifier">,
): { range: Range; text: string } {
  const { offset, text } = importInsertion(model.getValue(), name, specifier);
  return { range: Range.fromPositions(model.getPositionAt(offset)), text };
}

async function documentationOf({ importable, user }: Suggestion): Promise<string> {
  const { name, path, source } = importable;
  const word = name.replaceAll("$", "\\$");
  const before = new RegExp(`^(?:export\\b.*?|\\s*)(?=\\b${word}\\b)`, "m").exec(source);
  const service = await (await getTypeScriptWorker())(user);
  const offset = before ? before.index + before[0].length : 0;
  const info = await service.getQuickInfoAtPosition(uriOf(path).toString(), offset);
  return ((info?.documentation ?? []) as { text: string }[]).map(({ text }) => text).join("");
}

/** Completes the library's names and other files' exports, and adds their imports. */
export function registerAutoImport(): void {
  languages.registerCompletionItemProvider("typescript", {
    async provideCompletionItems(model, position) {
      const { lineNumber } = position;
      const { startColumn, endColumn } = model.getWordUntilPosition(position);
      const before = model.getLineContent(lineNumber).slice(0, startColumn - 1);
      if (NO_IMPORT_HERE.test(before)) return undefined;
      const suggestions = (await importables(model)).map((importable): Suggestion => ({
        label: { label: importable.name, description: importable.specifier },
        kind: languages.CompletionItemKind.Reference,
        insertText: importable.name,
        range: new Range(lineNumber, startColumn, lineNumber, endColumn),
        additionalTextEdits: [importEdit(model, importable)],
        // After what is in scope, whose keys are numbers.
        sortText: `~${importable.name}`,
        importable,
        user: model.uri,
      }));
      return { suggestions };
    },
    async resolveCompletionItem(item: Suggestion) {
      const detail = `Imports it from "${item.importable.specifier}"`;
      return { ...item, detail, documentation: { value: await documentationOf(item) } };
    },
  });

  languages.registerCodeActionProvider("typescript", {
    async provideCodeActions(model, _, { markers }) {
      const unknown = markers
        .filter(({ code }) => UNKNOWN_NAME.includes(String(code)))
        .map((marker) => model.getValueInRange(marker));
      const found = unknown.length > 0 ? await importables(model) : [];
      const actions = found
        .filter(({ name }) => unknown.includes(name))
        .map((importable) => {
          const textEdit = importEdit(model, importable);
          return {
            title: `Import ${importable.name} from "${importable.specifier}"`,
            kind: "quickfix",
            isPreferred: true,
            edit: { edits: [{ resource: model.uri, versionId: model.getVersionId(), textEdit }] },
          };
        });
      return { actions, dispose() {} };
    },
  });
}
