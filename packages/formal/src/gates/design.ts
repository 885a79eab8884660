/**
 * A netlist of cells as a design to compare. Unlike a simulation of it, this takes nothing for
 * granted: an open wire or a contended bus has any value, and a short is refused.
 */
import {
  HIGH,
  addGateBehaviour,
  forEachPin,
  type GateNetlist,
  type GatePort,
  type Library,
} from "@lateen/gates";
import {
  NetlistBuilder,
  UNKNOWN_ATTRIBUTE,
  at,
  type Driver,
  type NetId,
  type Netlist,
} from "@lateen/netlist";
import { storedName } from "../matching";
import { separateDrivers, wiresOf, type Drive } from "./drivers";

const BIT = { scope: 0, width: 1, signed: false };

/** What the cells put on a wire, and whether any of them does. */
interface Driven {
  readonly value: NetId;
  readonly enable: NetId;
}

class GateDesign {
  readonly builder = new NetlistBuilder();
  private readonly gates: GateNetlist;
  private readonly drives: ReadonlyMap<number, readonly Drive[]>;
  /** The wires whose level is worked out here, since it is not simply one cell's output. */
  private readonly supplied = new Map<number, NetId>();
  private readonly inputs: ReadonlySet<number>;
  private readonly nets: readonly NetId[];

  constructor(given: GateNetlist, library: Library) {
    const separated = separateDrivers(given, library);
    const { builder } = this;
    ({ gates: this.gates, drives: this.drives } = separated);
    builder.scope({ name: given.name, module: given.name });
    for (const [wire, drives] of this.drives) {
      if (drives[0]?.value !== wire) this.supplied.set(wire, builder.net(BIT));
    }
    this.nets = addGateBehaviour(builder, 0, this.gates, separated.library, this.supplied);
    this.inputs = wiresOf(given, "input");
    const pads = wiresOf(given, "inout");
    for (const [wire, out] of this.supplied) {
      if (this.inputs.has(wire) || pads.has(wire)) continue;
      const { value: whenTrue, enable: select } = this.driven(wire);
      builder.cell({ kind: "mux", scope: 0, select, whenTrue, whenFalse: this.unknown(wire), out });
    }
    for (const port of given.ports) this.addPort(port);
    this.nameStorage(library);
  }

  private addPort({ name, direction, wires }: GatePort): void {
    const { builder } = this;
    const word = { ...BIT, width: wires.length };
    const net = builder.port(direction, { ...word, name });
    const joined = (part: keyof Driven): NetId =>
      builder.drive(word, { kind: "concat", parts: wires.map((wire) => this.driven(wire)[part]) });
    if (direction === "output") {
      builder.cell({ kind: "buf", scope: 0, a: joined("value"), out: net });
      const { ports } = at(builder.scopes, 0);
      if (wires.some((wire) => this.canFloat(wire)))
        ports[ports.length - 1] = { direction, net, enable: joined("enable") };
      return;
    }
    const isDriven =
      direction === "inout" && wires.some((wire) => wire <= HIGH || this.drives.get(wire)?.length);
    const a = isDriven
      ? builder.drive(word, {
          kind: "tristate",
          pad: net,
          data: joined("value"),
          enable: joined("enable"),
        })
      : net;
    wires.forEach((wire, offset) => {
      const out = this.supplied.get(wire);
      if (out === undefined) return;
      const bit =
        wires.length > 1 ? ({ kind: "slice", offset } as const) : { kind: "buf" as const };
      builder.cell({ ...bit, scope: 0, a, out });
    });
  }

  private canFloat(wire: number): boolean {
    return this.supplied.has(wire) && !this.inputs.has(wire);
  }

  /** For an output that is wired to an input, the level of that. */
  private driven(wire: number): Driven {
    const { builder, nets } = this;
    const make = (driver: Driver): NetId => builder.drive(BIT, driver);
    const [low, high] = [builder.constant(BIT, 0n), builder.constant(BIT, 1n)];
    if (!this.supplied.has(wire) || this.inputs.has(wire))
      return { value: at(nets, wire), enable: high };
    let [pullsUp, pullsDown] = [low, low];
    for (const { value, off } of this.drives.get(wire) ?? []) {
      const on = off === undefined ? high : make({ kind: "not", a: at(nets, off) });
      const up = make({ kind: "and", a: on, b: at(nets, value) });
      pullsUp = make({ kind: "or", a: pullsUp, b: up });
      pullsDown = make({ kind: "or", a: pullsDown, b: make({ kind: "xor", a: on, b: up }) });
    }
    const select = make({ kind: "and", a: pullsUp, b: pullsDown });
    return {
      value: make({ kind: "mux", select, whenTrue: this.unknown(wire), whenFalse: pullsUp }),
      enable: make({ kind: "or", a: pullsUp, b: pullsDown }),
    };
  }

  private unknown(wire: number): NetId {
    const attributes = { [UNKNOWN_ATTRIBUTE]: `the wire ${at(this.gates.wires, wire)}` };
    return this.builder.drive(BIT, { kind: "anyValue", attributes });
  }

  /** So that a trace shows the flip-flops, and they can be matched with registers. */
  private nameStorage(library: Library): void {
    const taken = new Set(this.gates.ports.map(({ name }) => name));
    for (const gate of this.gates.gates) {
      const cell = library.cells.get(gate.type);
      if (!cell?.storage) continue;
      forEachPin(gate, cell, (_, wire, drives) => {
        for (const name of drives ? [storedName(gate.name), at(this.gates.wires, wire)] : []) {
          if (name === "" || taken.has(name)) continue;
          taken.add(name);
          this.builder.drive({ ...BIT, name }, { kind: "buf", a: at(this.nets, wire) });
        }
      });
    }
  }
}

export function designOfGates(gates: GateNetlist, library: Library): Netlist {
  return new GateDesign(gates, library).builder.finish();
}
