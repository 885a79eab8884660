// Terms as JavaScript. A term is a number if its whole range is exact in one, and else a bigint.
// Only numbers and names made here reach the text, never anything that a user wrote.
//
// Node 20's optimiser can crash on a choice between bigints that it knows to fit 64 bits. So it is
// never told: bigint constants come from the table `k`, masks do the work of `BigInt.asUintN`, and
// wide registers are kept in a plain array.
import { at } from "@lateen/netlist";
import { onesOf } from "../description/model";
import type { Term } from "../meaning/terms";

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const SIGNS = { add: "+", sub: "-", mul: "*", and: "&", or: "|", xor: "^" };

const isNumber = ({ min, max }: Term): boolean => min >= -SAFE && max <= SAFE;
const isInt32 = ({ min, max }: Term): boolean => min >= -0x8000_0000n && max <= 0x7fff_ffffn;
const isUint32 = ({ min, max }: Term): boolean => min >= 0n && max <= 0xffff_ffffn;
const fitsWord = (term: Term): boolean => isInt32(term) || isUint32(term);

/** How the code around an instruction holds a term that has no operation. */
export interface Leaf {
  readonly text: string;
  /** `word` is the low 32 bits, perhaps as a negative number. */
  readonly type: "word" | "bigint";
}

export class JavaScript {
  private readonly lines: string[];
  private readonly leaf: (term: Term, code: JavaScript) => Leaf;
  private readonly constants: bigint[];
  private readonly names = new Map<string, string>();

  /** Declarations go to `lines`, which must all stand in one block, and `k`'s contents to `constants`. */
  constructor(lines: string[], constants: bigint[], leaf: (term: Term, code: JavaScript) => Leaf) {
    this.lines = lines;
    this.constants = constants;
    this.leaf = leaf;
  }

  bigint(term: Term): string {
    if (term.op === "constant") return this.constant(term.min);
    return this.named("b", term, () =>
      isNumber(term) ? `BigInt(${this.number(term)})` : this.wide(term),
    );
  }

  /** For a term whose range is exact in a number. */
  number(term: Term): string {
    return term.op === "constant"
      ? `(${term.min})`
      : this.named("n", term, () => this.narrow(term));
  }

  /** Whichever of the two the term is by nature, which is enough to compare it. */
  natural(term: Term): string {
    return isNumber(term) ? this.number(term) : this.bigint(term);
  }

  /** The low 32 bits, as a signed number. */
  word(term: Term): string {
    if (term.op === "constant") return `(${BigInt.asIntN(32, term.min)})`;
    return this.named("w", term, () => {
      const direct = this.wordFromWords(term);
      if (direct) return direct;
      return isNumber(term) ? `${this.number(term)}|0` : this.lowWord(this.bigint(term));
    });
  }

  /** An expression that is true where a term of 0 or 1 is 1. */
  test(term: Term): string {
    const [a, b] = term.args;
    if (term.op === "xor" && a && b?.min === 1n && b.max === 1n) return `!(${this.test(a)})`;
    if ((term.op !== "eq" && term.op !== "lt") || !a || !b) return `${this.number(term)}!==0`;
    return this.named("t", term, () => {
      const sign = term.op === "eq" ? "===" : "<";
      if (term.op === "eq" && isUint32(a) && isUint32(b))
        return `${this.word(a)}===${this.word(b)}`;
      if (isNumber(a) && isNumber(b)) return `${this.number(a)}${sign}${this.number(b)}`;
      return `${this.bigint(a)}${sign}${this.bigint(b)}`;
    });
  }

  constant(value: bigint): string {
    const known = this.constants.indexOf(value);
    return `k[${known < 0 ? this.constants.push(value) - 1 : known}]`;
  }

  private lowWord(bigint: string): string {
    return `Number(${bigint}&${this.constant(onesOf(32))})|0`;
  }

  private named(prefix: string, term: Term, compute: () => string): string {
    const name = `${prefix}${term.id}`;
    let known = this.names.get(name);
    if (!known) {
      const text = compute();
      // What is only another of these names needs no variable of its own.
      known = /^[bnw]\d+$/.test(text) ? text : name;
      if (known === name) this.lines.push(`const ${name}=${text};`);
      this.names.set(name, known);
    }
    return known;
  }

