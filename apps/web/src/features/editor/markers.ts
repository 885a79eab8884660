import type { Diagnostic, SourceLocation } from "@lateen/netlist";
import { editor, MarkerSeverity, type IRange } from "monaco-editor/editor.js";
import { useDesign } from "../../stores/design";
import { pathOf, uriOf } from "./models";

/** The reporter of type errors, which marks its own exact ranges. */
export const TYPES = "types";

/** The word that starts at a place, or else the rest of its line. */
function rangeAt(model: editor.ITextModel, { line, column }: SourceLocation): IRange {
  const start = model.validatePosition({ lineNumber: line, column });
  const word = model.getWordAtPosition(start);
  const end = word && word.endColumn > start.column ? word.endColumn : undefined;
  return {
    startLineNumber: start.lineNumber,
    startColumn: start.column,
    endLineNumber: start.lineNumber,
    endColumn: end ?? model.getLineMaxColumn(start.lineNumber),
  };
}

function relatedPlaces({ related = [] }: Diagnostic): editor.IRelatedInformation[] {
  return related.flatMap(({ message, src }) => {
    if (!src) return [];
    const start = { startLineNumber: src.line, startColumn: src.column };
    const end = { endLineNumber: src.line, endColumn: src.column };
    return { resource: uriOf(src.file), message, ...start, ...end };
  });
}

function mark(model: editor.ITextModel): void {
  const path = pathOf(model.uri);
  if (path === undefined) return;
  const markers = Object.entries(useDesign.getState().problems)
    .flatMap(([reporter, diagnostics]) => (reporter === TYPES ? [] : diagnostics))
    .flatMap((problem) => {
      if (problem.src?.file !== path) return [];
      return {
        ...rangeAt(model, problem.src),
        severity: problem.severity === "error" ? MarkerSeverity.Error : MarkerSeverity.Warning,
        message: problem.fix ? `${problem.message}\nFix: ${problem.fix}` : problem.message,
        source: "lateen",
        code: problem.code,
        relatedInformation: relatedPlaces(problem),
      };
    });
  editor.setModelMarkers(model, "lateen", markers);
}

/** Underlines every reported problem at its place from now on. */
export function followProblems(): void {
  editor.getModels().forEach(mark);
  editor.onDidCreateModel(mark);
  useDesign.subscribe(({ problems }, before) => {
    const changed = Object.keys({ ...problems, ...before.problems }).some(
      (reporter) => reporter !== TYPES && problems[reporter] !== before.problems[reporter],
    );
    if (changed) editor.getModels().forEach(mark);
  });
}
