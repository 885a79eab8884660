// Faults in what the top does not need. They never stop a build, but they are worth a word.
import { inSituation, type Diagnostic } from "@lateen/netlist";
import { fault, locateFault, type Fault } from "../fault";
import type { Library } from "../library/library";

const MOST_NAMED = 5;

function firstErrors({ files }: Library): { path: string; raw: string; found: Fault }[] {
  return files.flatMap(({ path, raw = "", faults, definitions }) => {
    const found = [...faults, ...definitions.flatMap((one) => one.faults)].find(
      ({ isError }) => isError,
    );
    return found ? { path, raw, found } : [];
  });
}

/** For a build that succeeded, so whatever is still wrong was not needed. */
export function bystanderWarnings(library: Library): Diagnostic[] {
  const twice = [...library.modules.values()].flatMap(([first, second]) => {
    if (!first || !second) return [];
    const { kind, name, place } = second.definition;
    return fault("duplicate-module", { kind, name }, place).also(
      "it is also defined here",
      first.definition.place,
    );
  });
  const broken = firstErrors(library).flatMap(({ path, found }) =>
    library.fallbacks.has(path) ? [] : found,
  );
  return [...broken, ...twice]
    .slice(0, MOST_NAMED)
    .map((found) =>
      inSituation(
        "the top does not need this, but",
        locateFault(found.asWarning(), library.places),
      ),
    );
}

/** The errors that may be why `name` is not defined: those of files that have the word, or of all. */
export function errorsHiding(library: Library, name?: string): Diagnostic[] {
  const mayDefine = (raw: string): boolean =>
    name === undefined ||
    raw
      .split(/\b(?:module|interface|package|primitive)\s+/)
      .some((rest, index) => index > 0 && rest.startsWith(name));
  return firstErrors(library)
    .flatMap(({ raw, found }) => (mayDefine(raw) ? locateFault(found, library.places) : []))
    .slice(0, MOST_NAMED);
}
