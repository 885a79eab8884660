/** The wires of a placed or routed netlist, as plain data in picofarads and kilohms. */

/** An estimate, as during placement. Each load gets an equal branch of the resistance. */
export interface LumpedWire {
  /** Of the metal alone: the timer adds the pins'. */
  readonly capacitance: number;
  /** The sum over all branches. Without it, timing is several times quicker. */
  readonly resistance?: number | undefined;
}

/** Where a gate's pin, or a bit of a port, joins an `RcWire`. */
export interface Terminal {
  /** An index into the netlist's gates, or `PORT`. */
  readonly gate: number;
  /** The library's name of the pin, or a port's bit such as `data[3]`. */
  readonly pin: string;
  readonly node: number;
}

export interface Resistor {
  readonly from: number;
  readonly to: number;
  readonly resistance: number;
}

/** Extracted metal: nodes numbered from 0, joined in any order. A resistor that closes a loop is left out. */
export interface RcWire {
  /** By node: to ground, without the pins'. */
  readonly capacitances: ArrayLike<number>;
  /** By node: to other wires. */
  readonly couplings?: ArrayLike<number> | undefined;
  readonly resistors: readonly Resistor[];
  readonly terminals: readonly Terminal[];
}

export type WireParasitics = LumpedWire | RcWire;

export interface Wiring {
  /** By wire of the netlist. One that is absent is guessed from its fan-out. */
  readonly wires: readonly (WireParasitics | undefined)[];
  /**
   * Every clock is timed through its tree (true) or is ideal (false), whatever the constraints say.
   * If this is absent, `set_propagated_clock` decides, and on extracted wires the clocks of a period
   * alone are propagated.
   */
  readonly propagatedClocks?: boolean | undefined;
}

export function isExtracted(wiring: Wiring | undefined): boolean {
  return wiring?.wires.some((wire) => wire && "resistors" in wire) ?? false;
}

/** Freshly synthesised gates: there are no wires yet, and no clock tree to time. */
export const BEFORE_LAYOUT: Wiring = { wires: [], propagatedClocks: false };
