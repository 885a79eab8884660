import { Random } from "../random";
import type { Step } from "./compare";

interface Signal {
  readonly name: string;
  readonly width: number;
  readonly signed: boolean;
}

const ARITHMETIC = ["+", "-", "*", "&", "|", "^", "~^"];
const TESTS = ["==", "!=", "===", "!==", "<", "<=", ">", ">=", "&&", "||"];
const UNARY = ["~", "-", "+", "!", "&", "|", "^", "~&", "~|", "~^"];

/** After this many steps every register has been reset, and Icarus has no x left in them. */
export const RESET_STEPS = 9;

/** A module `top` with expressions, every kind of storage and clock, memories and an instance. */
export function randomVerilog(seed: number, cycles: number): { text: string; steps: Step[] } {
  const random = new Random(seed);
  const writer = new Writer(random);
  const text = writer.design();
  const data = (): Step =>
    Object.fromEntries(writer.inputs.map((s) => [s.name, random.bits(s.width)]));
  const steps: Step[] = [];
  for (let cycle = 0; cycle < cycles; cycle++) {
    const rst = cycle < RESET_STEPS / 3 || random.chance(0.03) ? 1n : 0n;
    const enables = { en: BigInt(random.int(0, 1)), rst };
    steps.push({ ...data(), ...enables }, { clk: 1n }, { clk: 0n });
    // Latches open in a step of their own, so that no glitch decides what they keep.
    if (cycle >= RESET_STEPS / 3 && random.chance(0.3))
      steps.push({ open: 1n }, data(), { open: 0n });
  }
  return { text, steps };
}

class Writer {
  readonly inputs: Signal[];
  private readonly pool: Signal[];
  private readonly outputs: Signal[] = [];
  private readonly body: string[] = [];
  private count = 0;

  constructor(private readonly random: Random) {
    this.inputs = random.several(6, 6, () => this.signal());
    this.pool = [...this.inputs];
  }

  design(): string {
    const makers = [this.wire, this.wire, this.wire, this.decoder, this.register, this.register];
    const rarer = [this.memory, this.latch, this.instance, this.unknown, this.bus, this.counter];
    for (const make of this.random.shuffled([
      ...makers,
      ...makers,
      ...makers,
      ...rarer,
      ...rarer,
    ])) {
      make.call(this);
    }
    const ports = [
      "input clk, input rst, input en, input open",
      ...this.inputs.map((signal) => `input ${declare(signal)}`),
      ...this.outputs.map((signal) => `output [${signal.width - 1}:0] o_${signal.name}`),
    ];
    return [
      "module child #(parameter W = 1, parameter signed [7:0] K = 0)",
      "(input clk, rst, input signed [W-1:0] a, output reg signed [W+1:0] q, output [2:0] y);",
      "always @(posedge clk) q <= rst ? K : q + a * K; assign y = a >>> 1; endmodule",
      "module driver #(parameter W = 1) (input e, input [W-1:0] d, inout [W-1:0] b);",
      "assign b = e ? d : {W{1'bz}}; endmodule",
      `module top(${ports.join(",\n")});`,
      "wire rst_n = !rst; wire gated = clk & en; reg half;",
      "always @(posedge clk or posedge rst) if (rst) half <= 0; else half <= !half;",
      ...this.body,
      ...this.outputs.map(({ name }) => `assign o_${name} = ${name};`),
      "endmodule",
    ].join("\n");
  }

  private signal(width = this.random.width()): Signal {
    return { name: `s${this.count++}`, width, signed: this.random.chance(0.5) };
  }

  private add(signal: Signal, ...lines: string[]): void {
    this.body.push(...lines);
    this.pool.push(signal);
    this.outputs.push(signal);
  }

  private constant(width = this.random.int(1, 40)): string {
    return `${width}'${this.random.pick(["h", "sh"])}${this.random.bits(width).toString(16)}`;
  }

