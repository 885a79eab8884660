import { TraceMap, originalPositionFor } from "@jridgewell/trace-mapping";
import { designError, type DesignError, type SourceLocation } from "@lateen/hdl-core";
import { parse } from "acorn";
import { transform } from "sucrase";

/** A module's body, as in CommonJS but free to `await`. */
export type ModuleBody = (
  exports: object,
  require: (specifier: string) => object,
  dynamicImport: (specifier: string) => Promise<object>,
) => Promise<void>;

export interface StaticImport {
  readonly specifier: string;
  readonly src: SourceLocation;
  /** The imported names that the module uses, each with a place where it does. */
  readonly names: ReadonlyMap<string, SourceLocation>;
}

export interface CompiledModule {
  readonly path: string;
  readonly source: string;
  readonly code: string;
  readonly body: ModuleBody;
  readonly imports: readonly StaticImport[];
  /** What stack traces call it. */
  readonly url: string;
  /** The user's place for a position in a stack trace. */
  readonly place: (line: number, column: number) => SourceLocation;
}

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

function compile(path: string, source: string): CompiledModule {
  const stripped = stripTypes(path, source);
  // No column moves: the wrapper has a line of its own, and `_import` is as long as `require`.
  const inner = stripped.code.replaceAll("Wildcard(require(", "Wildcard(_import(");
  const code = `(async function (exports, require, _import) {\n${inner}\n})`;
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

  let body: ModuleBody;
  try {
    // oxlint-disable-next-line no-eval -- running the user's module is the purpose
    body = globalThis.eval(`${code}\n//# sourceURL=${url}`) as ModuleBody;
  } catch (error) {
    throw locateSyntaxError(error, path, code, place);
  }
  return {
    path,
    source,
    code,
    body,
    url,
    place,
    imports: findImports(sourceLines, codeLines, place),
  };
}

interface ParserError extends Error {
  readonly loc?: { readonly line: number; readonly column: number };
}

function syntaxError(error: Error, src: SourceLocation): DesignError {
  const message = error.message.replace(/^Error transforming \w+: | \(\d+:\d+\)$/g, "");
  return designError({ code: "syntax", message, src });
}

function stripTypes(path: string, source: string): { code: string; map: TraceMap } {
  try {
    const { code, sourceMap } = transform(source, {
      transforms: ["typescript", "imports"],
      disableESTransforms: true,
      filePath: "module",
      sourceMapOptions: { compiledFilename: "module" },
    });
    const mappings = sourceMap?.mappings ?? "";
    return { code, map: new TraceMap({ version: 3, names: [], sources: ["module"], mappings }) };
  } catch (error) {
    const { line = 1, column = 1 } = (error as ParserError).loc ?? {};
    throw syntaxError(error as Error, { file: path, line, column });
  }
}

/**
 * Sucrase lets some faults through, such as a name declared twice, and engines do not say where
 * in evaluated code those are. A second, strict parse does.
 */
function locateSyntaxError(
  engineError: unknown,
  path: string,
  code: string,
  place: CompiledModule["place"],
): unknown {
  if (!(engineError instanceof SyntaxError)) return engineError;
  try {
    parse(code, { ecmaVersion: "latest" });
  } catch (error) {
    const { loc } = error as ParserError;
    if (loc) return syntaxError(error as Error, place(loc.line, loc.column + 1));
  }
  return syntaxError(engineError, { file: path, line: 1, column: 1 });
}

/**
 * Reads the imports off Sucrase's output, which keeps every line in its place. A lookalike in a
 * comment or a string is told apart by being in the source as well.
 */
function findImports(
  sourceLines: readonly string[],
  lines: readonly string[],
  place: CompiledModule["place"],
): StaticImport[] {
  const lineAt = (src: SourceLocation): string => sourceLines[src.line - 1] ?? "";
  const imports: StaticImport[] = [];
  const namesByVariable = new Map<string, Map<string, SourceLocation>>();

  lines.forEach((line, index) => {
    for (const match of line.matchAll(/(?:var (\S+) = )?(require\('([^']*)'\));/g)) {
      const [, variable, call = "", specifier = ""] = match;
      const start = place(index + 1, match.index + 1);
      if (lineAt(start).includes(call)) continue;
      // The opening quote, counting from 1.
      const column = lineAt(start).lastIndexOf(specifier);
      const names = new Map<string, SourceLocation>();
      imports.push({ specifier, src: column > 0 ? { ...start, column } : start, names });
      if (variable) namesByVariable.set(variable, names);
      const viaDefault = /var (\S+) = _interopRequireDefault\((\S+)\);/g;
      for (const [, alias = "", original] of line.matchAll(viaDefault)) {
        if (original === variable) namesByVariable.set(alias, names);
      }
    }
  });
  lines.forEach((line, index) => {
    for (const match of line.matchAll(/(?<![\w$.])(_[\w$]*)\.([\p{ID_Continue}$]+)/gu)) {
      const [, variable = "", name = ""] = match;
      const names = namesByVariable.get(variable);
      if (!names || names.has(name)) continue;
      const src = place(index + 1, match.index + 1);
      if (!lineAt(src).includes(match[0])) names.set(name, src);
    }
  });
  return imports;
}
