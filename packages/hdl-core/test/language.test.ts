import { describe, expect, test } from "vitest";
import {
  array,
  bundle,
  cat,
  choose,
  component,
  constant,
  decode,
  elaborate,
  encode,
  enumeration,
} from "../src";
import {
  flipped,
  input,
  mux,
  output,
  pick,
  range,
  readPort,
  repeated,
  signed,
  struct,
  union,
} from "../src";
import { format, hex } from "../src";
import { run } from "./language-harness";

const Op = enumeration(["add", "sub", "nop"]);
const Command = struct({ op: Op, delta: signed(4), tags: array(2, 2) });

const Counter = component("counter", (m) => {
  const count = m.output(4, { init: 1 });
  m.sync(count, count.add(1));
  return { count };
});

describe("shapes", () => {
  test.each([
    [range(1), 0, false],
    [range(2), 1, false],
    [range(256), 8, false],
    [range(257), 9, false],
    [range(-1, 1), 1, true],
    [range(-128, 128), 8, true],
    [range(-128, 129), 9, true],
  ])("range %#", (shape, width, isSigned) => {
    expect([shape.width, shape.signed]).toEqual([width, isSigned]);
  });

  test("plain data goes to bits and back", () => {
    const bits = encode(Command, { op: "sub", delta: -2, tags: [3, 1] });
    expect(bits).toBe(0b01_11_1110_01n);
    expect(decode(Command, bits)).toEqual({ op: "sub", delta: -2n, tags: [3n, 1n] });
    expect(decode(Op, 3n)).toBe(3n);
  });

  test("an object assigns the fields that it names, over an earlier assignment", () => {
    const sim = run((m) => {
      const go = m.input(1);
      const out = m.output(Command, { init: { op: "nop", tags: [1, 2] } });
      const delta = m.output(signed(8));
      m.if(go, () => m.comb(out, { op: "sub", delta: -3 }));
      m.comb(delta, out.delta);
      return { go, out, delta };
    });
    expect(sim.get("out")).toBe(0b10_01_0000_10);
    sim.set({ go: 1 });
    expect([sim.get("out"), sim.get("delta")]).toEqual([0b10_01_1101_01, -3]);
  });

  test("mux, pick and choose keep a struct's fields and take names and objects", () => {
    const sim = run((m) => {
      const sel = m.input(2);
      const given = m.input(Command);
      const outs = m.output(array(signed(4), 3));
      const other = Command.of({ delta: -1 });
      m.comb(outs, [
        mux(sel, given, { op: "nop", delta: 7 }).delta,
        pick(sel, [given, other]).delta,
        choose(sel, [[[1, 2], { delta: 3 }]], given).delta,
      ]);
      return { sel, given, outs };
    });
    sim.set({ given: encode(Command, { delta: 5 }) });
    const seen = [0, 1, 2].map((sel) => (sim.set({ sel }), sim.get("outs")));
    expect(seen).toEqual([0x557, 0x3f5, 0x305]);
  });

  test("the fields of a union share their bits", () => {
    const sim = run((m) => {
      const word = m.input(union({ raw: 8, low: signed(4) }));
      const out = m.output(signed(8));
      m.comb(out, word.low);
      return { word, out };
    });
    sim.set({ word: 0x1e });
    expect(sim.get("out")).toBe(-2);
  });

  test("an array indexed by a signal reads 0 and ignores a write out of range", () => {
    const sim = run((m) => {
      const index = m.input(2);
      const items = m.output(array(struct({ low: 2, high: 2 }), 3));
      const read = m.output(4);
      m.sync(items.at(index).high, 3);
      m.comb(read, cat(items.at(index)));
      return { index, items, read };
    });
    for (const index of [0, 2, 3]) {
      sim.set({ index });
      sim.tick();
    }
    expect([sim.get("items"), sim.get("read")]).toEqual([0xc0c, 0]);
  });

  test("a value of no bits is 0 and makes no port", () => {
    const sim = run((m) => {
      const nothing = m.input(range(1));
      const out = m.output(4);
      m.comb(out, cat(nothing, nothing.all(), nothing.add(2)));
      return { nothing, out };
    });
    expect([sim.ports, sim.get("out")]).toEqual([["out"], 0b0101]);
  });
});

