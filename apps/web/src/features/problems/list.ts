import type { Diagnostic } from "@lateen/netlist";
import { useMemo } from "react";
import { useDesign } from "../../stores/design";

/** Errors before warnings, the build's first. A line with a fault in the build is listed once. */
export function listProblems(
  problems: Readonly<Record<string, readonly Diagnostic[]>>,
): Diagnostic[] {
  const { build = [], types = [], ...others } = problems;
  const lineOf = ({ src }: Diagnostic): string => `${src?.line} ${src?.file}`;
  const broken = new Set(build.filter(({ severity }) => severity === "error").map(lineOf));
  const all = [
    ...build,
    ...types.filter((problem) => !broken.has(lineOf(problem))),
    ...Object.values(others).flat(),
  ];
  const distinct = new Map(
    all.map((problem) => [`${lineOf(problem)} ${problem.message}`, problem]),
  );
  return [...distinct.values()].toSorted((a, b) => a.severity.localeCompare(b.severity));
}

export function useProblems(): { problems: Diagnostic[]; errors: number; warnings: number } {
  const reported = useDesign((state) => state.problems);
  return useMemo(() => {
    const problems = listProblems(reported);
    const errors = problems.filter(({ severity }) => severity === "error").length;
    return { problems, errors, warnings: problems.length - errors };
  }, [reported]);
}
