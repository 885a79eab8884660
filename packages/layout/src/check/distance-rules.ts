/** Width and spacing, measured between the edges of merged shapes, corner to corner too. */
import type { WideSpacing } from "../technology/technology";
import { Cover, rectOn, type Axis } from "./boxes";
import type { Edges } from "./edges";
import type { MergedLayer } from "./metal";
import type { Findings } from "./violations";

/** A layer's edges on one axis. */
export interface Facing {
  readonly layer: MergedLayer;
  readonly axis: Axis;
  readonly down: Edges;
  readonly up: Edges;
}

export function checkDistances({ layer, axis, down, up }: Facing, findings: Findings): void {
  const { name, width, spacing } = layer.rules;
  const reach = Math.max(width, spacing);
  for (let edge = 0; edge < up.count; edge++) {
    const position = up.position(edge);
    const from = up.from(edge);
    const to = up.to(edge);
    const near = down.near(position - width + 1, position + spacing - 1, from - reach, to + reach);
    for (let at = 0; at < near.length; at++) {
      const other = near.get(at);
      const gap = down.position(other) - position;
      const start = Math.max(from, down.from(other));
      const end = Math.min(to, down.to(other));
      const aside = Math.max(0, start - end);
      const least = gap < 0 ? width : spacing;
      if (gap * gap + aside * aside >= least * least) continue;
      // Both axes see a pair of corners, and the first reports it.
      if (aside > 0 ? axis === 1 || gap === 0 : gap === 0 && axis === 1) continue;
      const [low, high] = gap < 0 ? [position + gap, position] : [position, position + gap];
      const where = rectOn(axis, low, high, Math.min(start, end), Math.max(start, end));
      // Corners with something else between them are the two sides of a jog.
      const isJog =
        aside > 0 &&
        (gap < 0 ? !layer.index.covers(where) : layer.index.overlapping(where).length > 0);
      if (isJog) continue;
      const found = findings.microns(Math.hypot(gap, aside));
      const args = { layer: name, found, least: findings.microns(least) };
      findings.add(gap < 0 ? "drc-width" : "drc-spacing", args, { where, layer: layer.id });
    }
  }
}

/** The greater spacing beside wide metal. */
export function checkWideSpacing(facing: Facing, findings: Findings): void {
  const { wideSpacings, width } = facing.layer.rules;
  const cover = new Cover();
  for (const sign of [1, -1]) {
    const [edges, opposite] = sign > 0 ? [facing.up, facing.down] : [facing.down, facing.up];
    /** The stretches of an edge, each over `longer`, behind which the metal is deeper than `depth`. */
    const deepStretches = (edge: number, depth: number, longer: number): [number, number][] => {
      const [position, from, to] = [edges.position(edge), edges.from(edge), edges.to(edge)];
      const [near, far] = [position - sign, position - sign * depth];
      const backs = opposite.near(Math.min(near, far), Math.max(near, far), from, to);
      cover.clear();
      for (let at = 0; at < backs.length; at++) {
        cover.add(opposite.from(backs.get(at)), opposite.to(backs.get(at)));
      }
      const stretches: [number, number][] = [];
      cover.forEachGap(
        from,
        to,
        (start, end) => end - start > longer && stretches.push([start, end]),
      );
      return stretches;
    };
    for (const rule of wideSpacings) {
      const longer = Math.max(rule.width, rule.runLength);
      for (let edge = 0; edge < edges.count; edge++) {
        if (edges.to(edge) - edges.from(edge) <= longer) continue;
        // Most long edges are those of thin wires, which a shallow look rules out.
        if (rule.width > width && deepStretches(edge, width, longer).length === 0) continue;
        for (const stretch of deepStretches(edge, Math.max(1, rule.width), longer)) {
          checkBeside(facing, opposite, edges.position(edge), sign, stretch, rule, findings);
        }
      }
    }
  }
}

function checkBeside(
  { layer, axis }: Facing,
  opposite: Edges,
  position: number,
  sign: number,
  [from, to]: [number, number],
  { spacing, runLength }: WideSpacing,
  findings: Findings,
): void {
  // What is closer than the ordinary spacing has been reported already.
  const [close, far] = [position + sign * layer.rules.spacing, position + sign * (spacing - 1)];
  const near = opposite.near(
    Math.min(close, far),
    Math.max(close, far),
    from - spacing,
    to + spacing,
  );
  for (let at = 0; at < near.length; at++) {
    const other = near.get(at);
    const [start, end] = [Math.max(from, opposite.from(other)), Math.min(to, opposite.to(other))];
    const facingAt = opposite.position(other);
    const distance = Math.hypot(facingAt - position, Math.max(0, start - end));
    if (distance >= spacing || (runLength > 0 && end - start <= runLength)) continue;
    const [low, high] = [Math.min(position, facingAt), Math.max(position, facingAt)];
    const where = rectOn(axis, low, high, Math.min(start, end), Math.max(start, end));
    if (start > end && layer.index.overlapping(where).length > 0) continue;
    const found = findings.microns(distance);
    const args = { layer: layer.rules.name, found, least: findings.microns(spacing) };
    findings.add("drc-wide-spacing", args, { where, layer: layer.id });
  }
}
