import { at } from "@lateen/netlist";
import { storageBytes } from "../abi";
import { naturalWidth } from "../ir/graph";
import { arg, container, isConstant, mask } from "../ir/node";
import type { Expression } from "../schedule/program";
import { ByteWriter } from "./bytes";
import { OP, ops, type Size } from "./opcodes";

/**
 * Writes the expressions of one function. Each is asked for only the low bits that its user needs,
 * so most results are never masked, and 64-bit operations are used only where those bits need them.
 */
export class ExpressionWriter {
  readonly out = new ByteWriter();
  /** The index of each variable, in order. */
  readonly locals = new Map<Expression, number>();

  local(variable: Expression): number {
    const index = this.locals.get(variable) ?? this.locals.size;
    this.locals.set(variable, index);
    return index;
  }

  /** Pushes a `size`-bit integer whose low `need` bits are those of the expression. */
  value(e: Expression, size: Size, need: number = size): void {
    switch (e.op) {
      case "const":
        // Where the high bits are free, a negative constant is shorter to encode.
        return this.constant(
          e.width === need && need > 32
            ? BigInt.asUintN(64, BigInt.asIntN(need, e.value))
            : e.value,
          size,
        );
      case "variable":
        this.out.byte(OP.localGet).unsigned(this.local(e));
        return this.convert(container(e.width), size);
      case "load":
      case "loadAt":
        this.address(e);
        return this.access(ops(size).load, Math.min(storageBytes(e.width), size / 8), e);
      default: {
        const cuts = !isBoolean(e) && naturalWidth(e.op, e.args, e.imm) > e.width && !isBitwise(e);
        const computed = this.operation(e, cuts ? Math.min(need, e.width) : need);
        const narrowest = computed < size ? computed : size;
        this.convert(computed, narrowest);
        if (cuts && need > e.width && e.width < narrowest) {
          this.constant(mask(e.width), narrowest);
          this.out.byte(ops(narrowest).and);
        }
        return this.convert(narrowest, size);
      }
    }
  }

  /** Pushes an i32 that is 0 exactly when the expression is. */
  condition(e: Expression): void {
    const inverse = inverted(e);
    if (inverse?.op === "eq" && isConstant(arg(inverse, 1), 0n)) {
      this.condition(arg(inverse, 0));
    } else if (inverse && !isBoolean(inverse)) {
      this.condition(inverse);
      this.out.byte(ops(32).eqz);
    } else if (e.op === "extract" && e.imm + e.width <= 32) {
      this.value(arg(e, 0), 32, e.imm + e.width);
      this.constant(mask(e.width) << BigInt(e.imm), 32);
      this.out.byte(ops(32).and);
    } else if (e.width <= 32) this.value(e, 32);
    else {
      this.value(e, 64);
      this.out.byte(ops(64).eqz).byte(ops(32).eqz);
    }
  }

  assign(target: Expression, value: Expression): void {
    const size = container(target.width);
    if (target.op === "variable") {
      this.value(value, size);
      this.out.byte(OP.localSet).unsigned(this.local(target));
      return;
    }
    const bytes = storageBytes(target.width);
    this.address(target);
    this.value(value, size, 8 * bytes);
    this.access(ops(size).store, bytes, target);
  }

  constant(value: bigint, size: Size): void {
    this.out.byte(ops(size).const);
    if (value < 0x8000_0000n) this.out.signed32(Number(value));
    else if (size === 32) this.out.signed32(Number(value & 0xffff_ffffn));
    else this.out.signed64(value);
  }

  private address(e: Expression): void {
    if (e.op === "loadAt") this.value(arg(e, 0), 32);
    else this.out.byte(ops(32).const).byte(0);
  }

  private access(opcodes: readonly number[], bytes: number, { imm }: Expression): void {
    const alignment = 31 - Math.clz32(bytes);
    this.out.byte(at(opcodes, alignment)).byte(alignment).unsigned(imm);
  }

  private convert(from: Size, to: Size): void {
    if (from !== to) this.out.byte(to === 32 ? OP.wrap : OP.extendUnsigned);
  }

  private shift(opcode: "shl" | "shr" | "sar", amount: number, size: Size): void {
    if (amount > 0) this.out.byte(ops(size).const).signed32(amount).byte(ops(size)[opcode]);
  }

