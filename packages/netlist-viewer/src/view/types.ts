import type { CellId, MemoryId, NetId, ScopeId, SourceLocation } from "@lateen/netlist";
import type { Bits, InputPin, SymbolKind } from "../circuit/types";

/**
 * How a module's parts are arranged. `flat` wires up every symbol. `blocks` folds the logic that
 * feeds each register or named signal into a box. `cards` draws that logic in a frame of its own and
 * joins the frames by name, as a large paper schematic does. `auto` picks by size.
 */
export type Grouping = "auto" | "flat" | "blocks" | "cards";

/** A net with so many steps of the logic before and after it. */
export interface Cone {
  readonly net: NetId;
  readonly back: number;
  readonly forward: number;
}

/** The part of a design to draw, if not a whole module. */
export type Focus =
  | { readonly kind: "cones"; readonly cones: readonly Cone[] }
  | { readonly kind: "cells"; readonly cells: readonly CellId[]; readonly nets: readonly NetId[] }
  | {
      readonly kind: "select";
      readonly expression: string;
      readonly saved?: Readonly<Record<string, string>> | undefined;
    };

/** What to draw. Plain data. */
export interface ViewRequest {
  /** The top if absent. */
  readonly scope?: ScopeId | undefined;
  readonly grouping?: Grouping | undefined;
  /** A symbol for every cell, instead of enables, if-chains and wide gates. */
  readonly everyCell?: boolean | undefined;
  /** Wires for clocks and resets, instead of stubs. */
  readonly clockWires?: boolean | undefined;
  /** The ids of the instances and blocks that are open in place. */
  readonly open?: readonly string[] | undefined;
  readonly focus?: Focus | undefined;
}

/** Symbols that are laid out together and joined by wires. */
export interface Sheet {
  readonly id: string;
  readonly nodes: readonly SheetNode[];
}

/** What a symbol stands for in the netlist. */
export interface Subject {
  readonly scope: ScopeId;
  readonly cells: readonly CellId[];
  /** Its result, or its port. */
  readonly net?: NetId | undefined;
  readonly child?: ScopeId | undefined;
  readonly memory?: MemoryId | undefined;
  readonly src?: SourceLocation | undefined;
}

export interface SheetNode {
  /** Unique in the drawing, and the same after an edit elsewhere. */
  readonly id: string;
  readonly symbol: SymbolKind;
  readonly text: string;
  readonly caption?: string | undefined;
  readonly inputs: readonly NodeInput[];
  readonly outputs: readonly NodeOutput[];
  readonly stateful?: boolean | undefined;
  readonly subject: Subject;
  /** Present for an instance or a block that can open in place. */
  readonly fold?: "open" | "closed" | undefined;
  readonly inner?: Sheet | undefined;
}

/** Bits whose live value is shown, and the characters kept free for it. */
export interface Readout extends Bits {
  readonly length: number;
}

/** A signal as the drawing shows it: all its wires and stubs are selected together. */
export interface SignalRef {
  readonly source: NetId;
  readonly net: NetId;
  readonly width: number;
  readonly aliases: readonly NetId[];
}

export interface NodeInput {
  readonly label: string;
  readonly role?: InputPin["role"];
  readonly inverted?: boolean | undefined;
  /** A `wire` arrives from a symbol on the sheet; the others end in the text of `note`. */
  readonly link: "wire" | "name" | "line" | "constant" | "hold";
  /** The stub's text, or the bits that the pin takes from its wire. */
  readonly note: string;
  readonly signal?: SignalRef | undefined;
  readonly width: number;
  readonly readout?: Readout | undefined;
  /** The node of the inner sheet where this pin continues. */
  readonly terminal?: string | undefined;
}

export interface NodeOutput {
  readonly label: string;
  readonly inverted?: boolean | undefined;
  readonly signal: SignalRef;
  /** The text over the wire. */
  readonly name: string;
  readonly readout?: Readout | undefined;
  readonly terminal?: string | undefined;
}

export interface Card {
  readonly title: string;
  readonly sheet: Sheet;
}

export interface Section {
  readonly title: string;
  readonly cards: readonly Card[];
}
