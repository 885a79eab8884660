import { at, type BinaryCell, type MemoryId, type NetId, type SwitchCell } from "@lateen/netlist";
import { storageBytes } from "../abi";
import type { Circuit, LogicCell, NetShape } from "../circuit/circuit";
import { storedAt, type Layout } from "../circuit/layout";
import type { Graph } from "../ir/graph";
import type { Node } from "../ir/node";
import { addOrSubtract, divide, multiply, negate, type Operand } from "./arithmetic";
import { narrowWidths, netCone, type Demand } from "./demand";
import { allBits, anyBit, bitwise, choose, equal, invert, less, matches, parity } from "./logic";
import { repack } from "./repack";
import { shiftLeft, shiftRight } from "./shifts";
import {
  concat,
  constantWord,
  field,
  fill,
  fromLimbs,
  limb,
  resize,
  slice,
  storedWord,
  wordOf,
  type Word,
} from "./word";

/** With more pieces than this, a word is gathered, so that chains of wiring stay linear. */
const MAX_PIECES = 2048;

/** The nets behind some roots, as nodes of a graph. */
export class Lowering {
  private readonly words: (Word | undefined)[];

  constructor(
    readonly g: Graph,
    private readonly circuit: Circuit,
    private readonly layout: Layout,
    roots: readonly Demand[],
  ) {
    const order = netCone(circuit, roots);
    const widths = g.enabled.has("narrow-widths") ? narrowWidths(circuit, order, roots) : undefined;
    const maxPieces = g.enabled.has("fuse-slices") ? MAX_PIECES : 0;
    this.words = circuit.nets.map(() => undefined);
    for (const net of order) {
      const width = widths?.[net] ?? at(circuit.nets, net).width;
      if (width === 0) continue;
      const cell = circuit.drivers[net];
      const word = cell ? this.lowerCell(cell, width) : storedWord(g, storedAt(layout, net));
      this.words[net] =
        word.pieces.length > maxPieces ? fromLimbs(word.width, (i) => limb(g, word, i)) : word;
    }
  }

  /** The low bits of a net: at least as many as were asked for. */
  word(net: NetId): Word {
    return this.words[net] ?? fail(net);
  }

  /** A net's number in `width` bits. */
  sized(net: NetId, width: number): Word {
    return resize(this.g, this.word(net), at(this.circuit.nets, net).signed, width);
  }

  bit(net: NetId): Node {
    return field(this.g, this.word(net), 0, 1);
  }

  /** Whether an address is in range, and if so how many bytes into the memory its row is. */
  row(memory: MemoryId, address: NetId): { inRange: Node; offset: Node } {
    const { g } = this;
    const { depth, width } = at(this.layout.memories, memory);
    const word = this.word(address);
    const low = field(g, word, 0, 32);
    const inRange = g.and(
      g.lt(low, g.constant(depth)),
      g.not(anyBit(g, slice(word, 32, word.width))),
    );
    // Every memory is followed by a row of zeros, so a read needs no branch.
    const index = g.mux(inRange, low, g.constant(depth));
    return { inRange, offset: g.make("mul", 32, [index, g.constant(storageBytes(width))]) };
  }

  private operand(net: NetId): Operand {
    return { word: this.word(net), signed: at(this.circuit.nets, net).signed };
  }

  private flag(bit: Node, width: number): Word {
    return resize(this.g, wordOf(bit, 1), false, width);
  }

