import { BoxIndex } from "./box-index";
import { AXES, Cover, Groups, IntList, across, type Axis, type Boxes } from "./boxes";
import type { FlatLayer, FlatLayout } from "./flatten";

/**
 * The edges of a layer's merged shapes that face one way, three numbers each: where the edge
 * stands on the axis that it faces along, and from where to where it runs on the other.
 */
export type Fragments = IntList;

/** A layer whose boxes have been merged into pieces: shapes that are whole on that layer alone. */
export interface MergedLayer extends FlatLayer {
  readonly index: BoxIndex;
  /** By box. Pieces are numbered through all layers, from the lowest up. */
  readonly pieces: Int32Array;
  readonly firstPiece: number;
  /** These three are by piece, less `firstPiece`. */
  readonly firstBoxes: readonly number[];
  readonly areas: Float64Array;
  readonly perimeters: Float64Array;
  /** By axis: the edges that face down it, and those that face up it. Cuts have none. */
  readonly edges: readonly (readonly [Fragments, Fragments])[];
}

/** The conductors of a layout, found from its shapes alone. */
export interface Metal {
  readonly layers: readonly MergedLayer[];
  readonly pieceCount: number;
  /** By level: pairs of a piece there and a piece of the level below that it touches. */
  readonly contacts: readonly IntList[];
  /** Pieces that are joined by cuts. A conductor is known by its root. */
  readonly conductors: Groups;
}

export function traceMetal(flat: FlatLayout): Metal {
  const layers: MergedLayer[] = [];
  let pieceCount = 0;
  for (const layer of flat.layers) {
    const merged = mergeLayer(layer, pieceCount);
    layers.push(merged);
    pieceCount += merged.areas.length;
  }
  const contacts = layers.map((layer, level) => contactsBetween(layers[level - 1], layer));
  const conductors = new Groups(pieceCount);
  for (const pairs of contacts) joinPairs(conductors, pairs);
  return { layers, pieceCount, contacts, conductors };
}

export function joinPairs(groups: Groups, pairs: IntList): void {
  for (let at = 0; at < pairs.length; at += 2) groups.join(pairs.get(at), pairs.get(at + 1));
}

function contactsBetween(lower: MergedLayer | undefined, upper: MergedLayer): IntList {
  const pairs = new IntList();
  if (!lower || lower.rules.kind === upper.rules.kind) return pairs;
  const [cuts, metal] = lower.rules.kind === "cut" ? [lower, upper] : [upper, lower];
  const { boxes } = cuts;
  for (let cut = 0; cut < boxes.count; cut++) {
    const rect = boxes.rect(cut);
    // Whatever else touches the cut then touches its holder too.
    const holder = metal.index.holder(rect);
    const near = holder < 0 ? metal.index.touchingRect(rect) : undefined;
    for (let at = 0; at < (near?.length ?? 1); at++) {
      pairs.push(cuts.pieces[cut] ?? 0);
      pairs.push(metal.pieces[near?.get(at) ?? holder] ?? 0);
    }
  }
  return pairs;
}

function mergeLayer(layer: FlatLayer, firstPiece: number): MergedLayer {
  const { boxes } = layer;
  const index = new BoxIndex(boxes, layer.rules.width);
  const groups = new Groups(boxes.count);
  const outline = new Outline(boxes, layer.rules.kind !== "cut");
  for (let box = 0; box < boxes.count; box++) {
    const near = index.touchingRect(boxes.rect(box));
    for (let at = 0; at < near.length; at++) if (near.get(at) < box) groups.join(box, near.get(at));
    outline.addExposedEdges(box, near);
  }
  const pieces = new Int32Array(boxes.count);
  const firstBoxes: number[] = [];
  for (let box = 0; box < boxes.count; box++) {
    const root = groups.root(box);
    pieces[box] = root === box ? firstPiece + firstBoxes.push(box) - 1 : (pieces[root] ?? 0);
  }
  const byPiece = (byBox: Float64Array): Float64Array => {
    const sums = new Float64Array(firstBoxes.length);
    pieces.forEach((piece, box) => {
      sums[piece - firstPiece] = (sums[piece - firstPiece] ?? 0) + (byBox[box] ?? 0);
    });
    return sums;
  };
  const [areas, perimeters] = [byPiece(outline.areas), byPiece(outline.perimeters)];
  const { edges } = outline;
  return { ...layer, index, pieces, firstPiece, firstBoxes, areas, perimeters, edges };
}

/** Collects the parts of boxes' sides that no other box covers. */
class Outline {
  readonly edges = AXES.map(() => [new IntList(), new IntList()] as const);
  /** By box, its share of its piece's. Only the sum over a piece has a meaning. */
  readonly areas: Float64Array;
  readonly perimeters: Float64Array;
  private readonly cover = new Cover();
  private box = 0;
  private axis: Axis = 0;
  private facesUp = false;
  private position = 0;

  constructor(
    private readonly boxes: Boxes,
    private readonly keepsEdges: boolean,
  ) {
    this.areas = new Float64Array(boxes.count);
    this.perimeters = new Float64Array(boxes.count);
  }

  addExposedEdges(box: number, near: IntList): void {
    this.box = box;
    this.addSide(0, false, near);
    this.addSide(0, true, near);
    this.addSide(1, false, near);
    this.addSide(1, true, near);
  }

  private addSide(axis: Axis, facesUp: boolean, near: IntList): void {
    const { boxes, box, cover } = this;
    const along = across(axis);
    const position = facesUp ? boxes.high(box, axis) : boxes.low(box, axis);
    const from = boxes.low(box, along);
    const to = boxes.high(box, along);
    cover.clear();
    for (let at = 0; at < near.length; at++) {
      const other = near.get(at);
      const beyond = facesUp
        ? boxes.high(other, axis) - position
        : position - boxes.low(other, axis);
      // Of two sides that coincide, the earlier box's counts.
      if (beyond > 0 || (beyond === 0 && other < box)) {
        if (boxes.low(other, along) <= from && boxes.high(other, along) >= to) return;
        cover.add(boxes.low(other, along), boxes.high(other, along));
      }
    }
    this.axis = axis;
    this.facesUp = facesUp;
    this.position = position;
    cover.forEachGap(from, to, this.addFragment);
  }

  private readonly addFragment = (from: number, to: number): void => {
    const { box, axis, facesUp, position, areas, perimeters } = this;
    const fragments = this.keepsEdges ? this.edges[axis]?.[facesUp ? 1 : 0] : undefined;
    fragments?.push(position);
    fragments?.push(from);
    fragments?.push(to);
    perimeters[box] = (perimeters[box] ?? 0) + to - from;
    if (axis === 0) areas[box] = (areas[box] ?? 0) + (facesUp ? position : -position) * (to - from);
  };
}
