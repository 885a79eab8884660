import type { CellId, MemoryId, NetId, ScopeId, SourceLocation } from "@lateen/netlist";

/**
 * One scope as a designer would draw it. Buffers, slices and constants have melted into the wires,
 * and idioms of several cells (an enable, an if-chain, a three-input gate) are one part each.
 */
export interface Circuit {
  readonly scope: ScopeId;
  readonly parts: readonly Part[];
  /** By `OutputPin.source`. */
  readonly signals: ReadonlyMap<NetId, Signal>;
}

/** What leaves one output pin. */
export interface Signal {
  readonly source: NetId;
  readonly driver: Part;
  readonly readers: Part[];
  /** The net to select and to read the value from: the designer's, if there is one. */
  net: NetId;
  /** Less than the net's width when nothing uses the top bits, as with the carry of a counter. */
  width: number;
  name: string | undefined;
  /** Every named net that is this signal or a slice of it. */
  readonly aliases: NetId[];
}

export type SymbolKind =
  | "input"
  | "output"
  | "and"
  | "or"
  | "xor"
  | "buffer"
  | "tristate"
  | "operator"
  | "test"
  | "mux"
  | "join"
  | "register"
  | "memory"
  | "instance"
  | "box"
  | "block"
  | "terminal";

export interface Part {
  /** Unique in the scope, and made from names, so that it survives edits elsewhere. */
  key: string;
  readonly symbol: SymbolKind;
  /** The operator, or the name on a port or a box. */
  readonly text: string;
  readonly caption?: string | undefined;
  readonly inputs: readonly InputPin[];
  readonly outputs: readonly OutputPin[];
  /** The cells it stands for, the main one first. */
  readonly cells: readonly CellId[];
  readonly src?: SourceLocation | undefined;
  /** The net of a port. */
  readonly port?: NetId | undefined;
  readonly child?: ScopeId | undefined;
  readonly memory?: MemoryId | undefined;
  /** Holds state, or may: feedback is drawn from its outputs. */
  readonly stateful?: boolean | undefined;
}

export interface InputPin {
  readonly label: string;
  readonly feed: Feed;
  /** `hold` is a mux arm that keeps a register's value. */
  readonly role?: "clock" | "reset" | "select" | "hold" | undefined;
  readonly inverted?: boolean | undefined;
  /** A net whose type says how to write a constant on this pin. */
  readonly like?: NetId | undefined;
  /** The port net inside an instance. */
  readonly inner?: NetId | undefined;
}

export interface OutputPin {
  readonly label: string;
  readonly source: NetId;
  readonly inverted?: boolean | undefined;
}

/** A run of bits of a net. */
export interface Bits {
  readonly net: NetId;
  readonly offset: number;
  readonly width: number;
}

/** Where the bits on an input pin come from: a constant, or bits of another part's output. */
export interface Feed {
  /** The net as the pin reads it. */
  readonly net: NetId;
  readonly constant?: bigint | undefined;
  readonly from?: Bits | undefined;
  /** The same bits as part of the nearest named net. */
  readonly alias?: Bits | undefined;
  readonly signExtended?: boolean | undefined;
  /** The wiring cells between the pin and the nearest named net. */
  readonly through: readonly CellId[];
}

/** A part before it has a key. */
export type PartShape = Omit<Part, "key">;