describe("statements", () => {
  test("variable selects change only their own bits, one after the other", () => {
    const sim = run((m) => {
      const [a, b] = [m.input(3), m.input(3)];
      const out = m.output(8, { init: 0x81 });
      m.comb(out.bitSelect(a, 2), 0b10);
      m.comb(out.slice(2).wordSelect(b, 3), 0b111);
      return { a, b, out };
    });
    sim.set({ a: 0, b: 7 });
    expect(sim.get("out")).toBe(0x82);
    sim.set({ a: 7, b: 0 });
    expect(sim.get("out")).toBe(0x1d);
  });

  test("the bits of one signal may have different drivers", () => {
    const sim = run((m) => {
      const a = m.input(1);
      const out = m.output(4, { init: 0b1000 });
      m.comb(out.bit(0), a);
      m.sync(out.slice(1, 3), out.slice(0, 2));
      return { a, out };
    });
    sim.set({ a: 1 });
    sim.tick();
    expect(sim.get("out")).toBe(0b1011);
  });

  test("an empty case shields its values from later ones", () => {
    const sim = run((m) => {
      const a = m.input(2);
      const out = m.output(2);
      m.switch(a)
        .case(3, () => {})
        .case("1-", () => m.comb(out, 2))
        .default(() => m.comb(out, 1));
      return { a, out };
    });
    expect([0, 2, 3].map((a) => (sim.set({ a }), sim.get("out")))).toEqual([1, 2, 0]);
  });

  test("a latch holds while its statement is not active", () => {
    const sim = run((m) => {
      const [gate, d, q] = [m.input(1), m.input(4), m.output(4, { init: 9 })];
      m.if(gate, () => m.latch(q, d));
      return { gate, d, q };
    });
    const steps = [{ d: 3 }, { gate: 1 }, { d: 4 }, { gate: 0 }, { d: 5 }];
    expect(steps.map((step) => (sim.set(step), sim.get("q")))).toEqual([9, 3, 4, 4, 4]);
  });

  test("a state machine moves, resets, and describes itself", () => {
    const sim = run((m) => {
      const [go, abort, busy] = [m.input(1), m.input(1), m.output(1)];
      const fsm = m.fsm(["work", "idle"], { init: "idle" });
      fsm.state("idle", () => m.if(go, () => fsm.goto("work")));
      m.if(abort, () => fsm.goto("idle"));
      m.comb(busy, fsm.is("work"));
      return { go, abort, busy };
    });
    const steps = [{}, { go: 1 }, { abort: 1 }, { abort: 0 }, { rst: 1 }];
    expect(steps.map((s) => (sim.set(s), sim.tick(), sim.get("busy")))).toEqual([0, 1, 0, 1, 0]);
    const { transitions, initial } = sim.netlist.fsms[0];
    const guards = (t) => t.guards.map((guard) => sim.netlist.nets[guard.net].name);
    expect([initial, ...transitions.map((t) => [t.from, t.to, ...guards(t)])]).toEqual([
      "idle",
      ["idle", "work", "go"],
      [undefined, "idle", "abort"],
    ]);
  });

  test("past, rose, fell, stable and initial look one edge back", () => {
    const sim = run((m) => {
      const [a, out] = [m.input(1), m.output(5)];
      m.comb(out, cat(m.past(a, 2), m.rose(a), m.fell(a), m.stable(a), m.initial()));
      return { a, out };
    });
    const seen = [1, 1, 0].map((a) => {
      sim.set({ a });
      const out = sim.get("out");
      sim.tick();
      return out;
    });
    expect(seen).toEqual([0b10010, 0b01000, 0b00101]);
  });

  test("checks are clocked only in a design with a clock, and rest during reset", () => {
    const checks = (clocked: boolean) =>
      run((m) => {
        const a = m.input(4);
        m.if(a.bit(0), () => m.assert(a.lt(8), format`a is ${hex(a)}`));
        return { a, count: clocked ? wire(m, m.add(Counter()).count) : undefined };
      });
    const wire = (m, value) => {
      const out = m.output(4);
      m.comb(out, value);
      return out;
    };
    expect(checks(false).ports).toEqual(["a"]);
    const sim = checks(true);
    sim.set({ a: 9, rst: 1 });
    sim.tick();
    sim.set({ a: 8, rst: 0 });
    sim.tick();
    expect(sim.events).toEqual([]);
    sim.set({ a: 9 });
    sim.tick();
    expect(sim.events).toHaveLength(1);
  });
});

