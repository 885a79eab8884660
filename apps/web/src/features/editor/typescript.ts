import type { Diagnostic } from "@lateen/netlist";
import { editor, MarkerSeverity, Range } from "monaco-editor/editor.js";
import {
  getTypeScriptWorker,
  javascriptDefaults,
  ModuleKind,
  ModuleResolutionKind,
  ScriptTarget,
  typescriptDefaults,
  type Diagnostic as TypeDiagnostic,
} from "monaco-editor/languages/features/typescript/register.js";
import { librarySources } from "../../library";
import { monacoWorkers } from "../../monaco";
import { buildEnded, setProblems } from "../../stores/design";
import { useProject } from "../../stores/project";
import { declareDataFiles } from "./data-types";
import GLOBALS from "./globals.d.txt?raw";
import { TYPES } from "./markers";
import { LIBRARY_ROOT, projectModels, uriOf } from "./models";

/** Long enough for a build, which matters more, to finish first. */
const CHECK_AFTER_MS = 600;
/** The service is the largest download of a visit, so it waits this long for the first result. */
const LONGEST_WAIT_MS = 4000;
/** Any file can be imported as text, which the service does not know. The build checks those. */
function isMissingDataFile(model: editor.ITextModel, marker: editor.IMarkerData): boolean {
  const CANNOT_FIND_MODULE = "2307";
  return (
    marker.code === CANNOT_FIND_MODULE && /\.(?!m?[jt]s.$)\w+.$/.test(model.getValueInRange(marker))
  );
}

async function loadTypes(): Promise<void> {
  const sources = Object.entries(await librarySources());
  typescriptDefaults.setExtraLibs([
    { filePath: "file:///globals.d.ts", content: GLOBALS },
    ...sources.map(([path, content]) => ({ filePath: uriOf(path).toString(), content })),
  ]);
}

function explanation(text: TypeDiagnostic["messageText"], depth = 0): string {
  if (typeof text === "string") return text;
  const reasons = (text.next ?? []).map((reason) => explanation(reason, depth + 1));
  return ["  ".repeat(depth) + text.messageText, ...reasons].join("\n");
}

function toMarker(model: editor.ITextModel, found: TypeDiagnostic): editor.IMarkerData {
  const { start = 0, length = 1, messageText, code } = found;
  const range = Range.fromPositions(
    model.getPositionAt(start),
    model.getPositionAt(start + length),
  );
  const message = explanation(messageText);
  return { ...range, severity: MarkerSeverity.Error, message, source: "ts", code: String(code) };
}

async function typeErrors(model: editor.ITextModel): Promise<TypeDiagnostic[]> {
  try {
    const service = await (
      await getTypeScriptWorker()
    )(...typeScriptModels().map(([, { uri }]) => uri));
    const syntax = await service.getSyntacticDiagnostics(model.uri.toString());
    return syntax.length > 0 ? syntax : await service.getSemanticDiagnostics(model.uri.toString());
  } catch (error) {
    // The service fails on a file that was closed while it worked.
    if (model.isDisposed()) return [];
    throw error;
  }
}

function typeScriptModels(): [string, editor.ITextModel][] {
  return projectModels().filter(([, model]) => model.getLanguageId() === "typescript");
}

/** Checks every file, since Monaco's own checker misses the effect of one file on another. */
async function checkTypes(): Promise<void> {
  const { files } = useProject.getState().project;
  declareDataFiles(files);
  // Monaco tells the service of new declarations after a timeout.
  await new Promise((resolve) => setTimeout(resolve));
  const problems: Diagnostic[] = [];
  for (const [file, model] of typeScriptModels()) {
    const found = await typeErrors(model);
    if (model.isDisposed() || useProject.getState().project.files !== files) return;
    const markers = found
      .map((diagnostic) => toMarker(model, diagnostic))
      .filter((marker) => !isMissingDataFile(model, marker));
    editor.setModelMarkers(model, TYPES, markers);
    for (const { message, code, startLineNumber: line, startColumn: column } of markers) {
      problems.push({ severity: "error", code: `ts${code}`, message, src: { file, line, column } });
    }
  }
  setProblems(TYPES, problems);
  document.documentElement.dataset.types = "checked";
}

/** Gives the editor the language's types, taken from its source with the comments. */
export function startTypeScript(): void {
  const ready = buildEnded(LONGEST_WAIT_MS).then(loadTypes);
  monacoWorkers.set("typescript", async () => {
    await ready;
    return new Worker(
      new URL("monaco-editor/languages/features/typescript/ts.worker.js", import.meta.url),
      { type: "module" },
    );
  });
  javascriptDefaults.setModeConfiguration({});
  typescriptDefaults.setModeConfiguration({
    ...typescriptDefaults.modeConfiguration,
    diagnostics: false,
    inlayHints: false,
  });
  typescriptDefaults.setEagerModelSync(true);
  typescriptDefaults.setCompilerOptions({
    target: ScriptTarget.ESNext,
    module: ModuleKind.ESNext,
    moduleResolution: ModuleResolutionKind.NodeJs,
    lib: ["es2023"],
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    allowNonTsExtensions: true,
    esModuleInterop: true,
    baseUrl: `file://${LIBRARY_ROOT}`,
    paths: { lateen: ["api/index.ts"], "lateen/*": ["api/*.ts"], "@lateen/*": ["*/index.ts"] },
  });

  let timer: ReturnType<typeof setTimeout> | undefined;
  const schedule = (): void => {
    delete document.documentElement.dataset.types;
    clearTimeout(timer);
    timer = setTimeout(() => void ready.then(checkTypes), CHECK_AFTER_MS);
  };
  schedule();
  useProject.subscribe(({ id, project }, before) => {
    if (id !== before.id || project.files !== before.project.files) schedule();
  });
}