  /** The operations whose low 32 bits need no more than that of their operands. */
  private wordFromWords(term: Term): string | undefined {
    const { op, args, width } = term;
    const word = (index: number): string => this.word(at(args, index));
    switch (op) {
      case "add":
      case "sub":
      case "and":
      case "or":
      case "xor":
        return `(${word(0)}${SIGNS[op]}${word(1)})|0`;
      case "mul":
        return `Math.imul(${word(0)},${word(1)})`;
      case "unsigned":
        return width >= 32 ? word(0) : `${word(0)}&${onesOf(width)}`;
      case "signed":
        return width >= 32 ? word(0) : `${word(0)}<<${32 - width}>>${32 - width}`;
      case "join":
        return width >= 32 ? word(1) : `${word(0)}<<${width}|${word(1)}`;
      case "mux":
        return `${this.test(at(args, 0))}?${word(1)}:${word(2)}`;
      case "shl":
        return at(args, 1).max < 32n ? `${word(0)}<<${word(1)}` : undefined;
      case "shr":
        return this.shiftedWord(at(args, 0), at(args, 1));
      case "div":
      case "rem":
      case "eq":
      case "lt":
        return undefined;
      default: {
        const { text, type } = this.leaf(term, this);
        return type === "word" ? `${text}|0` : this.lowWord(text);
      }
    }
  }

  private shiftedWord(value: Term, by: Term): string | undefined {
    if (by.max < 32n && fitsWord(value)) {
      return `${this.word(value)}${isUint32(value) ? ">>>" : ">>"}${this.word(by)}|0`;
    }
    const product = value.width >= 64 && value.op !== "join" ? (value.args[0] ?? value) : value;
    if (product.op !== "mul" || by.min !== 32n || by.max !== 32n || !product.args.every(fitsWord)) {
      return undefined;
    }
    // A product of doubles is off by at most 2^11, which the rounding takes away.
    const [a, b] = product.args.map((factor) => this.number(factor));
    return `Math.round((${a}*${b}-(${this.word(product)}>>>0))/4294967296)|0`;
  }

  private narrow(term: Term): string {
    const { op, args } = term;
    if (op === "eq" || op === "lt") return `${this.test(term)}?1:0`;
    const direct = fitsWord(term) && op !== "shr" ? this.wordFromWords(term) : undefined;
    if (direct) return isInt32(term) ? direct : `(${direct})>>>0`;
    if (args.length > 0 && args.every(isNumber) && op !== "register") {
      const number = (index: number): string => this.number(at(args, index));
      if (op === "add" || op === "sub" || op === "mul")
        return `${number(0)}${SIGNS[op]}${number(1)}`;
      if (op === "mux") return `${this.test(at(args, 0))}?${number(1)}:${number(2)}`;
      if (op === "join") return `${number(0)}*${2 ** term.width}+${number(1)}`;
      if (op === "rem") return `${number(1)}===0?${number(0)}:${number(0)}%${number(1)}`;
      if (op === "div" && args.every(fitsWord)) {
        return `${number(1)}===0?0:Math.trunc(${number(0)}/${number(1)})`;
      }
    }
    const shifted = op === "shr" && fitsWord(term) && this.shiftedWord(at(args, 0), at(args, 1));
    if (shifted) return isInt32(term) ? shifted : `(${shifted})>>>0`;
    return `Number(${this.wide(term)})`;
  }

  private wide(term: Term): string {
    const { op, args, width } = term;
    const big = (index: number): string => this.bigint(at(args, index));
    switch (op) {
      case "add":
      case "sub":
      case "mul":
      case "and":
      case "or":
      case "xor":
        return `${big(0)}${SIGNS[op]}${big(1)}`;
      case "div":
        return `${big(1)}===0n?${big(1)}:${big(0)}/${big(1)}`;
      case "rem":
        return `${big(1)}===0n?${big(0)}:${big(0)}%${big(1)}`;
      case "shl":
        return `${big(0)}<<${big(1)}`;
      case "shr":
        return `${big(0)}>>${big(1)}`;
      case "unsigned":
        return `${big(0)}&${this.constant(onesOf(width))}`;
      case "signed": {
        const sign = this.constant(1n << BigInt(width - 1));
        return `(${big(0)}&${this.constant(onesOf(width))}^${sign})-${sign}`;
      }
      case "join":
        return `${big(0)}<<${width}n|${big(1)}`;
      case "mux":
        return `${this.test(at(args, 0))}?${big(1)}:${big(2)}`;
      default:
        return this.leaf(term, this).text;
    }
  }
}
