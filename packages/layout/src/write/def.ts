import { at } from "@lateen/netlist";
import {
  connectionsOf,
  macroPinOf,
  type Connections,
  type InstancePin,
} from "../database/connections";
import type { Blockage, Instance, Layout, Net, Port } from "../database/layout";
import { forEachRecord, forEachVia } from "../database/wiring";
import { moved, type Rect } from "../geometry";
import { siteOf } from "../technology/kit";
import { isSupply, type Via } from "../technology/technology";
import { escapeName } from "./names";

const corners = ({ x0, y0, x1, y1 }: Rect): string => `( ${x0} ${y0} ) ( ${x1} ${y1} )`;

function section(name: string, entries: readonly (readonly string[])[]): string {
  const texts = entries.map((lines) => `  - ${lines.join("\n    ")} ;\n`);
  return entries.length === 0 ? "" : `${name} ${entries.length} ;\n${texts.join("")}END ${name}\n`;
}

function pinReference(pin: InstancePin): string {
  return `( ${escapeName(pin.instance.name)} ${escapeName(macroPinOf(pin).name, true)} )`;
}

/** The first path of a net is `+ ROUTED`, and each further one `NEW`. */
function routed(paths: readonly string[]): string[] {
  return paths.map((path, index) => `${index === 0 ? "+ ROUTED" : "NEW"} ${path}`);
}

class DefWriter {
  private readonly portNames: ReadonlySet<string>;

  constructor(private readonly layout: Layout) {
    this.portNames = new Set(layout.ports.map(({ name }) => name));
  }

  write(): string {
    const { name, technology, die, rows, instances, ports, nets, vias, blockages, drawings } =
      this.layout;
    const connections = connectionsOf(this.layout);
    const step = rows.length > 0 ? siteOf(technology).width : 0;
    const isEmpty = ({ drivers, sinks, ports: own }: Connections): boolean =>
      drivers.length + sinks.length + own.length === 0;
    return [
      `VERSION 5.8 ;\nDIVIDERCHAR "/" ;\nBUSBITCHARS "[]" ;\nDESIGN ${escapeName(name)} ;\n`,
      `UNITS DISTANCE MICRONS ${technology.units.perMicron} ;\nDIEAREA ${corners(die)} ;\n`,
      ...rows.map(
        ({ site, x, y, orientation, sites }, index) =>
          `ROW row_${index} ${site} ${x} ${y} ${orientation} DO ${sites} BY 1 STEP ${step} 0 ;\n`,
      ),
      section(
        "VIAS",
        vias.slice(technology.vias.length).map((via) => this.via(via)),
      ),
      section(
        "COMPONENTS",
        instances.map((instance) => this.component(instance)),
      ),
      section(
        "PINS",
        ports.map((port) => this.pin(port)),
      ),
      section(
        "BLOCKAGES",
        blockages.map((blockage) => this.blockage(blockage)),
      ),
      section(
        "FILLS",
        drawings.map((shape) => [`LAYER ${this.layerName(shape.layer)} RECT ${corners(shape)}`]),
      ),
      section(
        "SPECIALNETS",
        nets.flatMap((net, index) =>
          isSupply(net) ? [this.supply(net, index, at(connections, index))] : [],
        ),
      ),
      section(
        "NETS",
        nets.flatMap((net, index) =>
          isSupply(net) || isEmpty(at(connections, index))
            ? []
            : [this.signal(net, at(connections, index))],
        ),
      ),
      "END DESIGN\n",
    ].join("");
  }

  private layerName(layer: number): string {
    return at(this.layout.technology.layers, layer).name;
  }

  private netName({ name }: Net): string {
    return escapeName(name, this.portNames.has(name));
  }

  private via({ name, shapes }: Via): string[] {
    return [
      name,
      ...shapes.map((shape) => `+ RECT ${this.layerName(shape.layer)} ${corners(shape)}`),
    ];
  }

  private component({ name, macro, role, status, x, y, orientation, halo }: Instance): string[] {
    const source = ["tap", "endCap", "filler"].includes(role)
      ? " + SOURCE DIST"
      : role === "logic" || role === "block"
        ? ""
        : " + SOURCE TIMING";
    const place =
      status === "unplaced" ? "UNPLACED" : `${status.toUpperCase()} ( ${x} ${y} ) ${orientation}`;
    const room = halo === undefined ? "" : ` + HALO ${halo} ${halo} ${halo} ${halo}`;
    return [`${escapeName(name)} ${macro.name}${source} + ${place}${room}`];
  }

