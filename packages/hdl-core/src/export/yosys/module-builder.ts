import {
  at,
  bitLength,
  driverOf,
  toBits,
  type AttributeValue,
  type Attributes,
  type Net,
  type NetId,
  type Netlist,
  type SourceLocation,
} from "@lateen/netlist";
import { Namespace } from "../namespace";
import type { ExportOptions } from "../options";
import { constant, resize, whole, widthOf } from "./model";
import type { Constant, Constants, Signal, Signals, Wire, YosysModule } from "./model";

/** A Yosys name is printable ASCII without spaces. */
export function spell(name: string): string {
  return name.replace(/[^!-~]/gu, "_") || "_";
}

function toConstant(value: AttributeValue): Constant {
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return { width: 1, value: BigInt(value) };
  if (typeof value === "number" && !Number.isInteger(value)) return { real: value };
  const whole = BigInt(value);
  if (whole === BigInt.asIntN(32, whole)) return Number(whole);
  const width = whole < 0n ? bitLength(~whole) + 1 : bitLength(whole);
  return { width, value: toBits(whole, width), signed: whole < 0n };
}

export function toConstants(values: Attributes | undefined): Constants {
  const entries = Object.entries(values ?? {});
  return Object.fromEntries(entries.map(([name, value]) => [spell(name), toConstant(value)]));
}

interface Annotations {
  readonly src?: SourceLocation | undefined;
  readonly attributes?: Attributes | undefined;
}

/** Collects one module. Cells are added on behalf of one netlist cell at a time, the origin. */
export class ModuleBuilder {
  readonly module: YosysModule;
  readonly names = new Namespace(spell);
  readonly wires = new Map<NetId, Wire>();
  private origin = { name: "", attributes: {} as Constants, helpers: 0 };

  constructor(
    readonly netlist: Netlist,
    private readonly options: ExportOptions,
    name: string,
    src: SourceLocation | undefined,
  ) {
    const attributes = this.annotate({ src });
    this.module = { name, attributes, wires: [], memories: [], cells: [], connections: [] };
  }

  annotate({ src, attributes }: Annotations): Constants {
    const constants = attributes ? toConstants(attributes) : {};
    if (src && this.options.sourceLocations !== false) {
      constants.src = `${src.file}:${src.line}.${src.column}-${src.line}.${src.column}`;
    }
    return constants;
  }

  begin(name: string, attributes: Constants): void {
    this.origin = { name, attributes, helpers: 0 };
  }

  net(net: NetId): Net {
    return at(this.netlist.nets, net);
  }

  addWire(net: NetId, name: string, attributes: Constants): Wire {
    const { width, signed } = this.net(net);
    const wire = { name, width, signed, attributes };
    this.wires.set(net, wire);
    this.module.wires.push(wire);
    return wire;
  }

  /** The net's wire, made on first use for an intermediate. */
  wire(net: NetId): Wire {
    return this.wires.get(net) ?? this.addWire(net, `$${net}`, this.annotate(this.net(net)));
  }

  /** The net's number in `width` bits. */
  read(net: NetId, width = this.net(net).width): Signal {
    const word = this.net(net);
    const driver = word.name === undefined ? driverOf(this.netlist, net) : undefined;
    const bits =
      driver?.kind === "const" ? constant(driver.value, word.width) : whole(this.wire(net));
    return resize(bits, word.signed, width);
  }

  /** Drives a net with unsigned bits, cut or padded to fit. */
  drive(net: NetId, bits: Signal): void {
    const wire = this.wire(net);
    this.module.connections.push([whole(wire), resize(bits, false, wire.width)]);
  }

  /** The cell that stands for the origin, and bears its name. */
  main(
    type: string,
    parameters: Constants,
    inputs: Signals,
    outputs: Signals,
    inouts: Signals = {},
  ): void {
    const { name, attributes } = this.origin;
    this.module.cells.push({ name, type, attributes, parameters, inputs, outputs, inouts });
  }

  /** A further cell that the origin needs. */
  helper(type: string, parameters: Constants, inputs: Signals, outputs: Signals): void {
    const { src } = this.origin.attributes;
    const attributes: Constants = src === undefined ? {} : { src };
    this.module.cells.push({
      name: this.helperName(),
      type,
      attributes,
      parameters,
      inputs,
      outputs,
    });
  }

  temporary(width: number): Signal {
    const wire = { name: this.helperName(), width, signed: false, attributes: {} };
    this.module.wires.push(wire);
    return whole(wire);
  }

  /** Adds a cell with the output `Y`: the main cell if it drives the net `out`, or else a helper. */
  compute(
    type: string,
    parameters: Constants,
    inputs: Signals,
    width: number,
    out?: NetId,
  ): Signal {
    const fits = out !== undefined && this.net(out).width === width;
    const Y = fits ? whole(this.wire(out)) : this.temporary(width);
    if (out === undefined) this.helper(type, parameters, inputs, { Y });
    else this.main(type, parameters, inputs, { Y });
    if (out !== undefined && !fits) this.drive(out, Y);
    return Y;
  }

  unary(type: string, A: Signal, width: number, out?: NetId): Signal {
    return this.compute(
      type,
      { A_SIGNED: 0, A_WIDTH: widthOf(A), Y_WIDTH: width },
      { A },
      width,
      out,
    );
  }

  binary(type: string, A: Signal, B: Signal, signed: boolean, width: number, out?: NetId): Signal {
    const parameters = {
      A_SIGNED: Number(signed),
      A_WIDTH: widthOf(A),
      B_SIGNED: Number(signed && !/^\$s?sh[lr]$/.test(type)),
      B_WIDTH: widthOf(B),
      Y_WIDTH: width,
    };
    return this.compute(type, parameters, { A, B }, width, out);
  }

  mux(select: Signal, whenTrue: Signal, whenFalse: Signal, out?: NetId): Signal {
    const width = widthOf(whenTrue);
    return this.compute(
      "$mux",
      { WIDTH: width },
      { A: whenFalse, B: whenTrue, S: select },
      width,
      out,
    );
  }

  private helperName(): string {
    const { name } = this.origin;
    return `${name.startsWith("$") ? "" : "$"}${name}$${++this.origin.helpers}`;
  }
}
