import {
  HIGH,
  forEachPin,
  portBitNames,
  type Gate,
  type GateNetlist,
  type Library,
} from "@lateen/gates";
import { at } from "@lateen/netlist";
import { layoutProblem, refuse } from "../problems";
import { ordinaryBuffers, tieCell } from "../technology/kit";
import { isSupply, type Technology } from "../technology/technology";
import { connectionsOf, macroPinOf, pinName } from "./connections";
import { Editor, connect } from "./editor";
import { NO_NET, addNet, emptyLayout, type Instance, type Layout } from "./layout";

/** Small groups keep the wires from tie cells short. */
const PINS_PER_TIE = 4;
const ORIGIN = { x: 0, y: 0 };

class Builder {
  readonly layout: Layout;
  private readonly editor: Editor;
  private readonly netOfWire: Int32Array;
  private readonly lastTies = [0, 1].map(() => ({ net: NO_NET, pins: PINS_PER_TIE }));

  constructor(
    private readonly netlist: GateNetlist,
    private readonly technology: Technology,
    private readonly library: Library,
    private readonly sharesPortNets: boolean,
  ) {
    const layout = (this.layout = emptyLayout(netlist.name, technology));
    const { power, ground } = technology.process;
    addNet(layout, power, "power");
    addNet(layout, ground, "ground");
    // A powered netlist has the supplies among its ports. Rails take their place.
    const ports = netlist.ports.filter(({ name }) => name !== power && name !== ground);
    layout.modules = netlist.modules;
    layout.buses = ports.map(({ name, direction, range }) => ({ name, direction, range }));
    const wires = ports.flatMap((port) => port.wires);
    for (const { direction, ...port } of ports)
      for (const name of portBitNames({ direction, ...port }))
        layout.ports.push({ name, direction, net: NO_NET, shapes: [], isFixed: false });
    for (const gate of netlist.gates) layout.instances.push(this.instanceOf(gate));
    this.editor = new Editor(layout);
    this.netOfWire = new Int32Array(netlist.wires.length).fill(NO_NET);
    // A powered netlist may tie an input to a supply by its name.
    netlist.wires.forEach((name, wire) => {
      if (wire > HIGH && (name === power || name === ground))
        this.netOfWire[wire] = name === power ? 0 : 1;
    });
    this.connectPorts(wires);
    for (const instance of layout.instances.slice(0, netlist.gates.length))
      this.connectGate(instance);
  }

  private instanceOf(gate: Gate): Instance {
    const { name, type, src } = gate;
    const macro =
      this.technology.macros.get(type) ??
      refuse(layoutProblem("layout-no-abstract", { type, gate: name }, { src }));
    const role = macro.kind.startsWith("CORE") ? "logic" : "block";
    return { name, macro, role, status: "unplaced", x: 0, y: 0, orientation: "N", nets: [], gate };
  }

  /** Each port gets a net of its own name, as a pin in a layout must have. */
  private connectPorts(wires: readonly number[]): void {
    const { layout, netOfWire } = this;
    const ports = layout.ports.map((port, index) => ({ port, wire: at(wires, index) }));
    ports.sort((a, b) => +(a.port.direction === "output") - +(b.port.direction === "output"));
    const tiedWires = this.tiedWires();
    const [buffer] = ordinaryBuffers(this.technology, this.library);
    for (const { port, wire } of ports) {
      const shared = at(netOfWire, wire);
      if (shared !== NO_NET && (!buffer || this.sharesPortNets || port.direction !== "output")) {
        port.net = shared;
        continue;
      }
      port.net = addNet(layout, port.name);
      const level = wire <= HIGH ? wire : shared === NO_NET ? undefined : tiedWires.get(wire);
      if (level !== undefined && this.addTie(level, () => port.net)) continue;
      if (level === undefined && shared === NO_NET) netOfWire[wire] = port.net;
      else if (!buffer) refuse(layoutProblem("layout-no-tie", { place: port.name }));
      else {
        const { input } = this.editor.addBuffer("port_buffer#", buffer, "repair", ORIGIN, port.net);
        connect(input, level === undefined ? shared : this.netFor(level));
      }
    }
  }

