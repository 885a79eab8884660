/** A GDSII stream as plain data. Coordinates are integers in the library's own units. */
export interface GdsLibrary {
  readonly name: string;
  readonly unitsPerMicron: number;
  readonly cells: ReadonlyMap<string, GdsCell>;
}

export interface GdsCell {
  readonly name: string;
  /** By `layerKey`. */
  readonly layers: Map<number, GdsShapes>;
  readonly labels: GdsLabel[];
  readonly references: GdsReference[];
}

/** What a cell draws on one layer. Nearly all of it is rectangles, which are kept flat. */
export interface GdsShapes {
  /** Left, bottom, right and top of each. */
  readonly rects: number[];
  /** The x and y of each vertex, the first not repeated. */
  readonly polygons: number[][];
  readonly paths: GdsPath[];
}

export interface GdsPath {
  readonly points: number[];
  readonly width: number;
  /** How far the metal runs past the first and the last point. */
  readonly extensions: readonly [number, number];
  readonly round: boolean;
}

export interface GdsLabel {
  readonly layer: number;
  readonly text: string;
  readonly x: number;
  readonly y: number;
}

/** A placed cell: mirrored about the x axis first, then magnified, turned and moved. */
export interface GdsReference {
  readonly cell: string;
  readonly x: number;
  readonly y: number;
  readonly mirrored: boolean;
  /** Degrees, anticlockwise. */
  readonly angle: number;
  readonly magnification: number;
  readonly array?: GdsArray | undefined;
  /** The instance's name, where the writer recorded one. */
  readonly name?: string | undefined;
}

export interface GdsArray {
  readonly columns: number;
  readonly rows: number;
  readonly columnStep: readonly [number, number];
  readonly rowStep: readonly [number, number];
}

/** One number for a layer and a datatype, such as 68/20. */
export const layerKey = (layer: number, datatype: number): number => layer * 0x10000 + datatype;
export const layerOfKey = (key: number): number => Math.floor(key / 0x10000);
export const datatypeOfKey = (key: number): number => key % 0x10000;
export const layerKeyText = (key: number): string => `${layerOfKey(key)}/${datatypeOfKey(key)}`;

export function emptyGdsCell(name: string): GdsCell {
  return { name, layers: new Map(), labels: [], references: [] };
}

/** The cell's shapes on a layer, to add to. */
export function shapesOn(cell: GdsCell, key: number): GdsShapes {
  let shapes = cell.layers.get(key);
  if (!shapes) cell.layers.set(key, (shapes = { rects: [], polygons: [], paths: [] }));
  return shapes;
}
