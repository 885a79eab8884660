import { Random } from "../random";
import type { Step } from "./compare";

interface Signal {
  readonly name: string;
  readonly width: number;
}

const OPERATORS = ["+", "-", "*", "&", "|", "^", "<", ">=", "==", "&&"];

/** A module `top` of macros, generate blocks, functions, loops, casts and structs. It needs no reset. */
export function randomSystemVerilog(seed: number, cycles: number): { text: string; steps: Step[] } {
  const random = new Random(seed);
  const writer = new Writer(random);
  const text = writer.design();
  const data = (): Step =>
    Object.fromEntries(writer.inputs.map(({ name, width }) => [name, random.bits(width)]));
  return {
    text,
    steps: Array.from({ length: cycles }, (): Step[] => [data(), { clk: 1n }, { clk: 0n }]).flat(),
  };
}

class Writer {
  readonly inputs: Signal[];
  private readonly pool: Signal[];
  private readonly macros: string[] = [];
  private readonly functions: string[] = [];
  private readonly before: string[] = [];
  private readonly body: string[] = [];
  private count = 0;

  constructor(private readonly random: Random) {
    this.inputs = random.several(4, 4, () => this.signal());
    this.pool = [...this.inputs];
  }

  design(): string {
    const makers = [
      this.macro,
      this.function,
      this.generateLoop,
      this.generateChoice,
      this.loop,
      this.struct,
      this.array,
      this.constant,
    ];
    for (const make of this.random.shuffled([...makers, ...makers])) make.call(this);
    const outputs = this.pool.slice(this.inputs.length);
    const ports = [
      ...this.inputs.map((signal) => `input ${this.declared(signal)}`),
      ...outputs.map(({ name, width }) => `output [${width - 1}:0] o_${name}`),
    ];
    const assigns = outputs.map(({ name }) => `assign o_${name} = ${name};`);
    return [
      ...this.before,
      `module top(input clk, ${ports.join(", ")});`,
      ...this.body,
      ...assigns,
      "endmodule",
    ].join("\n");
  }

  private signal(width = this.random.int(4, this.random.pick([9, 33, 70]))): Signal {
    return { name: `s${this.count++}`, width };
  }

  private declared({ name, width }: Signal): string {
    return `${this.random.pick(["", "signed "])}[${width - 1}:0] ${name}`;
  }

  private add(signal: Signal, ...lines: string[]): void {
    this.body.push(...lines);
    this.pool.push(signal);
  }

  private literal(): string {
    const width = this.random.int(1, 34);
    return `${width}'${this.random.pick(["h", "sh"])}${this.random.bits(width).toString(16)}`;
  }

  /** Icarus wakes `always @*` only for a change, so a block that reads no signal would stay x. */
  private input(): string {
    return this.random.pick(this.inputs).name;
  }

  private bits(width: number): string {
    const { name, width: whole } = this.random.pick(this.pool);
    return `${name}[${this.random.int(0, whole - width)} +: ${width}]`;
  }

  private expression(depth: number, leaves = this.pool.map(({ name }) => name)): string {
    const { random } = this;
    if (depth === 0) return random.chance(0.85) ? random.pick(leaves) : this.literal();
    const inner = (): string => this.expression(random.int(0, depth - 1), leaves);
    const plain = (): string => `(${inner()} ${random.pick(OPERATORS)} ${inner()})`;
    return random.pick([
      plain,
      plain,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `(${inner()} ${random.pick(["<<", ">>", ">>>"])} ${random.int(0, 9)})`,
      () => `(${random.pick(["~", "-", "^"])}(${inner()}))`,
      () => `${random.int(1, 40)}'(${inner()})`,
      () => `${random.pick(["$signed", "$unsigned"])}(${inner()})`,
      () =>
        this.macros.length > 0 ? `\`${random.pick(this.macros)}(${inner()}, ${inner()})` : plain(),
      () =>
        this.functions.length > 0
          ? `${random.pick(this.functions)}(${inner()}, ${inner()})`
          : plain(),
    ])();
  }

  private macro(): void {
    const name = `M${this.count++}`;
    const text = this.expression(1, ["(p)", "(q)"]);
    this.before.push(
      `\`ifdef ${this.random.pick(["ABSENT", ...this.macros])}`,
      `\`define ${name}(p, q) \\\n ${text}`,
      "`else",
      `\`define ${name}(q, p) ${text}`,
      "`endif",
    );
    this.macros.push(name);
  }

