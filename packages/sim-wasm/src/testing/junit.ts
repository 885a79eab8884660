import { formatDiagnostic } from "@lateen/netlist";
import { escapeXml } from "@lateen/text";
import type { TestResult } from "./runner";

type Outcome = Pick<TestResult, "name" | "src" | "status" | "diagnostics" | "seconds" | "output">;

export interface FileResults {
  readonly file: string;
  readonly results: readonly Outcome[];
}

const escapeText = (text: string): string => escapeXml(text, { keepLines: true });

function attributes(values: Readonly<Record<string, string | number | undefined>>): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${escapeText(String(value)).replaceAll("\n", "&#10;")}"`)
    .join("");
}

function totals(results: readonly Outcome[]): string {
  const failures = results.filter(({ status }) => status === "failed").length;
  const passed = results.filter(({ status }) => status === "passed").length;
  const time = results.reduce((sum, { seconds }) => sum + seconds, 0).toFixed(3);
  return attributes({
    tests: results.length,
    failures,
    errors: 0,
    skipped: results.length - failures - passed,
    time,
  });
}

function testCase(
  file: string,
  { name, src, status, diagnostics, seconds, output }: Outcome,
): string[] {
  const lines = [
    `    <testcase${attributes({ classname: file, name, file, line: src?.line, time: seconds.toFixed(3) })}>`,
  ];
  if (status === "failed") {
    const about = attributes({ message: diagnostics[0]?.message, type: diagnostics[0]?.code });
    lines.push(
      `      <failure${about}>${escapeText(diagnostics.map(formatDiagnostic).join("\n"))}</failure>`,
    );
  } else if (status !== "passed") lines.push("      <skipped/>");
  if (output) lines.push(`      <system-out>${escapeText(output)}</system-out>`);
  return [...lines, "    </testcase>"];
}

/** The JUnit XML that CI services read, with one suite for each file. */
export function writeJunit(files: readonly FileResults[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="lateen"${totals(files.flatMap(({ results }) => results))}>`,
    ...files.flatMap(({ file, results }) => [
      `  <testsuite${attributes({ name: file })}${totals(results)}>`,
      ...results.flatMap((result) => testCase(file, result)),
      "  </testsuite>",
    ]),
    "</testsuites>\n",
  ].join("\n");
}
