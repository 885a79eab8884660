import { at } from "@lateen/netlist";
import { connectionsOf, macroPinOf, type Connections } from "../database/connections";
import { placeShape, type Layout, type Port } from "../database/layout";
import { forEachShape } from "../database/wiring";
import { boundsOf, grown, moved, overlaps, type Rect, type Shape } from "../geometry";
import { routingLayers } from "../technology/stack";
import { isSupply } from "../technology/technology";
import { escapeName } from "./names";

/** The strips of `rect` around `hole`, the upright ones whole. */
function around(rect: Rect, hole: Rect): Rect[] {
  if (!overlaps(rect, hole)) return [rect];
  const middle = { ...rect, x0: Math.max(rect.x0, hole.x0), x1: Math.min(rect.x1, hole.x1) };
  const strips = [
    { ...rect, x1: hole.x0 },
    { ...rect, x0: hole.x1 },
    { ...middle, y1: hole.y0 },
    { ...middle, y0: hole.y1 },
  ];
  return strips.filter(({ x0, y0, x1, y1 }) => x0 < x1 && y0 < y1);
}

/** On each layer, the bounds of all that is drawn, with room left around the pins. */
function obstructionsOf(layout: Layout): Shape[] {
  const { technology, nets, vias, ports, instances, drawings } = layout;
  const bounds = new Map<number, Rect>();
  const add = (layer: number, rect: Rect): void =>
    void bounds.set(layer, boundsOf([rect, bounds.get(layer) ?? rect]));
  for (const { wiring } of nets)
    forEachShape(wiring, technology.layers, vias, (layer, x0, y0, x1, y1) =>
      add(layer, { x0, y0, x1, y1 }),
    );
  for (const shape of drawings) add(shape.layer, shape);
  for (const instance of instances)
    for (const shape of instance.macro.obstructions) add(shape.layer, placeShape(shape, instance));
  return routingLayers(technology).flatMap((layer) => {
    const all = bounds.get(layer);
    const pins = ports.flatMap(({ shapes }) => shapes).filter((shape) => shape.layer === layer);
    const { spacing } = at(technology.layers, layer);
    const pieces = pins.reduce(
      (rects, pin) => rects.flatMap((rect) => around(rect, grown(pin, spacing))),
      all ? [all] : [],
    );
    return pieces.map((rect) => ({ ...rect, layer }));
  });
}

/** The layout's outline, pins and obstructions, for use as a block. One statement stands on each line. */
export function writeLef(layout: Layout): string {
  const { technology, die, nets } = layout;
  const { perMicron } = technology.units;
  const microns = (length: number): string =>
    (length / perMicron).toFixed(perMicron > 1000 ? 4 : 3);
  const shapeLines = (shapes: readonly Shape[], indent: string): string[] =>
    shapes.flatMap((shape, index) => {
      const { x0, y0, x1, y1 } = moved(shape, -die.x0, -die.y0);
      const layer =
        shape.layer === shapes[index - 1]?.layer
          ? []
          : [`${indent}LAYER ${at(technology.layers, shape.layer).name} ;`];
      return [...layer, `${indent}  RECT ${[x0, y0, x1, y1].map(microns).join(" ")} ;`];
    });
  const connections = connectionsOf(layout);
  const antennaLines = ({ drivers, sinks }: Connections): string[] =>
    (
      [
        ["GATE", "gateUm2"],
        ["DIFF", "diffusionUm2"],
      ] as const
    ).flatMap(([word, field]) => {
      const area = [...drivers, ...sinks].reduce((sum, pin) => sum + macroPinOf(pin)[field], 0);
      return area > 0 ? [`    ANTENNA${word}AREA ${area.toFixed(6)} ;`] : [];
    });
  const pinLines = (port: Port): string[] => {
    const net = at(nets, port.net);
    return [
      `  PIN ${escapeName(port.name, true)}`,
      `    DIRECTION ${port.direction.toUpperCase()} ;`,
      `    USE ${isSupply(net) ? net.use.toUpperCase() : "SIGNAL"} ;`,
      ...antennaLines(at(connections, port.net)),
      ...port.shapes.flatMap((shape) => ["    PORT", ...shapeLines([shape], "      "), "    END"]),
      `  END ${escapeName(port.name, true)}`,
    ];
  };
  const name = escapeName(layout.name);
  return [
    "VERSION 5.7 ;",
    'DIVIDERCHAR "/" ;',
    'BUSBITCHARS "[]" ;',
    `MACRO ${name}`,
    "  CLASS BLOCK ;",
    `  FOREIGN ${name}${die.x0 || die.y0 ? ` ${microns(-die.x0)} ${microns(-die.y0)}` : ""} ;`,
    "  ORIGIN 0.000 0.000 ;",
    `  SIZE ${microns(die.x1 - die.x0)} BY ${microns(die.y1 - die.y0)} ;`,
    ...layout.ports.flatMap(pinLines),
    "  OBS",
    ...shapeLines(obstructionsOf(layout), "    "),
    "  END",
    `END ${name}`,
    "END LIBRARY\n",
  ].join("\n");
}
