// Making the nets and cells of one scope.
import { MAX_WIDTH, UNKNOWN_ATTRIBUTE, at } from "@lateen/netlist";
import type { Cell, Driver, Net, NetId, ScopeId, SourceLocation } from "@lateen/netlist";
import { fault } from "../fault";
import { MOST_CELLS } from "../limits";
import type { Place } from "../tree";
import { knownOnes, unknownOf } from "../values";
import {
  CONSTANT,
  constantWord,
  edgesOf,
  join,
  netWord,
  part,
  type Piece,
  type Word,
} from "./word";

export interface CircuitSettings {
  readonly locate: (place: Place) => SourceLocation;
  /** What Verilog leaves unknown is a value that a proof may choose, and not 0. */
  readonly forProof: boolean;
}

const UNKNOWN = { [UNKNOWN_ATTRIBUTE]: true };

export class Circuit {
  /** Where the cells now being made come from. */
  place: Place = -1;
  private located: { place: Place; src: SourceLocation | undefined } = {
    place: -1,
    src: undefined,
  };
  private readonly drivers = new Map<NetId, Cell>();
  /** Wires and constants, which are made once each. */
  private readonly shared = new Map<string, NetId>();

  constructor(
    readonly settings: CircuitSettings,
    readonly scope: ScopeId = 0,
    readonly nets: Net[] = [],
    readonly cells: Cell[] = [],
  ) {}

  get src(): SourceLocation | undefined {
    const { place } = this;
    if (this.located.place !== place)
      this.located = { place, src: place < 0 ? undefined : this.settings.locate(place) };
    return this.located.src;
  }

  addNet(width: number, signed: boolean, details?: Partial<Net>): NetId {
    if (width > MAX_WIDTH)
      throw fault(
        "too-wide",
        { what: details?.name ?? "this value", width, limit: MAX_WIDTH },
        this.place,
      );
    const net = { scope: this.scope, width, signed, src: this.src };
    return this.nets.push(details ? { ...net, ...details } : net) - 1;
  }

  addCell(cell: Cell): void {
    if (this.cells.push(cell) > MOST_CELLS)
      throw fault("too-large", { what: "cells of a design", limit: `${MOST_CELLS}` }, this.place);
  }

  /** `driver` becomes the cell. */
  drive(out: NetId, driver: Driver): NetId {
    const cell = Object.assign(driver, {
      scope: this.scope,
      out,
      src: driver.src ?? this.src,
    }) as Cell;
    this.addCell(cell);
    this.drivers.set(out, cell);
    return out;
  }

  make(width: number, signed: boolean, driver: Driver): Word {
    return netWord(this.drive(this.addNet(width, signed), driver), width);
  }

  driverOf(net: NetId): Cell | undefined {
    return this.drivers.get(net);
  }

  /** The net that a word is all of, if there is one. */
  wholeNet({ pieces, width }: Word): NetId | undefined {
    const [only] = pieces;
    const isPlain = pieces.length === 1 && only && only.net !== CONSTANT && !only.repeats;
    return isPlain && at(this.nets, only.net).width === width ? only.net : undefined;
  }

  /** The cell that makes a word, if the word is all that it makes. */
  makerOf(word: Word): Cell | undefined {
    const net = this.wholeNet(word);
    return net === undefined ? undefined : this.drivers.get(net);
  }

  wordOf(net: NetId): Word {
    return netWord(net, at(this.nets, net).width);
  }

  /** Bits that Verilog leaves unknown. */
  unknown(width: number): Word {
    return this.settings.forProof
      ? this.make(width, false, { kind: "anyValue", attributes: UNKNOWN })
      : constantWord(0n, width);
  }

  /** The word with each x and z replaced by what it stands for. */
  defined(word: Word): Word {
    if (word.pieces.every(({ value }) => typeof value === "bigint")) return word;
    const parts = word.pieces.flatMap((piece): Word[] => {
      const whole = { width: piece.width, pieces: [piece], assignedAt: undefined };
      if (typeof piece.value === "bigint") return [whole];
      const known = constantWord(knownOnes(piece.value), piece.width);
      return edgesOf(unknownOf(piece.value), piece.width).map((top, index, tops) => {
        const low = tops[index - 1] ?? 0;
        return (unknownOf(piece.value) >> BigInt(low)) & 1n
          ? this.unknown(top - low)
          : part(known, low, top - low);
      });
    });
    return { ...join(parts), assignedAt: word.assignedAt };
  }

