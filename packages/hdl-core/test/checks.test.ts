import { readFileSync } from "node:fs";
import type { Diagnostic, SourceLocation } from "@lateen/netlist";
import { expect, test } from "vitest";
import { bundle, cat, component, enumeration, input, mux, output, signed, struct } from "../src";
import { problems } from "./language-harness";

const lines = readFileSync(import.meta.filename, "utf8").split("\n");
/** The trailing comment of the line at a place, so that the tests do not depend on line numbers. */
const mark = (src?: SourceLocation) => lines[(src?.line ?? 0) - 1]?.split("// ")[1];
const summary = (d: Diagnostic) => [
  d.message,
  mark(d.src),
  ...(d.related ?? []).map((r) => mark(r.src)),
];

function only(code: string, build: Parameters<typeof problems>[0]): Diagnostic {
  const found = problems(build).filter((problem) => problem.code === code);
  expect(found).toHaveLength(1);
  return found[0];
}

const Child = component("child", (m) => {
  const a = m.input(4); // child input
  const y = m.output(4); // child output
  m.comb(y, a);
  return { a, y };
});

test("two drivers cite both places", () => {
  const problem = only("two-drivers", (m) => {
    const x = m.output(4);
    m.comb(x, 1); // first
    m.sync(x.bit(2), 1); // second
    return { x };
  });
  expect(summary(problem)).toEqual([
    'x is driven both by m.comb and by the clock of "sync"',
    "second",
    "first",
  ]);
  expect(problem.fix).toMatch(/two signals/);
});

test("driving an input, or a child's output", () => {
  const own = only("drives-input", (m) => {
    const a = m.input(1); // declared
    m.comb(a, 1); // driven
  });
  expect(summary(own)).toEqual([
    "a is an input, so only the outside can drive it",
    "driven",
    "declared",
  ]);
  const childs = only("two-drivers", (m) => {
    const inner = m.add(Child());
    m.comb(inner.y, 1); // driven
  });
  expect(summary(childs)).toEqual([
    "inner.y is already driven by its own component",
    "driven",
    "child output",
  ]);
});

test("reaching into another component", () => {
  const Leech = component("leech", (m, stolen) => {
    const y = m.output(2);
    const sum = stolen.add(1); // reached
    m.comb(y, sum);
    return { y };
  });
  const problem = only("foreign-signal", (m) => {
    const secret = m.signal(1); // declared
    m.add(Leech(secret));
  });
  expect(summary(problem)).toEqual([
    '"leech" reaches into "top" for the signal secret',
    "reached",
    "declared",
  ]);
});

test("a combinational loop gives its path, through ports", () => {
  const problem = only("combinational-loop", (m) => {
    const x = m.signal(4);
    const inner = m.add(Child());
    m.comb(inner.a, x.add(1));
    m.comb(x, inner.y);
  });
  const path = problem.message.replace("combinational loop: ", "").split(" → ");
  expect(path.at(-1)).toBe(path[0]);
  const cycle = path.slice(1).map((step) => step.replace(/\[\d\]/, ""));
  expect([...cycle, ...cycle].join(" ")).toContain("x inner.a inner.y");
  expect(problem.related?.every((place) => place.src)).toBe(true);
});

test.each([
  ["a ripple", (x, a) => cat(a, x.slice(0, 3)).xor(5), false],
  ["a carry chain", (x, a) => cat(a, x.slice(0, 3)).add(3), false],
  ["a shift down", (x, a) => x.shr(1).or(a), false],
  ["a rotation", (x, a) => x.rotl(1).and(a.repeat(4)), true],
  ["a sign extension", (x, a) => x.asSigned().shr(1).xor(a), true],
  ["a select", (x, a) => mux(x.bit(3), a.repeat(4), 0), true],
  ["a carry into a lower bit", (x, a) => x.add(a).shr(1), true],
])("feedback through %s", (_, feed, isLoop) => {
  const found = problems((m) => {
    const [a, x] = [m.input(1), m.output(4)];
    m.comb(x, feed(x, a));
    return { a, x };
  });
  expect(found.map((problem) => problem.code)).toEqual(isLoop ? ["combinational-loop"] : []);
});

const Link = bundle({ data: output(4), ready: input(1) });
const Colour = enumeration(["red", "green"]);

