import { problemCatalogue, type Diagnostic } from "@lateen/netlist";
import type { Rect } from "../geometry";

export interface Violation extends Diagnostic {
  /** In database units. */
  readonly where: Rect;
  /** An index into the technology's layers. */
  readonly layer?: number | undefined;
  /** An index into the layout's nets. */
  readonly net?: number | undefined;
}

/** The three families of checks, by the start of their violations' codes. */
export const CHECK_KINDS = ["drc", "lvs", "antenna"] as const;
export type CheckKind = (typeof CHECK_KINDS)[number];

export interface CheckReport {
  /** Of all violations. The layout is clean only if this is 0. */
  readonly count: number;
  readonly counts: Readonly<Record<CheckKind, number>>;
  /** The first few hundred of each code. */
  readonly violations: readonly Violation[];
}

type Measured = { layer: string; found: number; least: number };

const WORDINGS = {
  "drc-width": ({ layer, found, least }: Measured) => ({
    message: `${layer} is ${found} µm wide, and must be ${least}`,
  }),
  "drc-spacing": ({ layer, found, least }: Measured) => ({
    message: `${layer} shapes are ${found} µm apart, and must be ${least}`,
  }),
  "drc-wide-spacing": ({ layer, found, least }: Measured) => ({
    message: `${layer} is ${found} µm from a wide shape, and must be ${least}`,
  }),
  "drc-area": ({ layer, found, least }: Measured) => ({
    message: `a piece of ${layer} covers ${found} µm², and must cover ${least}`,
  }),
  "drc-hole": ({ layer, found, least }: Measured) => ({
    message: `a hole in ${layer} is ${found} µm², and must be ${least}`,
  }),
  "drc-grid": ({ layer, grid }: { layer: string; grid: number }) => ({
    message: `an edge of ${layer} is off the ${grid} µm grid`,
  }),
  "drc-irregular": ({ layer }: { layer: string }) => ({
    message: `a shape on ${layer} slants or has no area`,
  }),
  "drc-cut-size": ({ layer, size }: { layer: string; size: number }) => ({
    message: `a cut on ${layer} is not a square of ${size} µm`,
  }),
  "drc-enclosure": (args: { layer: string; metal: string; all: number; two: number }) => ({
    message: `${args.metal} must surround a cut on ${args.layer} by ${args.all} µm, and by ${args.two} on two opposite sides`,
  }),
  "drc-outside": ({ what }: { what: string }) => ({
    message: `${what} lies outside the die`,
  }),
  "drc-no-boundary": ({ layer }: { layer: string }) => ({
    message: `the outline of the die is not drawn on ${layer}`,
  }),
  "drc-overlap": ({ cell, other }: { cell: string; other: string }) => ({
    message: `${cell} overlaps ${other}`,
  }),
  "drc-tap": ({ cell, most }: { cell: string; most: number }) => ({
    message: `a well of ${cell} has no tap within ${most} µm`,
  }),
  "lvs-cell-missing": ({ cell }: { cell: string }) => ({
    message: `${cell} is in the netlist, but is not drawn`,
  }),
  "lvs-cell-extra": ({ cell }: { cell: string }) => ({
    message: `${cell} is drawn, but is not in the netlist`,
  }),
  "lvs-cell-differs": (args: { cell: string; drawn: string; wanted: string }) => ({
    message: `${args.cell} is drawn as ${args.drawn}, but the netlist has ${args.wanted}`,
  }),
  "lvs-pin-missing": ({ pin }: { pin: string }) => ({
    message: `${pin} has no metal where it should be`,
  }),
  "lvs-short": ({ first, second }: { first: string; second: string }) => ({
    message: `${first} is shorted to ${second}`,
  }),
  "lvs-open": ({ net, pin, other }: { net: string; pin: string; other: string }) => ({
    message: `${net} is open: ${pin} does not reach ${other}`,
  }),
  "antenna-ratio": (args: { net: string; layer: string; ratio: number; most: number }) => ({
    message: `${args.net} is an antenna on ${args.layer}: ${args.ratio} times its gates' area, and the limit is ${args.most}`,
  }),
};

type Code = keyof typeof WORDINGS;
type Place = Pick<Violation, "where" | "layer" | "net">;

const problem = problemCatalogue(WORDINGS);
const MOST_LISTED = 300;

/** Counts every violation, and words the first few hundred of each kind. */
export class Findings {
  private readonly violations: Violation[] = [];
  private readonly byCode = new Map<Code, number>();

  constructor(
    private readonly perMicron: number,
    /** Such as what is wholly inside another maker's block. */
    private readonly isExcused: (place: Place) => boolean,
  ) {}

  microns(length: number): number {
    return Number((length / this.perMicron).toFixed(4));
  }

  squareMicrons(area: number): number {
    return Number((area / this.perMicron ** 2).toFixed(6));
  }

  add<Which extends Code>(
    code: Which,
    args: Parameters<typeof problem<Which>>[1],
    place: Place,
  ): void {
    if (code.startsWith("drc") && this.isExcused(place)) return;
    const count = (this.byCode.get(code) ?? 0) + 1;
    this.byCode.set(code, count);
    if (count <= MOST_LISTED) this.violations.push({ ...problem(code, args), ...place });
  }

  report(): CheckReport {
    const total = (start: string): number =>
      [...this.byCode].reduce(
        (sum, [code, count]) => sum + (code.startsWith(start) ? count : 0),
        0,
      );
    const counts = { drc: total("drc"), lvs: total("lvs"), antenna: total("antenna") };
    return { count: total(""), counts, violations: this.violations };
  }
}
