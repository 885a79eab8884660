import { readLibertyFile, type Library } from "@lateen/gates";
import { DesignError } from "@lateen/netlist";
import { decodeText } from "@lateen/text";
import type { GdsCell, GdsLibrary } from "../gds/library";
import { readGds } from "../gds/read";
import { rescaled } from "../gds/rescale";
import { unpacked } from "../gds/unpack";
import { guessProcess } from "../technology/guess-process";
import { readLef } from "../technology/lef";
import type { Process } from "../technology/process";
import { knownProcess } from "../technology/processes";
import type { Lef, Technology } from "../technology/technology";
import { abstractCells } from "./abstracts";
import { choosePdkFiles } from "./choose-files";
import { readDescription } from "./description";
import type { Pdk, PdkFile } from "./pdk";
import { pdkProblem } from "./problems";
import { filesOfZip } from "./zip";

/** A folder may hold dozens of corners, and each takes a second to read. */
const MOST_LIBERTY_TRIES = 3;

const lacks = (what: string): DesignError => new DesignError([pdkProblem("pdk-lacks", { what })]);
const textOf = (file: PdkFile): string => decodeText(unpacked(file.read(), file.path));

/** The files, with those of any zip among them if they are no PDK as they stand. */
export function withZipsOpened(files: readonly PdkFile[]): readonly PdkFile[] {
  if (choosePdkFiles(files.map(({ path }) => path)).cellLefs.length > 0) return files;
  return files.flatMap((file) =>
    /\.zip$/i.test(file.path) ? filesOfZip(file.read(), file.path) : file,
  );
}

/**
 * Reads an installed PDK, a platform folder of OpenROAD-flow-scripts, a flat folder or a zip of one
 * of these. `liberty` replaces the typical corner found among the files. Throws a `DesignError`.
 */
export function loadPdk(
  given: readonly PdkFile[],
  options: { readonly liberty?: PdkFile | undefined } = {},
): Pdk {
  const files = new Map(withZipsOpened(given).map((file) => [file.path, file]));
  const named = (...paths: (string | undefined)[]): PdkFile[] =>
    paths.flatMap((path) => files.get(path ?? "") ?? []);
  const chosen = choosePdkFiles([...files.keys()]);
  const lef = readLefs(named(chosen.technologyLef, ...chosen.cellLefs));
  const [description] = named(chosen.description);
  const described = description
    ? readDescription(textOf(description), description.path, lef)
    : knownProcess(lef);
  if (described?.isManufacturable && chosen.gds.length === 0) throw lacks("GDS file of the cells");
  const corners = options.liberty ? [options.liberty] : named(...chosen.liberty);
  const { library, liberty } = readTiming(corners.slice(0, MOST_LIBERTY_TRIES), lef);
  const technology = { ...lef, process: described ?? guessProcess(lef, library.name) };
  // Without a description the layers of a GDS mean nothing, so the cells are drawn from their LEF.
  const isDrawn = described && chosen.gds.length > 0;
  const cells = isDrawn ? readCells(named(...chosen.gds), technology) : abstractCells(technology);
  return {
    technology,
    cells,
    liberty,
    library: withoutAvoided(library, technology.process, cells),
  };
}

function readLefs(files: readonly PdkFile[]): Lef {
  const texts = files.map((file) => ({ file: file.path, text: textOf(file) }));
  if (!texts.some(({ text }) => /\bTYPE\s+ROUTING\b/i.test(text))) throw lacks("technology LEF");
  const lef = readLef(texts);
  if (lef.macros.size === 0) throw lacks("LEF file of the cells");
  return lef;
}

function readTiming(
  corners: readonly PdkFile[],
  { macros }: Lef,
): Pick<Pdk, "library" | "liberty"> {
  for (const file of corners) {
    const bytes = unpacked(file.read(), file.path);
    const library = readLibertyFile(bytes, file.path);
    const drawn = [...library.cells.keys()].filter((name) => macros.has(name));
    if (drawn.length * 2 <= library.cells.size) continue;
    return { library, liberty: { file: file.path, text: decodeText(bytes) } };
  }
  throw new DesignError([pdkProblem("pdk-no-liberty", { cell: [...macros.keys()][0] ?? "" })]);
}

function readCells(files: readonly PdkFile[], { units, macros }: Technology): GdsLibrary {
  const cells = new Map<string, GdsCell>();
  for (const file of files) {
    const library = readGds(file.read(), file.path);
    for (const [name, cell] of library.cells) {
      if (!cells.has(name))
        cells.set(name, rescaled(cell, library.unitsPerMicron, units.perMicron));
    }
  }
  if (![...macros.keys()].some((name) => cells.has(name))) throw lacks("GDS file of the cells");
  return { name: "cells", unitsPerMicron: units.perMicron, cells };
}

/** Synthesis and repair must not choose a cell that the process avoids, or that cannot be drawn. */
function withoutAvoided(library: Library, process: Process, drawn: GdsLibrary): Library {
  const patterns = process.cells.avoided.map(
    (name) => new RegExp(`^${name.replace(/[^\w*]/g, "\\$&").replace(/\*+/g, ".*")}$`),
  );
  const cells = [...library.cells].map(([name, cell]) => {
    const isAvoided = !drawn.cells.has(name) || patterns.some((pattern) => pattern.test(name));
    return [name, isAvoided ? { ...cell, usable: false } : cell] as const;
  });
  return { ...library, cells: new Map(cells) };
}
