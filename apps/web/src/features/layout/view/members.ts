/** The cells and nets that a choice stands for, and how they are lit. */
import {
  FIRST_WIRE,
  boundsOf,
  centreOf,
  clockBranches,
  outlineOfCell,
  pinsOfCell,
  pinsOfNet,
  shapesOfNets,
} from "@lateen/layout";
import type { Point, Rect, Scene } from "@lateen/layout";
import type { Tokens } from "../../../theme";
import { distinctColour } from "../draw/look";
import type { Highlight } from "../draw/highlights";
import type { Picked, Result } from "../state";

interface Members {
  readonly cells: readonly number[];
  readonly nets: readonly number[];
  readonly rects: readonly Rect[];
}

function cellsOn(scene: Scene, net: number): number[] {
  return [...new Set(pinsOfNet(scene, net).map(({ cell }) => cell))];
}

function membersOf(scene: Scene, result: Result | undefined, picked: Picked): Members {
  const none = { cells: [], nets: [], rects: [] };
  switch (picked.kind) {
    case "cell":
      return { ...none, cells: [picked.cell] };
    case "net":
      return { ...none, cells: cellsOn(scene, picked.net), nets: [picked.net] };
    case "shape":
      return { ...none, rects: [picked.shape.rect] };
    case "conductor":
      return { ...none, rects: picked.rects };
    case "group":
      return { ...none, ...picked };
    case "violation": {
      const { net } = result?.check.violations[picked.index] ?? {};
      return { ...none, nets: net === undefined ? [] : [net] };
    }
    case "path": {
      const steps = result?.timing.paths[picked.index]?.steps ?? [];
      const cells = steps.flatMap(({ gate }) => result?.cellOfGate[gate ?? -1] ?? []);
      // The first step may be a clock pin, whose net is no part of the path.
      const nets = steps
        .map(({ wire }) => wire - FIRST_WIRE)
        .filter((net) => scene.netlist?.nets[net]?.use === "signal");
      return { ...none, cells: [...new Set(cells)], nets };
    }
  }
}

function lit(scene: Scene, { cells, nets, rects }: Members, colour: string): Highlight {
  const wires = shapesOfNets(scene, new Set(nets)).map(({ rect }) => rect);
  return {
    colour,
    cells: cells.map((cell) => outlineOfCell(scene, cell)),
    wires: wires.concat(rects),
  };
}

export function areaOfPick(
  scene: Scene,
  result: Result | undefined,
  picked: Picked,
): Rect | undefined {
  if (picked.kind === "violation") return result?.check.violations[picked.index]?.where;
  const { cells, wires } = lit(scene, membersOf(scene, result, picked), "");
  return cells.length + wires.length > 0 ? boundsOf(cells.concat(wires)) : undefined;
}

export function highlightsOfPick(
  scene: Scene,
  result: Result | undefined,
  picked: Picked,
  tokens: Tokens,
): Highlight[] {
  const own = lit(scene, membersOf(scene, result, picked), tokens.cursor);
  if (picked.kind === "cell") {
    const nets = pinsOfCell(scene, picked.cell)
      .map(({ net }) => net)
      .filter((net) => net >= 0);
    return [lit(scene, { cells: [], nets, rects: [] }, tokens.accent), own];
  }
  if (picked.kind !== "path") return [own];
  const { steps = [] } = result?.timing.paths[picked.index] ?? {};
  const places = steps.flatMap(({ gate, pin }): Point | [] =>
    gate === undefined
      ? (scene.labels.find(({ text }) => text === pin) ?? [])
      : centreOf(outlineOfCell(scene, result?.cellOfGate[gate] ?? 0)),
  );
  return [
    { ...own, links: places.slice(1).map((to, index) => [places[index] ?? to, to] as const) },
  ];
}

export const depthColour = (tokens: Tokens, depth: number): string =>
  distinctColour(tokens, [4, 2, 5, 1, 3, 6][depth % 6] ?? 0);

/** A colour for each level, the leaves under the trunk. */
export function highlightsOfClocks(scene: Scene, tokens: Tokens): Highlight[] {
  const branches = clockBranches(scene);
  const depths = [...new Set(branches.map(({ depth }) => depth))].sort((a, b) => b - a);
  return depths.map((depth) => {
    const level = branches.filter((branch) => branch.depth === depth);
    const cells = level.map(({ driver }) => driver).filter((cell) => cell >= 0);
    return lit(
      scene,
      { cells, nets: level.map(({ net }) => net), rects: [] },
      depthColour(tokens, depth),
    );
  });
}
