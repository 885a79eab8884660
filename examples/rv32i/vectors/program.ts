import { HANDLE, float32 } from "lateen/lib";
import { VECTORS, funct7 } from "./extension";

/** Any of the eight would do. */
const OURS = 3;

const word = (index: number): bigint => BigInt.asIntN(32, VECTORS >> BigInt(32 * index));
const loadFloat = (number: number): string => `li t0, ${BigInt.asIntN(32, float32.toBits(number))}`;

const OPEN = `
        li   t0, ${word(2)}
        li   t1, ${word(3)}
        .custom ${OURS}, ${HANDLE.upperId}, zero, t0, t1
        li   t0, ${word(0)}
        li   t1, ${word(1)}
        .custom ${OURS}, ${HANDLE.open}, zero, t0, t1`;

function put(first: number, vector: readonly number[]): string[] {
  return vector.map(
    (element, axis) => `
        ${loadFloat(element)}
        li   t1, ${first + axis}
        .custom ${OURS}, ${funct7("put")}, zero, t0, t1`,
  );
}

/** A store to a negative address shows a number on the output. */
const REPORT = "sw a0, -4(zero)";

export interface Call {
  readonly op: Parameters<typeof funct7>[0];
  readonly a: readonly number[];
  readonly b?: readonly number[];
  readonly t?: number;
}

function call({ op, a, b = [], t = 0 }: Call): string[] {
  const isScalar = ["dot", "length", "distance"].includes(op);
  const get = (axis: number): string => `
        li   t0, ${axis}
        .custom ${OURS}, ${funct7("get")}, a0, t0, zero
        ${REPORT}`;
  return [
    ...put(0, a),
    ...put(4, b),
    loadFloat(t),
    `.custom ${OURS}, ${funct7(op, a.length as 2 | 3 | 4)}, a0, t0, zero`,
    ...(isScalar ? [REPORT] : a.map((_, axis) => get(axis))),
  ];
}

/** Opens the extension, makes some calls, and reports every number that they give. */
export function program(calls: readonly Call[]): string {
  return [OPEN, ...calls.flatMap(call), "ebreak"].join("\n");
}

export const TOUR: readonly Call[] = [
  // A third of the way through a half turn about z, from a quaternion that is not of length 1.
  { op: "slerp", a: [0, 0, 0, 2], b: [0, 0, 1, 0], t: 1 / 3 },
  { op: "length", a: [3, 4] },
  { op: "distance", a: [1, 2, 3], b: [3, 5, 9] },
  // Summed in single precision, this would give 0.
  { op: "dot", a: [1e8, 1, -1e8], b: [1, 0.5, 1] },
  { op: "cross", a: [1, 0, 0], b: [0, 2, 0] },
  // Only the first form ends exactly at b.
  { op: "lerp", a: [1e8, 0], b: [1, 10], t: 1 },
  { op: "fusedLerp", a: [1e8, 0], b: [1, 10], t: 1 },
];
