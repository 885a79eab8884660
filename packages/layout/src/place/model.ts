import { boundsOfPin, connectionsOf, macroPinOf, pinPosition } from "../database/connections";
import type { Instance, Layout } from "../database/layout";
import { boundsOf, centreOf, type Point } from "../geometry";
import { isSupply } from "../technology/technology";

/** The nets that have two pins or more, as flat arrays. */
export interface NetModel {
  /** Each one's index in the layout. */
  readonly nets: Int32Array;
  /** Where each one's pins begin. One more entry closes the last. */
  readonly starts: Int32Array;
  /** By pin: its cell, or -1 if it does not move. */
  readonly pinCells: Int32Array;
  /** From the centre of its upright, unmirrored cell. For a pin that does not move, its place. */
  readonly pinX: Float64Array;
  readonly pinY: Float64Array;
}

/** What placers know of nets and cells beyond their wires. */
export interface PlacementHints {
  /** By net of the layout: how much its length matters. 1 where none is given. */
  netWeights: ArrayLike<number>;
  /** The factor by which a cell seems larger than it is, which leaves room for wires around it. */
  readonly inflation: Map<Instance, number>;
}

export function netModelOf(layout: Layout, cells: readonly Instance[]): NetModel {
  const cellOf = new Map(cells.map((instance, cell) => [instance, cell]));
  const [nets, starts, pinCells, pinX, pinY]: [number[], number[], number[], number[], number[]] = [
    [],
    [0],
    [],
    [],
    [],
  ];
  const add = (cell: number, { x, y }: Point): void => {
    pinCells.push(cell);
    pinX.push(x);
    pinY.push(y);
  };
  connectionsOf(layout).forEach(({ drivers, sinks, ports }, net) => {
    const placedPorts = ports.filter(({ shapes }) => shapes.length > 0);
    if (isSupply(layout.nets[net]!) || drivers.length + sinks.length + placedPorts.length < 2)
      return;
    for (const pin of [...drivers, ...sinks]) {
      const cell = cellOf.get(pin.instance);
      const { width, height } = pin.instance.macro;
      const { x, y } = centreOf(boundsOfPin(macroPinOf(pin)));
      add(
        cell ?? -1,
        cell === undefined ? pinPosition(pin) : { x: x - width / 2, y: y - height / 2 },
      );
    }
    for (const { shapes } of placedPorts) add(-1, centreOf(boundsOf(shapes)));
    nets.push(net);
    starts.push(pinCells.length);
  });
  return {
    nets: Int32Array.from(nets),
    starts: Int32Array.from(starts),
    pinCells: Int32Array.from(pinCells),
    pinX: Float64Array.from(pinX),
    pinY: Float64Array.from(pinY),
  };
}

/** How much longer than half its bounding box's perimeter a tree over so many pins tends to be. */
export function treeFactor(pins: number): number {
  return Math.max(1, 0.5 + 0.285 * Math.sqrt(pins));
}
