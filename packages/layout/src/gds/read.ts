import { DesignError } from "@lateen/netlist";
import { cellsBottomUp } from "./hierarchy";
import { emptyGdsCell, layerKey, shapesOn } from "./library";
import type { GdsArray, GdsCell, GdsLibrary, GdsShapes } from "./library";
import { gdsProblem } from "./problems";
import { RecordReader } from "./record-reader";
import { INSTANCE_NAME_PROPERTY, MIRROR_FLAG, PATH_TYPE, RECORD } from "./records";
import { unpacked } from "./unpack";

/** The records between an element's first and its end. */
class Element {
  layer = -1;
  datatype = 0;
  width = 0;
  pathType = 0;
  beginExtension = 0;
  endExtension = 0;
  text = "";
  mirrored = false;
  angle = 0;
  magnification = 1;
  columns = 0;
  rows = 0;
  name: string | undefined = undefined;
  readonly points: number[] = [];
}

const ELEMENT_STARTS: ReadonlySet<number> = new Set([
  RECORD.boundary,
  RECORD.path,
  RECORD.reference,
  RECORD.arrayReference,
  RECORD.text,
  RECORD.node,
  RECORD.box,
]);

/** Reads a GDSII stream, gzipped or not. Throws a `DesignError` if it is damaged or too large. */
export function readGds(data: Uint8Array, file = "The file"): GdsLibrary {
  const bytes = unpacked(data, file);
  if (bytes[2] !== 0 || bytes[3] !== RECORD.header) {
    const oasis = new TextDecoder().decode(bytes.subarray(0, 11)) === "%SEMI-OASIS";
    throw new DesignError([gdsProblem(oasis ? "gds-oasis" : "gds-not-gds", { file })]);
  }
  const records = new RecordReader(bytes, file);
  const cells = new Map<string, GdsCell>();
  let name = "";
  let unitsPerMicron = 0;
  for (let kind = records.next(); kind !== RECORD.endLibrary; kind = records.next()) {
    if (kind === RECORD.libraryName) name = records.text();
    else if (kind === RECORD.units) unitsPerMicron = readUnits(records);
    else if (ELEMENT_STARTS.has(kind)) records.damaged("a shape stands outside any cell");
    else if (kind === RECORD.beginCell) {
      const cell = readCell(records);
      if (cells.has(cell.name)) {
        throw new DesignError([gdsProblem("gds-cell-twice", { file, cell: cell.name })]);
      }
      cells.set(cell.name, cell);
    }
  }
  if (unitsPerMicron === 0) records.damaged("the library states no units");
  // KLayout keeps notes of its own in this cell, which is no part of the design.
  cells.delete("$$$CONTEXT_INFO$$$");
  const library = { name, unitsPerMicron, cells };
  cellsBottomUp(library, [...cells.keys()]);
  return library;
}

function readUnits(records: RecordReader): number {
  const units = Number((1e-6 / records.real(1)).toPrecision(9));
  if (!(units >= 1e-3 && units <= 1e7)) records.damaged("its unit of length makes no sense");
  return units;
}

function readCell(records: RecordReader): GdsCell {
  if (records.next() !== RECORD.cellName) records.damaged("a cell has no name");
  const cell = emptyGdsCell(records.text());
  for (let kind = records.next(); kind !== RECORD.endCell; kind = records.next()) {
    if (ELEMENT_STARTS.has(kind)) addElement(cell, kind, readElement(records), records);
    else if (kind === RECORD.beginCell || kind === RECORD.endLibrary) {
      records.damaged(`the cell ${cell.name} has no end`);
    } else if (kind === RECORD.points || kind === RECORD.endElement) {
      records.damaged("an element has no start");
    }
  }
  return cell;
}

