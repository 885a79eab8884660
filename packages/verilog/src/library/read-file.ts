// Parsing one source file, or finding that it has been parsed already.
import { extensionOf } from "@lateen/text";
import type { Carried, Footprint } from "../source/environment";
import type { FileFinder } from "../source/files";
import { SYSTEMVERILOG_KEYWORDS, VERILOG_KEYWORDS, type Keywords } from "../source/keywords";
import type { Region } from "../source/places";
import { Preprocessor, type Comment } from "../source/preprocessor";
import type { FileSyntax } from "../syntax/items";
import { parseFile } from "../syntax/modules";
import type { Place } from "../tree";

export interface ParsedFile extends FileSyntax {
  readonly path: string;
  readonly raw: string | undefined;
  readonly synthesis: boolean;
  readonly footprint: Footprint;
  readonly regions: readonly Region[];
  readonly comments: readonly Comment[];
}

/** A file may be read in turn for simulation, for a bench and for a proof. */
const VARIANTS_KEPT = 3;
const SPARE_FILES = 4;
/** Places stay small integers, which cost the engine nothing to hold. */
const LAST_PLACE = 2 ** 29;

function errorCount({ faults, definitions }: FileSyntax): number {
  return [...faults, ...definitions.flatMap((one) => one.faults)].filter((one) => one.isError)
    .length;
}

export class ParseCache {
  private readonly files = new Map<string, ParsedFile[]>();
  private nextPlace: Place = 0;

  /** Forgets all files but these, once there are many. */
  makeRoom(paths: ReadonlySet<string>): void {
    if (this.nextPlace > LAST_PLACE) {
      this.files.clear();
      this.nextPlace = 0;
    }
    if (this.files.size <= paths.size + SPARE_FILES) return;
    for (const path of this.files.keys()) if (!paths.has(path)) this.files.delete(path);
  }

  read(path: string, finder: FileFinder, carried: Carried, synthesis: boolean): ParsedFile {
    const raw = finder.raw(path);
    const variants = (this.files.get(path) ?? []).filter((file) => file.raw === raw);
    const known = variants.find(
      (file) => file.synthesis === synthesis && file.footprint.stillHolds(carried, finder),
    );
    if (known) return known;
    const parse = (keywords: Keywords): ParsedFile => {
      const source = new Preprocessor(path, {
        finder,
        carried,
        keywords,
        synthesis,
        firstPlace: this.nextPlace,
      });
      const syntax = parseFile(source);
      const { footprint, regions, comments } = source;
      this.nextPlace = source.nextPlace;
      return { ...syntax, path, raw, synthesis, footprint, regions, comments };
    };
    let file = parse(SYSTEMVERILOG_KEYWORDS);
    // A .v file may be SystemVerilog, or may have names such as `logic`.
    if (errorCount(file) > 0 && !extensionOf(path).startsWith("sv")) {
      const plain = parse(VERILOG_KEYWORDS);
      if (errorCount(plain) < errorCount(file)) file = plain;
    }
    this.files.set(path, [file, ...variants].slice(0, VARIANTS_KEPT));
    return file;
  }
}
