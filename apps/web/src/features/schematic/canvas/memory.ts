import type { Drawing, MachineDrawing, PlacedNode, Point } from "@lateen/netlist-viewer";
import { useProject } from "../../../stores/project";
import { centreOf, Viewport } from "./viewport";

export type Picture = Drawing | MachineDrawing;

interface Remembered {
  readonly viewport: Viewport;
  /** The symbols last shown, by id. */
  places: ReadonlyMap<string, Point>;
  /** The symbol that should stay put in the next picture, if the user has just acted on one. */
  pinned?: string | undefined;
}

const MAX_REMEMBERED = 40;
const remembered = new Map<string, Remembered>();
useProject.subscribe(({ id }, before) => id !== before.id && remembered.clear());

/** Each subject keeps its viewport, so coming back to a module finds it as it was left. */
export function memoryOf(subject: string): Remembered {
  const memory = remembered.get(subject) ?? { viewport: new Viewport(), places: new Map() };
  remembered.delete(subject);
  remembered.set(subject, memory);
  for (const oldest of [...remembered.keys()].slice(0, -MAX_REMEMBERED)) remembered.delete(oldest);
  return memory;
}

function cornerOf({ x, y, body }: PlacedNode): Point {
  return { x: x + body.x, y: y + body.y };
}

/** Puts a picture in its subject's viewport so that the symbol nearest the middle does not move. */
export function holdStill(memory: Remembered, picture: Picture): void {
  const { viewport, places: before, pinned } = memory;
  const nodes = picture.kind === "drawing" ? picture.nodes : [];
  const after = new Map(nodes.map((placed) => [placed.node.id, cornerOf(placed)]));
  const middle = centreOf(viewport.visible);
  let moved: { from: Point; to: Point } | undefined;
  let nearest = Infinity;
  for (const [id, from] of before) {
    const to = after.get(id);
    const distance = id === pinned ? -1 : Math.hypot(from.x - middle.x, from.y - middle.y);
    if (to && distance < nearest) [moved, nearest] = [{ from, to }, distance];
  }
  if (picture.kind === "machine" && !viewport.isFitted) moved = { from: middle, to: middle };
  viewport.replace({ width: picture.width, height: picture.height }, moved);
  memory.places = after;
  memory.pinned = undefined;
}
