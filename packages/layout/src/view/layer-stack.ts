/** Names and order for the layers of a drawing. */
import { BUILT_IN, DEVICE_LAYERS } from "../built-in/rules";
import { layerKey, layerKeyText } from "../gds/library";
import type { Process } from "../technology/process";
import { SG13G2, SKY130 } from "../technology/processes";
import type { Technology } from "../technology/technology";
import type { LayerKind, SceneLayer } from "./scene";

export interface NamedLayer {
  readonly name: string;
  readonly key: number;
  readonly kind: LayerKind;
}

/** What is known of a process's GDS layers. */
export interface LayerStack {
  /** From the bottom up. */
  readonly layers: readonly NamedLayer[];
  /** Pins, labels and outlines, by key. */
  readonly minorNames: ReadonlyMap<number, string>;
  readonly boundary: number | undefined;
}

const device = (name: string, kind: LayerKind, layer: number, datatype = 0): NamedLayer => ({
  name,
  kind,
  key: layerKey(layer, datatype),
});

/** The layers under the metal, which a flow never draws and a viewer should still name. */
const DEVICES = new Map([
  [
    SKY130.name,
    [
      device("nwell", "well", 64, 20),
      device("diff", "active", 65, 20),
      device("tap", "active", 65, 44),
      device("poly", "poly", 66, 20),
      device("licon", "cut", 66, 44),
    ],
  ],
  [
    SG13G2.name,
    [
      device("NWell", "well", 31),
      device("Activ", "active", 1),
      device("GatPoly", "poly", 5),
      device("Cont", "cut", 6),
    ],
  ],
  [
    BUILT_IN.name,
    [
      device("nwell", "well", DEVICE_LAYERS.nwell),
      device("active", "active", DEVICE_LAYERS.active),
      device("poly", "poly", DEVICE_LAYERS.poly),
      device("contact", "cut", DEVICE_LAYERS.contact),
    ],
  ],
]);

function stackOf(process: Process, wiring: readonly NamedLayer[]): LayerStack {
  const devices = DEVICES.get(process.name) ?? [];
  const boundary = layerKey(...process.boundary);
  const minorNames = new Map([[boundary, "outline"]]);
  for (const [name, { pin, label }] of Object.entries(process.layers)) {
    if (label) minorNames.set(layerKey(...label), `${name} label`);
    if (pin) minorNames.set(layerKey(...pin), `${name} pin`);
  }
  const above = wiring.filter(({ key }) => !devices.some((one) => one.key === key));
  return { layers: [...devices, ...above], minorNames, boundary };
}

/** Keys for layers that have no GDS number. No file can have them. */
export const unnumberedKey = (layer: number): number => -1 - layer;

/** The key on which each of a technology's layers is drawn. */
export function drawingKeys({ layers, process }: Technology): number[] {
  return layers.map(({ name }, index) => {
    const numbers = Object.hasOwn(process.layers, name) && process.layers[name]?.drawing;
    return numbers ? layerKey(...numbers) : unnumberedKey(index);
  });
}

export function stackOfTechnology(technology: Technology): LayerStack {
  const keys = drawingKeys(technology);
  const kinds = { routing: "metal", cut: "cut", other: "other" } as const;
  const wiring = technology.layers.map(({ name, kind }, index) => ({
    name,
    kind: kinds[kind],
    key: keys[index] ?? 0,
  }));
  return stackOf(technology.process, wiring);
}

/** In the descriptions that Lateen has, the metals stand in order, and so do the cuts. */
function stackOfKnown(process: Process): LayerStack {
  const devices = new Set(DEVICES.get(process.name)?.map(({ name }) => name));
  const [metals = [], cuts = []] = (["metal", "cut"] as const).map((kind) =>
    Object.entries(process.layers)
      .filter(([name, { label }]) => !devices.has(name) && (kind === "metal") === !!label)
      .map(([name, { drawing }]) => ({ name, kind, key: layerKey(...drawing) })),
  );
  return stackOf(
    process,
    metals.flatMap((metal, index) => [metal, ...cuts.slice(index, index + 1)]),
  );
}

/** The process whose first two metals, and the cut between them, a GDS file draws on. */
export function guessStack(keys: ReadonlySet<number>): LayerStack {
  const fits = ({ layers }: LayerStack): boolean => {
    const lowest = layers.findIndex(({ kind }) => kind === "metal");
    return layers.slice(lowest, lowest + 3).every(({ key }) => keys.has(key));
  };
  const builtIn = stackOfKnown(BUILT_IN);
  // The built-in technology's low numbers are common, so its outline must be there too.
  const known = [SKY130, SG13G2]
    .map(stackOfKnown)
    .concat(keys.has(builtIn.boundary ?? 0) ? builtIn : []);
  return known.find(fits) ?? { layers: [], minorNames: new Map(), boundary: undefined };
}

/** The layers that are drawn on, from the bottom up, each with its key. */
export function sceneLayers(stack: LayerStack, keys: ReadonlySet<number>): Map<number, SceneLayer> {
  const numbersOf = (key: number): string => (key < 0 ? "" : layerKeyText(key));
  const named = new Map<number, SceneLayer>();
  let metals = 0;
  for (const { name, key, kind } of stack.layers) {
    const layer = { name, numbers: numbersOf(key), kind, rank: metals, isMinor: kind === "other" };
    if (kind === "metal") metals++;
    if (keys.has(key)) named.set(key, layer);
  }
  const others = [...keys].filter((key) => !named.has(key)).sort((a, b) => a - b);
  const unnamed = others.map((key, rank): [number, SceneLayer] => {
    const numbers = numbersOf(key);
    const name = stack.minorNames.get(key) ?? numbers;
    return [key, { name, numbers, kind: "other", rank, isMinor: named.size > 0 }];
  });
  return new Map([...unnamed, ...named]);
}
