/** How a scene is coloured. */
import type { SceneLayer } from "@lateen/layout";
import type { Tokens } from "../../../theme";

export interface LayerLook {
  /** As 0xRRGGBB. */
  readonly colour: number;
  /** The opacity of the inside, and of the rim. */
  readonly fill: number;
  readonly rim: number;
}

export interface Look {
  readonly background: number;
  /** By layer of the scene. A hidden one has none. */
  readonly layers: readonly (LayerLook | undefined)[];
  /** By placed cell, as 0xRRGGBB and an opacity. */
  readonly cellColours: Int32Array;
  readonly cellOpacities: Float32Array;
  /** The colours of the cells are what matters, so they stay boxes however large they are. */
  readonly isAboutCells: boolean;
}

export const rgbOf = (hex: string): number => Number.parseInt(hex.slice(1, 7), 16);
export const channelsOf = (rgb: number): [number, number, number] => [
  (rgb >> 16) / 255,
  ((rgb >> 8) & 255) / 255,
  (rgb & 255) / 255,
];

export function mixed(from: number, to: number, share: number): number {
  const channel = (shift: number): number =>
    Math.round(((from >> shift) & 255) * (1 - share) + ((to >> shift) & 255) * share) << shift;
  return channel(16) | channel(8) | channel(0);
}

export const hexOf = (rgb: number): string => `#${rgb.toString(16).padStart(6, "0")}`;

/** Seven colours that are easy to tell apart, and then the same again. */
export function distinctColour(tokens: Tokens, index: number): string {
  const { layer1, layer2, layer3, layer4, layer5, layer6, layer7 } = tokens;
  return [layer1, layer2, layer3, layer4, layer5, layer6, layer7][index % 7] ?? layer1;
}

export function layerLook({ kind, rank }: SceneLayer, tokens: Tokens): LayerLook {
  const own = rgbOf(distinctColour(tokens, rank));
  switch (kind) {
    case "well":
      return { colour: rgbOf(tokens.layerWell), fill: 0.09, rim: 0.2 };
    case "active":
      return { colour: rgbOf(tokens.layerActive), fill: 0.22, rim: 0.45 };
    case "poly":
      return { colour: rgbOf(tokens.layerPoly), fill: 0.35, rim: 0.6 };
    case "metal":
      return { colour: own, fill: rank === 0 ? 0.3 : 0.5, rim: rank === 0 ? 0.65 : 0.95 };
    case "cut":
      return {
        colour: mixed(own, rgbOf(tokens.text), 0.7),
        fill: rank ? 0.75 : 0.4,
        rim: rank ? 0.75 : 0.4,
      };
    case "other":
      return { colour: own, fill: 0.2, rim: 0.7 };
  }
}

/** From cold at 0 to hot at 1. */
export function heatScale({ heat1, heat2, heat3, heat4 }: Tokens): (share: number) => number {
  const stops = [heat1, heat2, heat3, heat4].map(rgbOf);
  return (share) => {
    const place = Math.min(1, Math.max(0, share)) * (stops.length - 1);
    const low = Math.min(stops.length - 2, Math.floor(place));
    return mixed(stops[low] ?? 0, stops[low + 1] ?? 0, place - low);
  };
}
