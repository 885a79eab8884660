import { choose, component, enumeration, struct } from "lateen";
import { pipePorts, pipeline } from "lateen/lib";
import { FRACTION, Fixed, Vector, cross, dot, perAxis, round } from "./fixed";
import { CORDIC_STEPS, GUARD, ROOT_BITS, Root, inGroups, rootStep } from "./iterations";
import { measureStep, rotateStep, startMeasuring, startRotating } from "./iterations";

export const Op = enumeration(["dot", "cross", "length", "distance", "lerp", "slerp"]);

/**
 * Elements lie within ±1.5, and `t` between 0 and 1. `slerp` takes unit vectors at most 150 degrees
 * apart. A result that is a number comes as element 0.
 */
export const Request = struct({ op: Op, a: Vector, b: Vector, t: Fixed });

/**
 * Takes a request in every cycle. `slerp` is a cos(tθ) + p sin(tθ) / |p|, where p is the part of b at
 * right angles to a. Unlike the usual formula, that stays accurate as the angle θ shrinks to 0.
 */
export const VectorUnit = component("vector_unit", (m) => {
  const { input, output } = pipePorts(m, Request, Vector);

  const first = pipeline(m, { ...input.data }, { valid: input.valid });
  const last = first
    .stage(({ a, b }) => ({
      product: round(dot(a, b)),
      normal: cross(a, b),
      span: perAxis((axis) => b.at(axis).sub(a.at(axis))),
    }))
    .stage(({ op, a, b, t, product, normal, span }) => {
      const between = perAxis((axis) => a.at(axis).add(round(span.at(axis).mul(t))));
      const across = perAxis((axis) => b.at(axis).sub(round(a.at(axis).mul(product))));
      return {
        result: choose(
          op,
          [
            ["dot", [product]],
            ["cross", normal],
          ],
          between,
        ),
        measured: choose(
          op,
          [
            ["length", a],
            ["distance", span],
          ],
          across,
        ),
      };
    })
    .stage(({ measured }) => ({ size: Root.of({ rest: dot(measured, measured) }) }))
    .stages(
      inGroups(ROOT_BITS, 3).map((bits) => ({ size }) => ({ size: bits.reduce(rootStep, size) })),
    )
    .stage(({ op, result, product, size }) => ({
      result: choose(op, [[["length", "distance"], [size.root]]], result),
      rotor: startMeasuring(product, size.root),
    }))
    .stages(
      inGroups(CORDIC_STEPS, 3).map((steps) => ({ rotor }) => ({
        rotor: steps.reduce(measureStep, rotor),
      })),
    )
    .stage(({ rotor, t }) => ({ rotor: startRotating(rotor.angle.mul(t).shr(FRACTION)) }))
    .stages(
      inGroups(CORDIC_STEPS, 3).map((steps) => ({ rotor }) => ({
        rotor: steps.reduce(rotateStep, rotor),
      })),
    )
    .stage(({ rotor, size }) => ({
      cosine: round(rotor.x, GUARD),
      weight: Fixed.of(rotor.y.shl(FRACTION - GUARD).div(size.root)),
    }))
    .stage(({ op, result, a, measured, cosine, weight }) => {
      const arc = perAxis((axis) =>
        round(a.at(axis).mul(cosine).add(measured.at(axis).mul(weight))),
      );
      return { result: choose(op, [["slerp", arc]], result) };
    });

  last.stallWhile(last.valid.and(output.ready.not()));
  m.comb(input.ready, first.ready);
  m.comb(output.valid, last.valid);
  m.comb(output.data, last.values.result);
  return { input, output };
});

export default VectorUnit();
