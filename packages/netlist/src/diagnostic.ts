import type { SourceLocation } from "./types";

/** Something wrong with a design or a file, from any front end or tool. Plain data. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** A stable name for the kind of problem, such as `two-drivers`. */
  readonly code: string;
  /** What the message is about, for programs. They read `code` and these, never the text. */
  readonly args?: DiagnosticArgs | undefined;
  readonly message: string;
  readonly src?: SourceLocation | undefined;
  /** The other places involved. */
  readonly related?: readonly RelatedPlace[] | undefined;
  /** What to do about it. */
  readonly fix?: string | undefined;
}

export type DiagnosticArgs = Readonly<Record<string, string | number>>;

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

/** How one kind of problem reads. It is an error unless it says otherwise. */
export type Wording = Pick<Diagnostic, "message" | "fix"> & Partial<Pick<Diagnostic, "severity">>;

/**
 * Turns a table from codes to their wording into a function that makes those diagnostics, so that
 * each text stands once and its arguments are type-checked.
 */
export function problemCatalogue<Table extends Record<string, (args: never) => Wording>>(
  table: Table,
): <Code extends keyof Table & string>(
  code: Code,
  args: Parameters<Table[Code]> extends [infer Args]
    ? Args & DiagnosticArgs
    : Record<string, never>,
  place?: Pick<Diagnostic, "src" | "related">,
) => Diagnostic {
  return (code, args, place) => {
    const wording = table[code] as unknown as (given: DiagnosticArgs) => Wording;
    return { severity: "error", code, args, ...wording(args), ...place };
  };
}

/** The same problem, introduced by the situation in which it arose, such as `at 5 ns:`. */
export function inSituation(situation: string, problem: Diagnostic): Diagnostic {
  return {
    ...problem,
    args: { ...problem.args, situation },
    message: `${situation} ${problem.message}`,
  };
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
