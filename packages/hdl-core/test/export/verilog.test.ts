import {
  bin,
  char,
  component,
  dec,
  elaborate,
  enumeration,
  format,
  hex,
  signed,
  toRtlil,
  toVerilog,
  toYosysJson,
  type Design,
  type Value,
  type VerilogExportOptions,
} from "@lateen/hdl-core";
import { NetlistBuilder } from "@lateen/netlist";
import { expect, test } from "vitest";
import { icarus, lint, yosys } from "./tools";

const verilogOf = (design: Design<unknown>, options?: VerilogExportOptions) =>
  toVerilog(elaborate(design).netlist, options);

const Counter = component("counter", (m, width: number) => {
  const en = m.input(1);
  const count = m.output(width);
  m.if(en, () => m.sync(count, count.add(1)));
  return { en, count };
});

test("a counter reads as a person would write it", () => {
  expect(verilogOf(Counter(8))).toContain(`module counter (
  input  wire clk,
  input  wire rst,
  input  wire en,
  output reg [7:0] count = 8'd0
);
  always @(posedge clk) begin
    if (rst) count <= 8'd0;
    else if (en) count <= count + 8'd1;
  end
endmodule`);
});

test("identical instances share a module, and different ones do not", (context) => {
  const Top = component("top", (m) => {
    const sum = m.output(10);
    const counters = [4, 8, 4, 8].map((width) => m.add(Counter(width)));
    for (const counter of counters) m.comb(counter.en, 1);
    m.comb(
      sum,
      counters.map(({ count }) => count).reduce((a, b) => a.add(b)),
    );
    return { sum };
  });
  const verilog = verilogOf(Top(), { sourceLocations: true });
  expect(verilog.match(/^module \w+/gm)).toEqual([
    "module counter",
    "module counter_1",
    "module top",
  ]);
  expect(verilog).toMatch(/count <= count \+ 4'd1; {2}\/\/ from .*verilog\.test\.ts:\d+:\d+/);
  expect(lint(context, verilog, "-Wall")).toBe("");
});

test("states are localparams in a case statement", () => {
  const Machine = component("machine", (m) => {
    const start = m.input(1);
    const busy = m.output(1);
    const fsm = m.fsm(["idle", "hardWork", "rest"], { name: "state" });
    fsm.state("idle", () => m.if(start, () => fsm.goto("hardWork")));
    fsm.state("hardWork", () => (m.comb(busy, 1), fsm.goto("rest")));
    fsm.state("rest", () => fsm.goto("idle"));
    return { start, busy };
  });
  const verilog = verilogOf(Machine());
  expect(verilog).toContain("localparam [1:0] STATE_HARD_WORK = 2'd1;");
  expect(verilog).toContain("STATE_REST: state <= STATE_IDLE;");
});

test("names stay names, whatever is in them", (context) => {
  const names = [
    "reg",
    "logic",
    "a b",
    "a_b",
    "größe",
    "process",
    "`include",
    '*/ "',
    "delete",
    "lateen_awake",
  ];
  const Top = component("top", (m) => {
    const inputs = names.map(() => m.input(1));
    const any = m.output(1);
    m.comb(
      any,
      inputs.reduce((a, b) => a.or(b)),
    );
    return { ...Object.fromEntries(names.map((name, index) => [name, inputs[index]])), any };
  });
  const verilog = verilogOf(Top());
  expect(verilog).toContain(
    "wire \\reg ,\n  input  wire \\logic ,\n  input  wire a_b_1,\n  input  wire a_b,",
  );
  expect(lint(context, verilog)).toBe("");
  const bench = `module t; wire y; top u(${names.map((_, index) => `1'b${Number(index === 4)}`)}, y); initial #1 $display(y); endmodule`;
  expect(icarus(context, verilog + bench)).toBe("1\n");
});

test("a memory with byte enables becomes block RAM", (context) => {
  const Ram = component("ram", (m) => {
    const [readAt, writeAt, data, mask] = [m.input(8), m.input(8), m.input(16), m.input(2)];
    const out = m.output(16);
    const rows = m.memory(16, 256, { init: [1, 2, 3] });
    rows.write(writeAt, data, { mask });
    m.comb(out, rows.readSync(readAt));
    return { readAt, writeAt, data, mask, out };
  });
  const log = yosys(context, verilogOf(Ram()), "synth_ice40 -run :map_ffram; stat");
  expect(log).toMatch(/SB_RAM40_4K +1\n/);
});

test("pads, black boxes, parameters and attributes reach the tools", (context) => {
  const Chip = component("chip", (m) => {
    const pad = m.inout(2);
    const seen = m.output(2, { attributes: { keep: true, lateen_map: "x", note: 'a "b" *)' } });
    const parameters = { TEXT: 'say "hi"', MINUS: -3, BIG: 2n ** 40n, RATIO: 1.5 };
    const box = m.instance("box", { parameters, inputs: { a: pad.i }, outputs: { y: 1 } });
    m.comb(pad.o, 2);
    m.comb(pad.oe, 1);
    m.comb(seen, box.y);
    return { pad, seen };
  });
  const box = `module box #(parameter TEXT = "", MINUS = 0, BIG = 0, parameter real RATIO = 0) (input [1:0] a, output y);
    assign y = a[1]; initial #1 $display("%0s %0d %0d %0.1f %b", TEXT, MINUS, BIG, RATIO, a); endmodule`;
  const verilog = verilogOf(Chip());
  expect(verilog).toContain("inout  wire [1:0] pad");
  expect(verilog).toContain('(* keep, note = "a \\"b\\" \\052)" *) output');
  expect(icarus(context, verilog + box)).toMatch(/^say "hi" -3 1099511627776 1\.5 10\n$/);
});

const Watched = component("watched", (m) => {
  const count = m.output(4);
  const mood = m.signal(enumeration(["calm", "excited"]));
  const level = m.signal(signed(5));
  m.sync(count, count.add(1));
  m.comb(level, count.neg());
  m.if(count.bit(0), () => m.comb(mood, "excited"));
  m.print(
    format`100% "${count}" ${level} ${hex(count, 3)} ${bin(count)} ${dec(count, 3)} ${char(count.add(65))} ${mood}`,
  );
  m.assert(count.ne(2), format`reached ${count}`);
  m.cover(count.eq(1));
  return { count };
});

test("prints and asserts act in simulation and in proofs, and not in synthesis", (context) => {
  const verilog = verilogOf(Watched());
  const bench =
    "module t; reg clk = 0; watched u(.clk(clk), .rst(1'b0)); initial repeat (12) #1 clk = !clk; endmodule";
  const printed = icarus(context, verilog + bench);
  expect(printed).toContain('100% "0" 0 000 0000   0 A calm\n100% "1" -1 001 0001   1 B excited\n');
  expect(printed).toContain("assertion failed: reached 2");
  expect(printed).not.toContain('"3"');
  expect(lint(context, verilog, "-Wall")).toBe("");
  const prove = (depth: number) =>
    yosys(
      context,
      verilog,
      `prep; chformal -cover -remove; sat -seq ${depth} -prove-asserts`,
      "-formal",
    );
  expect(prove(3)).toContain("no model found: SUCCESS");
  expect(prove(4)).toContain("model found: FAIL");
  expect(yosys(context, verilog, "prep; stat")).not.toMatch(/\$assert|\$cover/);
  expect(verilogOf(Watched(), { checks: false })).not.toMatch(/assert|\$write/);
});

test("a clock's first value is not an edge", (context) => {
  const Falling = component("falling", (m) => {
    const seen = m.output(1);
    m.sync(seen, 1, m.domain("late", { edge: "falling", reset: false }));
    return { seen };
  });
  const bench =
    "module t; reg clk = 0; wire seen; falling u(clk, seen); initial #1 $display(seen); endmodule";
  expect(icarus(context, verilogOf(Falling()) + bench)).toBe("0\n");
  expect(icarus(context, verilogOf(Falling(), { simulationGuards: false }) + bench)).toBe("1\n");
});

test("a wide word with its top bit set divides right under Icarus", (context) => {
  const Divider = component("divider", (m) => {
    const [a, b, q] = [m.input(129), m.input(32), m.output(129)];
    m.comb(q, a.div(b));
    return { a, b, q };
  });
  const bench = `module t; wire [128:0] q; divider u(~129'd0, 32'd1, q); initial #1 $display("%h", q); endmodule`;
  expect(icarus(context, verilogOf(Divider()) + bench)).toBe(`1${"f".repeat(32)}\n`);
});

test.for(["add", "buf", "mux"] as const)(
  "a chain of 20,000 %s cells needs no deep stack",
  (kind) => {
    const builder = new NetlistBuilder();
    const word = {
      scope: builder.scope({ name: "chain", module: "chain" }),
      width: 1,
      signed: false,
    };
    const a = builder.port("input", { ...word, name: "a" });
    let last = a;
    for (let link = 0; link < 20_000; link++) {
      last = builder.drive(
        word,
        kind === "mux"
          ? { kind, select: a, whenTrue: a, whenFalse: last }
          : kind === "buf"
            ? { kind, a: last }
            : { kind, a: last, b: a },
      );
    }
    builder.cell({
      kind: "buf",
      scope: 0,
      a: last,
      out: builder.port("output", { ...word, name: "y" }),
    });
    for (const write of [toVerilog, toRtlil, toYosysJson])
      expect(write(builder.finish()).length).toBeLessThan(20_000 * 500);
  },
);

test("many statements on one signal stay a flat list", () => {
  const Many = component("many", (m) => {
    const flags = m.input(600);
    const y = m.output(16);
    const bits: Value[] = flags.bits();
    for (let index = 0; index < 300; index++) {
      m.if(bits[index]!, () => m.if(bits[index + 300]!, () => m.comb(y, index + 1)));
    }
    return { flags, y };
  });
  expect(verilogOf(Many()).match(/^ {4}if \(flags\[\d+\]\) begin$/gm)).toHaveLength(300);
});

test("the same design always gives the same text", () => {
  for (const write of [toVerilog, toRtlil, toYosysJson]) {
    const [first, second] = [0, 1].map(() => write(elaborate(Watched()).netlist));
    expect(second).toBe(first);
  }
});

test("a component may be named with a word of C++", (context) => {
  const top = component("top", (m) => {
    const q = m.output(4);
    const parts = ["register", "switch", "module"].map((name, index) =>
      m.add(
        component(name, (inner) => {
          const y = inner.output(4);
          inner.sync(y, y.add(index + 1));
          return { y };
        })(),
      ),
    );
    m.comb(q, parts[0].y.xor(parts[1].y).xor(parts[2].y));
    return { q };
  });
  expect(lint(context, verilogOf(top()), "-fno-inline")).toBe("");
});
