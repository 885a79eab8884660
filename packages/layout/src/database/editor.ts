import type { Point } from "../geometry";
import { isSupply, type Macro, type Use } from "../technology/technology";
import type { InstancePin } from "./connections";
import { NO_NET, addNet, type Instance, type Layout, type Role } from "./layout";

/** Adds cells and nets under names that nothing else has, and connects their supplies. */
export class Editor {
  private readonly taken: Set<string>;
  private readonly counters = new Map<string, number>();
  private readonly supplies: Partial<Record<Use, number>>;

  constructor(readonly layout: Layout) {
    const { instances, nets, ports, buses } = layout;
    this.taken = new Set([instances, nets, ports, buses].flat().map(({ name }) => name));
    const netFor = (use: Use): number => nets.findIndex((net) => net.use === use);
    this.supplies = { power: netFor("power"), ground: netFor("ground") };
  }

  /** `wanted` itself if it is free. With `#` in it, that is the first number that makes it so. */
  freshName(wanted: string): string {
    let name = wanted;
    const pattern = wanted.endsWith("#") ? wanted.slice(0, -1) : `${wanted}_`;
    while (name.endsWith("#") || this.taken.has(name)) {
      const count = (this.counters.get(pattern) ?? 0) + 1;
      this.counters.set(pattern, count);
      name = pattern + count;
    }
    this.taken.add(name);
    return name;
  }

  addNet(name: string, use?: Use): number {
    return addNet(this.layout, this.freshName(name), use);
  }

  /** The nets of a macro's pins when only its supplies are connected. */
  suppliesOf({ pins }: Macro): number[] {
    return pins.map(({ use }) => this.supplies[use] ?? NO_NET);
  }

  /** An instance with its centre at `centre`, which has yet to be put in a row. */
  addInstance(name: string, macro: Macro, role: Role, centre: Point = { x: 0, y: 0 }): Instance {
    const instance: Instance = {
      name: this.freshName(name),
      macro,
      role,
      status: "unplaced",
      x: Math.round(centre.x - macro.width / 2),
      y: Math.round(centre.y - macro.height / 2),
      orientation: "N",
      nets: this.suppliesOf(macro),
    };
    this.layout.instances.push(instance);
    return instance;
  }

  /** A buffer that drives the given net, or a new one. Its input is left open. */
  addBuffer(name: string, macro: Macro, role: Role, centre: Point, driven?: number): Buffer {
    const instance = this.addInstance(name, macro, role, centre);
    const net = driven ?? this.addNet(`${instance.name}_out`);
    const output = signalPin(instance, "output");
    connect(output, net);
    return { input: signalPin(instance, "input"), output, net };
  }

  /** Puts a buffer between a net and some of its sinks. */
  insertBuffer(name: string, macro: Macro, centre: Point, sinks: readonly InstancePin[]): Buffer {
    const buffer = this.addBuffer(name, macro, "repair", centre);
    for (const sink of sinks) {
      connect(buffer.input, netOf(sink));
      connect(sink, buffer.net);
    }
    return buffer;
  }

  /** Changes an instance to a macro that has pins of the same names. */
  resize(instance: Instance, macro: Macro): void {
    const { pins, width } = instance.macro;
    const { nets } = instance;
    instance.nets = this.suppliesOf(macro).map((supply, index) => {
      const old = pins.findIndex(({ name }) => name === macro.pins[index]?.name);
      return nets[old] ?? supply;
    });
    instance.macro = macro;
    if (macro.width > width) instance.status = "unplaced";
  }
}

export interface Buffer {
  readonly input: InstancePin;
  readonly output: InstancePin;
  readonly net: number;
}

/** The first pin of an instance that is no supply, and has the direction if one is given. */
export function signalPin(instance: Instance, direction?: "input" | "output"): InstancePin {
  const index = instance.macro.pins.findIndex(
    (pin) => !isSupply(pin) && (!direction || pin.direction === direction),
  );
  return { instance, index };
}

export function netOf({ instance, index }: InstancePin): number {
  return instance.nets[index] ?? NO_NET;
}

export function connect({ instance, index }: InstancePin, net: number): void {
  instance.nets[index] = net;
}
