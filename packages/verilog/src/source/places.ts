import type { SourceLocation } from "@lateen/netlist";
import type { Locator } from "../fault";
import type { Place } from "../tree";

/** A text that was read: a file, or what a macro expanded to. Each character has a place. */
export type Region = FileRegion | MacroRegion;

export interface FileRegion {
  readonly start: Place;
  readonly path: string;
  readonly text: string;
  lineStarts?: number[];
  /** From each `line directive on, lines count from its number, in its file. */
  readonly renumbered: { readonly offset: number; readonly line: number; readonly file: string }[];
}

export interface MacroRegion {
  readonly start: Place;
  readonly name: string;
  readonly defined: SourceLocation;
  readonly use: Place;
  /** The stretches that are copies of the call's arguments. */
  readonly copies: readonly Copy[];
}

export interface Copy {
  readonly offset: number;
  readonly length: number;
  readonly from: Place;
}

/** The last of the ascending `count` keys that is at most `wanted`. */
function lastAtMost(count: number, keyAt: (index: number) => number, wanted: number): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (keyAt(middle) <= wanted) low = middle;
    else high = middle - 1;
  }
  return low;
}

function lineIndex(region: FileRegion, offset: number): number {
  if (!region.lineStarts) {
    region.lineStarts = [0];
    for (let at = region.text.indexOf("\n"); at >= 0; at = region.text.indexOf("\n", at + 1)) {
      region.lineStarts.push(at + 1);
    }
  }
  const starts = region.lineStarts;
  return lastAtMost(starts.length, (index) => starts[index] as number, offset);
}

/** Turns places back into files, lines and columns. */
export class PlaceTable implements Locator {
  /** `regions` are in the order of their starts. More may be added. */
  constructor(private readonly regions: readonly Region[]) {}

  readonly locate = (place: Place): SourceLocation => {
    const { region, offset } = this.follow(place);
    if (!region) return { file: "", line: 1, column: 1 };
    const index = lineIndex(region, offset);
    const column = offset - (region.lineStarts?.[index] ?? 0) + 1;
    const directive = region.renumbered.findLast((one) => one.offset <= offset);
    if (!directive) return { file: region.path, line: index + 1, column };
    const line = directive.line + index - lineIndex(region, directive.offset) - 1;
    return { file: directive.file, line, column };
  };

  macrosAt(place: Place): MacroRegion[] {
    const macros: MacroRegion[] = [];
    this.follow(place, macros);
    return macros;
  }

  private follow(start: Place, macros?: MacroRegion[]): { region?: FileRegion; offset: number } {
    const { regions } = this;
    for (let place = start; ;) {
      const region =
        regions[lastAtMost(regions.length, (i) => (regions[i] as Region).start, place)];
      if (!region || place < region.start) return { offset: 0 };
      const offset = place - region.start;
      if ("path" in region) return { region, offset };
      const copy = region.copies.find(
        (one) => offset >= one.offset && offset < one.offset + one.length,
      );
      if (!copy) macros?.push(region);
      place = copy ? copy.from + offset - copy.offset : region.use;
    }
  }
}
