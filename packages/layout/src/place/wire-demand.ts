import { connectionsOf, positionsOf } from "../database/connections";
import type { Layout } from "../database/layout";
import type { Point } from "../geometry";
import type { GridMap } from "../progress";
import type { Settings } from "../settings";
import { spanningTree } from "../spanning-tree";
import { siteOf } from "../technology/kit";
import { railsOf, stackOf } from "../technology/stack";
import { isSupply } from "../technology/technology";

const ROWS_PER_BIN = 3;
/** The length of track that a pin's vias use up, each way, in pitches. */
const PITCHES_PER_PIN = 2;
/** Rails and the cells' own metal leave this much of the layer that they are on. */
const RAIL_LAYER_SHARE = 0.5;

/**
 * A quick guess, from the cells' places alone, of the share of the tracks that wires will want. Each
 * branch of each net's tree is spread evenly over its bounding box (Spindler and Johannes, 2007).
 */
export function wireDemand(layout: Layout, settings: Settings): GridMap {
  const { technology, die } = layout;
  const { levels, pitch } = stackOf(technology, settings);
  const step = ROWS_PER_BIN * siteOf(technology).height;
  const [columns, rows] = [
    Math.ceil((die.x1 - die.x0) / step),
    Math.ceil((die.y1 - die.y0) / step),
  ];
  const [level, upright] = [new Float32Array(columns * rows), new Float32Array(columns * rows)];
  const columnOf = ({ x }: Point): number =>
    Math.max(0, Math.min(columns - 1, Math.floor((x - die.x0) / step)));
  const rowOf = ({ y }: Point): number =>
    Math.max(0, Math.min(rows - 1, Math.floor((y - die.y0) / step)));
  const spread = (a: Point, b: Point, across: number, up: number): void => {
    const [left, right] = [Math.min(columnOf(a), columnOf(b)), Math.max(columnOf(a), columnOf(b))];
    const [bottom, top] = [Math.min(rowOf(a), rowOf(b)), Math.max(rowOf(a), rowOf(b))];
    const bins = (right - left + 1) * (top - bottom + 1);
    for (let row = bottom; row <= top; row++) {
      for (let bin = row * columns + left; bin <= row * columns + right; bin++) {
        level[bin]! += across / bins;
        upright[bin]! += up / bins;
      }
    }
  };
  connectionsOf(layout).forEach((net, index) => {
    const pins = isSupply(layout.nets[index]!) ? [] : positionsOf(net);
    const { parents } = spanningTree(
      pins.map(({ x }) => x),
      pins.map(({ y }) => y),
    );
    pins.forEach((pin, at) => {
      const parent = pins[parents[at]!]!;
      spread(pin, parent, Math.abs(pin.x - parent.x), Math.abs(pin.y - parent.y));
      spread(pin, pin, PITCHES_PER_PIN * pitch.x, PITCHES_PER_PIN * pitch.y);
    });
  });
  const [rail] = railsOf(technology);
  const trackLength = (isHorizontal: boolean): number =>
    levels
      .filter(({ rules }) => rules.isHorizontal === isHorizontal)
      .reduce((sum, { layer, stride }) => {
        const apart = isHorizontal ? stride.y * pitch.y : stride.x * pitch.x;
        return sum + ((layer === rail?.layer ? RAIL_LAYER_SHARE : 1) * step * step) / apart;
      }, 0);
  const [levelTracks, uprightTracks] = [trackLength(true), trackLength(false)];
  const values = level.map((length, bin) =>
    Math.max(length / levelTracks, upright[bin]! / uprightTracks),
  );
  return { x: die.x0, y: die.y0, step, columns, rows, values };
}
