/** While a layer is etched, only it and those below exist, and its charge goes to their gates. */
import { antennaLimit, type AntennaRule } from "../technology/technology";
import { Groups } from "./boxes";
import { joinPairs, type MergedLayer } from "./metal";
import type { DrawnLayout, Terminal } from "./trace";
import type { Findings } from "./violations";

export function checkAntennas(drawn: DrawnLayout, findings: Findings): void {
  const { metal, circuit } = drawn;
  const pins = drawn.terminals.filter(({ pin }) => pin && pin.gateUm2 + pin.diffusionUm2 > 0);
  const gates = pins.filter(({ pin }) => pin?.gateUm2);
  const groups = new Groups(metal.pieceCount);
  for (const { contacts } of pins) {
    for (const { piece } of contacts) groups.join(piece, contacts[0]?.piece ?? piece);
  }
  /** By kind of layer and measure, then by gate: the sum of its ratios on the layers so far. */
  const cumulative = new Map<string, Float64Array>();
  const perUm2 = circuit.technology.units.perMicron ** 2;
  metal.layers.forEach((layer, level) => {
    const pairs = metal.contacts[level];
    if (pairs) joinPairs(groups, pairs);
    if (layer.areas.length === 0 || layer.rules.antennaRules.length === 0) return;
    const rootOf = ({ contacts }: Terminal): number => groups.root(contacts[0]?.piece ?? 0);
    const gateAreas = new Float64Array(metal.pieceCount);
    const diffusions = new Float64Array(metal.pieceCount);
    for (const terminal of pins) {
      const root = rootOf(terminal);
      gateAreas[root] = (gateAreas[root] ?? 0) + (terminal.pin?.gateUm2 ?? 0);
      diffusions[root] = (diffusions[root] ?? 0) + (terminal.pin?.diffusionUm2 ?? 0);
    }
    for (const rule of layer.rules.antennaRules) {
      const { sums, largest } = exposure(layer, rule, groups, metal.pieceCount);
      const key = `${layer.rules.kind} ${rule.measure}`;
      const before = cumulative.get(key) ?? new Float64Array(gates.length);
      if (rule.isCumulative) cumulative.set(key, before);
      gates.forEach((gate, index) => {
        const root = rootOf(gate);
        const own = (sums[root] ?? 0) / perUm2 / (gateAreas[root] ?? 1);
        const ratio = rule.isCumulative ? (before[index] = (before[index] ?? 0) + own) : own;
        const most = antennaLimit(rule, diffusions[root] ?? 0);
        const piece = largest[root] ?? -1;
        if (piece < 0 || ratio <= most) return;
        // Once for each piece of a net, however many gates it has.
        largest[root] = -1;
        const net = drawn.netOfPiece(root);
        const name = circuit.nets[net]?.name ?? "a wire";
        const figures = { ratio: Math.ceil(ratio), most: Math.floor(most) };
        const where = layer.boxes.rect(longestBox(layer, piece));
        const place = { where, layer: layer.id, net: net < 0 ? undefined : net };
        findings.add("antenna-ratio", { net: name, layer: layer.rules.name, ...figures }, place);
      });
    }
  });
}

/** By root: the area that gathers charge on this layer, and the piece that has most of it. */
function exposure(
  layer: MergedLayer,
  { measure }: AntennaRule,
  groups: Groups,
  pieceCount: number,
): { sums: Float64Array; largest: Int32Array } {
  const sums = new Float64Array(pieceCount);
  const largest = new Int32Array(pieceCount).fill(-1);
  const [sizes, factor] =
    measure === "side" ? [layer.perimeters, layer.rules.thickness] : [layer.areas, 1];
  sizes.forEach((size, piece) => {
    const root = groups.root(layer.firstPiece + piece);
    sums[root] = (sums[root] ?? 0) + size * factor;
    if (size > (sizes[largest[root] ?? -1] ?? 0)) largest[root] = piece;
  });
  return { sums, largest };
}

function longestBox({ boxes, index, firstBoxes }: MergedLayer, piece: number): number {
  const members = new Set([firstBoxes[piece] ?? 0]);
  for (const box of members) {
    const near = index.touchingRect(boxes.rect(box));
    for (let at = 0; at < near.length; at++) members.add(near.get(at));
  }
  const size = (box: number): number =>
    boxes.high(box, 0) - boxes.low(box, 0) + boxes.high(box, 1) - boxes.low(box, 1);
  return [...members].reduce((best, box) => (size(box) > size(best) ? box : best));
}