  private function(): void {
    const [result, p, q, sum] = this.random.several(4, 4, () => this.signal()) as [
      Signal,
      Signal,
      Signal,
      Signal,
    ];
    const known = [p.name, q.name, sum.name, "k"];
    this.body.push(
      `function automatic ${this.declared(result)}(input ${this.declared(p)}, input ${this.declared(q)});`,
      `reg ${this.declared(sum)}; integer k; begin ${sum.name} = ${p.name};`,
      `for (k = 0; k < ${this.random.int(1, 3)}; k = k + 1) if (${q.name}[k]) ${sum.name} = ${this.expression(1, known)};`,
      `if (${p.name}[1]) return ${this.expression(1, known)};`,
      `${result.name} = ${this.expression(1, known)}; end endfunction`,
    );
    this.functions.splice(0, 1, result.name);
    const signal = this.signal();
    this.add(
      signal,
      `wire ${this.declared(signal)} = ${result.name}(${this.input()}, ${this.expression(1)});`,
    );
  }

  private constant(): void {
    const [parameter, signal] = [this.signal(), this.signal()];
    const value = this.expression(2, [this.literal(), this.literal(), "7"]);
    this.add(
      signal,
      `localparam ${this.declared(parameter)} = ${value};`,
      `wire ${this.declared(signal)} = ${parameter.name} ^ ${this.input()};`,
    );
  }

  private generateLoop(): void {
    const [lanes, each] = [this.random.int(2, 4), this.random.int(2, 9)];
    const signal = this.signal(lanes * each);
    const { name } = signal;
    const lane = `wire [${each - 1}:0] v = ${this.expression(2, [this.input(), `g${name}`, this.bits(3)])}; assign ${name}[g${name} * ${each} +: ${each}] = v;`;
    this.add(
      signal,
      `wire ${this.declared(signal)}; genvar g${name};`,
      `for (g${name} = 0; g${name} < ${lanes}; g${name} = g${name} + 1) begin : b${name} ${lane} end`,
    );
  }

  private generateChoice(): void {
    const signal = this.signal();
    const arm = (): string => `begin assign ${signal.name} = ${this.expression(2)}; end`;
    const number = (): number => this.random.int(0, 2);
    const choice = this.random.chance(0.5)
      ? `if (${number()} > ${number()}) ${arm()} else ${arm()}`
      : `case (${number()}) 0: ${arm()} 1: ${arm()} default: ${arm()} endcase`;
    this.add(signal, `wire ${this.declared(signal)};`, `generate ${choice} endgenerate`);
  }

  private loop(): void {
    const signal = this.signal();
    const { name } = signal;
    const [index, source] = [`i${name}`, this.input()];
    const step = `${name} ${this.random.pick(["=", "+=", "^="])} ${this.expression(1, [name, index, this.input()])};`;
    const leave = this.random.pick([
      "",
      `if (${source}[${index}]) disable l${name};`,
      `if (${source}[${index}]) ${index} = 4;`,
    ]);
    const loop = this.random.pick([
      `for (${index} = 0; ${index} < 4; ${index}++) begin ${step} ${leave} end`,
      `for (${index} = 0; ${index} < ${this.bits(2)}; ${index} = ${index} + 1'b1) ${step}`,
      `${index} = 3; repeat (${this.bits(2)}) ${step}`,
    ]);
    this.add(
      signal,
      `reg ${this.declared(signal)}; integer ${index};`,
      `always @* begin : l${name} ${name} = ${source}; ${loop} end`,
    );
  }

  private struct(): void {
    const fields = this.random.several(2, 4, () => this.signal(this.random.int(2, 12)));
    const signal = this.signal(fields.reduce((sum, { width }) => sum + width, 0));
    const { name } = signal;
    const updates = fields.map(
      (field) =>
        `if (${this.bits(1)}) r${name}.${field.name} <= r${name}.${this.random.pick(fields).name} + ${this.expression(1)};`,
    );
    this.before.push(
      `typedef struct packed { ${fields.map((field) => `logic [${field.width - 1}:0] ${field.name};`).join(" ")} } t${name};`,
    );
    this.add(
      signal,
      `t${name} r${name}; initial r${name} = 0; wire ${this.declared(signal)} = r${name};`,
      `always @(posedge clk) begin ${updates.join(" ")} end`,
    );
  }

  private array(): void {
    const signal = this.signal();
    const { name, width } = signal;
    const row = (): string => `a${name}[${this.bits(2)}]`;
    const writes = this.random.several(
      1,
      3,
      () => `if (${this.bits(1)}) ${row()} <= ${row()} + ${this.expression(1)};`,
    );
    this.add(
      signal,
      `reg [${width - 1}:0] a${name} [${this.random.pick(["0:3", "3:0", "4"])}]; initial for (int k = 0; k < 4; k++) a${name}[k] = k;`,
      `always @(posedge clk) begin ${writes.join(" ")} end`,
      `wire ${this.declared(signal)} = ${row()};`,
    );
  }
}
