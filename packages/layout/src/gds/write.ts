import { DesignError } from "@lateen/netlist";
import { cellsBottomUp } from "./hierarchy";
import { datatypeOfKey, layerOfKey } from "./library";
import type { GdsCell, GdsLibrary, GdsPath, GdsReference, GdsShapes } from "./library";
import { gdsProblem } from "./problems";
import { INSTANCE_NAME_PROPERTY, MIRROR_FLAG, PATH_TYPE, RECORD, writeReal } from "./records";

const FORMAT_VERSION = 600;
const MOST_RECORD_BYTES = 0xfffe;
/** One fixed date of change and of access, so that the same layout gives the same bytes. */
const DATES = [2000, 1, 1, 0, 0, 0, 2000, 1, 1, 0, 0, 0];

const utf8 = new TextEncoder();

function cannotHold(what: string): DesignError {
  return new DesignError([gdsProblem("gds-cannot-hold", { what })]);
}

class RecordWriter {
  private bytes = new Uint8Array(1 << 16);
  private view = new DataView(this.bytes.buffer);
  private length = 0;

  /** Writes a record's head, and returns where its data goes. */
  begin(kind: number, size = 0): number {
    if (size + 4 > MOST_RECORD_BYTES) throw cannotHold("a shape or a text this long");
    if (this.length + size + 4 > this.bytes.length) {
      const larger = new Uint8Array(this.bytes.length * 2);
      larger.set(this.bytes);
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    this.view.setUint16(this.length, size + 4);
    this.view.setUint16(this.length + 2, kind);
    this.length += size + 4;
    return this.length - size;
  }

  words(kind: number, ...values: number[]): void {
    const at = this.begin(kind, values.length * 2);
    values.forEach((value, index) => this.view.setUint16(at + index * 2, value));
  }

  integers(kind: number, values: readonly number[]): void {
    let at = this.begin(kind, values.length * 4);
    for (const value of values) {
      if ((value | 0) !== value) throw cannotHold(`the coordinate ${value}`);
      this.view.setInt32(at, value);
      at += 4;
    }
  }

  reals(kind: number, ...values: number[]): void {
    const at = this.begin(kind, values.length * 8);
    values.forEach((value, index) => writeReal(this.view, at + index * 8, value));
  }

  text(kind: number, text: string): void {
    const encoded = utf8.encode(text);
    const at = this.begin(kind, encoded.length + (encoded.length % 2));
    this.bytes.set(encoded, at);
  }

  element(kind: number, key: number, typeRecord: number = RECORD.datatype): void {
    this.begin(kind);
    this.words(RECORD.layer, layerOfKey(key));
    this.words(typeRecord, datatypeOfKey(key));
  }

  finish(): Uint8Array {
    return this.bytes.slice(0, this.length);
  }
}

/** The library as a GDSII stream, each cell before those that use it. */
export function writeGds(library: GdsLibrary): Uint8Array {
  const out = new RecordWriter();
  out.words(RECORD.header, FORMAT_VERSION);
  out.words(RECORD.beginLibrary, ...DATES);
  out.text(RECORD.libraryName, library.name);
  out.reals(RECORD.units, 1 / library.unitsPerMicron, 1 / (library.unitsPerMicron * 1e6));
  for (const cell of cellsBottomUp(library, [...library.cells.keys()])) writeCell(out, cell);
  out.begin(RECORD.endLibrary);
  return out.finish();
}

function writeCell(out: RecordWriter, cell: GdsCell): void {
  out.words(RECORD.beginCell, ...DATES);
  out.text(RECORD.cellName, cell.name);
  for (const [key, shapes] of cell.layers) writeShapes(out, key, shapes);
  for (const { layer, text, x, y } of cell.labels) {
    out.element(RECORD.text, layer, RECORD.textType);
    out.integers(RECORD.points, [x, y]);
    out.text(RECORD.string, text);
    out.begin(RECORD.endElement);
  }
  for (const reference of cell.references) writeReference(out, reference);
  out.begin(RECORD.endCell);
}

function writeShapes(out: RecordWriter, key: number, { rects, polygons, paths }: GdsShapes): void {
  const boundary = (points: readonly number[]): void => {
    out.element(RECORD.boundary, key);
    out.integers(RECORD.points, points);
    out.begin(RECORD.endElement);
  };
  for (let at = 0; at < rects.length; at += 4) {
    const left = rects[at] ?? 0;
    const bottom = rects[at + 1] ?? 0;
    const right = rects[at + 2] ?? 0;
    const top = rects[at + 3] ?? 0;
    boundary([left, bottom, right, bottom, right, top, left, top, left, bottom]);
  }
  for (const points of polygons) boundary([...points, ...points.slice(0, 2)]);
  for (const path of paths) writePath(out, key, path);
}

function pathTypeOf({ width, extensions, round }: GdsPath): number {
  if (round) return PATH_TYPE.round;
  if (extensions.every((extension) => extension === 0)) return PATH_TYPE.flush;
  return extensions.every((extension) => extension === width / 2)
    ? PATH_TYPE.square
    : PATH_TYPE.custom;
}

function writePath(out: RecordWriter, key: number, path: GdsPath): void {
  const type = pathTypeOf(path);
  out.element(RECORD.path, key);
  out.words(RECORD.pathType, type);
  out.integers(RECORD.width, [path.width]);
  if (type === PATH_TYPE.custom) {
    out.integers(RECORD.beginExtension, [path.extensions[0]]);
    out.integers(RECORD.endExtension, [path.extensions[1]]);
  }
  out.integers(RECORD.points, path.points);
  out.begin(RECORD.endElement);
}

function writeReference(out: RecordWriter, reference: GdsReference): void {
  const { x, y, mirrored, angle, magnification, array, name } = reference;
  out.begin(array ? RECORD.arrayReference : RECORD.reference);
  out.text(RECORD.referenceName, reference.cell);
  if (mirrored || angle !== 0 || magnification !== 1) {
    out.words(RECORD.transform, mirrored ? MIRROR_FLAG : 0);
    if (magnification !== 1) out.reals(RECORD.magnification, magnification);
    if (angle !== 0) out.reals(RECORD.angle, angle);
  }
  const points = [x, y];
  if (array) {
    const { columns, rows, columnStep, rowStep } = array;
    out.words(RECORD.columnsAndRows, columns, rows);
    points.push(x + columns * columnStep[0], y + columns * columnStep[1]);
    points.push(x + rows * rowStep[0], y + rows * rowStep[1]);
  }
  out.integers(RECORD.points, array ? points.map(Math.round) : points);
  if (name !== undefined) {
    out.words(RECORD.propertyNumber, INSTANCE_NAME_PROPERTY);
    out.text(RECORD.propertyValue, name);
  }
  out.begin(RECORD.endElement);
}
