import { toBits, type Cell, type ConcatCell, type NetId, type WordType } from "@lateen/netlist";
import type { ModuleContext } from "./context";
import {
  comparison,
  division,
  memoryRow,
  shiftAmount,
  shiftRight,
  switchChain,
  type Operands,
  type Sized,
} from "./operators";
import {
  BINDING,
  choice,
  concatenation,
  infix,
  literal,
  prefix,
  primary,
  replication,
  select,
  type Expression,
} from "./syntax";

/** Past this depth an expression is cut by a named wire, which also bounds the recursion. */
const DEEPEST = 12;

/** Operators whose low bits depend only on their operands' low bits. */
const RING_OPERATORS = {
  add: ["+", BINDING.sum],
  sub: ["-", BINDING.sum],
  mul: ["*", BINDING.product],
  and: ["&", BINDING.bitwise],
  or: ["|", BINDING.bitwise],
  xor: ["^", BINDING.bitwise],
} as const;

const REDUCTIONS = { any: "|", all: "&", parity: "^" };

/** Cells that no expression can stand for. */
const STATEMENTS = new Set([
  "register",
  "latch",
  "tristate",
  "anyValue",
  "anyConstant",
  "instance",
]);

/** Cells from which upper bits can be had without computing the lower ones. */
const BITWISE = new Set(["buf", "slice", "concat", "not", "and", "or", "xor", "mux", "memoryRead"]);

function holds(outer: WordType, inner: WordType, spareBits: number): boolean {
  if (inner.signed && !outer.signed) return false;
  return outer.width >= inner.width + spareBits + Number(outer.signed && !inner.signed);
}

/** Writes any bits of a net's number, with its intermediates inline where they are read once. */
export class Expressions implements Operands {
  private depth = 0;

  constructor(readonly context: ModuleContext) {}

  once(net: NetId, width = this.context.net(net).width, offset = 0): Expression {
    return this.bits(net, width, offset, false);
  }

  often(net: NetId, width = this.context.net(net).width, offset = 0): Expression {
    return this.bits(net, width, offset, true);
  }

  /** What to assign to `target`, with an enum's constant by name. */
  assigned(target: NetId, net: NetId): Expression {
    const { width } = this.context.net(target);
    const value = this.context.constant(net);
    return value === undefined
      ? this.once(net, width)
      : this.context.valueFor(target, toBits(value, width));
  }

  /** The right-hand side that defines a cell's output. */
  definition(cell: Cell & { readonly out: NetId }): Expression {
    if (cell.kind === "const") return this.context.valueFor(cell.out, cell.value);
    if (cell.kind === "buf") return this.assigned(cell.out, cell.a);
    return this.cellBits(cell, this.context.net(cell.out).width, 0, false);
  }

  private bits(net: NetId, width: number, offset: number, isRepeated: boolean): Expression {
    const { context } = this;
    const fixed = context.constant(net);
    if (fixed !== undefined) return literal(fixed >> BigInt(offset), width);
    const word = context.net(net);
    const isShared = isRepeated || context.uses(net) > 1;
    const cell = this.inlineDriver(net, offset, isShared);
    if (offset + width > word.width && !(cell && this.isExact(cell, word))) {
      return this.extended(net, width, offset, isRepeated);
    }
    if (!cell) return select(context.name(net), word, offset, width);
    this.depth++;
    const value = this.cellBits(cell, width, offset, isShared);
    this.depth--;
    return value;
  }

  private inlineDriver(net: NetId, offset: number, isShared: boolean): Cell | undefined {
    const { context } = this;
    const cell = context.anonymousDriver(net);
    if (!cell || this.depth >= DEEPEST || STATEMENTS.has(cell.kind)) return undefined;
    // These are short enough to repeat.
    if (cell.kind === "buf" || cell.kind === "slice" || cell.kind === "not") return cell;
    if (cell.kind === "shr" && context.constant(cell.b) !== undefined) return cell;
    if (isShared || cell.kind === "switch" || (offset > 0 && !BITWISE.has(cell.kind)))
      return undefined;
    return cell.kind === "memoryRead" && !context.mayInlineReads ? undefined : cell;
  }

  /** Whether the cell's output holds its whole result, so that it may as well be computed wider. */
  private isExact(cell: Cell, out: WordType): boolean {
    const fits = (net: NetId, spareBits: number): boolean =>
      holds(out, this.context.net(net), spareBits);
    if (cell.kind === "buf") return fits(cell.a, 0);
    return cell.kind === "add" && fits(cell.a, 1) && fits(cell.b, 1);
  }

