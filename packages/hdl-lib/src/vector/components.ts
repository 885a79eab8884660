/** Operations on vectors of floats, on streams. They round to nearest, and raise no flags. */
import { array, constant, struct } from "@lateen/hdl-core";
import type { ArrayValue, Shape, Struct, Value } from "@lateen/hdl-core";
import { at } from "@lateen/netlist";
import { add, multiplyAdd } from "../float/add";
import { squareRoot } from "../float/divide";
import { requireFormat, type FloatFormat } from "../float/format";
import { multiply, negate, normalise, unpack, type Real } from "../float/real";
import { round } from "../float/round";
import { datapath, type DepthOptions } from "../pipelines/datapath";
import { fixed, given, step, type Step } from "../pipelines/steps";
import { requireThat } from "../require";
import type { Control } from "../streams/stream";
import { slerp } from "./slerp";
import { nearestEven, sum } from "./sum";

export type VectorSize = 2 | 3 | 4;

/** The input of an operation on two vectors, with any further fields. */
export type VectorOperands<More = unknown> = Struct<
  { a: ArrayValue<Value>; b: ArrayValue<Value> } & More
>;

export interface LerpOptions extends DepthOptions {
  /** `"precise"`, the default, is (1 - t)a + tb, which is exact at t = 1. `"fused"` is a + t(b - a). */
  readonly form?: "precise" | "fused";
}

/** The bits that a difference keeps beyond the format's, before it is squared. */
const DIFFERENCE_GUARD = 5;

function vectorShape(format: FloatFormat, size: VectorSize): Shape<ArrayValue<Value>> {
  requireFormat(format);
  requireThat([2, 3, 4].includes(size), `a vector has 2, 3 or 4 elements, not ${size}`);
  return array(format, size);
}

function elements(name: string, vector: ArrayValue<Value>, format: FloatFormat): Real[] {
  return vector.map((element, index) => unpack(given(`${name}${index}`, element), format));
}

function normalised(name: string, vector: ArrayValue<Value>, format: FloatFormat): Real[] {
  return elements(name, vector, format).map((element) => normalise(element));
}

function rounded(x: Real, format: FloatFormat): Step {
  return step("result", 0, [round(x, format, nearestEven())], ({ result }) => result);
}

function gathered(
  shape: Shape<ArrayValue<Value>>,
  parts: readonly Step[],
): Step<ArrayValue<Value>> {
  return step("vector", 0, parts, (...all) => shape.of(all));
}

/** Of normalised numbers. The products are exact, and the sum keeps all bits of the largest. */
function dot(a: readonly Real[], b: readonly Real[]): Real {
  const products = a.map((element, index) => multiply(element, at(b, index)));
  return sum(products, at(products, 0).width);
}

function length(vector: readonly Real[], format: FloatFormat, options: DepthOptions): Step {
  const square = normalise(dot(vector, vector));
  return rounded(squareRoot(square, format.precision, options.iterative ?? false), format);
}

/** Σ a[i] × b[i], with exact products, summed at over twice the precision and rounded once. */
export function VectorDot(
  format: FloatFormat,
  size: VectorSize,
  options: DepthOptions = {},
): Control<VectorOperands, Value> {
  const Vector = vectorShape(format, size);
  return datapath("vector_dot", [struct({ a: Vector, b: Vector }), format], options, ({ a, b }) =>
    rounded(dot(normalised("a", a, format), normalised("b", b, format)), format),
  );
}

/**
 * The cross product, each element correctly rounded. Of 4 elements the last is ignored and gives 0.
 * Vectors of 2 give the one element that is not 0, a[0] b[1] - a[1] b[0], as a vector of 1.
 */
