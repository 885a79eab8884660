import type { Library } from "@lateen/gates";
import type { Instance, Layout } from "../database/layout";
import { VIA_FIELDS, forEachShape, wireLength } from "../database/wiring";
import { referenceTo } from "../gds/from-layout";
import { emptyGdsCell, shapesOn, type GdsCell, type GdsLibrary } from "../gds/library";
import { centreOf, type Rect } from "../geometry";
import { abstractCell } from "../pdk/abstracts";
import { isSupply, type MacroPin } from "../technology/technology";
import { drawingKeys, stackOfTechnology } from "./layer-stack";
import { CELL_ROLES, type Scene, type SceneNetlist } from "./scene";
import { assembleScene } from "./scene-of-gds";

export interface SceneSources {
  /** A cell that is not here is drawn from its LEF. */
  readonly cells?: GdsLibrary | undefined;
  /** Tells storage from logic. */
  readonly library?: Library | undefined;
  /** A frame of a run has no names, which would cost more to send than all the rest. */
  readonly isFrame?: boolean | undefined;
}

/** No cell of a library can be called this, so the design may have any name. */
const TOP = "";

/** `cellOfInstance` gives each instance's number in the scene, or -1 while it has no place. */
export function sceneOfLayout(
  layout: Layout,
  { cells, library, isFrame }: SceneSources,
): { scene: Scene; cellOfInstance: Int32Array } {
  const { technology, die, instances } = layout;
  const { top, nets } = drawWires(layout);
  const drawings = new Map(cells?.cells).set(TOP, top);
  const placed = instances.filter(({ status }) => status !== "unplaced");
  const outlines = new Map<string, Rect>([[TOP, die]]);
  for (const instance of placed) {
    const { macro } = instance;
    top.references.push(referenceTo(instance));
    if (outlines.has(macro.name)) continue;
    const { x, y } = macro.origin;
    outlines.set(macro.name, { x0: -x, y0: -y, x1: macro.width - x, y1: macro.height - y });
    if (!drawings.has(macro.name))
      drawings.set(macro.name, abstractCell(macro, technology, drawingKeys(technology)));
  }
  const { scene, numbers } = assembleScene(
    { name: TOP, unitsPerMicron: technology.units.perMicron, cells: drawings },
    TOP,
    { stack: stackOfTechnology(technology), outlines: (name) => outlines.get(name), nets },
  );
  const byCell = new Array<Instance | undefined>(numbers.length).fill(undefined);
  // The top cell comes first, and then what it holds, in order.
  let next = 1;
  const cellOfInstance = Int32Array.from(instances, (instance) => {
    if (instance.status === "unplaced") return -1;
    const cell = numbers[next++] ?? 0;
    const { role, macro, gate } = (byCell[cell] = instance);
    const holdsBit = role === "logic" && library?.cells.get(macro.name)?.storage;
    if (library || role !== "logic")
      scene.roles[cell] = CELL_ROLES.indexOf(holdsBit ? "storage" : role);
    scene.modules[cell] = gate?.module ?? -1;
    return cell;
  });
  const labels = layout.ports.flatMap(({ name, net, shapes: [shape] }) =>
    shape ? { text: name, ...centreOf(shape), net } : [],
  );
  const moduleNames = layout.modules.map(({ path }) => path);
  const names = isFrame ? { cellNames: [] } : { netlist: netlistOf(layout, scene, byCell) };
  return { scene: { ...scene, name: layout.name, labels, moduleNames, ...names }, cellOfInstance };
}

function drawWires(layout: Layout): { top: GdsCell; nets: Map<number, number[]> } {
  const { technology, vias, ports, drawings } = layout;
  const top = emptyGdsCell(TOP);
  const keys = drawingKeys(technology);
  const lists = keys.map((key) => ({ key, rects: [] as number[], nets: [] as number[] }));
  const draw = (
    net: number,
    layer: number,
    x0: number,
    y0: number,
    x1: number,
    y1: number,
  ): void => {
    lists[layer]?.rects.push(x0, y0, x1, y1);
    lists[layer]?.nets.push(net);
  };
  layout.nets.forEach(({ wiring }, net) =>
    forEachShape(wiring, technology.layers, vias, (layer, x0, y0, x1, y1) =>
      draw(net, layer, x0, y0, x1, y1),
    ),
  );
  for (const { net, shapes } of [...ports, { net: -1, shapes: drawings }]) {
    for (const { layer, x0, y0, x1, y1 } of shapes) draw(net, layer, x0, y0, x1, y1);
  }
  const used = lists.filter(({ rects }) => rects.length > 0);
  for (const { key, rects } of used) top.layers.set(key, { ...shapesOn(top, key), rects });
  return { top, nets: new Map(used.map(({ key, nets }) => [key, nets])) };
}

function netlistOf(
  layout: Layout,
  scene: Scene,
  byCell: readonly (Instance | undefined)[],
): SceneNetlist {
  const isSignal = (pin: MacroPin | undefined): boolean => !!pin && !isSupply(pin);
  const firstPins = new Int32Array(byCell.length + 1);
  const pinNets: number[] = [];
  byCell.forEach((instance, cell) => {
    instance?.nets.forEach((net, pin) => isSignal(instance.macro.pins[pin]) && pinNets.push(net));
    firstPins[cell + 1] = pinNets.length;
  });
  return {
    nets: layout.nets.map(({ name, use, wiring }) => ({
      name,
      use,
      length: wireLength(wiring),
      vias: wiring.vias.length / VIA_FIELDS,
    })),
    pins: scene.types.map(({ firstCell }) =>
      (byCell[firstCell]?.macro.pins ?? [])
        .filter(isSignal)
        .map(({ name, direction }) => ({ name, drives: direction === "output" })),
    ),
    firstPins,
    pinNets: Int32Array.from(pinNets),
    sources: byCell.map((instance) => instance?.gate?.src),
  };
}