test.each<[string, string, (m: any, a: any, y: any) => unknown]>([
  ["unknown-domain", 'there is no clock domain called "fats"', (m, a, y) => m.sync(y, a, "fats")],
  [
    "unknown-domain",
    'there is no clock domain called "read"',
    (m) => m.add(Child(), { domains: { read: "sync" } }),
  ],
  [
    "bad-domain",
    'the domain "sync" is already in use',
    (m, a, y) => (m.sync(y, a), m.domain("sync", { edge: "falling" })),
  ],
  [
    "bad-domain",
    "a clock must be one bit wide, not 4 bits",
    (m, a) => m.domain("x", { clock: a, reset: false }),
  ],
  ["unknown-state", 'this state machine has no state called "b"', (m) => m.fsm(["a"]).goto("b")],
  ["unreachable-state", 'nothing enters the state "b"', (m) => m.fsm(["a", "b"]).goto("a")],
  [
    "unknown-member",
    'there is no member or state called "blue"',
    (m) => m.comb(m.signal(Colour), "blue"),
  ],
  [
    "unknown-field",
    'there is no field called "b"',
    (m) => m.comb(m.signal(struct({ a: 1 })), { b: 1 }),
  ],
  [
    "shape-mismatch",
    "expected an enum of red, green, but got an enum of on, off",
    (m) => m.comb(m.signal(Colour), m.signal(enumeration(["on", "off"]))),
  ],
  ["constant-too-wide", "16 does not fit in 4 bits", (m, _, y) => m.comb(y, 16)],
  ["constant-too-wide", "16 does not fit in 4 bits", (m) => m.signal(4, { init: 16 })],
  ["constant-too-wide", "an unsigned value of 4 bits is never equal to -1", (_, a) => a.eq(-1)],
  [
    "never-matches",
    "16 can never match an unsigned value of 4 bits",
    (m, a) => m.switch(a).case(16, () => {}),
  ],
  [
    "never-matches",
    "this case can never match, because an earlier one takes all its values",
    (m, a) =>
      m
        .switch(a)
        .case("1---", () => {})
        .case(9, () => {}),
  ],
  ["bad-pattern", 'the pattern "1-" has 2 bits, but the value has 4', (_, a) => a.matches("1-")],
  [
    "wide-shift",
    "shifting left by an amount of 32 bits makes a value of 4 + 2^32 - 1 bits",
    (m, a) => a.shl(m.signal(32)),
  ],
  [
    "wide-shift",
    "shifting left by an amount of 12 bits makes a value of 4 + 2^12 - 1 bits",
    (m, a) => a.shl(m.signal(12)),
  ],
  [
    "too-wide",
    "this value would be 65540 bits wide, and the limit is 65536",
    (m, a) => a.mul(m.signal(65536)),
  ],
  [
    "signed-position",
    "a shift amount must be unsigned, and a difference is signed",
    (_, a) => a.shr(a.sub(1)),
  ],
  [
    "signed-position",
    "an address must be unsigned",
    (m) => m.memory(1, 4).read(m.signal(signed(2))),
  ],
  ["bad-slice", "there are no bits 3 up to 0 in a value of 4 bits", (_, a) => a.slice(3, 0)],
  ["bad-slice", "there is no bit 4 in a value of 4 bits", (_, a) => a.bit(4)],
  ["not-an-integer", "0.5 is not a whole number", (_, a) => a.mul(0.5)],
  [
    "unsafe-integer",
    "9007199254740992 is too large for a JavaScript number to hold exactly",
    (_, a) => a.add(2 ** 53),
  ],
  [
    "not-a-value",
    "expected a value or a number, but got undefined",
    (m, _, y) => m.comb(y, undefined),
  ],
  ["not-assignable", "a computed value cannot be assigned to", (m, a, y) => m.comb(y.add(1), a)],
  [
    "javascript-operator",
    "JavaScript's operators, such as +, & and <, do not work on signals",
    (m, a, y) => m.comb(y, a + a),
  ],
  [
    "javascript-operator",
    "a signal has no text while the design is being built",
    (m, a) => m.print(`a is ${a}`),
  ],
  [
    "javascript-operator",
    "this operator takes one operand, not 2",
    (m, a, y) => m.comb(y, a.and(a, 1)),
  ],
  [
    "async-builder",
    "a function that describes hardware cannot be async",
    (m, a) => m.if(a, async () => {}),
  ],
  ["not-a-function", "expected a function, but got undefined", (m, a, y) => m.if(a, m.comb(y, 1))],
  ["not-a-design", "expected a design, but got a function", (m) => m.add(Child)],
  [
    "bad-connection",
    "cannot connect data: bus_data and bus_data both need a driver",
    (m) => m.connect(m.port(Link), m.port(Link)),
  ],
  ["bad-port", '"top" declares the port signal but does not return it', (m) => void m.input(1)],
  [
    "bad-memory",
    "init has 3 rows, but the memory only 2",
    (m) => m.memory(1, 2, { init: [0, 1, 0] }),
  ],
  [
    "undriven",
    "nothing drives child.a, so it is always 0",
    (m, a, y) => (m.comb(y, a), void m.add(Child())),
  ],
  ["undriven", "nothing drives y, so it is always 0", () => {}],
  ["unused", "nothing reads a", (m, _, y) => m.comb(y, 1)],
  [
    "overridden",
    "this assignment to y never takes effect",
    (m, a, y) => (m.comb(y, a), m.comb(y, 1)),
  ],
])("%s: %s", (code, message, misuse) => {
  const problem = only(code, (m) => {
    const [a, y] = [m.input(4), m.output(4)];
    misuse(m, a, y);
    return { a, y };
  });
  expect(problem.message).toBe(message);
  expect(problem.src?.file).toBe(import.meta.filename);
});