  /** An unsigned value of at most `most` bits. */
  private part(most: number): string {
    const { name, width } = this.random.pick(this.pool);
    const size = Math.min(most, width);
    // Icarus 11 wrongly keeps the sign of a part-select that takes the whole vector.
    const offset = this.random.int(0, width - size);
    return size === width ? `{${name}}` : `${name}[${offset} +: ${size}]`;
  }

  private expression(depth = 2): string {
    const { random } = this;
    if (depth === 0) return random.chance(0.85) ? random.pick(this.pool).name : this.constant();
    const inner = (): string => this.expression(random.int(0, depth - 1));
    return random.pick([
      () => `(${inner()} ${random.pick(ARITHMETIC)} ${inner()})`,
      () => `(${inner()} ${random.pick(ARITHMETIC)} ${inner()})`,
      () => `(${inner()} ${random.pick(TESTS)} ${inner()})`,
      () => `(${random.pick(UNARY)}(${inner()}))`,
      () =>
        `(${inner()} ${random.pick(["<<", ">>", "<<<", ">>>"])} ${this.part(random.int(1, 8))})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `{${inner()}, ${this.part(9)}}`,
      () => `{${random.int(1, 3)}{${this.part(5)}}}`,
      () => `${random.pick(["$signed", "$unsigned"])}(${inner()})`,
      () =>
        `($signed(${this.part(20)}) ${random.pick(["/", "%"])} $signed({${this.part(4)}, 1'b1}))`,
    ])();
  }

  private wire(): void {
    const signal = this.signal();
    this.add(signal, `wire ${declare(signal)} = ${this.expression(3)};`);
  }

  /** Results that may be x, which therefore feed nothing else. */
  private unknown(): void {
    const { random } = this;
    const narrow = (): string => random.pick(this.pool.filter((s) => s.width <= 64))?.name ?? "en";
    const index = (): string => random.pick([`$signed(${this.part(4)})`, this.part(5)]);
    const vector = (): string => random.pick(this.pool).name;
    for (const text of [
      `${narrow()} ${random.pick(["/", "%"])} ${narrow()}`,
      // Icarus 11 gets negative powers wrong, so those have a test of their own.
      `${random.pick([`$signed(${this.part(3)})`, this.part(9)])} ** ${this.part(5)}`,
      `${vector()}[${index()} ${random.pick(["+:", "-:"])} ${random.int(1, 9)}]`,
      `${vector()}[${index()}]`,
    ]) {
      const signal = this.signal(random.int(1, 40));
      this.body.push(`wire ${declare(signal)} = ${text};`);
      this.outputs.push(signal);
    }
  }

  private statement(target: Signal, assign: string, depth: number): string {
    const { random } = this;
    const inner = (): string => this.statement(target, assign, random.int(0, depth - 1));
    if (depth === 0) {
      const size = random.int(1, target.width);
      const range = `[${random.int(0, target.width - size)} +: ${size}]`;
      const bit = target.width >= 8 ? `[${this.part(3)}]` : "";
      return `${target.name}${random.pick(["", "", range, bit])} ${assign} ${this.expression(1)};`;
    }
    const item = (digits: string): string =>
      random
        .several(1, 2, () => `3'b${random.several(3, 3, () => random.pick([...digits])).join("")}`)
        .join();
    const arms = (label: () => string): string =>
      random.several(2, 6, () => `${label()}: ${inner()}`).join("\n") +
      (random.chance(0.5) ? `\ndefault: ${inner()}` : "");
    return random.pick([
      () => `begin if (${this.part(1)}) ${inner()} else ${inner()} end`,
      () => `begin if (${this.expression(1)}) ${inner()} ${inner()} end`,
      () => `case (${this.part(3)}) ${arms(() => item("01"))} endcase`,
      () => `casez (${this.part(3)}) ${arms(() => item("01?"))} endcase`,
      () => `(* parallel_case, full_case *) case (1'b1) ${arms(() => this.part(1))} endcase`,
    ])();
  }

  private decoder(): void {
    const signal = this.signal();
    const block = `${signal.name} = {${signal.width}{en}}; ${this.statement(signal, "=", 2)}`;
    this.add(signal, `reg ${declare(signal)};`, `always @* begin ${block} end`);
  }

  private register(): void {
    const signal = this.signal();
    const [events, reset] = this.random.pick([
      ["posedge clk", "rst"],
      ["negedge clk", "!rst_n"],
      ["posedge clk or posedge rst", "rst"],
      ["negedge clk or negedge rst_n", "!rst_n"],
    ]);
    this.add(signal, `reg ${declare(signal)};`);
    const clear = `${signal.name} <= ${this.constant(signal.width)};`;
    this.body.push(
      `always @(${events}) if (${reset}) ${clear} else ${this.statement(signal, "<=", 2)}`,
    );
  }

  /** On a derived clock. It samples `half`, a register of the source clock, which shows any race. */
  private counter(): void {
    const signal = this.signal();
    const clock = this.random.pick([
      "posedge gated",
      "negedge gated",
      "posedge half",
      "negedge half",
    ]);
    const next = `${signal.name} * 3 + half + ${this.random.pick(this.inputs).name}`;
    const block = `if (rst) ${signal.name} <= 1; else ${signal.name} <= ${next};`;
    this.add(signal, `reg ${declare(signal)};`, `always @(${clock} or posedge rst) ${block}`);
  }

  private latch(): void {
    const signal = this.signal();
    const block = `if (open) ${signal.name} = ${this.expression(1)};`;
    this.add(
      signal,
      `reg ${declare(signal)} = ${this.constant(signal.width)};`,
      `always @* ${block}`,
    );
  }

  private memory(): void {
    const { random } = this;
    const signal = this.signal(random.pick([1, 5, 8, 16, 32, 70]));
    const [first, memory, i] = [random.pick([0, 0, 3]), `m${signal.name}`, `i${signal.name}`];
    const row = (): string => `${memory}[${this.part(3)} + ${first}]`;
    const lane = signal.width >= 16 ? "[11:4]" : "";
    const writes = random.several(1, 3, () => {
      const target = random.chance(0.3) ? `${memory}[${this.part(4)}]` : row();
      return `if (${this.part(1)}) ${target}${random.pick(["", lane])} <= ${this.expression(1)};`;
    });
    const read = random.chance(0.5)
      ? `wire ${declare(signal)} = ${row()};`
      : `reg ${declare(signal)}; always @(posedge clk) if (rst) ${signal.name} <= 0; else if (en) ${signal.name} <= ${row()};`;
    this.add(
      signal,
      `reg [${signal.width - 1}:0] ${memory} [${first}:${first + 7}]; integer ${i};`,
      `initial for (${i} = ${first}; ${i} < ${first + 8}; ${i} = ${i} + 1) ${memory}[${i}] = ${i} * 37;`,
      `always @(posedge clk) if (!rst) begin ${writes.join(" ")} end`,
      read,
    );
  }

  private instance(): void {
    const source = this.random.pick(this.pool);
    const signal = this.signal(source.width + 2);
    const parameters = `.W(${source.width}), .K(${this.random.int(-9, 9)})`;
    const ports = `.clk(clk), .rst(rst), .a(${source.name}), .q(${signal.name}), .y()`;
    this.add(
      signal,
      `wire ${declare(signal)};`,
      `child #(${parameters}) u${signal.name}(${ports});`,
    );
  }

  /** Two tri-state drivers that take turns, one of them inside an instance. */
  private bus(): void {
    const signal = this.signal(this.random.int(1, 12));
    const { name, width } = signal;
    const turn = this.part(1);
    this.add(
      signal,
      `wire ${declare(signal)}; wire [${width - 1}:0] d${name} = ${this.expression(1)};`,
      `assign ${name} = ${turn} ? ${this.expression(1)} : {${width}{1'bz}};`,
      `driver #(${width}) u${name}(!${turn}, d${name}, ${name});`,
    );
  }
}

function declare({ name, width, signed }: Signal): string {
  return `${signed ? "signed " : ""}[${width - 1}:0] ${name}`;
}
