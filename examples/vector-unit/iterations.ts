import { mux, signed, struct, type Value, type ValueOf } from "lateen";
import { FRACTION, toFixed } from "./fixed";

/** CORDIC works with more fraction bits, so that its many roundings stay below the result's last bit. */
export const GUARD = 4;
const fine = (real: number): number => toFixed(real, FRACTION + GUARD);
const Fine = signed(FRACTION + GUARD + 4);

/** A point, and an angle in radians. */
export const Rotor = struct({ x: Fine, y: Fine, angle: Fine });
type Rotor = ValueOf<typeof Rotor>;

export const CORDIC_STEPS = Array.from({ length: 18 }, (_, step) => step);
/** Every run of all the steps lengthens the vector by this factor. */
const GAIN = CORDIC_STEPS.reduce((gain, step) => gain * Math.hypot(1, 2 ** -step), 1);

/** Turns the point by atan(2^-step), one way or the other, and takes that off the angle. */
function turn({ x, y, angle }: Rotor, step: number, left: Value): Rotor {
  const plus = (value: Value, amount: Value | number): Value =>
    mux(left, value.add(amount), value.sub(amount));
  return Rotor.of({
    x: plus(x, y.shr(step).neg()),
    y: plus(y, x.shr(step)),
    angle: plus(angle, -fine(Math.atan(2 ** -step))),
  });
}

// The steps reach about 100 degrees either way, so both uses start from a right angle.

/** After `measureStep`s, `angle` is that of (x, y), for y of 0 or more. */
export function startMeasuring(x: Value, y: Value): Rotor {
  return Rotor.of({ x: y.shl(GUARD), y: x.neg().shl(GUARD), angle: fine(Math.PI / 2) });
}

export function measureStep(rotor: Rotor, step: number): Rotor {
  return turn(rotor, step, rotor.y.lt(0));
}

/** After `rotateStep`s, x and y are the cosine and sine of an angle from 0 to pi. */
export function startRotating(angle: Value): Rotor {
  return Rotor.of({ x: 0, y: fine(1 / GAIN), angle: angle.sub(fine(Math.PI / 2)) });
}

export function rotateStep(rotor: Rotor, step: number): Rotor {
  return turn(rotor, step, rotor.angle.ge(0));
}

/** A square root under way: the digits so far, and what they leave of the square. */
export const Root = struct({ root: 17, rest: 34 });
type Root = ValueOf<typeof Root>;

export const ROOT_BITS = Array.from({ length: 17 }, (_, index) => 16 - index);

/** Sets the next bit of the root if its square still fits. */
export function rootStep(sofar: Root, bit: number): Root {
  const growth = sofar.root.shl(bit + 1).or(4 ** bit);
  const larger = { root: sofar.root.or(2 ** bit), rest: sofar.rest.sub(growth) };
  return mux(sofar.rest.lt(growth), sofar, larger);
}

/** A list in groups, each of which makes one pipeline stage. */
export function inGroups(items: readonly number[], size: number): number[][] {
  const count = Math.ceil(items.length / size);
  return Array.from({ length: count }, (_, group) => items.slice(group * size, (group + 1) * size));
}
