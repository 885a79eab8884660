// All the sources, parsed in an order that works.
import { DesignError } from "@lateen/netlist";
import { problem } from "../problems";
import type { Carried } from "../source/environment";
import { FileFinder, type Sources } from "../source/files";
import type { Macro } from "../source/macros";
import { PlaceTable } from "../source/places";
import { INITIAL_SETTINGS } from "../source/settings";
import type { Definition } from "../syntax/items";
import { ParseCache, type ParsedFile } from "./read-file";

export interface Entry {
  readonly definition: Definition;
  readonly file: ParsedFile;
}

export interface Library {
  readonly files: readonly ParsedFile[];
  /** More than one entry for a name is an error only if the name is needed. */
  readonly modules: ReadonlyMap<string, readonly Entry[]>;
  readonly packages: ReadonlyMap<string, readonly Entry[]>;
  readonly places: PlaceTable;
  readonly finder: FileFinder;
  readonly synthesis: boolean;
  readonly fallbacks: ReadonlySet<string>;
}

const cache = new ParseCache();

function predefined({ defines = {}, synthesis }: Sources): Map<string, Macro> {
  const tool = synthesis
    ? { YOSYS: "", ...(defines.FORMAL === undefined && { SYNTHESIS: "" }) }
    : {};
  const defined = { file: "(defines)", line: 1, column: 1 };
  return new Map(
    Object.entries<string>({ ...tool, ...defines }).map(([name, text]) => {
      if (!/^[A-Za-z_][\w$]*$/.test(name) || /[\n\r]|\\$/.test(text)) {
        throw new DesignError([problem("bad-define", { name })]);
      }
      return [name, { name, body: text || "1", defined }];
    }),
  );
}

const INCLUDE = /\/\/.*|\/\*[^]*?\*\/|`include\s*"([^"\n]+)"/g;

/**
 * The given order, except that files of macros and packages come first, and those that another
 * includes come last, or not at all if they define no module or package.
 */
function readingOrder(sources: readonly string[], finder: FileFinder): string[] {
  const included = new Set<string | undefined>();
  const scanned = sources.map((path) => {
    const text = finder.raw(path);
    if (text === undefined) throw new DesignError([problem("missing-file", { path })]);
    for (const [, name] of text.includes("`include") ? text.matchAll(INCLUDE) : []) {
      const target = name && finder.find(name, path);
      if (target !== path) included.add(target);
    }
    const rank = /\bend(module|interface|program|primitive)\b/.test(text)
      ? 2
      : Number(text.includes("endpackage"));
    return { path, rank };
  });
  return scanned
    .filter(({ path, rank }) => rank > 0 || !included.has(path))
    .map(({ path, rank }) => ({ path, rank: included.has(path) ? 3 : rank }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ path }) => path);
}

/** Parses the sources. What has not changed since the last call is not parsed again. */
export function readSources(given: Sources): Library {
  const finder = new FileFinder(given);
  const sources = [...new Set(given.sources)];
  const synthesis = given.synthesis ?? false;
  const carried: Carried = { macros: predefined(given), settings: INITIAL_SETTINGS };
  const files: ParsedFile[] = [];
  const started = new Set<string>();
  cache.makeRoom(new Set(sources));

  const definerOf = (macro: string): string | undefined => {
    const definition = new RegExp(
      `^[ \\t]*\`define[ \\t]+${macro.replace(/\W/g, "\\$&")}(?![\\w$])`,
      "m",
    );
    return sources.find((path) => !started.has(path) && definition.test(finder.raw(path) ?? ""));
  };
  const read = (path: string): void => {
    if (started.has(path)) return;
    started.add(path);
    for (;;) {
      const file = cache.read(path, finder, carried, synthesis);
      const definers = [...file.footprint.missing].flatMap((macro) => definerOf(macro) ?? []);
      definers.forEach(read);
      if (definers.length > 0) continue;
      file.footprint.applyTo(carried);
      for (const other of file.footprint.included) started.add(other);
      return void files.push(file);
    }
  };
  const fallbacks = new Set(given.fallbacks);
  const order = readingOrder(sources, finder);
  for (const isLate of [false, true])
    order.filter((path) => fallbacks.has(path) === isLate).forEach(read);

  const byPlace = files.toSorted((a, b) => (a.regions[0]?.start ?? 0) - (b.regions[0]?.start ?? 0));
  const places = new PlaceTable(byPlace.flatMap((file) => file.regions));
  return {
    files,
    places,
    finder,
    synthesis,
    fallbacks,
    ...indexDefinitions(files, places, fallbacks),
  };
}

function indexDefinitions(
  files: readonly ParsedFile[],
  places: PlaceTable,
  fallbacks: ReadonlySet<string>,
): Pick<Library, "modules" | "packages"> {
  const [modules, packages] = [new Map<string, Entry[]>(), new Map<string, Entry[]>()];
  const where = ({ place }: Definition): string => JSON.stringify(places.locate(place));
  for (const file of files.toSorted(
    (a, b) => Number(fallbacks.has(a.path)) - Number(fallbacks.has(b.path)),
  )) {
    for (const definition of file.definitions) {
      const index = definition.kind === "package" ? packages : modules;
      const earlier = index.get(definition.name) ?? [];
      if (earlier.length > 0 && fallbacks.has(file.path)) continue;
      // A file that is included twice defines nothing new.
      if (earlier.some((entry) => where(entry.definition) === where(definition))) continue;
      index.set(definition.name, [...earlier, { definition, file }]);
    }
  }
  return { modules, packages };
}