  /** The level of each wire that a tie cell drives. */
  private tiedWires(): Map<number, number> {
    const levels = new Map<number, number>();
    for (const level of [0, 1]) {
      const tie = tieCell(this.technology, this.library, level === HIGH);
      for (const { type, pins } of this.netlist.gates) {
        const [wire] = (type === tie?.macro.name && pins[at(tie.macro.pins, tie.index).name]) || [];
        if (wire !== undefined) levels.set(wire, level);
      }
    }
    return levels;
  }

  /** Says whether the library has a cell for it. */
  private addTie(level: number, netToDrive: () => number): boolean {
    const tie = tieCell(this.technology, this.library, level === HIGH);
    if (!tie) return false;
    const instance = this.editor.addInstance("tie#", tie.macro, "logic");
    connect({ instance, index: tie.index }, netToDrive());
    return true;
  }

  private netFor(wire: number): number {
    const last = this.lastTies[wire];
    if (last) {
      if (last.pins++ < PINS_PER_TIE) return last.net;
      // Without tie cells, the pin is wired to a rail.
      if (!this.addTie(wire, () => (last.net = this.editor.addNet("tied#"))))
        last.net = this.layout.nets.findIndex(
          ({ use }) => use === (wire === HIGH ? "power" : "ground"),
        );
      last.pins = 1;
      return last.net;
    }
    // Other tools take a name that ends in an index for a bit of a bus.
    if (this.netOfWire[wire] === NO_NET)
      this.netOfWire[wire] = this.editor.addNet(
        at(this.netlist.wires, wire).replace(/\[(\d+)\]/g, "_$1"),
      );
    return at(this.netOfWire, wire);
  }

  private connectGate(instance: Instance): void {
    const { macro, gate } = instance;
    instance.nets = this.editor.suppliesOf(macro);
    if (!gate) return;
    forEachPin(gate, this.library.cells.get(gate.type), (pin, wire) => {
      const index = macro.pins.findIndex(({ name }) => name === pin);
      const args = { type: gate.type, pin, gate: gate.name };
      if (index < 0) refuse(layoutProblem("layout-no-pin", args, { src: gate.src }));
      if (!isSupply(at(macro.pins, index))) instance.nets[index] = this.netFor(wire);
    });
  }
}

/** A floating gate draws current and takes any value, and no later check would see it. */
function refuseFloatingInputs(layout: Layout): void {
  for (const instance of layout.instances) {
    const { macro, nets, gate } = instance;
    const index = macro.pins.findIndex(
      (pin, at) => pin.direction === "input" && !isSupply(pin) && nets[at] === NO_NET,
    );
    if (index >= 0)
      refuse(
        layoutProblem(
          "layout-open-input",
          { pin: pinName({ instance, index }) },
          { src: gate?.src },
        ),
      );
  }
  connectionsOf(layout).forEach(({ drivers, sinks, ports }, net) => {
    const [sink] = sinks;
    const mayBeDriven =
      isSupply(at(layout.nets, net)) ||
      drivers.length > 0 ||
      ports.some(({ direction }) => direction !== "output") ||
      sinks.some((pin) => macroPinOf(pin).direction === "inout");
    if (!sink || mayBeDriven) return;
    const args = { net: at(layout.nets, net).name, pin: pinName(sink) };
    refuse(layoutProblem("layout-undriven", args, { src: sink.instance.gate?.src }));
  });
}

/**
 * A database with the netlist's cells and nets, tie cells for its constants, and nothing placed. An output
 * that shares a net with another port gets a buffer, unless `sharesPortNets`.
 */
export function layoutFromGates(
  netlist: GateNetlist,
  technology: Technology,
  library: Library,
  sharesPortNets = false,
): Layout {
  // The taps and fillers of an earlier layout belong to its rows.
  const gates = netlist.gates.filter(({ type }) => {
    const macro = technology.macros.get(type);
    return !(macro?.kind.startsWith("CORE") && macro.pins.every(isSupply));
  });
  const { layout } = new Builder({ ...netlist, gates }, technology, library, sharesPortNets);
  refuseFloatingInputs(layout);
  return layout;
}
