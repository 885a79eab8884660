import { designError, type DesignError, type SourceLocation } from "@lateen/netlist";
import { TraceMap, originalPositionFor } from "@jridgewell/trace-mapping";
import { parse, type Token } from "acorn";
import { transform, type Transform } from "sucrase";
import type { ConditionChecks, PlacedCondition } from "./conditions/checks";
import { findConditions } from "./conditions/find";
import { CHECK_NAMES, instrument } from "./conditions/instrument";
import { findImports, type ParsedModule, type Place, type StaticImport } from "./find-imports";
import { markImports, mayNeedMarks, type Stripped } from "./mark-imports";
import { innermostError, type ParserError } from "./syntax-error";

/** A module's body, as in CommonJS but free to `await`. */
export type ModuleBody = (
  exports: object,
  require: (specifier: string) => object,
  dynamicImport: (specifier: string, options?: ImportCallOptions) => Promise<object>,
  test: ConditionChecks["test"],
  same: ConditionChecks["same"],
) => Promise<void>;

export interface CompiledModule {
  readonly path: string;
  readonly source: string;
  readonly code: string;
  readonly body: ModuleBody;
  readonly imports: readonly StaticImport[];
  readonly conditions: readonly PlacedCondition[];
  /** What stack traces call it. */
  readonly url: string;
  /** The user's place for a position in a stack trace. */
  readonly place: Place;
}

/** The files that the host supplied as source: a fault in them is shown at the user's call. */
export const libraryPaths = new Set<string>();

/** A stopped simulation may still run an earlier version of a file, so a few stay mappable. */
const VERSIONS_KEPT = 4;
const versionsByPath = new Map<string, CompiledModule[]>();
const byUrl = new Map<string, CompiledModule>();
let modulesCompiled = 0;

/** The user's place for a position in a stack trace, if it lies in a module compiled here. */
export function mapLocation(raw: SourceLocation): SourceLocation | undefined {
  return byUrl.get(raw.file)?.place(raw.line, raw.column);
}

/** Strips the types from a module and makes it callable. Throws `DesignError` for bad syntax. */
export function compileModule(path: string, source: string): CompiledModule {
  const versions = versionsByPath.get(path) ?? [];
  const compiled = versions.find((version) => version.source === source) ?? compile(path, source);
  const recent = [compiled, ...versions.filter((version) => version !== compiled)];
  for (const old of recent.splice(VERSIONS_KEPT)) byUrl.delete(old.url);
  versionsByPath.set(path, recent);
  byUrl.set(compiled.url, compiled);
  return compiled;
}

function withMarkedImports(path: string, source: string): string {
  if (!mayNeedMarks(source)) return source;
  const plain = stripTypes(path, source, ["typescript"]);
  try {
    return markImports(source, plain);
  } catch (error) {
    const { loc } = error as ParserError;
    if (!loc) throw error;
    const column = (originalPositionFor(plain.map, loc).column ?? 0) + 1;
    throw syntaxError(error as Error, { file: path, line: loc.line, column });
  }
}

function compile(path: string, source: string): CompiledModule {
  const stripped = stripTypes(path, withMarkedImports(path, source), ["typescript", "imports"]);
  // No column moves: the wrapper has a line of its own, and `_import` is as long as `require`.
  const inner = stripped.code.replaceAll("Wildcard(require(", "Wildcard(_import(");
  const code = `(async function (exports, require, _import, ${CHECK_NAMES}) {\n${inner}\n})`;
  const sourceLines = source.split("\n");
  const codeLines = code.split("\n");
  const place = (line: number, column: number): SourceLocation => {
    const own = Math.max(line - 1, 1);
    const found = originalPositionFor(stripped.map, { line: own, column: Math.max(column - 1, 0) });
    const start = found.column ?? 0;
    // In a call to an import, Sucrase maps the first argument to the parenthesis before it.
    const opening = /^\(\s*(?=\S)/.exec(sourceLines[own - 1]?.slice(start, start + 80) ?? "");
    const skip = opening && codeLines[own]?.[column - 1] !== "(" ? opening[0].length : 0;
    return { file: path, line: own, column: start + skip + 1 };
  };
  const url = `lateen-module/${++modulesCompiled}.js`;

  const parsed = parseModule(code, place);
  const imports = findImports(parsed, sourceLines, place);
  const found = libraryPaths.has(path) ? [] : findConditions(parsed.program, code);
  const conditions = found.map(({ node: { loc }, ...condition }) => ({
    ...condition,
    src: () => place(loc?.start.line ?? 1, (loc?.start.column ?? 0) + 1),
  }));
  const checked = instrument(code, found);
  let body: ModuleBody;
  try {
    // oxlint-disable-next-line no-eval -- running the user's module is the purpose
    body = globalThis.eval(`${checked.code}\n//# sourceURL=${url}`) as ModuleBody;
  } catch (error) {
    throw error instanceof SyntaxError
      ? syntaxError(error, { file: path, line: 1, column: 1 })
      : error;
  }
  const placeInTrace: Place = (line, column) => place(line, checked.columnBefore(line, column));
  return { path, source, code, body, url, place: placeInTrace, imports, conditions };
}

function syntaxError(error: Error, src: SourceLocation): DesignError {
  const message = error.message.replace(/^Error transforming \w+: | \(\d+:\d+\)$/g, "");
  return designError({ code: "syntax", message, src });
}

function stripTypes(path: string, source: string, transforms: Transform[]): Stripped {
  try {
    const { code, sourceMap } = transform(source, {
      transforms,
      disableESTransforms: true,
      filePath: "module",
      sourceMapOptions: { compiledFilename: "module" },
    });
    const mappings = sourceMap?.mappings ?? "";
    return { code, map: new TraceMap({ version: 3, names: [], sources: ["module"], mappings }) };
  } catch (error) {
    const cause = innermostError(source, error as ParserError);
    const { line = 1, column = 1 } = cause.loc ?? {};
    throw syntaxError(cause, { file: path, line, column });
  }
}

/** A strict parse. It also finds what Sucrase lets through, such as a name declared twice. */
function parseModule(code: string, place: Place): ParsedModule {
  try {
    const tokens: Token[] = [];
    return {
      program: parse(code, { ecmaVersion: "latest", locations: true, onToken: tokens }),
      tokens,
    };
  } catch (error) {
    const { line = 1, column = 0 } = (error as ParserError).loc ?? {};
    throw syntaxError(error as Error, place(line, column + 1));
  }
}
