import { seededRandom, streamSink, streamSource } from "lateen/lib";
import { test } from "lateen/sim";
import { FRACTION, toFixed } from "./fixed";
import { VectorUnit } from "./vector-unit";

type Real = number[];
const dot = (a: Real, b: Real) => a.reduce((sum, x, axis) => sum + x * b[axis]!, 0);
const mix = (a: Real, u: number, b: Real, v: number) => a.map((x, axis) => x * u + b[axis]! * v);
const unit = (a: Real) => a.map((x) => x / Math.hypot(...a));
const cross = (a: Real, b: Real) =>
  [1, 2, 0].map((j) => a[j]! * b[(j + 1) % 3]! - a[(j + 1) % 3]! * b[j]!);

/** Each operation in floating point, and the error allowed, in units of the last bit (1/16384). */
const OPERATIONS = {
  dot: [0.5, (a: Real, b: Real) => [dot(a, b), 0, 0]],
  cross: [0.5, cross],
  length: [1, (a: Real) => [Math.hypot(...a), 0, 0]],
  distance: [1, (a: Real, b: Real) => [Math.hypot(...mix(a, 1, b, -1)), 0, 0]],
  lerp: [0.5, (a: Real, b: Real, t: number) => mix(a, 1 - t, b, t)],
  slerp: [
    8,
    (a: Real, b: Real, t: number) => {
      const angle = Math.atan2(Math.hypot(...cross(a, b)), dot(a, b));
      const share = (part: number) => (angle ? Math.sin(part * angle) / Math.sin(angle) : part);
      return mix(a, share(1 - t), b, share(t));
    },
  ],
} as const;

for (const [name, [allowed, exact]] of Object.entries(OPERATIONS)) {
  const op = name as keyof typeof OPERATIONS;
  test(`${op} is within ${allowed} of the last bit`, VectorUnit(), async (t, dut) => {
    const random = seededRandom(1);
    const vector = () => [0, 1, 2].map(() => 3 * random() - 1.5);
    const requests = Array.from({ length: 200 }, (_, index) => {
      let [a, b] = [vector(), vector()];
      if (op === "slerp") {
        // From 150 degrees down to nothing.
        const angle = (150 / 180) * Math.PI * (1 - index / 199) ** 3;
        a = unit(a);
        b = mix(a, Math.cos(angle), unit(cross(a, b)), Math.sin(angle));
      }
      return { op, a: a.map((x) => toFixed(x)), b: b.map((x) => toFixed(x)), t: toFixed(random()) };
    });

    streamSource(t, dut.input, { stall: 0.1 }).push(requests);
    const results = await streamSink(t, dut.output, { stall: 0.1 }).take(requests.length);

    const real = (x: number) => x / 2 ** FRACTION;
    requests.forEach((request, index) => {
      const expected = exact(request.a.map(real), request.b.map(real), real(request.t));
      const error = Math.max(
        ...expected.map((x, axis) => Math.abs(x * 2 ** FRACTION - Number(results[index]![axis]))),
      );
      if (!(error <= allowed)) throw new Error(`request ${index} is off by ${error}`);
    });
  });
}
