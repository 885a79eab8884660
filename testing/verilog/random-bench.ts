// Random benches in four states, over widths on both sides of each word boundary.
import { Random } from "../random";

const WIDTHS = [1, 1, 2, 3, 7, 8, 16, 31, 32, 33, 40, 63, 64, 65, 96, 100, 130];
const BINARY = "+ - * / % & | ^ ~^ << >> >>> == != === !== < <= > >= && ||".split(" ");
const UNARY = "- ~ ! & | ^ ~& ~| ~^".split(" ");
const INPUTS = 8;
const STEPS = 12;

interface Declared {
  readonly name: string;
  readonly width: number;
}

class BenchWriter {
  private readonly readable: Declared[] = [];
  private readonly lines: string[] = [];

  constructor(private readonly random: Random) {}

  private below(count: number): number {
    return this.random.int(0, count - 1);
  }

  private literal(width: number, unknown: boolean): string {
    const { random } = this;
    const digits = unknown ? "010101xz" : random.pick(["01", "01", "0001", "0", "1"]);
    const used = random.chance(0.3) ? Math.min(width, 5) : width;
    return `${width}'b0${Array.from({ length: used }, () => random.pick([...digits])).join("")}`.replace(
      used === width ? "b0" : "b",
      "b",
    );
  }

  private declare(kind: string, name: string): Declared {
    const width = this.random.pick(WIDTHS);
    this.lines.push(`${kind} ${this.random.chance(0.3) ? "signed " : ""}[${width - 1}:0] ${name};`);
    return { name, width };
  }

  /** It may reach past either end. */
  private select({ name, width }: Declared): string {
    const { random } = this;
    const size = 1 + this.below(width);
    const low = this.below(width - size + 1);
    return random.pick([
      name,
      `${name}[${low + size - 1}:${low}]`,
      `${name}[k]`,
      `${name}[k +: ${size}]`,
      `${name}[s -: ${size}]`,
    ]);
  }

  private expression(depth: number): string {
    const { random } = this;
    const inner = (): string => this.expression(depth - 1);
    if (depth === 0 || random.chance(0.1)) {
      if (random.chance(0.1)) return this.literal(random.pick(WIDTHS), random.chance(0.1));
      if (random.chance(0.1)) return "memory[k[3:0]]";
      const variable = random.pick(this.readable);
      return random.chance(0.6) ? variable.name : this.select(variable);
    }
    const operator = random.pick(BINARY);
    const forms = [
      () => `(${inner()} ${operator} ${/<<|>>/.test(operator) ? "k" : inner()})`,
      () => `(${inner()} ${operator} ${/<<|>>/.test(operator) ? this.below(70) : inner()})`,
      () => `(${random.pick(UNARY)}(${inner()}))`,
      // Icarus keeps a z that both arms share, where the standard has x. Two inversions leave none.
      () => `(${inner()} ? ~(~${inner()}) : ${inner()})`,
      () => `{${inner()}, ${inner()}}`,
      () => `{${1 + this.below(3)}{${inner()}}}`,
      () => `${random.pick(["$signed", "$unsigned"])}(${inner()})`,
    ];
    return random.pick([...forms, ...forms.slice(0, 2)])();
  }

  private statement(target: Declared, operator: string): string {
    const { random } = this;
    const assign = (): string => `${this.select(target)} ${operator} ${this.expression(2)};`;
    const labels = (digits: string): string =>
      `3'b${[0, 1, 2].map(() => random.pick([...digits])).join("")}`;
    const keyword = random.pick(["case", "casez", "casex"]);
    const arms = Array.from(
      { length: 4 },
      () => `${labels(random.pick(["01", "01", "01zx"]))}: ${assign()}`,
    );
    return random.pick([
      assign(),
      `if (${this.expression(2)}) ${assign()} else ${assign()}`,
      `${keyword} (k[2:0]) ${arms.join(" ")} endcase`,
    ]);
  }

  write(name: string): string {
    const { random, lines, readable } = this;
    lines.push(
      `module ${name};`,
      "reg clk; reg [7:0] k; reg signed [7:0] s; reg [39:0] memory [2:13];",
    );
    const inputs = Array.from({ length: INPUTS }, (_, index) => this.declare("reg", `i${index}`));
    const registers = Array.from({ length: 4 }, (_, index) => this.declare("reg", `r${index}`));
    readable.push(...inputs, ...registers);
    const shown = registers.map((register) => register.name);
    for (let index = 0; index < 6; index++) {
      const target = this.declare("reg", `c${index}`);
      lines.push(
        `always @* begin ${target.name} = ${this.expression(3)} ^ k[0]; ${this.statement(target, "=")} end`,
      );
      readable.push(target);
      shown.push(target.name);
    }
    for (const register of registers) {
      lines.push(
        `always @(posedge clk) begin if (k[1]) ${register.name} <= ${random.pick(inputs).name}; ${this.statement(register, "<=")} end`,
      );
    }
    lines.push(`always @(posedge clk) memory[s[3:0]] <= ${this.expression(1)};`, "initial begin");
    for (let step = 0; step < STEPS; step++) {
      const values = inputs.map(
        (input) => `${input.name} = ${this.literal(input.width, random.chance(0.08))};`,
      );
      const k = random.chance(0.1) ? "8'b0000x01x" : this.below(random.pick([8, 40, 140]));
      lines.push(
        `#1 clk = 0; ${values.join(" ")} k = ${k}; s = ${this.below(70) - 3};`,
        "#1 clk = 1;",
      );
      lines.push(`#1 ${shown.map((one) => `$display("%m ${step} ${one} %b", ${one});`).join(" ")}`);
      lines.push(`$display("%m ${step} thread %b", ${this.expression(3)});`);
    }
    return [...lines, "end", "endmodule", ""].join("\n");
  }
}

/** A module `bench<seed>` whose every printed line says where it comes from. */
export function randomBench(seed: number): string {
  return new BenchWriter(new Random(seed)).write(`bench${seed}`);
}
