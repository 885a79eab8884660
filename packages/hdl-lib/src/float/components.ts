/** IEEE 754 operations on streams. Every NaN that they give is the quiet one of RISC-V. */
import { mux, shapeOf, struct } from "@lateen/hdl-core";
import type { Shape, ShapeLike, Struct, Value } from "@lateen/hdl-core";
import { datapath, type DepthOptions } from "../pipelines/datapath";
import { DELAY, given, step, type Step } from "../pipelines/steps";
import { requireCount } from "../require";
import type { Control } from "../streams/stream";
import { add, multiplyAdd } from "./add";
import { divide, squareRoot } from "./divide";
import { FloatOrder, Rounding, requireFormat, type FloatFlags, type FloatFormat } from "./format";
import { fromInteger, toInteger } from "./integers";
import { kindOf, multiply, negate, normalise, unpack, type Real } from "./real";
import { flagged, round } from "./round";

/** The input of an operation: its operands as plain bits, and how to round. */
export type FloatOperands<Names extends string = "a" | "b"> = Struct<
  Record<Names, Value> & { rounding: Rounding }
>;

/** The output of an operation. */
export type FloatResult<T = Value> = Struct<{ result: T; flags: FloatFlags }>;

type Operation<Names extends string> = Control<FloatOperands<Names>, FloatResult>;

/** An operation that unpacks its operands, works out a number and rounds it to `to`. */
function operation<Names extends string>(
  name: string,
  names: readonly Names[],
  [from, to]: readonly [FloatFormat, FloatFormat],
  options: DepthOptions,
  work: (operands: Record<Names, Real>, rounding: Step<Rounding>) => Real,
): Operation<Names> {
  [from, to].forEach(requireFormat);
  const each = <T>(make: (key: Names) => T): Record<Names, T> =>
    Object.fromEntries(names.map((key) => [key, make(key)])) as Record<Names, T>;
  const input: Shape<FloatOperands<Names>> = struct({
    ...each(() => from),
    rounding: Rounding,
  }) as Shape<never>;
  return datapath(name, [input, flagged(to)], options, (data) => {
    const rounding = given<Rounding>("rounding", data.rounding);
    const operands = each((key) => unpack(given<Value>(key, data[key]), from));
    return round(work(operands, rounding), to, rounding);
  });
}

/**
 * `a + b`.
 *
 * @example
 * const adder = m.add(FloatAdd(float32, { depth: 3 }));
 */
export function FloatAdd(format: FloatFormat, options: DepthOptions = {}): Operation<"a" | "b"> {
  return operation("float_add", ["a", "b"], [format, format], options, ({ a, b }, rounding) =>
    add(a, b, rounding),
  );
}

/** `a - b`. */
export function FloatSubtract(
  format: FloatFormat,
  options: DepthOptions = {},
): Operation<"a" | "b"> {
  return operation("float_subtract", ["a", "b"], [format, format], options, ({ a, b }, rounding) =>
    add(a, negate(b), rounding),
  );
}

/** `a × b`. */
export function FloatMultiply(
  format: FloatFormat,
  options: DepthOptions = {},
): Operation<"a" | "b"> {
  return operation("float_multiply", ["a", "b"], [format, format], options, ({ a, b }) =>
    multiply(normalise(a), normalise(b)),
  );
}

/** `a × b + c`, rounded once. Infinity times zero is invalid even if `c` is a quiet NaN. */
export function FloatMultiplyAdd(
  format: FloatFormat,
  options: DepthOptions = {},
): Operation<"a" | "b" | "c"> {
  const names = ["a", "b", "c"] as const;
  return operation(
    "float_multiply_add",
    names,
    [format, format],
    options,
    ({ a, b, c }, rounding) => multiplyAdd([a, b, c], format, rounding),
  );
}

/** `a / b`. It takes an item in every cycle, unless it is `iterative`. */
export function FloatDivide(format: FloatFormat, options: DepthOptions = {}): Operation<"a" | "b"> {
  return operation("float_divide", ["a", "b"], [format, format], options, ({ a, b }) =>
    divide(normalise(a), normalise(b), options.iterative ?? false),
  );
}

/** The square root of `a`. It takes an item in every cycle, unless it is `iterative`. */
export function FloatSquareRoot(format: FloatFormat, options: DepthOptions = {}): Operation<"a"> {
  return operation("float_square_root", ["a"], [format, format], options, ({ a }) =>
    squareRoot(normalise(a), format.precision, options.iterative ?? false),
  );
}

/** `a` in another format. */
export function FloatConvert(
  from: FloatFormat,
  to: FloatFormat,
  options: DepthOptions = {},
): Operation<"a"> {
  // Only a wider exponent can make a subnormal number normal.
  return operation("float_convert", ["a"], [from, to], options, ({ a }) =>
    to.exponentWidth > from.exponentWidth ? a : { ...a, slack: 0 },
  );
}

function integerShape(integer: ShapeLike): Shape {
  const shape = shapeOf(integer);
  requireCount(shape.width, "an integer's width");
  return shape;
}

/** The integer `a`, of a shape such as `signed(32)`, as a float. */
export function IntegerToFloat(
  integer: ShapeLike,
  format: FloatFormat,
  options: DepthOptions = {},
): Operation<"a"> {
  requireFormat(format);
  const shape = integerShape(integer);
  const input = struct({ a: shape, rounding: Rounding });
  return datapath("integer_to_float", [input, flagged(format)], options, ({ a, rounding }) =>
    round(fromInteger(given("a", a), shape.width), format, given("rounding", rounding)),
  );
}

/** `a` as an integer. Out of range it is invalid and gives the nearest end, or for a NaN the top. */
export function FloatToInteger(
  format: FloatFormat,
  integer: ShapeLike,
  options: DepthOptions = {},
): Operation<"a"> {
  requireFormat(format);
  const shape = integerShape(integer);
  const input = struct({ a: format, rounding: Rounding });
  return datapath("float_to_integer", [input, flagged(shape)], options, ({ a, rounding }) =>
    toInteger(unpack(given("a", a), format), shape, given("rounding", rounding)),
  );
}

/** How `a` stands to `b`. With `signaling`, as for `<` and `<=`, a quiet NaN is invalid too. */
export function FloatCompare(
  format: FloatFormat,
  options: DepthOptions = {},
): Control<Struct<{ a: Value; b: Value; signaling: Value }>, FloatResult<FloatOrder>> {
  requireFormat(format);
  const shapes = [struct({ a: format, b: format, signaling: 1 }), flagged(FloatOrder)] as const;
  return datapath("float_compare", shapes, options, ({ a, b, signaling }) =>
    step("order", DELAY.add(format.width), [], () => {
      const [x, y] = [kindOf(a, format), kindOf(b, format)];
      const unordered = x.nan.or(y.nan);
      const equal = a.eq(b).or(x.zero.and(y.zero));
      const less = mux(x.sign.xor(y.sign), x.sign, a.slice(0, -1).lt(b.slice(0, -1)).xor(x.sign));
      const unequal = mux(less, FloatOrder.of("less"), "greater");
      return shapes[1].of({
        result: mux(unordered, "unordered", mux(equal, "equal", unequal)),
        flags: { invalid: x.invalid.or(y.invalid).or(unordered.and(signaling)) },
      });
    }),
  );
}
