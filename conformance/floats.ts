// Runs every floating-point operation and format on Berkeley TestFloat's cases, against SoftFloat:
//   npm run conformance:floats -- SOFTFLOAT_BUILD TESTFLOAT_BUILD [--cases 1000000] [--only REGEXP]
// The two are build folders, with softfloat.a (for SPECIALIZE_TYPE=RISCV) and testfloat_gen.
import { spawn } from "node:child_process";
import { mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { signed, unsigned, type Data, type Design, type Shape } from "@lateen/hdl-core";
import * as lib from "@lateen/hdl-lib";
import { asFunction, packed } from "../testing/floats/drive";
import { runTool } from "../testing/tools";

const { values, positionals } = parseArgs({
  options: { cases: { type: "string", default: "1000000" }, only: { type: "string", default: "" } },
  allowPositionals: true,
});
const [softFloat, testFloat] = positionals;
if (!softFloat || !testFloat) throw new Error("Name the build folders of SoftFloat and TestFloat.");
const cases = Number(values.cases);

type Typed<T extends Shape = Shape> = readonly [name: string, shape: T];
const FORMATS: Typed<lib.FloatFormat>[] = [
  ["f16", lib.float16],
  ["bf16", lib.bfloat16],
  ["f32", lib.float32],
  ["f64", lib.float64],
];
const INTEGERS: Typed[] = [32, 64].flatMap((width): Typed[] => [
  [`i${width}`, signed(width)],
  [`ui${width}`, unsigned(width)],
]);
const ARITHMETIC = [
  ["add", lib.FloatAdd, 2],
  ["subtract", lib.FloatSubtract, 2],
  ["multiply", lib.FloatMultiply, 2],
  ["multiplyAdd", lib.FloatMultiplyAdd, 3],
  ["divide", lib.FloatDivide, 2],
  ["squareRoot", lib.FloatSquareRoot, 1],
  ["compare", lib.FloatCompare, 2],
] as const;
/** By the number of operands: TestFloat's fewest cases, which pair all of its special values. */
const ONE_PASS = [0, 1000, 46_464, 6_133_248];
const WORDS = 5;

interface Run {
  readonly operation: string;
  readonly from: Typed;
  readonly to: Typed;
  readonly arity: number;
  readonly design: Design<lib.Pipe<Data, Data>>;
}

function runsOf(own: Typed<lib.FloatFormat>): Run[] {
  const [, format] = own;
  const options = { depth: 0 };
  const conversion = (from: Typed, to: Typed, design: Run["design"]): Run => {
    return { operation: "convert", from, to, arity: 1, design };
  };
  return [
    ...ARITHMETIC.map(([operation, Unit, arity]): Run => {
      return { operation, from: own, to: own, arity, design: Unit(format, options) };
    }),
    ...FORMATS.filter((to) => to !== own).map((to) =>
      conversion(own, to, lib.FloatConvert(format, to[1], options)),
    ),
    ...INTEGERS.flatMap((integer) => [
      conversion(own, integer, lib.FloatToInteger(format, integer[1], options)),
      conversion(integer, own, lib.IntegerToFloat(integer[1], format, options)),
    ]),
  ];
}

async function answers(
  { operation, from, to, arity }: Run,
  folder: string,
): Promise<BigUint64Array> {
  const least = ONE_PASS[arity] ?? 0;
  // An odd stride keeps both kinds of TestFloat's cases, which take turns.
  const stride = cases >= least ? 1 : Math.ceil(least / cases) | 1;
  const type = from[0] === "bf16" ? "f32" : from[0];
  const generated = ["-n", String(cases * stride), type, ...(arity > 1 ? [String(arity)] : [])];
  const file = join(folder, "answers");
  const generator = spawn(join(testFloat as string, "testfloat_gen"), generated, {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const given = [operation, from[0], to[0], String(arity), String(stride)];
  const reference = spawn(join(folder, "softfloat"), given, {
    stdio: [generator.stdout, openSync(file, "w"), "inherit"],
  });
  await once(reference, "exit");
  generator.stdout.destroy();
  return new BigUint64Array(new Uint8Array(readFileSync(file)).buffer);
}

/** How many cases differ. The first few are printed. */
function compare(run: Run, words: BigUint64Array): number {
  const apply = asFunction(run.design);
  const isComparison = run.operation === "compare";
  const width = isComparison ? 2 : run.to[1].width;
  let faults = 0;
  for (let at = 0; at < words.length; at += WORDS) {
    const [result, last] = [words[at + 3] as bigint, words[at + 4] as bigint];
    const fields = [...words.subarray(at, at + run.arity), (last >> 5n) & (isComparison ? 1n : 7n)];
    const got = apply(packed(run.from[1].width, fields));
    const wanted = packed(width, [result, last & 31n]);
    if (got === wanted || ++faults > 3) continue;
    const hex = (bits: bigint): string => bits.toString(16);
    console.log(`  ${fields.map(hex).join(" ")} gives ${hex(got)}, not ${hex(wanted)}`);
  }
  return faults;
}

const folder = mkdtempSync(join(tmpdir(), "lateen-"));
try {
  runTool("gcc", [
    ...["-O2", "-DSOFTFLOAT_FAST_INT64", "-I", join(softFloat, "../../source/include")],
    fileURLToPath(new URL("floats/softfloat.c", import.meta.url)),
    ...[join(softFloat, "softfloat.a"), "-o", join(folder, "softfloat")],
  ]);
  for (const run of FORMATS.flatMap(runsOf)) {
    const title = `${run.from[0]} ${run.operation}${run.to === run.from ? "" : ` to ${run.to[0]}`}`;
    if (!new RegExp(values.only).test(title)) continue;
    const words = await answers(run, folder);
    const faults = compare(run, words);
    console.log(`${title}: ${words.length / WORDS} cases, ${faults} faults`);
    if (faults > 0 || words.length < cases * WORDS) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
