import { MAX_WIDTH, ones, type BinaryOp, type NetId } from "@lateen/netlist";
import { expect, test } from "vitest";
import { Random } from "../../../../testing/random";
import { Compiled, firstDifference } from "./harness";
import { sketch } from "./sketch";

type Sketch = ReturnType<typeof sketch>;

/** Clocks `result` into a register under a few random inputs, and compares with the reference. */
function check(s: Sketch, inputs: readonly NetId[], result: NetId) {
  const random = new Random(7);
  const clock = s.input();
  const width = (net: NetId) => s.builder.nets[net]!.width;
  s.make(width(result), s.register(clock, result));
  const steps = [1, 2].flatMap(() => [
    [...inputs.map((net) => ({ net, value: random.bits(width(net)) })), { net: clock, value: 0n }],
    [{ net: clock, value: 1n }],
  ]);
  expect(firstDifference({ seed: 0, netlist: s.builder.finish(), steps })).toBeUndefined();
}

const LINKS: Record<string, (s: Sketch, last: NetId, other: NetId, index: number) => NetId> = {
  adders: (s, a, b, index) => s.make(16, { kind: index % 2 ? "add" : "xor", a, b }),
  "true arms": (s, whenTrue, a, index) => {
    const select = s.make(1, { kind: "ne", a, b: s.constant(16, index) });
    return s.make(16, { kind: "mux", select, whenTrue, whenFalse: a });
  },
  "false arms": (s, whenFalse, a, index) => {
    const whenTrue = s.constant(16, 7 * index);
    return s.make(16, {
      kind: "mux",
      select: s.make(1, { kind: "eq", a, b: whenTrue }),
      whenTrue,
      whenFalse,
    });
  },
  switches: (s, last, subject, index) => {
    const value = s.make(16, { kind: "add", a: last, b: subject });
    const patterns = [0, 1, 2].map((n) => ({ mask: 3n, value: BigInt((n + index) % 4) }));
    return s.make(16, { kind: "switch", subject, cases: [{ patterns, value }], fallback: subject });
  },
  rotations: (s, a) => {
    const low = s.make(3, { kind: "slice", a, offset: 0 });
    return s.make(16, {
      kind: "concat",
      parts: [s.make(13, { kind: "slice", a, offset: 3 }), low],
    });
  },
};

// Long enough to overflow the stack of any pass that recursed along them.
test.each(Object.keys(LINKS))("a chain of 8,000 %s", (name) => {
  const s = sketch();
  const inputs = [s.input(16), s.input(16)];
  let last = inputs[0]!;
  for (let index = 0; index < 8000; index++) last = LINKS[name]!(s, last, inputs[1]!, index);
  check(s, inputs, last);
});

test.each<BinaryOp>(["sub", "mul", "divFloor", "modTrunc", "lt", "shl", "shr"])(
  "%s at the greatest width",
  (kind) => {
    const s = sketch();
    const a = s.input(MAX_WIDTH, true);
    const b = kind === "shl" || kind === "shr" ? s.input(16) : s.input(MAX_WIDTH - 700, true);
    check(s, [a, b], s.make(MAX_WIDTH, { kind, a, b }, true));
  },
);

test("a wide word with its bits in reverse", () => {
  const s = sketch();
  const a = s.input(5000);
  const parts = Array.from({ length: 5000 }, (_, i) =>
    s.make(1, { kind: "slice", a, offset: 4999 - i }),
  );
  check(s, [a], s.make(5000, { kind: "concat", parts }));
});

test.each([true, false])("a switch of 5,000 cases, with constant arms: %s", (isTable) => {
  const s = sketch();
  const [subject, b] = [s.input(13), s.input(32)];
  const cases = Array.from({ length: 5000 }, (_, i) => {
    const a = s.constant(32, i * 40_503);
    const value = isTable ? a : s.make(32, { kind: "add", a, b });
    return { patterns: [{ mask: ones(13), value: BigInt(i) }], value };
  });
  check(
    s,
    [subject, b],
    s.make(32, { kind: "switch", subject, cases, fallback: s.constant(1, 1) }),
  );
});

test("an arm that is not chosen cannot trap, though its own guard repeats the select", () => {
  const s = sketch();
  const [a, b, address] = [s.input(8), s.input(8), s.input(32)];
  const memory = s.builder.memory({
    scope: 0,
    name: "m",
    width: 8,
    signed: false,
    depth: 5,
    init: [],
  });
  const guarded = (select: NetId, whenTrue: NetId) =>
    s.make(8, { kind: "mux", select, whenTrue, whenFalse: a });
  const inRange = s.make(1, { kind: "lt", a: address, b: s.constant(32, 5) });
  guarded(inRange, s.make(8, { kind: "memoryRead", memory, address }));
  guarded(s.make(1, { kind: "any", a: b }), s.make(8, { kind: "divTrunc", a, b }));
  const results = s.builder.cells.flatMap((cell) => (cell.kind === "mux" ? cell.out : []));
  const design = new Compiled(s.builder.finish(), ["lazy-arms"]);
  design.set(a, 42n);
  design.set(address, 0xffff_0000n);
  expect(design.probe(results)()).toEqual([42n, 42n]);
});
