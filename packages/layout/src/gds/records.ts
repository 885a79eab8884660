/** A record's kind and the type of its data, as the two bytes that follow its length. */
export const RECORD = {
  header: 0x0002,
  beginLibrary: 0x0102,
  libraryName: 0x0206,
  units: 0x0305,
  endLibrary: 0x0400,
  beginCell: 0x0502,
  cellName: 0x0606,
  endCell: 0x0700,
  boundary: 0x0800,
  path: 0x0900,
  reference: 0x0a00,
  arrayReference: 0x0b00,
  text: 0x0c00,
  layer: 0x0d02,
  datatype: 0x0e02,
  width: 0x0f03,
  points: 0x1003,
  endElement: 0x1100,
  referenceName: 0x1206,
  columnsAndRows: 0x1302,
  node: 0x1500,
  textType: 0x1602,
  string: 0x1906,
  transform: 0x1a01,
  magnification: 0x1b05,
  angle: 0x1c05,
  pathType: 0x2102,
  propertyNumber: 0x2b02,
  propertyValue: 0x2c06,
  box: 0x2d00,
  boxType: 0x2e02,
  beginExtension: 0x3003,
  endExtension: 0x3103,
} as const;

export const PATH_TYPE = { flush: 0, round: 1, square: 2, custom: 4 } as const;
export const MIRROR_FLAG = 0x8000;

/** The property in which Magic keeps an instance's name. KLayout's DEF reader uses 1. */
export const INSTANCE_NAME_PROPERTY = 61;

/** The format's eight-byte real: a sign, a power of 16 in excess 64, and a 56-bit fraction. */
export function readReal(view: DataView, at: number): number {
  const high = view.getUint32(at);
  const fraction = ((high & 0xffffff) * 2 ** 32 + view.getUint32(at + 4)) / 2 ** 56;
  return (high >>> 31 ? -fraction : fraction) * 16 ** (((high >>> 24) & 0x7f) - 64);
}

export function writeReal(view: DataView, at: number, value: number): void {
  let fraction = Math.abs(value);
  let exponent = fraction === 0 ? 0 : 64;
  for (; fraction >= 1; fraction /= 16) exponent++;
  for (; fraction > 0 && fraction < 1 / 16; fraction *= 16) exponent--;
  view.setBigUint64(at, BigInt(fraction * 2 ** 56));
  view.setUint8(at, (value < 0 ? 0x80 : 0) | exponent);
}
