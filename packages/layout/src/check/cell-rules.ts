/** Where cells and metal stand: inside the die, apart, and near a well tap. */
import { layerKey, layerKeyText } from "../gds/library";
import { piecesOf } from "../gds/pieces";
import type { Rect } from "../geometry";
import { BoxIndex } from "./box-index";
import { Boxes } from "./boxes";
import { WIRING, type FlatCell } from "./flatten";
import type { DrawnLayout } from "./trace";
import type { Findings } from "./violations";

export const cellTitle = ({ name, macro }: FlatCell): string => name ?? `an unnamed ${macro.name}`;

function indexOf(rects: readonly Rect[], feature: number): BoxIndex {
  const boxes = new Boxes();
  for (const { x0, y0, x1, y1 } of rects) boxes.add(x0, y0, x1, y1);
  return new BoxIndex(boxes, feature);
}

export function checkCells(drawn: DrawnLayout, findings: Findings): void {
  const { cells } = drawn.flat;
  const outlines = indexOf(
    cells.map(({ outline }) => outline),
    drawn.circuit.technology.units.perMicron,
  );
  cells.forEach((cell, index) => {
    for (const other of outlines.overlapping(cell.outline).filter((one) => one < index)) {
      const args = { cell: cellTitle(cell), other: cellTitle(cells[other] ?? cell) };
      findings.add("drc-overlap", args, { where: cell.outline });
    }
  });
  checkTaps(drawn, findings);
  checkInsideDie(drawn, findings);
}

/** A cell has a well along its top and another along its bottom, each shared with the next row. */
function checkTaps({ flat, circuit }: DrawnLayout, findings: Findings): void {
  const { process, units } = circuit.technology;
  const { tap } = process.cells;
  if (!tap) return;
  const most = tap.reachUm ?? tap.pitchUm;
  const reach = Math.round(most * units.perMicron);
  const isTap = ({ macro }: FlatCell): boolean =>
    macro.name === tap.name || macro.kind.endsWith("WELLTAP");
  const taps = indexOf(
    flat.cells.filter(isTap).map(({ outline }) => outline),
    reach,
  );
  for (const cell of flat.cells) {
    if (!cell.macro.kind.startsWith("CORE")) continue;
    const { x0, y0, x1, y1 } = cell.outline;
    const isTapped = (x: number, y: number): boolean =>
      taps.touching(x - reach, y, x + reach, y).length > 0;
    if ([x0, (x0 + x1) >> 1, x1].every((x) => isTapped(x, y0) && isTapped(x, y1))) continue;
    findings.add("drc-tap", { cell: cellTitle(cell), most }, { where: cell.outline });
  }
}

/** Ports may stand out over the edge, and so may the rings and straps of a supply. */
function checkInsideDie(drawn: DrawnLayout, findings: Findings): void {
  const { flat, metal, circuit, top } = drawn;
  const key = layerKey(...circuit.technology.process.boundary);
  const shapes = top.layers.get(key);
  const corners = shapes ? piecesOf(shapes).rects : [];
  if (corners.length === 0) {
    const where = metal.layers[0]?.boxes.bounds() ?? { x0: 0, y0: 0, x1: 0, y1: 0 };
    return findings.add("drc-no-boundary", { layer: layerKeyText(key) }, { where });
  }
  const boxes = new Boxes();
  for (let at = 0; at < corners.length; at += 4) {
    const [x0 = 0, y0 = 0, x1 = 0, y1 = 0] = corners.slice(at, at + 4);
    boxes.add(x0, y0, x1, y1);
  }
  const die = new BoxIndex(boxes, 2 ** 26);
  for (const cell of flat.cells) {
    if (die.covers(cell.outline)) continue;
    findings.add("drc-outside", { what: cellTitle(cell) }, { where: cell.outline });
  }
  const portPieces = new Set(
    drawn.terminals.flatMap(({ cell, contacts }) =>
      cell ? [] : contacts.map(({ piece }) => piece),
    ),
  );
  for (const { id, rules, boxes: all, owners, pieces } of metal.layers) {
    for (let box = 0; box < all.count; box++) {
      if (owners.get(box) !== WIRING || die.covers(all.rect(box))) continue;
      const piece = pieces[box] ?? 0;
      const { use } = circuit.nets[drawn.netOfPiece(piece)] ?? {};
      if (portPieces.has(piece) || use === "power" || use === "ground") continue;
      findings.add("drc-outside", { what: rules.name }, { where: all.rect(box), layer: id });
    }
  }
}
