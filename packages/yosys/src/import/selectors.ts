import { at, ones, type Driver, type Pattern, type SwitchCase } from "@lateen/netlist";
import type { ModuleContext, Translators } from "./context";
import {
  bitsParameter,
  constantBits,
  flag,
  isConstant,
  numberParameter,
  port,
  resize,
  sameBits,
  valueBits,
  word,
  type Bit,
  type Bits,
  type JsonCell,
} from "./json";
import { operator } from "./operators";
import type { Wiring } from "./wiring";

/** The level that each of some bits must have. */
type Test = ReadonlyMap<number, boolean>;

/** Past this, gathering the tested bits costs more than the comparisons that it saves. */
const WIDEST_SUBJECT = 64;

/** The test that a cell's output stands for, if it compares bits with a constant. */
function equalityTest(cell: JsonCell): Test | undefined {
  const isZeroTest = cell.type === "$logic_not";
  if (cell.type !== "$eq" && !isZeroTest) return undefined;
  const sides = [port(cell, "A"), isZeroTest ? [] : port(cell, "B")];
  const width = Math.max(...sides.map((side) => side.length));
  const signed = flag(cell, "A_SIGNED") && flag(cell, "B_SIGNED");
  const [a = [], b = []] = sides.map((side) => resize(side, width, signed));
  const test = new Map<number, boolean>();
  for (const [index, left] of a.entries()) {
    const right = at(b, index);
    if (left === right) continue;
    const [bit, level] = typeof left === "number" ? [left, right] : [right, left];
    if (typeof bit !== "number" || (level !== "0" && level !== "1")) return undefined;
    if (test.get(bit) === (level === "0")) return undefined;
    test.set(bit, level === "1");
  }
  return test;
}

/** The tests of which any one makes `select` high, as `proc` builds them for a case item. */
function alternatives(select: Bit, context: ModuleContext): Test[] {
  const firstOutputOf = (bit: Bit): JsonCell | undefined => {
    const cell = context.producer(bit);
    return cell && port(cell, "Y")[0] === bit ? cell : undefined;
  };
  const gate = firstOutputOf(select);
  return (gate?.type === "$reduce_or" ? port(gate, "A") : [select]).flatMap((bit): Test[] => {
    if (typeof bit === "string") return bit === "1" ? [new Map()] : [];
    const cell = firstOutputOf(bit);
    return [(cell && equalityTest(cell)) ?? new Map([[bit, true]])];
  });
}

function toPattern(test: Test, positions: ReadonlyMap<number, number>): Pattern {
  let [mask, value] = [0n, 0n];
  for (const [bit, level] of test) {
    const place = 1n << BigInt(positions.get(bit) ?? 0);
    mask |= place;
    if (level) value |= place;
  }
  return { mask, value };
}

function testedBits(arms: readonly (readonly Test[])[]): number[] {
  // The widest test first, so that a whole word keeps its order and needs no gathering.
  const tests = arms.flat().sort((a, b) => b.size - a.size);
  return [...new Set(tests.flatMap((test) => [...test.keys()]))];
}

/** Turns the one-hot selects back into the `case` statement that they came from. */
function parallelMux(cell: JsonCell, context: ModuleContext): Driver {
  const { wiring } = context;
  const selects = port(cell, "S");
  const width = port(cell, "Y").length;
  let arms = selects.map((select) => alternatives(select, context));
  let subject = testedBits(arms);
  const widestTest = arms.flat().reduce((most, test) => Math.max(most, test.size), 0);
  if (subject.length > Math.min(WIDEST_SUBJECT, 2 * widestTest)) {
    arms = selects.map((bit) =>
      typeof bit === "number" ? [new Map([[bit, true]])] : alternatives(bit, context),
    );
    subject = testedBits(arms);
  }
  const positions = new Map(subject.map((bit, index) => [bit, index]));
  const cases = arms.map((tests, index) => ({
    patterns: tests.map((test) => toPattern(test, positions)),
    value: wiring.exact(word(port(cell, "B"), index, width)),
  }));
  return {
    kind: "switch",
    subject: wiring.exact(subject),
    // `proc` puts the first case item last.
    cases: cases.filter((arm) => arm.patterns.length > 0).reverse(),
    fallback: wiring.exact(port(cell, "A")),
  };
}

