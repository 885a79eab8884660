// Random pseudocode, as stepped, as compiled and as hardware, beside plain BigInt arithmetic.
import { expect, test } from "vitest";
import { inLockstep } from "../../../testing/isa/hardware";
import { Random } from "../../../testing/random";
import { loadIsa } from "../src";
import { machineText, section } from "./helpers";

type Inputs = Record<"a" | "b" | "k", bigint>;
interface Sample {
  text: string;
  width?: number;
  value(inputs: Inputs): bigint;
}

const cut = (value: bigint, width?: number) =>
  width === undefined ? value : BigInt.asUintN(width, value);
const signed = (x: Sample, inputs: Inputs) =>
  x.width ? BigInt.asIntN(x.width, x.value(inputs)) : x.value(inputs);
const EXACT: Record<string, (a: bigint, b: bigint) => bigint> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "/": (a, b) => (b ? a / b : 0n),
  "%": (a, b) => (b ? a % b : a),
};

function expression(random: Random, word: number, msb0: boolean, depth: number): Sample {
  const any = () => expression(random, word, msb0, depth - 1);
  const sized = (x: Sample, width: number): Sample => ({
    text: `EXTS${width}(${x.text})`,
    width,
    value: (i) => cut(signed(x, i), width),
  });
  const bits = (x = any()) => (x.width ? x : sized(x, random.pick([5, 31, 32, 33, 53, 54, 64])));
  const slice = (x: Sample, low: number, width: number): Sample => {
    const [high, top] = [low + width - 1, x.width! - 1];
    return {
      text: `(${x.text})[${msb0 ? `${top - high}:${top - low}` : `${high}:${low}`}]`,
      width,
      value: (i) => cut(x.value(i) >> BigInt(low), width),
    };
  };
  if (depth === 0) {
    const name = random.pick(["a", "b", "a", "b", "k", ""] as const);
    const constant = random.bits(random.pick([3, 32, 40]));
    return name
      ? { text: `(${name})`, width: name === "k" ? 8 : word, value: (i) => i[name] }
      : { text: `${constant}`, value: () => constant };
  }
  return random.pick<() => Sample>([
    ...Object.keys(EXACT).map((sign) => (): Sample => {
      const [x, y] = [any(), any()];
      const wider = (x.width ?? y.width) && Math.max(x.width ?? 0, y.width ?? 0);
      const width = "&|^".includes(sign) ? wider : "/%".includes(sign) ? x.width : undefined;
      return {
        text: `(${x.text} ${sign} ${y.text})`,
        width,
        value: (i) => cut(EXACT[sign](x.value(i), y.value(i)), width),
      };
    }),
    (x = any()) => ({ text: `EXTS(${x.text})`, value: (i) => signed(x, i) }),
    (x = any()) => ({ text: `EXTS(${x.text})`, value: (i) => signed(x, i) }),
    (x = any()) => ({
      text: `¬(${x.text})`,
      width: x.width,
      value: (i) => cut(~x.value(i), x.width),
    }),
    (x = bits(), y = bits()) => ({
      text: `(${x.text} || ${y.text})`,
      width: x.width! + y.width!,
      value: (i) => (x.value(i) << BigInt(y.width!)) | y.value(i),
    }),
    (x = bits(), low = random.int(0, x.width! - 1)) => slice(x, low, random.int(1, x.width! - low)),
    (x = any(), by = sized(any(), random.pick([3, 5, 7]))) => ({
      text: `(${x.text} >> ${by.text})`,
      width: x.width,
      value: (i) => x.value(i) >> by.value(i),
    }),
    (x = any(), by = random.pick([1, 31, 32, 33])) => ({
      text: `(${x.text} >> ${by})`,
      width: x.width,
      value: (i) => x.value(i) >> BigInt(by),
    }),
    (x = any(), by = sized(any(), random.pick([3, 5, 6]))) => ({
      text: `(${x.text} << ${by.text})`,
      width: x.width,
      value: (i) => cut(x.value(i) << by.value(i), x.width),
    }),
    (x = any(), y = any()) => ({
      text: `(${x.text} < ${y.text})`,
      width: 1,
      value: (i) => BigInt(signed(x, i) < signed(y, i)),
    }),
    (x = bits(), y = bits()) => ({
      text: `(${x.text} >=u ${y.text})`,
      width: 1,
      value: (i) => BigInt(x.value(i) >= y.value(i)),
    }),
    (x = bits(), y = bits()) => ({
      text: `(${x.text} != ${y.text})`,
      width: 1,
      value: (i) => BigInt(x.value(i) !== y.value(i)),
    }),
    (c = sized(any(), 1), x = any(), y = any()) => ({
      text: `EXTS(${c.text} ? ${x.text} : ${y.text})`,
      value: (i) => signed(c.value(i) ? x : y, i),
    }),
  ])();
}

const ROUNDS = Number(process.env.LATEEN_ISA_ROUNDS ?? 1);
const MACHINES = [
  { width: 32, msb0: false, byteOrder: "little" },
  { width: 64, msb0: true, byteOrder: "big" },
  { width: 16, msb0: true, byteOrder: "little" },
];
const CASES = Array.from({ length: ROUNDS * MACHINES.length }, (_, seed) => ({
  seed,
  ...MACHINES[seed % MACHINES.length],
}));

test.for(CASES)("$width bits, $byteOrder-endian, seed $seed", async ({ seed, ...machine }) => {
  const random = new Random(seed);
  const { width, msb0 } = machine;
  const bytes = width / 8;
  const samples = random.several(24, 24, () => expression(random, width, msb0, random.int(1, 3)));
  const fitting = samples.filter(({ text }) => (text.match(/[*/%]/g) ?? []).length <= 4);
  // r0 walks through rows of two operands and their results.
  const row = bytes * (2 + fitting.length);
  const isa = loadIsa({
    "isa.md": [
      machineText(machine),
      section("get d,k (op=100)", `d <- MEM(R[0] + ${bytes}*k, ${bytes})`),
      section("put a,k (op=101)", `MEM(R[0] + ${bytes}*k, ${bytes}) <- (a)`),
      section(
        "again to (op=102)",
        `R[0] <- R[0] + ${row}\nif R[0] <u ${row * 80} then NIA <- CIA + EXTS(to)\nelse HALT`,
      ),
      ...fitting.map(({ text }, index) =>
        section(`f${index} d,a,b,k (op=${index})`, `d <- ${text}`),
      ),
    ].join(""),
  });
  const constants = fitting.map(() => random.bits(8));
  const operands = random.several(80, 80, () => ({ a: random.bits(width), b: random.bits(width) }));
  const program = isa.assemble(
    [
      ...operands.map(({ a, b }) => `.word ${a}, ${b}\n.space ${row - 2 * bytes}`),
      ".balign 4\n_start: get r1,0\nget r2,1",
      ...constants.map((k, index) => `f${index} r3,r1,r2,${k}\nput r3,${index + 2}`),
      "again _start",
    ].join("\n"),
  );

  // The last rows run as compiled code, and the first ones by steps.
  const cpu = isa.machine(program);
  expect(cpu.run().reason).toBe("halt");
  fitting.forEach(({ text, value }, index) => {
    const got = operands.map((_, number) =>
      cpu.memory.read(BigInt(number * row + (index + 2) * bytes), bytes),
    );
    expect(got, text).toEqual(
      operands.map((inputs) => cut(value({ ...inputs, k: constants[index] }), width)),
    );
  });
  expect((await inLockstep(program, { instructions: 400 })).count).toBe(400);
});
