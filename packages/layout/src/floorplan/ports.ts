import { at } from "@lateen/netlist";
import { connectionsOf, positionsOf } from "../database/connections";
import type { Layout } from "../database/layout";
import { centreOf, grown, overlaps, type Point, type Shape } from "../geometry";
import { layoutProblem, refuse } from "../problems";
import type { Settings } from "../settings";
import { stackOf, type Level } from "../technology/stack";
import { snap } from "../units";
import { largerDie } from "./floorplan";

/** The places along the edge where a pin can stand: on every other track, clear of the corners. */
function slotsOf(layout: Layout, settings: Settings): Shape[] {
  const { die, core, technology } = layout;
  const { levels, pitch, offset } = stackOf(technology, settings);
  // The lowest layer is left to the cells' own pins, if another runs the same way.
  const levelFor = (isHorizontal: boolean): Level =>
    levels.slice(1).find(({ rules }) => rules.isHorizontal === isHorizontal) ?? at(levels, 0);
  const slots: Shape[] = [];
  for (const [along, across] of [
    ["x", "y"],
    ["y", "x"],
  ] as const) {
    const { layer, rules, stride } = levelFor(along === "x");
    const least = Math.max(rules.leastArea / rules.width, 2 * pitch[along] * stride[along]);
    const depth = snap(least, 2 * technology.units.grid, "up");
    const step = 2 * stride[across] * pitch[across];
    const first = core[`${across}0`] + offset[across];
    for (let track = first + step; track < core[`${across}1`] - step; track += step) {
      for (const from of [die[`${along}0`], die[`${along}1`] - depth]) {
        const [low, high] = [track - rules.width / 2, track + rules.width / 2];
        const [x0, x1, y0, y1] =
          along === "x" ? [from, from + depth, low, high] : [low, high, from, from + depth];
        slots.push({ layer, x0, x1, y0, y1 });
      }
    }
  }
  const taken = layout.ports.filter(({ isFixed }) => isFixed).flatMap(({ shapes }) => shapes);
  return slots.filter((slot) => {
    const room = grown(slot, 2 * at(technology.layers, slot.layer).spacing);
    return !taken.some((shape) => shape.layer === slot.layer && overlaps(shape, room));
  });
}

/** Puts each port that is not fixed on the edge, as near to its net's cells as it can be. */
export function placePorts(layout: Layout, settings: Settings): void {
  const loose = layout.ports.filter(({ isFixed }) => !isFixed);
  if (loose.length === 0) return;
  const slots = slotsOf(layout, settings).map((shape) => ({ shape, ...centreOf(shape) }));
  if (slots.length < loose.length) {
    const die = largerDie(layout, ((1.2 * loose.length) / Math.max(1, slots.length)) ** 2);
    refuse(
      layoutProblem("layout-too-many-ports", { ports: loose.length, slots: slots.length, die }),
    );
  }
  for (const port of loose) port.shapes = [];
  const connections = connectionsOf(layout);
  const wishes = loose.map((port) => ({ port, pins: positionsOf(at(connections, port.net)) }));
  // Ports that lead nowhere take what is left.
  wishes.sort((a, b) => +(a.pins.length === 0) - +(b.pins.length === 0));
  for (const { port, pins } of wishes) {
    const distance = ({ x, y }: Point): number =>
      pins.reduce(
        (least, pin) => Math.min(least, Math.abs(pin.x - x) + Math.abs(pin.y - y)),
        Infinity,
      );
    const distances = slots.map(distance);
    const nearest = distances.indexOf(distances.reduce((a, b) => Math.min(a, b)));
    port.shapes = slots.splice(nearest, 1).map(({ shape }) => shape);
  }
}