  /** The low `width` bits of a cell's result. */
  private lowerCell(cell: LogicCell, width: number): Word {
    const { g } = this;
    switch (cell.kind) {
      case "const":
        return constantWord(g, cell.value, width);
      case "buf":
        return this.sized(cell.a, width);
      case "not":
        return invert(g, this.sized(cell.a, width));
      case "neg":
        return negate(g, this.sized(cell.a, width));
      case "any":
        return this.flag(anyBit(g, this.word(cell.a)), width);
      case "all":
        return this.flag(allBits(g, this.word(cell.a)), width);
      case "parity":
        return this.flag(parity(g, this.word(cell.a)), width);
      case "slice":
        return slice(this.word(cell.a), cell.offset, width);
      case "concat":
        return this.lowerConcat(cell.parts, width);
      case "mux": {
        const whenTrue = this.sized(cell.whenTrue, width);
        return choose(g, this.bit(cell.select), whenTrue, this.sized(cell.whenFalse, width));
      }
      case "switch":
        return this.lowerSwitch(cell, width);
      case "memoryRead": {
        const { address, width: rowWidth } = at(this.layout.memories, cell.memory);
        const { offset } = this.row(cell.memory, cell.address);
        const row = fromLimbs(rowWidth, (i, size) =>
          g.make("loadAt", size, [offset], address + 8 * i),
        );
        return slice(row, 0, width);
      }
      case "tristate": {
        const isShared = at(this.circuit.nets, cell.enable).width === 1;
        const driven = isShared
          ? fill(g, this.bit(cell.enable), width)
          : this.sized(cell.enable, width);
        const outside = this.sized(cell.pad, width);
        const difference = bitwise(g, "xor", this.sized(cell.data, width), outside);
        return bitwise(g, "xor", outside, bitwise(g, "and", difference, driven));
      }
      default:
        return this.lowerBinary(cell, width);
    }
  }

  private lowerConcat(parts: readonly NetId[], width: number): Word {
    const words: Word[] = [];
    let rest = width;
    for (const part of parts) {
      if (rest <= 0) break;
      words.push(slice(this.word(part), 0, rest));
      rest -= at(this.circuit.nets, part).width;
    }
    const word = concat(words);
    return this.g.enabled.has("repack-bits") ? repack(this.g, word) : word;
  }

  /** A chain of muxes, like the ones that Verilog brings; `recoverCases` treats both alike. */
  private lowerSwitch(cell: SwitchCell, width: number): Word {
    const { g } = this;
    const subject = this.word(cell.subject);
    return cell.cases.reduceRight(
      (rest, { patterns, value }) => {
        const chosen = patterns.reduce((any, one) => g.or(any, matches(g, subject, one)), g.zero);
        return choose(g, chosen, this.sized(value, width), rest);
      },
      this.sized(cell.fallback, width),
    );
  }

  private lowerBinary({ kind, a, b }: BinaryCell, width: number): Word {
    const { g } = this;
    switch (kind) {
      case "add":
      case "sub":
        return addOrSubtract(g, kind, this.sized(a, width), this.sized(b, width));
      case "mul":
        return multiply(g, this.sized(a, width), this.sized(b, width));
      case "and":
      case "or":
      case "xor":
        return bitwise(g, kind, this.sized(a, width), this.sized(b, width));
      case "shl":
        return shiftLeft(g, this.sized(a, width), this.word(b));
      case "shr":
        return shiftRight(g, this.operand(a), this.word(b), width);
      case "eq":
        return this.flag(this.compare("equal", a, b), width);
      case "ne":
        return this.flag(g.not(this.compare("equal", a, b)), width);
      case "lt":
        return this.flag(this.compare("less", a, b), width);
      case "ge":
        return this.flag(g.not(this.compare("less", a, b)), width);
      case "gt":
        return this.flag(this.compare("less", b, a), width);
      case "le":
        return this.flag(g.not(this.compare("less", b, a)), width);
      default:
        return divide(g, kind, this.operand(a), this.operand(b), width);
    }
  }

  private compare(test: "equal" | "less", a: NetId, b: NetId): Node {
    const x = at(this.circuit.nets, a);
    const y = at(this.circuit.nets, b);
    const signed = x.signed || y.signed;
    // An unsigned operand needs room for a sign if the other has one.
    const room = (net: NetShape): number => (signed && !net.signed ? net.width + 1 : net.width);
    const width = Math.max(room(x), room(y));
    const left = this.sized(a, width);
    const right = this.sized(b, width);
    return test === "equal" ? equal(this.g, left, right) : less(this.g, left, right, signed);
  }
}

function fail(net: NetId): never {
  throw new RangeError(`net ${net} was not lowered`);
}