describe("domains", () => {
  const counters = (declare, options) =>
    run((m) => {
      const [x, y, out] = [
        m.input(1, { attributes: { keep: true } }),
        m.input(1, { attributes: { keep: true } }),
        m.output(4),
      ];
      declare(m, x, y);
      m.comb(out, m.add(Counter(), options?.(x, y)).count);
      return { x, y, out };
    });

  test("an asynchronous active-low reset has a port that rests high and acts at once", () => {
    const sim = counters(
      (m) => m.domain("sync", { asyncReset: true, resetActiveLow: true }),
      undefined,
    );
    expect(sim.ports).toEqual(["clk", "rst_n", "x", "y", "out"]);
    sim.tick(3);
    expect(sim.get("out")).toBe(4);
    sim.set({ rst_n: 0 });
    expect(sim.get("out")).toBe(1);
  });

  test("an instance runs in another domain, clocked by the falling edge of a signal", () => {
    const sim = counters(
      (m, x) => m.domain("slow", { clock: x, edge: "falling", reset: false }),
      () => ({ domain: "slow" }),
    );
    expect(sim.ports).toEqual(["x", "y", "out"]);
    expect([1, 0, 1].map((x) => (sim.set({ x }), sim.get("out")))).toEqual([1, 2, 2]);
  });

  test("a domain with no clock becomes ports of the top", () => {
    const sim = counters(
      (m) => m.domain("pixel"),
      () => ({ domains: { sync: "pixel" } }),
    );
    expect(sim.ports).toEqual(["pixel_clk", "pixel_rst", "x", "y", "out"]);
  });

  test("an instance's enable stalls it, and its own reset acts regardless", () => {
    const sim = counters(
      () => {},
      (x, y) => ({ enable: x, reset: y }),
    );
    const steps = [{}, { x: 1 }, {}, { x: 0 }, { y: 1 }, { x: 1, y: 0 }, { x: 0, rst: 1 }];
    const seen = steps.map((step) => (sim.set(step), sim.tick(), sim.get("out")));
    expect(seen).toEqual([1, 2, 3, 3, 1, 2, 1]);
  });

  test.each(["sync", "own"])("an enable and a reset reach %s with a clock of its own", (name) => {
    const Inner = component("inner", (m) => {
      const [clock, count] = [m.input(1), m.output(4)];
      m.domain(name, { clock, reset: false });
      m.sync(count, count.add(1), name);
      return { clock, count };
    });
    const sim = run((m) => {
      const [clock, go, clear, out] = [m.input(1), m.input(1), m.input(1), m.output(4)];
      const inner = m.add(Inner(), { enable: { [name]: go }, reset: { [name]: clear } });
      m.comb(inner.clock, clock);
      m.comb(out, inner.count);
      return { clock, go, clear, out };
    });
    const steps = [{}, { go: 1 }, {}, { go: 0 }, { clear: 1 }];
    const seen = steps.map((step) => (sim.set(step), sim.tick(1, "clock"), sim.get("out")));
    expect(seen).toEqual([0, 1, 2, 2, 0]);
  });

  test("an enable further out stalls an inner instance's extra reset", () => {
    const Middle = component("middle", (m) => {
      const [clear, count] = [m.input(1), m.output(4)];
      m.comb(count, m.add(Counter(), { reset: clear }).count);
      return { clear, count };
    });
    const sim = run((m) => {
      const [enable, clear, out] = [m.input(1), m.input(1), m.output(4)];
      const middle = m.add(Middle(), { enable });
      m.comb(middle.clear, clear);
      m.comb(out, middle.count);
      return { enable, clear, out };
    });
    const steps = [{ enable: 1 }, { enable: 0, clear: 1 }, { enable: 1 }];
    expect(steps.map((step) => (sim.set(step), sim.tick(), sim.get("out")))).toEqual([2, 2, 1]);
  });
});

describe("memories", () => {
  test.each([
    [false, 0x1234],
    [true, 0xab34],
  ])("a clocked read with transparent: %s", (transparent, expected) => {
    const sim = run((m) => {
      const [address, mask, out] = [m.input(2), m.input(2), m.output(16)];
      const ram = m.memory(16, 3, { init: [0, 0x1234] });
      m.comb(out, ram.readSync(address, { transparent }));
      ram.write(address, 0xabcd, { mask });
      return { address, mask, out };
    });
    sim.set({ address: 1, mask: 2 });
    sim.tick();
    expect(sim.get("out")).toBe(expected);
    sim.set({ address: 3 });
    sim.tick();
    expect(sim.get("out")).toBe(0);
  });

  const Reader = component("reader", (m) => {
    const port = m.port(readPort(8, 2));
    const twice = m.output(9);
    m.comb(port.address, 2);
    m.comb(twice, port.data.shl(1));
    return { port, twice };
  });

  test("a port connects to a memory, or is left for a bench to stand in", () => {
    const sim = run((m) => {
      const out = m.output(9);
      const reader = m.add(Reader());
      m.connect(reader.port, m.memory(8, 4, { init: [1, 2, 3] }).readPort());
      m.comb(out, reader.twice);
      return { out };
    });
    sim.tick();
    expect(sim.get("out")).toBe(6);
    const { netlist } = elaborate(Reader());
    const names = netlist.scopes[0].ports.map((p) => `${p.direction} ${netlist.nets[p.net].name}`);
    expect(names).toContain("input port_data");
  });
});