  private pin({ name, net: index, direction, shapes, isFixed }: Port): string[] {
    const net = at(this.layout.nets, index);
    const [first] = shapes;
    const head = `${escapeName(name, true)} + NET ${this.netName(net)}${isSupply(net) ? " + SPECIAL" : ""} + DIRECTION ${direction.toUpperCase()} + USE ${net.use.toUpperCase()}`;
    if (!first) return [head];
    const layers = shapes.map(
      (shape) =>
        `+ LAYER ${this.layerName(shape.layer)} ${corners(moved(shape, -first.x0, -first.y0))}`,
    );
    return [
      head,
      "+ PORT",
      ...layers,
      `+ ${isFixed ? "FIXED" : "PLACED"} ( ${first.x0} ${first.y0} ) N`,
    ];
  }

  private blockage({ layer, ...rect }: Blockage): string[] {
    return [
      `${layer === undefined ? "PLACEMENT" : `LAYER ${this.layerName(layer)}`} RECT ${corners(rect)}`,
    ];
  }

  /** Its rectangles are written as wires without ends, which is what other tools look for in a grid. */
  private supply(net: Net, index: number, { sinks }: Connections): string[] {
    const { instances, vias, technology } = this.layout;
    const pins = new Set(
      instances.flatMap(({ macro, nets }) =>
        macro.pins
          .filter((pin, place) => isSupply(pin) && nets[place] === index)
          .map(({ name }) => name),
      ),
    );
    const [paths, rects]: [string[], string[]] = [[], []];
    const addRect = (layer: number, x0: number, y0: number, x1: number, y1: number): void => {
      const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
      const [width, line] =
        x1 - x0 > y1 - y0
          ? [y1 - y0, { x0, y0: y, x1, y1: y }]
          : [x1 - x0, { x0: x, y0, x1: x, y1 }];
      if (width % 2 === 0)
        paths.push(`${this.layerName(layer)} ${width} + SHAPE STRIPE ${corners(line)}`);
      else rects.push(`+ RECT ${this.layerName(layer)} ${corners({ x0, y0, x1, y1 })}`);
    };
    forEachRecord(net.wiring.rects, addRect);
    forEachRecord(net.wiring.wires, (layer, x0, y0, x1, y1) => {
      const half = at(technology.layers, layer).width / 2;
      addRect(
        layer,
        Math.min(x0, x1) - half,
        Math.min(y0, y1) - half,
        Math.max(x0, x1) + half,
        Math.max(y0, y1) + half,
      );
    });
    forEachVia(net.wiring, (via, x, y) =>
      paths.push(
        `${this.layerName(at(vias, via).below)} 0 + SHAPE STRIPE ( ${x} ${y} ) ${at(vias, via).name}`,
      ),
    );
    const head = [
      this.netName(net),
      ...[...pins].map((pin) => `( * ${escapeName(pin, true)} )`),
      ...sinks.map(pinReference),
      `+ USE ${net.use.toUpperCase()}`,
    ];
    return [head.join(" "), ...routed(paths), ...rects];
  }

  private signal(net: Net, { drivers, sinks, ports }: Connections): string[] {
    const paths: string[] = [];
    forEachRecord(net.wiring.wires, (layer, x0, y0, x1, y1) =>
      paths.push(`${this.layerName(layer)} ${corners({ x0, y0, x1, y1 })}`),
    );
    forEachVia(net.wiring, (index, x, y) => {
      const via = at(this.layout.vias, index);
      paths.push(`${this.layerName(via.below)} ( ${x} ${y} ) ${via.name}`);
    });
    forEachRecord(net.wiring.rects, (layer, x0, y0, x1, y1) =>
      paths.push(`${this.layerName(layer)} ( ${x0} ${y0} ) RECT ( 0 0 ${x1 - x0} ${y1 - y0} )`),
    );
    return [
      this.netName(net),
      ...ports.map(({ name }) => `( PIN ${escapeName(name, true)} )`),
      ...[...drivers, ...sinks].map(pinReference),
      `+ USE ${net.use.toUpperCase()}`,
      ...routed(paths),
    ];
  }
}

/** The whole layout as DEF 5.8. */
export function writeDef(layout: Layout): string {
  return new DefWriter(layout).write();
}
