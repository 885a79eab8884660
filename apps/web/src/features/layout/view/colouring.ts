/** The ways of colouring a layout, each with its legend. */
import { CELL_ROLES, densityMap, type CellRole, type GridMap, type Scene } from "@lateen/layout";
import { formatNs } from "@lateen/timing";
import type { Tokens } from "../../../theme";
import { distinctColour, heatScale, layerLook, rgbOf, type Look } from "../draw/look";
import { isLayerShown, type Colouring, type Result, type ViewState } from "../state";
import { ROLE_TITLES } from "../wording";

export const COLOURING_TITLES: Readonly<Record<Colouring, string>> = {
  layers: "Layers",
  roles: "Kinds of cell",
  modules: "Modules",
  density: "Density",
  congestion: "Congestion",
  slack: "Slack",
};

export type Legend =
  | {
      readonly kind: "keys";
      readonly keys: readonly { title: string; colour: string; cells: readonly number[] }[];
    }
  | { readonly kind: "scale"; readonly title: string; readonly cold: string; readonly hot: string };

export interface Colours {
  readonly cellColours: Int32Array;
  readonly cellOpacities: Float32Array;
  readonly isAboutCells: boolean;
  readonly map?: GridMap | undefined;
  readonly legend?: Legend | undefined;
}

/** Those that the scene has the figures for. */
export function colouringsOf(scene: Scene, result: Result | undefined): Colouring[] {
  const hasCells = scene.types.length > 1;
  const has: Record<Colouring, boolean> = {
    layers: true,
    roles: hasCells,
    modules: scene.moduleNames.length > 1,
    density: hasCells,
    congestion: !!result,
    slack: !!result && result.timing.worstSetupSlackNs !== null,
  };
  return (Object.keys(has) as Colouring[]).filter((colouring) => has[colouring]);
}

const PLAIN: ReadonlySet<CellRole> = new Set(["tap", "endCap", "filler"]);
const MOST_MODULES = 7;

function roleColours(tokens: Tokens): Record<CellRole, string> {
  const { layer1, layer2, layer3, layer4, layer5, layer6, layer7, wire } = tokens;
  const plain = { tap: layer1, endCap: wire, filler: wire };
  return {
    logic: layer2,
    storage: layer4,
    clock: layer5,
    repair: layer3,
    diode: layer7,
    block: layer6,
    ...plain,
  };
}

/** By module: the largest child of the top that it is in, or -1. One child that holds all is looked into. */
function moduleGroups({ modules, moduleNames }: Scene): { names: string[]; groupOf: number[] } {
  const counts = moduleNames.map(() => 0);
  for (const module of modules) if (module >= 0) counts[module] = (counts[module] ?? 0) + 1;
  const total = counts.reduce((sum, count) => sum + count, 0);
  for (let depth = 1; ; depth++) {
    const heads = moduleNames.map((path) => path.split(".").slice(0, depth).join("."));
    const sizes = new Map<string, number>();
    heads.forEach((head, module) =>
      sizes.set(head, (sizes.get(head) ?? 0) + (counts[module] ?? 0)),
    );
    const largest = [...sizes].filter(([, size]) => size > 0).sort((a, b) => b[1] - a[1]);
    const isLopsided = (largest[0]?.[1] ?? 0) > 0.7 * total;
    if (isLopsided && heads.some((head, module) => head !== moduleNames[module])) continue;
    const names = largest.slice(0, MOST_MODULES).map(([head]) => head);
    return { names, groupOf: heads.map((head) => names.indexOf(head)) };
  }
}

export function colourCells(
  scene: Scene,
  result: Result | undefined,
  colouring: Colouring,
  tokens: Tokens,
): Colours {
  const roleOf = (cell: number): CellRole => CELL_ROLES[scene.roles[cell] ?? 0] ?? "logic";
  const grey = rgbOf(tokens.wire);
  const cellColours = new Int32Array(scene.roles.length).fill(grey);
  const cellOpacities = Float32Array.from(scene.roles, (_, cell) =>
    PLAIN.has(roleOf(cell)) ? 0.15 : colouring === "layers" ? 0.6 : 1,
  );
  const colours = { cellColours, cellOpacities, isAboutCells: colouring !== "layers" };
  const keyed = (
    keys: { title: string; colour: string }[],
    keyOf: (cell: number) => number,
  ): Colours => {
    const lists = keys.map((key) => ({ ...key, rgb: rgbOf(key.colour), cells: [] as number[] }));
    for (let cell = 1; cell < cellColours.length; cell++) {
      const list = lists[keyOf(cell)];
      list?.cells.push(cell);
      cellColours[cell] = list?.rgb ?? grey;
    }
    return {
      ...colours,
      legend: { kind: "keys", keys: lists.filter(({ cells }) => cells.length > 0) },
    };
  };
  const scale = (title: string, cold: string, hot: string): Legend => ({
    kind: "scale",
    title,
    cold,
    hot,
  });
  switch (colouring) {
    case "layers":
      return colours;
    case "roles": {
      const byRole = roleColours(tokens);
      const keys = CELL_ROLES.map((role) => ({ title: ROLE_TITLES[role], colour: byRole[role] }));
      return keyed(keys, (cell) => scene.roles[cell] ?? 0);
    }
    case "modules": {
      const { names, groupOf } = moduleGroups(scene);
      const keys = names.map((name, index) => ({
        title: name || scene.name,
        colour: distinctColour(tokens, index + 1),
      }));
      return keyed(keys, (cell) => groupOf[scene.modules[cell] ?? -1] ?? -1);
    }
    case "density":
      return {
        ...colours,
        map: densityMap(scene),
        legend: scale("Area that cells cover", "0%", "100%"),
      };
    case "congestion":
      return {
        ...colours,
        map: result?.congestion,
        legend: scale("Tracks that wires want", "0%", "100%"),
      };
    case "slack": {
      const slacks = result?.cellSlacks ?? new Float32Array();
      const timed = slacks.filter(Number.isFinite).sort();
      const [least = 0, most = 0] = [timed[0], timed.at(-1)];
      const heat = heatScale(tokens);
      slacks.forEach((slack, cell) => {
        if (Number.isFinite(slack)) cellColours[cell] = heat((most - slack) / (most - least || 1));
        else cellOpacities[cell] = 0.15;
      });
      return { ...colours, legend: scale("Setup slack, ns", formatNs(most), formatNs(least)) };
    }
  }
}

/** Wires stay faintly in view behind colours that are about something else. */
const FAINT = 0.16;

export function lookOf(
  scene: Scene,
  colours: Colours,
  chosen: ViewState["layerChoices"],
  tokens: Tokens,
): Look {
  const strength = colours.isAboutCells ? FAINT : 1;
  const layers = scene.layers.map((layer, index) => {
    if (!isLayerShown(scene, index, chosen)) return undefined;
    const { colour, fill, rim } = layerLook(layer, tokens);
    return {
      colour: colours.isAboutCells ? rgbOf(tokens.text) : colour,
      fill: fill * strength,
      rim: rim * strength,
    };
  });
  return { ...colours, background: rgbOf(tokens.surfaceSunken), layers };
}