  private extended(net: NetId, width: number, offset: number, isRepeated: boolean): Expression {
    const word = this.context.net(net);
    const own = Math.max(0, word.width - offset);
    if (word.signed && width - own > 8192) this.context.file.prelude.waive("WIDTHCONCAT");
    const fill = word.signed
      ? replication(this.often(net, 1, word.width - 1), width - own)
      : literal(0n, width - own);
    if (own === 0) return fill;
    return concatenation([fill, this.bits(net, own, offset, isRepeated || word.signed)]);
  }

  private cellBits(cell: Cell, width: number, offset: number, isShared: boolean): Expression {
    const { context } = this;
    const part = (net: NetId): Expression => this.bits(net, width, offset, isShared);
    const flag = (value: Expression): Expression =>
      width === 1 ? value : concatenation([literal(0n, width - 1), value]);
    switch (cell.kind) {
      case "buf":
        return part(cell.a);
      case "slice":
        return this.bits(cell.a, width, offset + cell.offset, isShared);
      case "concat":
        return this.concatBits(cell, width, offset);
      case "not":
        return prefix(width === 1 ? "!" : "~", part(cell.a));
      case "neg":
        return prefix("-", part(cell.a));
      case "any":
      case "all":
      case "parity": {
        const value = this.once(cell.a);
        return flag(context.net(cell.a).width === 1 ? value : prefix(REDUCTIONS[cell.kind], value));
      }
      case "add":
      case "sub":
      case "mul":
      case "and":
      case "or":
      case "xor": {
        const [operator, binding] = RING_OPERATORS[cell.kind];
        return infix(part(cell.a), operator, part(cell.b), binding);
      }
      case "eq":
      case "ne":
      case "lt":
      case "le":
      case "gt":
      case "ge":
        return flag(comparison(this, cell.kind, cell.a, cell.b));
      case "divFloor":
      case "modFloor":
      case "divTrunc":
      case "modTrunc":
        return this.lowBits(division(this, cell, width), width);
      case "shl": {
        const amount = context.constant(cell.b);
        if (amount === undefined)
          return infix(part(cell.a), "<<", shiftAmount(this, cell.b), BINDING.shift);
        if (amount >= width) return literal(0n, width);
        const kept = this.once(cell.a, width - Number(amount));
        return amount === 0n ? kept : concatenation([kept, literal(0n, Number(amount))]);
      }
      case "shr": {
        const amount = context.constant(cell.b);
        if (amount === undefined) return this.lowBits(shiftRight(this, cell, width), width);
        return this.bits(
          cell.a,
          width,
          offset + Math.min(Number(amount), context.net(cell.a).width),
          isShared,
        );
      }
      case "mux":
        return choice(this.once(cell.select), part(cell.whenTrue), part(cell.whenFalse));
      case "switch":
        return switchChain(this, cell, width, offset);
      case "memoryRead": {
        const { row, isFixed, inRange } = memoryRow(this, cell, false);
        const word = { width: context.net(cell.out).width, signed: false };
        // Icarus 11 miscompiles a shift that has a fixed row as an operand.
        const needsWire = this.depth > 0 && isFixed;
        const source = needsWire ? context.spill(primary(row), word) : row;
        const value = select(source, word, offset, width);
        return inRange ? choice(inRange, value, literal(0n, width)) : value;
      }
      default:
        throw new Error(`a ${cell.kind} cell is not an expression`);
    }
  }

  private lowBits({ value, width: own }: Sized, width: number): Expression {
    if (own === width) return value;
    const word = { width: own, signed: false };
    return primary(select(this.context.spill(value, word), word, 0, width).text);
  }

  private concatBits(cell: ConcatCell, width: number, offset: number): Expression {
    const pieces: Expression[] = [];
    let start = 0;
    for (const part of cell.parts) {
      const size = this.context.net(part).width;
      const from = Math.max(offset - start, 0);
      const to = Math.min(offset + width - start, size);
      if (from < to) pieces.push(this.once(part, to - from, from));
      start += size;
    }
    if (pieces.length > 8192) this.context.file.prelude.waive("WIDTHCONCAT");
    return concatenation(pieces.reverse());
  }
}