describe("interfaces", () => {
  const Link = bundle({ data: output(4), ready: input(1) });
  const Pair = bundle({ lanes: repeated(Link, 2), back: flipped(Link) });

  test("connect drives each member from its own side, through wires too", () => {
    const sim = run((m) => {
      const [up, down] = [m.port(flipped(Pair)), m.port(Pair)];
      const [a, b] = [m.wires(Pair), m.wires(Pair)];
      m.connect(a, up);
      m.connect(a, b);
      m.connect(b, down);
      return { up, down };
    });
    sim.set({ up_lanes_1_data: 9, down_lanes_0_ready: 1, down_back_data: 5, up_back_ready: 1 });
    const outputs = ["down_lanes_1_data", "up_lanes_0_ready", "up_back_data", "down_back_ready"];
    expect(outputs.map(sim.get)).toEqual([9, 1, 5, 1]);
  });

  test("a pin passes through the hierarchy and is one inout at the top", () => {
    const Driver = component("driver", (m) => {
      const [pad, drive, seen] = [m.inout(4), m.input(1), m.output(4)];
      m.comb(pad.o, 6);
      m.comb(pad.oe, drive);
      m.comb(seen, pad.i);
      return { pad, drive, seen };
    });
    const sim = run((m) => {
      const [pad, drive] = [m.inout(4), m.input(1)];
      const inner = m.add(Driver());
      m.connect(inner.pad, pad);
      m.comb(inner.drive, drive);
      return { pad, drive };
    });
    expect(sim.ports).toEqual(["pad", "drive"]);
    sim.set({ pad: 9 });
    expect(sim.get("inner.seen")).toBe(9);
    sim.set({ drive: 1 });
    expect(sim.get("inner.seen")).toBe(6);
  });
});

describe("names", () => {
  test("come from the source text", () => {
    const { netlist } = run((m) => {
      const make = () => m.signal(2, { init: 0 });
      const plain = m.signal(2, { init: 0 });
      const typed: ReturnType<typeof make> = m.signal(2, { init: 0 }); // const wrong = (
      const made = make();
      const taps = [0, 1].map(() => m.signal(2, { init: 0 }));
      const group = { first: m.signal(2, { init: 0 }), text: "a, b: (", second: make() };
      const given = m.signal(2, { init: 0, name: "plain" });
      const sum = plain.add(typed).add(made);
      const local = m.output(32);
      m.comb(local, cat(sum, taps, group.first, group.second, given, constant(1)));
      return { renamed: local };
    });
    expect(netlist.nets.flatMap((net) => net.name ?? [])).toEqual([
      ...["plain_1", "typed", "made", "taps_0", "taps_1", "group_first", "group_second"],
      ...["plain", "renamed", "sum"],
    ]);
  });
});

test("a chain of 100,000 cells elaborates without overflowing the stack", () => {
  const Chain = component("chain", (m) => {
    const [a, out] = [m.input(8), m.output(8)];
    let value = a;
    for (let link = 0; link < 100_000; link++) value = value.not();
    m.comb(out, value);
    return { a, out };
  });
  expect(elaborate(Chain()).netlist.cells).toHaveLength(100_001);
});

test("a bench can read and find the bits of values made after elaboration", () => {
  const design = component("top", (m) => ({
    a: m.output(Command, { init: 0 }),
    b: m.output(8, { init: 0 }),
  }));
  const { ports, piecesOf, evaluate, netOf } = elaborate(design());
  const [a, b] = [netOf(ports.a), netOf(ports.b)];
  expect(piecesOf(cat(ports.a.delta, ports.b).slice(1, 6))).toEqual([
    { net: a, offset: 3, width: 3 },
    { net: b, offset: 0, width: 2 },
  ]);
  expect(piecesOf(ports.b.add(1))).toBeUndefined();
  const read = (net: number) => (net === a ? 0b1001_00n : 2n);
  expect(evaluate(ports.a.delta.div(ports.b), read)).toBe(BigInt.asUintN(4, -4n));
});
