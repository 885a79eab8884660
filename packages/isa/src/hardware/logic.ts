import { cat, constant, mux, type Value } from "@lateen/hdl-core";
import { at } from "@lateen/netlist";
import { bitsFor, termsUnder, type Term } from "../meaning/terms";

/** Just the bits that a term's range needs. */
function fitted(value: Value, term: Term): Value {
  const bits = value.resize(bitsFor(term));
  return term.min < 0n ? bits.asSigned() : bits.asUnsigned();
}

function operate({ op, width, min }: Term, args: Value[]): Value {
  if (op === "constant") return constant(min);
  const a = at(args, 0);
  if (op === "unsigned") return a.resize(width).asUnsigned();
  if (op === "signed") return a.resize(width).asSigned();
  const b = at(args, 1);
  switch (op) {
    case "mux":
      return mux(a, b, at(args, 2));
    case "join": {
      const joined = cat(b.resize(width), a);
      return min < 0n ? joined.asSigned() : joined;
    }
    case "add":
    case "sub":
    case "mul":
    case "and":
    case "or":
    case "xor":
    case "shl":
    case "shr":
    case "eq":
    case "lt":
      return a[op](b);
    default:
      throw new Error(`${op} is not combinational`);
  }
}

/** Terms as combinational logic, each built once. */
export class Logic {
  private readonly built = new Map<Term, Value>();
  private readonly held: (term: Term, args: () => Value[]) => Value | undefined;

  /** `held` gives the terms that come from a port or a register. */
  constructor(held: (term: Term, args: () => Value[]) => Value | undefined) {
    this.held = held;
  }

  of(root: Term): Value {
    for (const term of this.built.has(root) ? [] : termsUnder([root])) {
      if (this.built.has(term)) continue;
      const args = (): Value[] => term.args.map((arg) => this.of(arg));
      this.built.set(term, fitted(this.held(term, args) ?? this.compute(term, args()), term));
    }
    return this.built.get(root) as Value;
  }

  private compute(term: Term, args: Value[]): Value {
    const amount = term.op === "shr" ? at(term.args, 1) : undefined;
    if (amount?.op !== "constant") return operate(term, args);
    // A fixed shift is only wires.
    const whole = at(args, 0);
    const top = whole.slice(Math.min(Number(amount.min), whole.width - 1));
    return term.min < 0n ? top.asSigned() : top;
  }
}