test("a builder that is async, or a component that adds itself for ever", () => {
  expect(problems(async () => ({}))[0].code).toBe("async-builder");
  const Endless = component("endless", (m) => m.add(Endless()));
  expect(problems((m) => m.add(Endless()))[0].code).toBe("endless-hierarchy");
});

test("JavaScript's conditions on signals are found in the source", () => {
  const found = problems((m) => {
    const a = m.input(1);
    const b = m.input(1);
    const y = m.output(8);
    m.comb(y.bit(0), a && b); // and
    m.comb(y.bit(1), !b); // not
    m.comb(y.bit(2), a.eq(b) ? 1 : 0); // ternary
    if (a) m.comb(y.bit(3), 1); // if
    m.comb(y.bit(4), a === b); // equal
    const optional = y.width > 4 ? a.not() : undefined;
    if (optional && !a.signed) m.comb(y.bit(5), optional);
    m.if(a, () => [0, 1].forEach((a) => a && m.comb(y.bit(6), b)));
    return { a, b, y };
  });
  expect(found.map((problem) => mark(problem.src)).sort()).toEqual([
    "and",
    "equal",
    "if",
    "not",
    "ternary",
  ]);
});

function crossing(receive) {
  return problems((m) => {
    const [fast, slow] = [m.signal(1), m.output(1)]; // declared
    m.domain("other");
    m.sync(fast, fast.not());
    receive(m, fast, slow);
    return { slow };
  });
}

test("an unsynchronised crossing", () => {
  const found = crossing((m, fast, slow) => m.sync(slow, fast.xor(slow), "other"));
  expect(found.map((problem) => problem.code)).toEqual(["unsynchronised-crossing"]);
  expect(found[0].message).toMatch(
    /^slow, on other_clk, samples \w+, on clk, with no synchroniser/,
  );
});

test("two registers, a declared crossing and a divided clock give no warning", () => {
  const twoRegisters = (m, fast, slow, feed = fast) => {
    const first = m.signal(1);
    m.sync(first, feed, "other");
    m.sync(slow, first, "other");
  };
  expect(crossing(twoRegisters)).toEqual([]);
  expect(crossing((m, fast, slow) => twoRegisters(m, fast, slow, fast.not()))).toHaveLength(1);
  const declared = (m, fast, slow) => {
    const held = m.signal(1, { crossing: true });
    m.sync(held, fast, "other");
    m.comb(slow, held);
  };
  expect(crossing(declared)).toEqual([]);
  const divided = (m, fast, slow) =>
    m.sync(slow, fast, m.domain("half", { clock: fast, reset: false }));
  expect(crossing(divided)).toEqual([]);
});

test("an option that would do nothing is refused", () => {
  const wrong = only("unknown-option", (m) => {
    m.memory(8, 4).write(0, 7, { enable: m.input(1) } as object); // written
  });
  expect(summary(wrong)).toEqual(['there is no option called "enable" here', "written"]);
  only("unknown-option", (m) => m.signal(8, { reset: 3 } as object));
  only("unknown-option", (m) => m.signal(8, 3 as never));
  only("unknown-option", (m) => m.domain("sync", { async: true } as object));

  const Other = component("other", (m) => void m.domain("pixel"));
  const Own = component("own", (m) => void m.domain("own", { clock: m.signal(1), reset: false }));
  const Boxed = component("boxed", (m) => void m.instance("box", { inputs: { clk: m.clock() } }));
  only("bad-domain", (m) => m.add(Other(), { enable: m.signal(1) }));
  only("bad-domain", (m) => m.add(Own(), { domains: { own: "sync" } }));
  only("uncontrolled-instance", (m) => m.add(Boxed(), { enable: m.signal(1) }));
});
