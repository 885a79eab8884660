/** The syntax of structural Verilog: declarations, plain `assign` and instances with named ports. */
import type { SourceLocation } from "@lateen/netlist";
import type { Direction } from "./gates";

export type Range = readonly [number, number];

/** Part of a wire, or constant bits with the most significant first. */
export type Piece =
  { readonly name: string; readonly range: Range | undefined } | { readonly bits: string };

/** Most significant first, as written. */
export type Expression = readonly Piece[];

interface Connection {
  readonly pin: string;
  readonly value: Expression;
}

export interface Instance {
  readonly type: string;
  readonly name: string;
  readonly src: SourceLocation;
  readonly pins: readonly Connection[];
}

export interface StructuralModule {
  readonly name: string;
  readonly ports: string[];
  readonly directions: Map<string, Direction>;
  readonly ranges: Map<string, Range | undefined>;
  readonly assigns: (readonly [Expression, Expression])[];
  readonly instances: Instance[];
}

/** The text is more than a netlist, or is wrong: a full Verilog reader has to judge it. */
export class NotStructural extends Error {}

const SPACE = /(?:\s+|\/\/.*|\/\*[^]*?\*\/|\(\*[^)][^]*?\*\)|`(?:timescale|default_nettype).*)*/y;
const TOKEN = /[A-Za-z_][\w$]*|\\\S+|\d+(?:'s?[bdho][\w?]+)?|[^]/iy;
const NAME = /^[A-Za-z_\\]/;
const DIRECTIONS = ["input", "output", "inout"];
const BEHAVIOUR = /^(always\w*|initial|reg|logic|parameter|localparam|generate|function|task)$/;
const WIDEST = 1 << 16;

export class StructuralParser {
  private token = "";
  private start = 0;
  private end = 0;
  private line = 1;
  private lineStart = 0;
  private nextBreak: number;

  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {
    this.nextBreak = text.indexOf("\n");
    this.advance();
  }

  modules(): StructuralModule[] {
    const modules: StructuralModule[] = [];
    while (this.token !== "") modules.push(this.module());
    return modules;
  }

  private module(): StructuralModule {
    this.expect("module");
    const module: StructuralModule = {
      name: this.name(),
      ports: [],
      directions: new Map(),
      ranges: new Map(),
      assigns: [],
      instances: [],
    };
    if (this.accept("(")) this.header(module);
    this.expect(";");
    while (!this.accept("endmodule")) {
      if (this.accept("assign")) {
        do module.assigns.push([this.expression(), (this.expect("="), this.expression())]);
        while (this.accept(","));
      } else if (DIRECTIONS.includes(this.token) || this.token === "wire") this.declaration(module);
      else module.instances.push(this.instance());
      this.expect(";");
    }
    return module;
  }

  private header(module: StructuralModule): void {
    let shape: ReturnType<typeof this.shape> | undefined;
    while (!this.accept(")")) {
      if (DIRECTIONS.includes(this.token)) shape = this.shape();
      const name = this.name();
      module.ports.push(name);
      if (shape?.direction) module.directions.set(name, shape.direction);
      if (shape) module.ranges.set(name, shape.range);
      this.accept(",");
    }
  }

  private shape(): { direction: Direction | undefined; range: Range | undefined } {
    const direction = DIRECTIONS.includes(this.token) ? (this.advance() as Direction) : undefined;
    this.accept("wire");
    this.accept("signed");
    return { direction, range: this.range() };
  }

  private declaration(module: StructuralModule): void {
    const { direction, range } = this.shape();
    do {
      const name = this.name();
      module.ranges.set(name, range ?? module.ranges.get(name));
      if (direction) module.directions.set(name, direction);
      if (this.accept("=")) module.assigns.push([[{ name, range: undefined }], this.expression()]);
    } while (this.accept(","));
  }

  private instance(): Instance {
    if (BEHAVIOUR.test(this.token)) throw new NotStructural();
    const src = this.place();
    const type = this.name();
    const name = this.name();
    const pins: Connection[] = [];
    this.expect("(");
    while (!this.accept(")")) {
      this.expect(".");
      const pin = this.name();
      this.expect("(");
      if (this.token !== ")") pins.push({ pin, value: this.expression() });
      this.expect(")");
      if (this.token !== ")") this.expect(",");
    }
    return { type, name, src, pins };
  }

  private expression(): Piece[] {
    const pieces: Piece[] = [];
    let depth = 0;
    do {
      while (this.accept("{")) depth++;
      const isNumber = this.token >= "0" && this.token < ":";
      pieces.push(isNumber ? this.constant() : { name: this.name(), range: this.range() });
      while (depth > 0 && this.accept("}")) depth--;
    } while (depth > 0 && (this.expect(","), true));
    return pieces;
  }

  /** As in simulation, x and z are 0. */
  private constant(): Piece {
    const [, size, base = "d", digits = ""] = /^(?:(\d+)'s?(.))?(.*)$/i.exec(this.advance()) ?? [];
    const prefix = { b: "0b", o: "0o", h: "0x" }[base.toLowerCase()] ?? "";
    const value = `${prefix}${digits.replaceAll("_", "").replace(/[xz?]/gi, "0")}`;
    const width = Number(size ?? 32);
    if (Number.isNaN(Number(value)) || width > WIDEST) throw new NotStructural();
    return { bits: BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, "0") };
  }

  private range(): Range | undefined {
    if (!this.accept("[")) return undefined;
    const left = Number(this.advance());
    const right = this.accept(":") ? Number(this.advance()) : left;
    this.expect("]");
    if (!(Math.abs(left - right) < WIDEST)) throw new NotStructural();
    return [left, right];
  }

  private name(): string {
    if (!NAME.test(this.token)) throw new NotStructural();
    const token = this.advance();
    return token[0] === "\\" ? token.slice(1) : token;
  }

  private place(): SourceLocation {
    while (this.nextBreak >= 0 && this.nextBreak < this.start) {
      this.line++;
      this.lineStart = this.nextBreak + 1;
      this.nextBreak = this.text.indexOf("\n", this.lineStart);
    }
    return { file: this.file, line: this.line, column: this.start - this.lineStart + 1 };
  }

  private accept(token: string): boolean {
    return this.token === token && (this.advance(), true);
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw new NotStructural();
  }

  /** Moves on, and gives the token that it leaves. */
  private advance(): string {
    const left = this.token;
    const next = this.text.charAt(this.end);
    // Most of a netlist's tokens are punctuation that follows another token directly.
    if (
      next === ")" ||
      next === "," ||
      next === ";" ||
      next === "." ||
      (next === "(" && this.text[this.end + 1] !== "*")
    ) {
      this.start = this.end++;
      this.token = next;
      return left;
    }
    SPACE.lastIndex = this.end;
    SPACE.test(this.text);
    this.start = TOKEN.lastIndex = SPACE.lastIndex;
    this.end = TOKEN.test(this.text) ? TOKEN.lastIndex : this.start;
    this.token = this.text.slice(this.start, this.end);
    return left;
  }
}
