import { at } from "@lateen/netlist";
import { boundsOf, centreOf, placeRect, type Point, type Rect } from "../geometry";
import { isSupply, type MacroPin } from "../technology/technology";
import { NO_NET, type Instance, type Layout, type Port } from "./layout";

/** One pin of one instance. `index` is its place among the macro's pins. */
export interface InstancePin {
  readonly instance: Instance;
  readonly index: number;
}

/** What a net joins. Supply pins are left out, since rails join those. */
export interface Connections {
  readonly drivers: InstancePin[];
  readonly sinks: InstancePin[];
  readonly ports: Port[];
}

export function macroPinOf({ instance, index }: InstancePin): MacroPin {
  return at(instance.macro.pins, index);
}

export function pinName(pin: InstancePin): string {
  return `${pin.instance.name}/${macroPinOf(pin).name}`;
}

/** By net. It is a view of the moment, and does not follow later edits. */
export function connectionsOf({ nets, instances, ports }: Layout): Connections[] {
  const connections = nets.map((): Connections => ({ drivers: [], sinks: [], ports: [] }));
  for (const instance of instances) {
    instance.macro.pins.forEach((pin, index) => {
      const net = connections[instance.nets[index] ?? NO_NET];
      if (net && !isSupply(pin))
        (pin.direction === "output" ? net.drivers : net.sinks).push({ instance, index });
    });
  }
  for (const port of ports) connections[port.net]?.ports.push(port);
  return connections;
}

const pinBounds = new WeakMap<MacroPin, Rect>();

/** In the coordinates of its macro. */
export function boundsOfPin(pin: MacroPin): Rect {
  let bounds = pinBounds.get(pin);
  if (!bounds) {
    bounds = pin.shapes.length > 0 ? boundsOf(pin.shapes) : { x0: 0, y0: 0, x1: 0, y1: 0 };
    pinBounds.set(pin, bounds);
  }
  return bounds;
}

export function pinPosition(pin: InstancePin): Point {
  return centreOf(placeRect(boundsOfPin(macroPinOf(pin)), pin.instance, pin.instance.macro));
}

/** The places of a net's pins, the drivers first, and of those of its ports that have one. */
export function positionsOf({ drivers, sinks, ports }: Connections): Point[] {
  const placed = ports.filter(({ shapes }) => shapes.length > 0);
  return [
    ...drivers.map(pinPosition),
    ...placed.map(({ shapes }) => centreOf(boundsOf(shapes))),
    ...sinks.map(pinPosition),
  ];
}
