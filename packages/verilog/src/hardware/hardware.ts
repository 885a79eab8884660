// From sources to a netlist, in one step.
import { readLiberty, type LibraryCell } from "@lateen/gates";
import { DesignError } from "@lateen/netlist";
import { elaborateLibrary, type ElaborateOptions } from "../elaborate/elaborate";
import { readSources, type Library } from "../library/library";
import { allModules, mentionedBy } from "../library/survey";
import { isBlackBox } from "../lower/continuous";
import { lowerDesign, type Lowered } from "../lower/lower";
import type { Sources } from "../source/files";
import { errorsHiding } from "./bystanders";
import { cellModule } from "./liberty-cells";

/** Reading a library takes seconds, so the last ones are kept. */
let libraries = new Map<string, { text: string; cells: ReadonlyMap<string, LibraryCell> }>();

/** Like `readSources`. A module that no source defines may be a cell of a `.lib` among the files. */
export function readSourcesAndCells(given: Sources): Library {
  const library = readSources(given);
  const paths = Object.keys(given.files).filter(
    (path) => /\.lib$/i.test(path) && /\blibrary\s*\(/.test(given.files[path] ?? ""),
  );
  const missing =
    paths.length > 0
      ? [...mentionedBy(library, allModules(library))].filter((name) => !library.modules.has(name))
      : [];
  const useful = paths.filter((path) => missing.some((name) => given.files[path]?.includes(name)));
  if (useful.length === 0) return library;
  libraries = new Map(
    useful.map((path) => {
      const [text = "", known] = [given.files[path], libraries.get(path)];
      return [path, known?.text === text ? known : { text, cells: readLiberty(text, path).cells }];
    }),
  );
  const models = missing
    .flatMap(
      (name) => [...libraries.values()].find(({ cells }) => cells.has(name))?.cells.get(name) ?? [],
    )
    .map(cellModule);
  const path = "(library cells)";
  return readSources({
    ...given,
    files: { ...given.files, [path]: models.join("\n") },
    sources: [...given.sources, path],
    fallbacks: [...(given.fallbacks ?? []), path],
  });
}

export interface HardwareOptions extends Pick<ElaborateOptions, "parameters" | "parameterValues"> {
  readonly top: string;
  readonly forProof?: boolean | undefined;
  /** It will be linked into another design. */
  readonly asChild?: boolean | undefined;
}

/** Nothing for a child that is a black box. */
export function buildHardware(library: Library, options: HardwareOptions): Lowered | undefined {
  try {
    const design = elaborateLibrary(library, { ...options, tops: [options.top] });
    if (options.asChild && design.tops.every(({ body }) => isBlackBox(body))) return undefined;
    const { netlist, warnings } = lowerDesign(design, library, {
      forProof: options.forProof,
      asChild: options.asChild,
    });
    return { netlist, warnings: [...design.warnings, ...warnings] };
  } catch (error) {
    const missing =
      error instanceof DesignError
        ? error.diagnostics.filter(({ code }) => code === "missing-module" || code === "no-package")
        : [];
    const causes = missing.flatMap(({ args }) => errorsHiding(library, `${args?.name}`));
    throw causes.length > 0 ? new DesignError([...causes.slice(0, 1), ...missing]) : error;
  }
}
