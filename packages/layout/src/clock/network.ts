/** Which nets carry clocks, and through which gates they pass on their way to registers. */
import type { Library } from "@lateen/gates";
import { at } from "@lateen/netlist";
import { Timer } from "@lateen/timing";
import {
  connectionsOf,
  macroPinOf,
  type Connections,
  type InstancePin,
} from "../database/connections";
import { connect, netOf } from "../database/editor";
import { NO_NET } from "../database/layout";
import { FIRST_WIRE, gatesOf } from "../database/to-gates";
import type { TimingContext } from "../repair/placed-timing";
import { isBuffer } from "../technology/kit";

function clocksRegister(library: Library, pin: InstancePin): boolean {
  const { name } = macroPinOf(pin);
  const cell = library.cells.get(pin.instance.macro.name);
  return (
    !!cell &&
    (cell.arcs.some(({ from, role }) => from === name && role === "launch") ||
      cell.checks.some(({ clock, kind }) => clock === name && kind === "setup"))
  );
}

export class ClockNetwork {
  readonly connections: Connections[];
  /** The nets at which clocks begin: the constraints' sources, then any others that clock a register. */
  readonly roots: number[] = [];
  readonly nets = new Set<number>();
  private readonly leadsToRegister = new Set<number>();

  constructor(private readonly context: TimingContext) {
    const { layout, library, goal } = context;
    this.connections = connectionsOf(layout);
    const clocking = [...this.connections.keys()].filter((net) =>
      at(this.connections, net).sinks.some((pin) => clocksRegister(library, pin)),
    );
    for (const net of clocking) this.leadsToRegister.add(net);
    for (const net of this.leadsToRegister)
      for (const { instance } of at(this.connections, net).drivers)
        instance.nets.forEach((input, index) => {
          if (input !== NO_NET && this.outputsOf({ instance, index }).includes(net))
            this.leadsToRegister.add(input);
        });
    const { clocks } = new Timer(gatesOf(layout).netlist, library, goal).constraints;
    const sources = clocks.flatMap((clock) => clock.sources.map(({ wire }) => wire - FIRST_WIRE));
    for (const root of [...sources, ...clocking])
      if (this.leadsToRegister.has(root)) this.addRoot(root);
  }

  /** The clock nets that a pin leads on to, through its gate. */
  onwardFrom(pin: InstancePin): number[] {
    return this.outputsOf(pin).filter((net) => this.leadsToRegister.has(net));
  }

  /** A net's sinks that take it as a clock. The others read it as data. */
  sinksOf(net: number): InstancePin[] {
    const { library } = this.context;
    return at(this.connections, net).sinks.filter(
      (pin) => clocksRegister(library, pin) || this.onwardFrom(pin).length > 0,
    );
  }

  /** Takes out the plain buffers of an earlier tree. This network is out of date afterwards, if it says so. */
  removeBuffers(): boolean {
    const { layout, library, goal } = this.context;
    const removed = new Set<object>();
    for (const net of this.nets) {
      const { drivers, sinks, ports } = at(this.connections, net);
      const instance =
        drivers.length === 1 && ports.length === 0 ? drivers[0]?.instance : undefined;
      // Constraints may define a clock on a buffer, which must then stay.
      if (!instance || instance.status === "fixed" || goal.sdc?.text.includes(instance.name))
        continue;
      if (this.roots.includes(net) || !isBuffer(library.cells.get(instance.macro.name))) continue;
      const index = instance.macro.pins.findIndex(({ direction }) => direction === "input");
      for (const sink of sinks) connect(sink, netOf({ instance, index }));
      removed.add(instance);
    }
    const kept = layout.instances.filter((instance) => !removed.has(instance));
    layout.instances.length = 0;
    for (const instance of kept) layout.instances.push(instance);
    return removed.size > 0;
  }

  private addRoot(root: number): void {
    if (this.nets.has(root)) return;
    this.roots.push(root);
    const waiting = [root];
    for (const net of waiting) {
      if (this.nets.has(net)) continue;
      this.nets.add(net);
      for (const pin of at(this.connections, net).sinks) waiting.push(...this.onwardFrom(pin));
    }
  }

  private outputsOf(pin: InstancePin): number[] {
    const { instance } = pin;
    const { name } = macroPinOf(pin);
    const cell = this.context.library.cells.get(instance.macro.name);
    const isGate = !cell?.arcs.some(({ role }) => role === "launch");
    return instance.macro.pins.flatMap((output, index) =>
      isGate &&
      cell?.arcs.some(
        ({ from, to, role }) => from === name && to === output.name && role === "logic",
      )
        ? (instance.nets[index] ?? [])
        : [],
    );
  }
}

/** Marks the nets that carry clocks, which repairs then leave alone. */
export function markClockNets({ layout }: TimingContext, network: ClockNetwork): void {
  for (const net of network.nets) at(layout.nets, net).use = "clock";
}
