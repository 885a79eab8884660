import { array, signed, type ArrayValue, type Value } from "lateen";

/** Numbers have 14 bits after the point, and lie between -8 and 8. */
export const FRACTION = 14;
export const Fixed = signed(18);
export const Vector = array(Fixed, 3);
export type Vector = ArrayValue<Value>;

export function toFixed(real: number, fraction: number = FRACTION): number {
  return Math.round(real * 2 ** fraction);
}

/** Drops `bits` low bits, to the nearest. By default that brings a product back to a `Fixed`. */
export function round(value: Value, bits: number = FRACTION): Value {
  return Fixed.of(value.add(2 ** (bits - 1)).shr(bits));
}

/** A vector from a function of each axis. */
export function perAxis(element: (axis: number) => Value): Vector {
  return Vector.of([0, 1, 2].map(element));
}

/** The exact sum of products, with twice the fraction bits. */
export function dot(a: Vector, b: Vector): Value {
  return a.map((element, axis) => element.mul(b.at(axis))).reduce((sum, term) => sum.add(term));
}

export function cross(a: Vector, b: Vector): Vector {
  return perAxis((axis) => {
    const [j, k] = [(axis + 1) % 3, (axis + 2) % 3];
    return round(
      a
        .at(j)
        .mul(b.at(k))
        .sub(a.at(k).mul(b.at(j))),
    );
  });
}
