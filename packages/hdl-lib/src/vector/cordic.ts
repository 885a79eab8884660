/** Angles and sines in fixed point, by turning a point in ever smaller steps. */
import { mux, pick, signed, struct, type Struct, type Value } from "@lateen/hdl-core";
import { DELAY, recur, step, type Step } from "../pipelines/steps";

export interface FixedPoint {
  /** The bits after the point. */
  readonly fraction: number;
  readonly iterative: boolean;
}

type Rotor = Struct<{ x: Value; y: Value; angle: Value }>;

const SERIES_GUARD = 16n;

/** atan(1 / `inverse`) × 2^`fraction`, by its series, since JavaScript's numbers are too short. */
function arctangent(inverse: bigint, fraction: number): bigint {
  if (inverse === 1n) return arctangent(2n, fraction) + arctangent(3n, fraction);
  let sum = 0n;
  let power = (1n << (BigInt(fraction) + SERIES_GUARD)) / inverse;
  for (let odd = 1n; power !== 0n; odd += 2n, power /= -inverse * inverse) sum += power / odd;
  return (sum + (1n << (SERIES_GUARD - 1n))) >> SERIES_GUARD;
}

/** Turns left or right in each step as `goesLeft` says, and takes each turn off the angle. */
function turned(
  start: (
    shape: (parts: Partial<Record<"x" | "y" | "angle", Value | bigint>>) => Rotor,
  ) => Step<Rotor>,
  goesLeft: (rotor: Rotor) => Value,
  { fraction, iterative }: FixedPoint,
): Step<Rotor> {
  const Part = signed(fraction + 3);
  const Rotor = struct({ x: Part, y: Part, angle: Part });
  const angles = Array.from({ length: fraction }, (_, turn) =>
    arctangent(1n << BigInt(turn), fraction),
  );
  return recur("rotor", iterative, {
    turns: fraction,
    delay: DELAY.add(fraction) + DELAY.select,
    start: start((parts) => Rotor.of(parts)),
    others: [],
    next(rotor, turn) {
      const { x, y, angle } = rotor;
      const left = goesLeft(rotor);
      const move = (from: Value, by: Value, adds: Value): Value =>
        from.add(mux(adds, by, by.not())).add(adds.not());
      return Rotor.of({
        x: move(x, y.shr(turn), left.not()),
        y: move(y, x.shr(turn), left),
        angle: move(angle, Part.of(pick(turn, angles)), left.not()),
      });
    },
  });
}

/** The angle of a point of the unit circle's first quadrant. */
export function angleOf(cosine: Step, sine: Step, fixed: FixedPoint): Step {
  const rotor = turned(
    (rotorOf) => step("point", 0, [cosine, sine], (x, y) => rotorOf({ x, y })),
    ({ y }) => y.bit(-1),
    fixed,
  );
  return step("angle", 0, [rotor], ({ angle }) => angle);
}

/** The sine of an angle of up to a right angle, times the factor of about 1.65 that turning adds. */
export function scaledSine(radians: Step, fixed: FixedPoint): Step {
  const x = 1n << BigInt(fixed.fraction);
  const rotor = turned(
    (rotorOf) => step("point", 0, [radians], (angle) => rotorOf({ x, angle })),
    ({ angle }) => angle.bit(-1).not(),
    fixed,
  );
  return step("sine", 0, [rotor], ({ y }) => y);
}
