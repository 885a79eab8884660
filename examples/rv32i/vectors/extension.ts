import { array, cat, component, enumeration, flipped, mux, struct } from "lateen";
import type { Data, Value } from "lateen";
import { VectorCross, VectorDistance, VectorDot, VectorLength } from "lateen/lib";
import { VectorLerp, VectorSlerp, float32, transfers, type Pipe } from "lateen/lib";
import { Coprocessor } from "../cpu";

/** The extension's id is a UUID, so nobody has to hand it out. */
export const VECTORS = 0x7c1e5a40_93d2_4b6f_a1c8_52e07f3d9b16n;

export const OPS = [
  "put",
  "get",
  "dot",
  "length",
  "distance",
  "cross",
  "lerp",
  "fusedLerp",
  "slerp",
] as const;

/** `funct7`: how many elements take part, less one, and the operation. */
const Funct7 = struct({ last: 2, op: enumeration(OPS, 5) });

export function funct7(op: (typeof OPS)[number], size: 2 | 3 | 4 = 4): number {
  return 4 * OPS.indexOf(op) + size - 1;
}

const Vector = array(float32, 4);

/**
 * Single-precision operations on two vectors, `a` and `b`, or on their first two or three elements.
 *
 * - `put` writes rs1 to the element that rs2 numbers: 0 to 3 in `a`, and 4 to 7 in `b`.
 * - `dot`, `length` and `distance` give their result in rd.
 * - `cross`, and the interpolations, whose t is rs1, leave theirs for `get` to read by element.
 */
export const VectorExtension = component("vector_extension", (m) => {
  const port = m.port(flipped(Coprocessor));
  const { op, last } = Funct7.of(port.instruction.funct7);
  const elements = m.signal(array(float32, 8));
  const result = m.signal(Vector);
  const started = m.signal(1);

  // Zeros change none of these operations, so units of four elements serve for every size.
  const subvector = (first: number): Value[] =>
    [0, 1, 2, 3].map((axis) => mux(last.ge(axis), elements.at(first + axis), 0));
  const a = Vector.of(subvector(0));
  const b = Vector.of(subvector(4));
  const t = float32.of(port.a);

  // The processor waits for each result, so there is nothing to gain from unrolled loops.
  const small = { depth: 3, iterative: true };
  const dot = m.add(VectorDot(float32, 4, small));
  const length = m.add(VectorLength(float32, 4, small));
  const distance = m.add(VectorDistance(float32, 4, small));
  const cross = m.add(VectorCross(float32, 4, small));
  const lerp = m.add(VectorLerp(float32, 4, small));
  const fusedLerp = m.add(VectorLerp(float32, 4, { ...small, form: "fused" }));
  const slerp = m.add(VectorSlerp(float32, 4, { ...small, depth: 8 }));
  for (const unit of [dot, distance, cross]) m.comb(unit.input.data, { a, b });
  for (const unit of [lerp, fusedLerp, slerp]) m.comb(unit.input.data, { a, b, t });
  m.comb(length.input.data, { a });

  m.comb(port.refuse, op.ge(OPS.length).or(last.eq(0)));
  const runs = (name: (typeof OPS)[number]): Value =>
    port.request.and(op.is(name)).and(port.refuse.not());
  m.comb(port.done, op.is("put", "get"));
  m.if(runs("put"), () => m.sync(elements.at(port.b.slice(0, 3)), port.a));
  m.if(runs("get"), () => m.comb(port.result, result.at(port.a.slice(0, 2))));

  const units: Record<string, Pipe<Data, Data>> = {
    dot,
    length,
    distance,
    cross,
    lerp,
    fusedLerp,
    slerp,
  };
  for (const [name, { input, output }] of Object.entries(units)) {
    m.comb(input.valid, runs(name as (typeof OPS)[number]).and(started.not()));
    m.comb(output.ready, 1);
    m.if(transfers(input), () => m.sync(started, 1));
    m.if(output.valid, () => {
      const answer = cat(output.data);
      m.sync(started, 0);
      m.comb(port.done, 1);
      m.comb(port.result, answer.slice(0, 32));
      if (answer.width === Vector.width) m.sync(result, Vector.of(answer));
    });
  }
  return { port };
});
