import type { SourceLocation } from "./types";

/** Something wrong with a design or a file, from any front end or tool. Plain data. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** A stable name for the kind of problem, such as `two-drivers`. */
  readonly code: string;
  readonly message: string;
  readonly src?: SourceLocation | undefined;
  /** The other places involved. */
  readonly related?: readonly RelatedPlace[] | undefined;
  /** What to do about it. */
  readonly fix?: string | undefined;
}

export interface RelatedPlace {
  readonly message: string;
  readonly src?: SourceLocation | undefined;
}

/** Thrown for a fault in the user's input, as opposed to a fault in Lateen. */
export class DesignError extends Error {
  override readonly name: string = "DesignError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n"));
    this.diagnostics = diagnostics;
  }
}

/** A `DesignError` with a single problem. */
export function designError(problem: Omit<Diagnostic, "severity">): DesignError {
  return new DesignError([{ severity: "error", ...problem }]);
}

export function formatLocation(src: SourceLocation): string {
  return `${src.file}:${src.line}:${src.column}`;
}

/** `file:line:column: message`, with the related places and the fix indented below it. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const placed = (src: SourceLocation | undefined, text: string): string =>
    src ? `${formatLocation(src)}: ${text}` : text;
  const prefix = diagnostic.severity === "warning" ? "warning: " : "";
  return [
    placed(diagnostic.src, prefix + diagnostic.message),
    ...(diagnostic.related ?? []).map((place) => `  ${placed(place.src, place.message)}`),
    ...(diagnostic.fix ? [`  fix: ${diagnostic.fix}`] : []),
  ].join("\n");
}