export function VectorCross(
  format: FloatFormat,
  size: VectorSize,
  options: DepthOptions = {},
): Control<VectorOperands, ArrayValue<Value>> {
  const Vector = vectorShape(format, size);
  const Result = size === 2 ? array(format, 1) : Vector;
  return datapath("vector_cross", [struct({ a: Vector, b: Vector }), Result], options, (data) => {
    const [a, b] = [normalised("a", data.a, format), normalised("b", data.b, format)];
    const parts = (size === 2 ? [2] : [0, 1, 2]).map((axis) => {
      const [j, k] = [(axis + 1) % 3, (axis + 2) % 3];
      return rounded(dot([at(a, j), negate(at(a, k))], [at(b, k), at(b, j)]), format);
    });
    return gathered(Result, parts);
  });
}

/** The length of `a`. Nothing overflows or underflows on the way. */
export function VectorLength(
  format: FloatFormat,
  size: VectorSize,
  options: DepthOptions = {},
): Control<Struct<{ a: ArrayValue<Value> }>, Value> {
  const input = struct({ a: vectorShape(format, size) });
  return datapath("vector_length", [input, format], options, ({ a }) =>
    length(normalised("a", a, format), format, options),
  );
}

/** The length of `a - b`. Nothing overflows or underflows on the way. */
export function VectorDistance(
  format: FloatFormat,
  size: VectorSize,
  options: DepthOptions = {},
): Control<VectorOperands, Value> {
  const Vector = vectorShape(format, size);
  const width = format.precision + DIFFERENCE_GUARD;
  return datapath(
    "vector_distance",
    [struct({ a: Vector, b: Vector }), format],
    options,
    (data) => {
      const b = elements("b", data.b, format);
      const differences = elements("a", data.a, format).map((element, index) =>
        normalise(sum([element, negate(at(b, index))], width), width),
      );
      return length(differences, format, options);
    },
  );
}

/** The point at `t` on the line from `a` to `b`. */
export function VectorLerp(
  format: FloatFormat,
  size: VectorSize,
  options: LerpOptions = {},
): Control<VectorOperands<{ t: Value }>, ArrayValue<Value>> {
  const { form = "precise" } = options;
  requireThat(
    form === "precise" || form === "fused",
    `the form of a lerp is "precise" or "fused", not ${JSON.stringify(form)}`,
  );
  const Vector = vectorShape(format, size);
  const difference = (x: Real, y: Real): Real =>
    unpack(rounded(add(x, negate(y), nearestEven()), format), format);
  const input = struct({ a: Vector, b: Vector, t: format });
  return datapath("vector_lerp", [input, Vector], options, (data) => {
    const t = unpack(given("t", data.t), format);
    const one = unpack(fixed(constant(format.toBits(1), format)), format);
    const weights = [normalise(difference(one, t)), normalise(t)];
    const between = (from: Real, to: Real): Real =>
      form === "fused"
        ? multiplyAdd([t, difference(to, from), from], format, nearestEven())
        : dot([normalise(from), normalise(to)], weights);
    const b = elements("b", data.b, format);
    const points = elements("a", data.a, format).map((from, index) => between(from, at(b, index)));
    return gathered(
      Vector,
      points.map((point) => rounded(point, format)),
    );
  });
}

/**
 * The unit vector at `t` on the arc from `a` to `b`; with 4 elements, between two quaternions. It
 * normalises both, negates `b` if that is the shorter way, and follows the straight line if their
 * dot product exceeds 0.9995. It gives NaNs if either has no direction or `t` is not from 0 to 1.
 */
export function VectorSlerp(
  format: FloatFormat,
  size: VectorSize = 4,
  options: DepthOptions = {},
): Control<VectorOperands<{ t: Value }>, ArrayValue<Value>> {
  const Vector = vectorShape(format, size);
  const input = struct({ a: Vector, b: Vector, t: format });
  return datapath("vector_slerp", [input, Vector], options, ({ a, b, t }) => {
    const ends = [elements("a", a, format), elements("b", b, format)] as const;
    const point = slerp(ends, given("t", t), format, options.iterative ?? false);
    return gathered(
      Vector,
      point.map((element) => rounded(element, format)),
    );
  });
}
