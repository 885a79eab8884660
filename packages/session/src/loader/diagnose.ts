import { DesignError, type Diagnostic, type SourceLocation } from "@lateen/netlist";
import { libraryPaths, mapLocation } from "./compile";

/** The places in the user's files that a stack trace passes through, innermost first. */
export function userFrames(error: unknown): SourceLocation[] {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  return [...stack.matchAll(/(lateen-module\/\d+\.js):(\d+):(\d+)\)?$/gm)]
    .map(([, file = "", line, column]) =>
      mapLocation({ file, line: Number(line), column: Number(column) }),
    )
    .filter((src) => src !== undefined && !libraryPaths.has(src.file)) as SourceLocation[];
}

/** Anything that user code threw, as diagnostics at the user's own line. */
export function diagnose(error: unknown, fallback?: SourceLocation): Diagnostic[] {
  const [src = fallback, ...callers] = userFrames(error);
  if (error instanceof DesignError) {
    return error.diagnostics.map((problem) =>
      problem.src || !src ? problem : { ...problem, src },
    );
  }
  const plain = error instanceof Error && error.name === "Error";
  const message = plain ? error.message : String(error);
  // Recursion repeats one place, and the nearest few callers tell the story.
  const related = [...new Map(callers.map((place) => [JSON.stringify(place), place])).values()]
    .slice(0, 3)
    .map((place) => ({ message: "called from here", src: place }));
  return [{ severity: "error", code: "exception", message, src, related }];
}