function twoWayMux(wiring: Wiring, select: Bits, whenTrue: Bits, whenFalse: Bits): Driver {
  if (isConstant(select) || sameBits(whenTrue, whenFalse)) {
    return wiring.driverOf(select[0] === "1" ? whenTrue : whenFalse);
  }
  return {
    kind: "mux",
    select: wiring.exact(select),
    whenTrue: wiring.exact(whenTrue),
    whenFalse: wiring.exact(whenFalse),
  };
}

/** Word number `select` of `words`. */
export function indexedWord(wiring: Wiring, words: Bits, select: Bits, width: number): Driver {
  const mask = ones(select.length);
  const cases = Array.from({ length: 2 ** select.length - 1 }, (_, index): SwitchCase => ({
    patterns: [{ mask, value: BigInt(index) }],
    value: wiring.exact(word(words, index, width)),
  }));
  const fallback = wiring.exact(word(words, cases.length, width));
  return { kind: "switch", subject: wiring.exact(select), cases, fallback };
}

/** Multiplexers and look-up tables. */
export const selectorTranslators: Translators = {
  $mux: operator((cell, wiring) =>
    twoWayMux(wiring, port(cell, "S"), port(cell, "B"), port(cell, "A")),
  ),
  $pmux: (cell, context) => context.drive("Y", parallelMux(cell, context)),
  $bmux: operator((cell, wiring, width) =>
    indexedWord(wiring, port(cell, "A"), port(cell, "S"), width),
  ),
  $bwmux: operator((cell, wiring, width) => {
    const a = wiring.exact(port(cell, "A"));
    const changes = wiring.make(width, { kind: "xor", a, b: wiring.exact(port(cell, "B")) });
    const select = wiring.exact(port(cell, "S"));
    return { kind: "xor", a, b: wiring.make(width, { kind: "and", a: changes, b: select }) };
  }),
  $demux: operator((cell, wiring) => {
    const stride = wiring.number(constantBits(BigInt(port(cell, "A").length), 17));
    const index = wiring.number(port(cell, "S"));
    const distance = wiring.make(32, { kind: "mul", a: index, b: stride });
    return { kind: "shl", a: wiring.number(port(cell, "A")), b: distance };
  }),
  $lut: operator((cell, wiring) => ({
    kind: "shr",
    a: wiring.constant(bitsParameter(cell, "LUT"), 2 ** port(cell, "A").length),
    b: wiring.number(port(cell, "A")),
  })),
  $sop: operator((cell, wiring) => {
    const [width, depth] = [port(cell, "A").length, numberParameter(cell, "DEPTH")];
    const table = valueBits(cell.parameters?.TABLE, 2 * width * depth);
    const patterns: Pattern[] = [];
    for (let term = 0; term < depth; term++) {
      // Two bits for each input: whether the term needs it low, and whether it needs it high.
      const needs = (level: number): bigint =>
        word(table, term, 2 * width).reduce<bigint>(
          (mask, bit, i) => (i % 2 === level && bit === "1" ? mask | (1n << BigInt(i >> 1)) : mask),
          0n,
        );
      const [low, high] = [needs(0), needs(1)];
      if ((low & high) === 0n) patterns.push({ mask: low | high, value: high });
    }
    return {
      kind: "switch",
      subject: wiring.exact(port(cell, "A")),
      cases: patterns.length > 0 ? [{ patterns, value: wiring.constant(1n, 1) }] : [],
      fallback: wiring.constant(0n, 1),
    };
  }),
};