  /** Pushes the low `need` bits of the exact result, in the size that it gives. */
  private operation(e: Expression, need: number): Size {
    const a = arg(e, 0);
    const bits = Math.min(need, e.width);
    const size = container(bits);
    const wanted = Math.min(need, size);
    switch (e.op) {
      case "extract": {
        const source = container(e.imm + bits);
        this.value(a, source, Math.min(e.imm + need, source));
        this.shift("shr", e.imm, source);
        return source;
      }
      case "place":
        if (e.imm >= bits) this.constant(0n, size);
        else {
          this.value(a, size, wanted - e.imm);
          this.shift("shl", e.imm, size);
        }
        return size;
      case "signExtend":
        this.signExtend(a, e.imm, bits, size, wanted);
        return size;
      case "and": {
        // One operand with clean high bits is enough.
        const b = arg(e, 1);
        const narrower = b.width <= a.width ? b : a;
        const bound = Math.min(wanted, narrower.width);
        this.value(a, size, a === narrower ? wanted : bound);
        this.value(b, size, b === narrower ? wanted : bound);
        this.out.byte(ops(size).and);
        return size;
      }
      case "xor":
      case "or":
      case "add":
      case "sub":
      case "mul": {
        const inverse = inverted(e);
        if (inverse && isBoolean(inverse)) return this.comparison(inverse, true);
        this.value(a, size, wanted);
        this.value(arg(e, 1), size, wanted);
        this.out.byte(ops(size)[e.op]);
        return size;
      }
      case "div":
      case "rem": {
        const operands = container(Math.max(a.width, arg(e, 1).width));
        this.value(a, operands);
        this.value(arg(e, 1), operands);
        this.out.byte(ops(operands)[e.op]);
        return operands;
      }
      case "shl":
      case "shr":
      case "sar": {
        const machine = container(e.imm);
        this.value(a, machine, e.op === "shl" ? bits : machine);
        this.value(arg(e, 1), machine, Math.log2(machine));
        this.out.byte(ops(machine)[e.op]);
        return machine;
      }
      case "eq":
      case "lt":
      case "ltSigned":
        return this.comparison(e, false);
      case "parity":
        this.value(a, container(a.width));
        this.out.byte(ops(container(a.width)).popcnt);
        return container(a.width);
      case "mux":
        this.select(a, arg(e, 1), arg(e, 2), size, wanted);
        return size;
      default:
        throw new RangeError(`${e.op} is not an expression`);
    }
  }

  private signExtend(a: Expression, from: number, bits: number, size: Size, wanted: number): void {
    if (bits <= from) return this.value(a, size, wanted);
    if (from === 1) {
      this.constant(0n, size);
      this.value(a, size, bits);
      this.out.byte(ops(size).sub);
      return;
    }
    this.value(a, size, from);
    if (from === 8) this.out.byte(ops(size).extend8Signed);
    else if (from === 16) this.out.byte(ops(size).extend16Signed);
    else if (from === 32) this.out.byte(OP.extend32Signed);
    else {
      this.shift("shl", size - from, size);
      this.shift("sar", size - from, size);
    }
  }

  private comparison(e: Expression, isInverted: boolean): Size {
    const a = arg(e, 0);
    const b = arg(e, 1);
    const size = container(e.op === "ltSigned" ? e.imm : Math.max(a.width, b.width));
    const { eq, ne, lt, ge, ltSigned, geSigned } = ops(size);
    this.value(a, size);
    this.value(b, size);
    if (e.op === "eq") this.out.byte(isInverted ? ne : eq);
    else if (e.op === "lt") this.out.byte(isInverted ? ge : lt);
    else this.out.byte(isInverted ? geSigned : ltSigned);
    return 32;
  }

  private select(
    select: Expression,
    whenTrue: Expression,
    whenFalse: Expression,
    size: Size,
    need: number,
  ): void {
    const isBit = whenTrue.width <= 1 && whenFalse.width <= 1;
    if (isBit && (whenTrue.op === "const" || whenFalse.op === "const")) {
      const [fixed, other] =
        whenTrue.op === "const" ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
      const forcesOne = fixed.value === 1n;
      this.value(other, size, need);
      this.value(select, size, need);
      if (forcesOne !== (fixed === whenTrue))
        this.out.byte(ops(size).const).byte(1).byte(ops(size).xor);
      this.out.byte(forcesOne ? ops(size).or : ops(size).and);
      return;
    }
    this.value(whenTrue, size, need);
    this.value(whenFalse, size, need);
    this.condition(select);
    this.out.byte(OP.select);
  }
}

function isBoolean({ op }: Expression): boolean {
  return op === "eq" || op === "lt" || op === "ltSigned";
}

/** These never make a bit that their width does not cover. */
function isBitwise({ op }: Expression): boolean {
  return op === "and" || op === "or" || op === "xor" || op === "mux";
}

function inverted(e: Expression): Expression | undefined {
  return e.op === "xor" && e.width === 1 && isConstant(arg(e, 1), 1n) ? arg(e, 0) : undefined;
}
