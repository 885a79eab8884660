import {
  at,
  type BinaryCell,
  type Cell,
  type MemoryId,
  type NetId,
  type Netlist,
  type SwitchCell,
} from "@lateen/netlist";
import { FALSE, not, type Aig, type Literal } from "./aig";
import { readRow, type Contents } from "./memory";
import * as words from "./words";
import { choose, constantWord, resized, topBit, zip, type Word } from "./words";

/** What combinational cells are computed from. */
export interface Surroundings {
  readonly aig: Aig;
  readonly netlist: Netlist;
  bits(net: NetId): Word;
  contents(memory: MemoryId): Contents;
  /** What the latch that drives `net` holds while it is closed. */
  held(net: NetId): Word;
}

/** The low `width` bits of a net's number. */
export function numberOf(from: Surroundings, net: NetId, width: number): Word {
  return resized(from.bits(net), width, at(from.netlist.nets, net).signed);
}

export function bitOf(from: Surroundings, net: NetId): Literal {
  return at(from.bits(net), 0);
}

/** A combinational cell as gates. It has the meaning that `Cell` describes. */
export function computeCell(cell: Cell, width: number, from: Surroundings): Word {
  const { aig } = from;
  const number = (net: NetId): Word => numberOf(from, net, width);
  const truth = (bit: Literal): Word => resized([bit], width);
  switch (cell.kind) {
    case "const":
      return constantWord(cell.value, width);
    case "buf":
      return number(cell.a);
    case "not":
      return number(cell.a).map(not);
    case "neg":
      return words.negateIf(aig, not(FALSE), number(cell.a));
    case "any":
      return truth(aig.any(from.bits(cell.a)));
    case "all":
      return truth(aig.all(from.bits(cell.a)));
    case "parity":
      return truth(from.bits(cell.a).reduce((odd, bit) => aig.xor(odd, bit), FALSE));
    case "slice":
      return from.bits(cell.a).slice(cell.offset, cell.offset + width);
    case "concat":
      return cell.parts.flatMap((part) => from.bits(part));
    case "mux":
      return choose(aig, bitOf(from, cell.select), number(cell.whenTrue), number(cell.whenFalse));
    case "switch":
      return computeSwitch(cell, width, from);
    case "latch":
      return choose(aig, bitOf(from, cell.enable), number(cell.data), from.held(cell.out));
    case "memoryRead":
      return readRow(aig, from.contents(cell.memory), from.bits(cell.address));
    case "tristate": {
      const [data, outside] = [number(cell.data), from.bits(cell.pad)];
      const driven = words.spread(from.bits(cell.enable), width);
      return driven.map((enable, bit) => aig.mux(enable, at(data, bit), at(outside, bit)));
    }
    default:
      if (!("b" in cell)) throw new Error(`${cell.kind} is not combinational`);
      return computeBinary(cell, width, from);
  }
}

function computeSwitch(cell: SwitchCell, width: number, from: Surroundings): Word {
  const { aig } = from;
  const subject = from.bits(cell.subject);
  const fallback = numberOf(from, cell.fallback, width);
  return cell.cases.reduceRight((otherwise, arm) => {
    const matches = arm.patterns.map(({ mask, value }) => {
      const cared = constantWord(mask, subject.length);
      const masked = zip(subject, cared, (bit, cares) => aig.and(bit, cares));
      return not(words.differ(aig, masked, constantWord(value, subject.length)));
    });
    return choose(aig, aig.any(matches), numberOf(from, arm.value, width), otherwise);
  }, fallback);
}

function computeBinary(cell: BinaryCell, width: number, from: Surroundings): Word {
  const { aig } = from;
  const operands = (bits: number): [Word, Word] => [
    numberOf(from, cell.a, bits),
    numberOf(from, cell.b, bits),
  ];
  // As signed words of this width, both operands keep their numbers.
  const exact = Math.max(from.bits(cell.a).length, from.bits(cell.b).length) + 1;
  switch (cell.kind) {
    case "add":
      return words.add(aig, ...operands(width));
    case "sub":
      return words.subtract(aig, ...operands(width));
    case "mul":
      return words.multiply(aig, ...operands(width));
    case "and":
    case "or":
    case "xor": {
      const gate = cell.kind;
      return zip(...operands(width), (a, b) => aig[gate](a, b));
    }
    case "shl":
      return words.shift(aig, numberOf(from, cell.a, width), from.bits(cell.b), 1, FALSE);
    case "shr": {
      const value = numberOf(from, cell.a, Math.max(width, from.bits(cell.a).length));
      const fill = at(from.netlist.nets, cell.a).signed ? topBit(value) : FALSE;
      return resized(words.shift(aig, value, from.bits(cell.b), -1, fill), width);
    }
    case "divFloor":
    case "divTrunc":
    case "modFloor":
    case "modTrunc":
      return resized(divideSigned(aig, cell.kind, ...operands(exact)), width, true);
    default:
      return resized([compareSigned(aig, cell.kind, ...operands(exact))], width);
  }
}

function compareSigned(aig: Aig, kind: BinaryCell["kind"], a: Word, b: Word): Literal {
  if (kind === "eq" || kind === "ne") return words.differ(aig, a, b) ^ Number(kind === "eq");
  // Inverting the signs orders signed words as unsigned ones.
  const [x, y] = [a.with(-1, not(topBit(a))), b.with(-1, not(topBit(b)))];
  const strictly =
    kind === "lt" || kind === "ge" ? words.isBelow(aig, x, y) : words.isBelow(aig, y, x);
  return strictly ^ Number(kind === "ge" || kind === "le");
}

/** The operands' top two bits are equal or the top one is 0, so no result overflows. */
function divideSigned(aig: Aig, kind: BinaryCell["kind"], a: Word, b: Word): Word {
  const magnitude = (word: Word): Word => words.negateIf(aig, topBit(word), word);
  const { quotient, remainder } = words.divide(aig, magnitude(a), magnitude(b));
  const signsDiffer = aig.xor(topBit(a), topBit(b));
  const roundsDown = kind.endsWith("Floor") ? aig.and(signsDiffer, aig.any(remainder)) : FALSE;
  const when = (condition: Literal, word: Word): Word => word.map((bit) => aig.and(condition, bit));
  const result = kind.startsWith("div")
    ? words.subtract(
        aig,
        words.negateIf(aig, signsDiffer, quotient),
        resized([roundsDown], a.length),
      )
    : words.add(aig, words.negateIf(aig, topBit(a), remainder), when(roundsDown, b));
  return when(aig.any(b), result);
}
