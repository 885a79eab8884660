import type { BinaryOp, NetId } from "@lateen/netlist";
import type { Translators } from "./context";
import { constantValue, flag, numberParameter, port, resize, valueBits, word } from "./json";
import type { Bits, JsonCell } from "./json";
import { operator } from "./operators";
import type { Wiring } from "./wiring";

/** A summand: `a`, or `a * b` if `b` has any bits. */
interface Term {
  readonly a: Bits;
  readonly b: Bits;
  readonly signed: boolean;
  readonly subtract: boolean;
}

/** Hands out successive stretches of `bits`. */
function reader(bits: Bits): (count: number) => Bits {
  let position = 0;
  return (count) => bits.slice(position, (position += count));
}

function maccTerms(cell: JsonCell): Term[] {
  const config = reader(valueBits(cell.parameters?.CONFIG, numberParameter(cell, "CONFIG_WIDTH")));
  const field = (count: number): number => Number(constantValue(config(count)));
  const sizeBits = field(4);
  const operands = reader(port(cell, "A"));
  const count = Math.floor((numberParameter(cell, "CONFIG_WIDTH") - 4) / (2 + 2 * sizeBits));
  const products = Array.from({ length: count }, () => ({
    signed: field(1) === 1,
    subtract: field(1) === 1,
    a: operands(field(sizeBits)),
    b: operands(field(sizeBits)),
  }));
  const singles = port(cell, "B").map((bit) => ({
    a: [bit],
    b: [],
    signed: false,
    subtract: false,
  }));
  return [...products, ...singles];
}

function maccV2Terms(cell: JsonCell): Term[] {
  const field = (name: string, index: number, width: number): number =>
    Number(
      constantValue(word(valueBits(cell.parameters?.[name], (index + 1) * width), index, width)),
    );
  const [a, b, c] = [reader(port(cell, "A")), reader(port(cell, "B")), reader(port(cell, "C"))];
  const products = Array.from({ length: numberParameter(cell, "NPRODUCTS") }, (_, index) => ({
    a: a(field("A_WIDTHS", index, 16)),
    b: b(field("B_WIDTHS", index, 16)),
    signed: field("A_SIGNED", index, 1) === 1,
    subtract: field("PRODUCT_NEGATED", index, 1) === 1,
  }));
  const addends = Array.from({ length: numberParameter(cell, "NADDENDS") }, (_, index) => ({
    a: c(field("C_WIDTHS", index, 16)),
    b: [],
    signed: field("C_SIGNED", index, 1) === 1,
    subtract: field("ADDEND_NEGATED", index, 1) === 1,
  }));
  return [...products, ...addends];
}

function sum(terms: readonly Term[], wiring: Wiring, width: number): NetId {
  return terms.reduce(
    (total, { a, b, signed, subtract }) => {
      let term = wiring.number(a, signed);
      if (b.length > 0)
        term = wiring.make(width, { kind: "mul", a: term, b: wiring.number(b, signed) });
      return wiring.make(width, { kind: subtract ? "sub" : "add", a: total, b: term });
    },
    wiring.constant(0n, width),
  );
}

function binaryOps(wiring: Wiring, width: number): (kind: BinaryOp, a: NetId, b: NetId) => NetId {
  return (kind, a, b) => wiring.make(width, { kind, a, b });
}

/** `a + b + carry` and, one place up, the carry out of each bit. The operands are unsigned. */
function addWithCarries(
  wiring: Wiring,
  width: number,
  a: NetId,
  b: NetId,
  carry: NetId,
): { total: NetId; carries: NetId } {
  const op = binaryOps(wiring, width + 1);
  const total = op("add", op("add", a, b), carry);
  return { total, carries: op("xor", total, op("xor", a, b)) };
}

/** The arithmetic cells that `alumacc` and `techmap` leave. */
export const adderTranslators: Translators = {
  $alu: (cell, { wiring, drive }) => {
    const width = port(cell, "Y").length;
    const signed = flag(cell, "A_SIGNED") && flag(cell, "B_SIGNED");
    const a = wiring.number(resize(port(cell, "A"), width, signed));
    const b = wiring.make(width, {
      kind: "xor",
      a: wiring.operand(port(cell, "B"), signed, width),
      b: wiring.number(port(cell, "BI"), true),
    });
    const { total, carries } = addWithCarries(wiring, width, a, b, wiring.number(port(cell, "CI")));
    drive("X", { kind: "xor", a, b });
    drive("Y", { kind: "buf", a: total });
    drive("CO", { kind: "slice", a: carries, offset: 1 });
  },
  $lcu: (cell, { wiring, drive }) => {
    const width = port(cell, "CO").length;
    const generate = wiring.number(port(cell, "G"));
    const passes = wiring.make(width, {
      kind: "or",
      a: generate,
      b: wiring.exact(port(cell, "P")),
    });
    const carry = wiring.number(port(cell, "CI"));
    const { carries } = addWithCarries(wiring, width, generate, passes, carry);
    drive("CO", { kind: "slice", a: carries, offset: 1 });
  },
  $fa: (cell, { wiring, drive }) => {
    const op = binaryOps(wiring, port(cell, "Y").length);
    const input = (name: string): NetId => wiring.exact(port(cell, name));
    const half = op("xor", input("A"), input("B"));
    drive("Y", { kind: "xor", a: half, b: input("C") });
    drive("X", {
      kind: "or",
      a: op("and", input("A"), input("B")),
      b: op("and", half, input("C")),
    });
  },
  $macc: operator((cell, wiring, width) => ({
    kind: "buf",
    a: sum(maccTerms(cell), wiring, width),
  })),
  $macc_v2: operator((cell, wiring, width) => ({
    kind: "buf",
    a: sum(maccV2Terms(cell), wiring, width),
  })),
};
