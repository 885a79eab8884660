import {
  at,
  driverOf,
  followWires,
  formatLocation,
  isPlainWire,
  toNumber,
  type Cell,
  type MemoryId,
  type Net,
  type NetId,
  type Netlist,
  type ScopeId,
  type SourceLocation,
  type UnaryCell,
  type WordType,
} from "@lateen/netlist";
import type { ScopeContents } from "../hierarchy";
import { Namespace } from "../namespace";
import type { VerilogExportOptions } from "../options";
import type { Analysis } from "./analysis";
import { AWAKE, type Prelude } from "./prelude";
import { identifier, literal, primary, spell, wordText, type Expression } from "./syntax";

/** What all the modules of one file share. */
export interface FileContext {
  readonly netlist: Netlist;
  readonly options: VerilogExportOptions;
  readonly analysis: Analysis;
  readonly contents: readonly ScopeContents[];
  readonly prelude: Prelude;
  /** The identifiers of the modules written so far, and of their ports. */
  readonly moduleNames: Map<ScopeId, string>;
  readonly portNames: Map<NetId, string>;
}

/** How far to look through plain wires. A long chain would otherwise take quadratic time. */
const WIRE_HOPS = 8;

/** The names and declarations of the module being written. */
export class ModuleContext {
  readonly netlist: Netlist;
  readonly names = new Namespace(spell);
  readonly memoryNames = new Map<MemoryId, string>();
  readonly parameters: string[] = [];
  readonly declarations: string[] = [];
  /** Intermediates that were given a name and still need their definition. */
  readonly pending: NetId[] = [];
  /** Assignments to the wires made by `spill` since this was last emptied. */
  readonly spills: string[] = [];
  /** An `always @*` that read a memory itself would wake for every row. */
  mayInlineReads = true;
  usesWake = false;
  private readonly netNames = new Map<NetId, string>();
  private readonly memberNames = new Map<string, string>();
  private temporaries = 0;

  constructor(
    readonly file: FileContext,
    readonly scope: ScopeId,
  ) {
    this.netlist = file.netlist;
    this.names.claim(AWAKE);
  }

  net(net: NetId): Net {
    return at(this.netlist.nets, net);
  }

  uses(net: NetId): number {
    return at(this.file.analysis.uses, net);
  }

  setName(net: NetId, name: string): void {
    this.netNames.set(net, identifier(name));
  }

  /** The net's identifier. An intermediate gets one now, and its definition later. */
  name(net: NetId): string {
    let name = this.netNames.get(net);
    if (name === undefined) {
      name = this.temporaryName();
      this.netNames.set(net, name);
      this.pending.push(net);
    }
    return name;
  }

  /** The driver of an intermediate, which may be written in its place. */
  anonymousDriver(net: NetId): Cell | undefined {
    const { name, attributes } = this.net(net);
    return name === undefined && !attributes ? driverOf(this.netlist, net) : undefined;
  }

  /** The net behind the wires that `passes`, within a few hops. */
  behindWires(start: NetId, passes: (wire: UnaryCell) => boolean): NetId {
    return followWires(
      this.netlist,
      start,
      (wire, hops) => hops < WIRE_HOPS && wire.kind === "buf" && passes(wire),
    );
  }

  /** Skips unnamed wires that keep the width; with `named`, this module's named ones too. */
  throughWires(start: NetId, named = false): NetId {
    return this.behindWires(
      start,
      (wire) =>
        (named || this.anonymousDriver(wire.out) !== undefined) &&
        wire.scope === this.scope &&
        isPlainWire(this.netlist, wire),
    );
  }

  /** The number that an unnamed net always has, if it is a constant. */
  constant(net: NetId): bigint | undefined {
    const conversions: NetId[] = [];
    const source = this.behindWires(
      net,
      ({ out }) => this.anonymousDriver(out) !== undefined && conversions.push(out) > 0,
    );
    const cell = this.anonymousDriver(source);
    if (cell?.kind !== "const") return undefined;
    return [...conversions, source].reduceRight(
      (value, id) => toNumber(value, this.net(id)),
      cell.value,
    );
  }

  /** Puts a value on a wire of its own, since Verilog can select bits only from a name. */
  spill(value: Expression, word: WordType): string {
    const name = this.temporaryName();
    this.declarations.push(`wire ${wordText(word)}${name};`);
    this.spills.push(`assign ${name} = ${value.text};`);
    return name;
  }

  /** Bits for comparing with `owner` or assigning to it: a `localparam` if they name a member. */
  valueFor(owner: NetId, bits: bigint): Expression {
    const { type, width, name } = this.net(this.throughWires(owner));
    const member =
      type?.kind === "enum" ? type.members.find(({ value }) => value === bits) : undefined;
    if (!member) return literal(bits, width);
    const key = `${width} ${bits} ${member.name}`;
    let parameter = this.memberNames.get(key);
    if (parameter === undefined) {
      const words = `${name ?? "is"}_${member.name}`.replace(/([a-z\d])([A-Z])/g, "$1_$2");
      parameter = identifier(this.names.claim(words.toUpperCase()));
      this.memberNames.set(key, parameter);
      this.parameters.push(
        `localparam ${wordText({ width, signed: false })}${parameter} = ${literal(bits, width).text};`,
      );
    }
    return primary(parameter);
  }

  /** A comment for the end of a line, if source locations were asked for. */
  place(src: SourceLocation | undefined): string {
    if (!src || !this.file.options.sourceLocations) return "";
    // The word in front keeps a file's name from being read as a directive to some tool.
    return `  // from ${formatLocation(src).replace(/[^ -~]/gu, "?")}`;
  }

  /** The head of a combinational block. */
  alwaysComb(): string {
    this.usesWake = true;
    return `always @*${this.file.prelude.use("LATEEN_WAKE")}`;
  }

  private temporaryName(): string {
    return this.names.claim(`_${this.temporaries++}`);
  }
}
