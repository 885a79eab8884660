import fc from "fast-check";
import { expect, test } from "vitest";
import { randomDesign } from "../../../testing/generator/netlist";
import { parseBits, parseGoal } from "../src/run/condition";
import { netlistFault } from "../../netlist/src/schema";
import { formatLogged, OutputBuffer, type Output } from "../src/run/output";

test("random netlists are accepted, and none survives a wrong type or id in any field", () => {
  for (let seed = 0; seed < 30; seed++)
    expect(netlistFault(randomDesign(seed).netlist)).toBeUndefined();

  const { netlist } = randomDesign(3, { size: 30 });
  const pending: any[] = [netlist];
  let tried = 0;
  for (const holder of pending) {
    for (const [key, value] of Object.entries(holder)) {
      if (value === undefined) continue;
      if (typeof value === "object") pending.push(value);
      const isId = typeof value === "number" && /^(scope|net|out|a|b|clock|data|memory)$/.test(key);
      for (const wrong of isId ? [null, -1, 1e6] : [null]) {
        holder[key] = wrong;
        expect(netlistFault(netlist), `${key} = ${wrong}`).toBeDefined();
        tried++;
      }
      holder[key] = value;
    }
  }
  expect(tried).toBeGreaterThan(300);
  expect(netlistFault(netlist)).toBeUndefined();
  for (const junk of [undefined, 1, {}]) expect(netlistFault(junk)).toBeDefined();
});

test("a typed number gives its bits in every notation, and is refused if it does not fit", () => {
  const cases = fc
    .integer({ min: 2, max: 130 })
    .chain((width) =>
      fc.tuple(fc.constant(width), fc.bigInt(0n, (1n << BigInt(width)) - 1n), fc.boolean()),
    );
  const property = fc.property(cases, ([width, bits, signed]) => {
    const word = { width, signed };
    const decimal = signed ? BigInt.asIntN(width, bits) : bits;
    const forms = [
      ` ${decimal} `,
      `0X${bits.toString(16)}`,
      `0b${bits.toString(2)}`,
      `${width}'o${bits.toString(8)}`,
    ];
    for (const text of forms) expect(parseBits(text, word)).toBe(bits);
    expect(() => parseBits(`0x${(bits + (1n << BigInt(width))).toString(16)}`, word)).toThrow(
      "does not fit",
    );
  });
  fc.assert(property, { seed: 1 });
  const byte = { width: 8, signed: true };
  for (const text of ["128", "-129"]) expect(() => parseBits(text, byte)).toThrow("does not fit");
  for (const text of ["", "1.5", "ff", "0x", "4'hff", "8'hxz"])
    expect(() => parseBits(text, byte)).toThrow("Write a number");
});

test("conditions and times are read as written", () => {
  expect(parseGoal("2.5us")).toEqual({ time: 2_500_000_000n });
  expect(parseGoal('cpu.regs[3]>=-2 && !stall && go && state === "Idle" && a = 8\'hff')).toEqual({
    breakpoints: [
      { signal: "cpu.regs[3]", op: ">=", value: -2n },
      { signal: "stall", op: "==", value: 0n },
      { signal: "go", op: "!=", value: 0n },
      { signal: "state", op: "==", value: "Idle" },
      { signal: "a", op: "==", value: 255n },
    ],
  });
  for (const text of ["a || b", "a ==", "!a == 1", "a && ", "a + 1 == 2"]) {
    expect(() => parseGoal(text), text).toThrow("Cannot read");
  }
});

test("a flood of output keeps its start and its end, and says how much is missing", () => {
  const batches: Output[][] = [];
  const buffer = new OutputBuffer((entries) => batches.push(entries));
  for (let line = 0; line < 100_000; line++) buffer.write({ kind: "log", text: String(line) });
  buffer.flush();
  const entries = batches.flat();
  const missing = parseInt(entries.find(({ kind }) => kind === "note")!.text);
  expect(batches.length).toBeLessThan(100);
  expect([entries[0]!.text, entries.at(-1)!.text]).toEqual(["0", "99999"]);
  expect(entries.length - 1 + missing).toBe(100_000);
});

test("logged values are shown, rings and bigints too", () => {
  const ring: any = { name: "a" };
  ring.next = ring;
  expect(formatLogged(["x", 5n, [1, "b"], new Map([[1, null]]), Uint8Array.of(1, 2)])).toBe(
    'x 5n [1, "b"] { 1: null } [1, 2]',
  );
  expect(formatLogged([ring])).toContain("{…}");
});
