import type { Diagnostic, SourceLocation } from "@lateen/netlist";

const PROBLEM = /^(?:(.+?):(\d+)(?:\.(\d+)-\d+\.\d+)?: )?(ERROR|Warning): (.*)$/;
const PLACE_IN_TEXT = /(?:^|[\s($`])([^\s($`]+\.\w+):(\d+)(?:\.(\d+)-\d+\.\d+)?/;

/** The warnings and errors in a Yosys log, each once, with its place if the log gives one. */
export function logDiagnostics(log: string): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const line of new Set(log.split("\n"))) {
    const [, file, row, column, level, text] = PROBLEM.exec(line) ?? [];
    if (text === undefined) continue;
    const [, ...mentioned] = PLACE_IN_TEXT.exec(text) ?? [];
    diagnostics.push({
      severity: level === "ERROR" ? "error" : "warning",
      code: "yosys",
      args: { text: plainNames(text) },
      message: plainNames(text),
      src: toLocation(file, row, column) ?? toLocation(mentioned[0], mentioned[1], mentioned[2]),
    });
  }
  return diagnostics;
}

/** Yosys's own words, which are all that tells its problems apart. Empty for any other problem. */
export function yosysText({ code, args }: Diagnostic): string {
  return code === "yosys" ? String(args?.text ?? "") : "";
}

/** The first real place in a `src` attribute, such as `a.v:0.0-0.0|a.v:12.3-14.6`. */
export function parseSourceAttribute(text: string): SourceLocation | undefined {
  for (const part of text.split("|")) {
    const [, file, line, column] = /^(.*?):(\d+)(?:[.:](\d+))?(?:-[\d.]+)?$/.exec(part) ?? [];
    const place = toLocation(file, line, column);
    if (place) return place;
  }
  return undefined;
}

function toLocation(file?: string, line?: string, column?: string): SourceLocation | undefined {
  if (file === undefined || !Number(line)) return undefined;
  return { file: file.replace(/^\.?\//, ""), line: Number(line), column: Number(column) || 1 };
}

/** Yosys writes a user's name as `\name'. */
function plainNames(text: string): string {
  return text.replace(/`\\?([^`']*)'/g, "'$1'").replace(/(^|[\s.'])\\(?=\w)/g, "$1");
}