  private once(key: string, width: number, signed: boolean, driver: Driver): NetId {
    let net = this.shared.get(key);
    if (net === undefined)
      this.shared.set(key, (net = this.drive(this.addNet(width, signed), driver)));
    return net;
  }

  private pieceNet(piece: Piece, signed: boolean): NetId {
    const { net, offset, width, value } = piece;
    if (net === CONSTANT)
      return this.once(`${width}${signed}=${(value as bigint).toString(32)}`, width, signed, {
        kind: "const",
        value: value as bigint,
      });
    if (piece.repeats) {
      const a = this.net(netWord(net, 1, offset), true);
      return this.once(`${a}*${width}${signed}`, width, signed, { kind: "buf", a });
    }
    return width === at(this.nets, net).width
      ? net
      : this.once(`${net}:${offset}:${width}${signed}`, width, signed, {
          kind: "slice",
          a: net,
          offset,
        });
  }

  /** A net with just these bits. It has the signedness asked for, if one is. */
  net(given: Word, signed?: boolean): NetId {
    const { pieces, width } = this.defined(given);
    if (pieces.length > 1) {
      const parts = pieces.map((piece) => this.pieceNet(piece, false));
      return this.once(`${parts.join()}${signed === true}`, width, signed === true, {
        kind: "concat",
        parts,
      });
    }
    const a = this.pieceNet(pieces[0] as Piece, signed === true);
    if (signed === undefined || at(this.nets, a).signed === signed) return a;
    return this.once(`${a}${signed}`, width, signed, { kind: "buf", a });
  }

  /** The word less the top that only extends it, and whether that extension is by sign. */
  trimmed(word: Word, signExtension: boolean): { word: Word; signed: boolean | undefined } {
    const [below, top] = [word.pieces.at(-2), word.pieces.at(-1)];
    if (top?.net === CONSTANT && top.value === 0n && below)
      return { word: part(word, 0, word.width - top.width), signed: false };
    if (!signExtension || !top || top.net === CONSTANT || (!top.repeats && top.width > 1))
      return { word, signed: undefined };
    if (below?.net === top.net && !below.repeats && below.offset + below.width - 1 === top.offset) {
      return { word: part(word, 0, word.width - top.width), signed: true };
    }
    return top.repeats
      ? { word: part(word, 0, word.width - top.width + 1), signed: true }
      : { word, signed: undefined };
  }

  /** A net whose number is the word's, read as `signed` says. */
  number(given: Word, signed: boolean): NetId {
    const trimmed = this.trimmed(this.defined(given), signed);
    return this.net(trimmed.word, trimmed.signed ?? signed);
  }

  /** A net whose number has the word's bits, for a cell that keeps no more bits than the word has. */
  operand(given: Word, signed = false): NetId {
    const trimmed = this.trimmed(this.defined(given), true);
    return this.net(
      trimmed.word,
      trimmed.signed ?? (this.wholeNet(given) === undefined ? signed : undefined),
    );
  }

  /** An arm of a selection. One that an assignment stored is marked with that statement. */
  arm(word: Word, signed: boolean): NetId {
    const a = this.operand(word, signed);
    if (word.assignedAt === undefined) return a;
    const src = this.settings.locate(word.assignedAt);
    return this.drive(this.addNet(word.width, signed, { src }), {
      kind: "buf",
      a,
      assignment: true,
      src,
    });
  }

  /** Drives a net that exists already with a word of its width. */
  connect(out: NetId, given: Word): void {
    const word = this.defined(given);
    const [only] = word.pieces as [Piece];
    const { word: rest, signed } = this.trimmed(word, true);
    if (word.pieces.length > 1 && signed === undefined)
      this.drive(out, {
        kind: "concat",
        parts: word.pieces.map((piece) => this.pieceNet(piece, false)),
      });
    else if (word.pieces.length === 1 && only.net === CONSTANT)
      this.drive(out, { kind: "const", value: only.value as bigint });
    else if (signed === undefined && this.wholeNet(word) === undefined)
      this.drive(out, { kind: "slice", a: only.net, offset: only.offset });
    else this.drive(out, { kind: "buf", a: this.net(rest, signed) });
  }
}
