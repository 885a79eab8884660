import { designError, type DesignError, type Driver, type NetId } from "@lateen/netlist";
import { sourceOf, type Bit, type Bits, type JsonCell } from "./json";
import type { Wiring } from "./wiring";

/** What the translation of one cell may know about its module. */
export interface ModuleContext {
  readonly wiring: Wiring;
  /** A drawing must show the cells as the last pass left them, so nothing is tidied. */
  readonly forDrawing: boolean;
  /** The cell that drives a bit. */
  producer(bit: Bit | undefined): JsonCell | undefined;
  /** The power-up values of `bits`, x where the source gives none. */
  initialBits(bits: Bits): Bits;
  /** Makes `driver` the cell behind an output of the cell being translated. */
  drive(output: string, driver: Driver): void;
  /** Of the lines whose edges a block waits for, the one that is no reset. */
  likeliestClock(lines: Bits): Bit;
  /** A one-bit net that is high until the module's first clock edge. */
  initialState(): NetId;
}

export type Translator = (cell: JsonCell, context: ModuleContext) => void;

/** Translators by the cell type that each handles. */
export type Translators = Readonly<Record<string, Translator>>;

export function unsupported(cell: JsonCell, what: string, fix: string): DesignError {
  return designError({
    code: "unsupported-cell",
    message: `${what} (a ${cell.type} cell) is not supported`,
    src: sourceOf(cell),
    fix,
  });
}