function readElement(records: RecordReader): Element {
  const element = new Element();
  let property = 0;
  for (let kind = records.next(); kind !== RECORD.endElement; kind = records.next()) {
    switch (kind) {
      case RECORD.layer:
        element.layer = records.word();
        break;
      case RECORD.datatype:
      case RECORD.textType:
      case RECORD.boxType:
        element.datatype = records.word();
        break;
      case RECORD.points:
        records.appendPoints(element.points);
        break;
      case RECORD.width:
        element.width = Math.abs(records.integer());
        break;
      case RECORD.pathType:
        element.pathType = records.word();
        break;
      case RECORD.beginExtension:
        element.beginExtension = records.integer();
        break;
      case RECORD.endExtension:
        element.endExtension = records.integer();
        break;
      case RECORD.referenceName:
      case RECORD.string:
        element.text = records.text();
        break;
      case RECORD.transform:
        element.mirrored = (records.word() & MIRROR_FLAG) !== 0;
        break;
      case RECORD.angle:
        element.angle = records.real();
        break;
      case RECORD.magnification:
        element.magnification = records.real();
        break;
      case RECORD.columnsAndRows:
        element.columns = records.word(0);
        element.rows = records.word(1);
        break;
      case RECORD.propertyNumber:
        property = records.word();
        break;
      case RECORD.propertyValue:
        if (property === INSTANCE_NAME_PROPERTY || property === 1) element.name = records.text();
        break;
      default:
        if (kind === RECORD.endCell || ELEMENT_STARTS.has(kind)) {
          records.damaged("an element has no end");
        }
    }
  }
  return element;
}

function addElement(cell: GdsCell, kind: number, element: Element, records: RecordReader): void {
  if (kind === RECORD.node) return;
  const { points, text } = element;
  const [x, y] = points;
  if (x === undefined || y === undefined) return records.damaged("an element has no points");
  if (kind === RECORD.reference || kind === RECORD.arrayReference) {
    const { mirrored, angle, magnification, name } = element;
    if (text === "") records.damaged("a reference names no cell");
    if (!(magnification > 0)) records.damaged("a reference's magnification is not positive");
    const array = kind === RECORD.arrayReference ? arrayOf(element, records) : undefined;
    cell.references.push({ cell: text, x, y, mirrored, angle, magnification, array, name });
    return;
  }
  if (element.layer < 0) records.damaged("an element has no layer");
  const layer = layerKey(element.layer, element.datatype);
  if (kind === RECORD.text) cell.labels.push({ layer, text, x, y });
  else if (kind === RECORD.path) addPath(shapesOn(cell, layer), element);
  else addPolygon(shapesOn(cell, layer), points);
}

function arrayOf({ points, columns, rows }: Element, records: RecordReader): GdsArray {
  if (points.length !== 6 || !columns || !rows) records.damaged("an array lacks its size");
  const [x = 0, y = 0, columnX = 0, columnY = 0, rowX = 0, rowY = 0] = points;
  const columnStep = [(columnX - x) / columns, (columnY - y) / columns] as const;
  return { columns, rows, columnStep, rowStep: [(rowX - x) / rows, (rowY - y) / rows] };
}

function addPath(shapes: GdsShapes, element: Element): void {
  const { points, width, pathType, beginExtension, endExtension } = element;
  const usual = pathType === PATH_TYPE.flush ? 0 : width / 2;
  const extensions: [number, number] =
    pathType === PATH_TYPE.custom ? [beginExtension, endExtension] : [usual, usual];
  shapes.paths.push({ points, width, extensions, round: pathType === PATH_TYPE.round });
}

function addPolygon(shapes: GdsShapes, points: number[]): void {
  if (points.length > 2 && points[0] === points.at(-2) && points[1] === points.at(-1)) {
    points.length -= 2;
  }
  const [ax = 0, ay = 0, bx, by, cx = 0, cy = 0, dx, dy] = points;
  const isRectangle =
    points.length === 8 &&
    ((ax === bx && by === cy && cx === dx && dy === ay) ||
      (ay === by && bx === cx && cy === dy && dx === ax));
  if (isRectangle) {
    shapes.rects.push(Math.min(ax, cx), Math.min(ay, cy), Math.max(ax, cx), Math.max(ay, cy));
  } else shapes.polygons.push(points);
}
