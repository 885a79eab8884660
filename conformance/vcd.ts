// Reads every VCD file of a folder, plain and gzipped, and compares with its expected.json:
// { "file.vcd": { timescale, varCount, lastTimestamp, probes: [{ signal, time, value }] } }
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { gzipSync } from "node:zlib";
import { formatDiagnostic } from "@lateen/netlist";
import {
  allProbes,
  exportVcd,
  inspectVcd,
  readVcd,
  waveEntries,
  type VcdTrace,
} from "@lateen/waveform";

interface Expected {
  readonly timescale: string | null;
  readonly varCount: number;
  readonly lastTimestamp: string;
  readonly probes: { signal: string; time: string; value: string | number }[];
}

async function differences(trace: VcdTrace, expected: Expected): Promise<string[]> {
  const { probes, ...outline } = expected;
  const questions = probes.map(({ signal, time }) => ({ path: signal, time }));
  const { values, ...found } = await inspectVcd(trace, questions);
  return [
    ...trace.problems.filter(({ severity }) => severity === "error").map(formatDiagnostic),
    ...(isDeepStrictEqual(found, outline) ? [] : [`read ${JSON.stringify(found)}`]),
    ...probes.flatMap(({ signal, time, value }, index) =>
      values[index] === value ? [] : [`${signal}@${time} is ${values[index]}, not ${value}`],
    ),
  ];
}

/** Every signal's changes, in an order that does not depend on names. */
async function contents(trace: VcdTrace): Promise<string[]> {
  const { tree, start: from, end: to } = await trace.info();
  const all: string[] = [];
  for (const probe of allProbes(tree)) {
    const { waves } = await trace.read({ probes: [probe], from, to, bucket: 1n });
    const plain = (_: string, item: unknown): unknown =>
      typeof item === "bigint" ? `${item}` : item;
    all.push(JSON.stringify(waves.map(waveEntries), plain));
  }
  return all.sort();
}

async function check(
  name: string,
  bytes: Uint8Array,
  expected: Expected | undefined,
): Promise<string[]> {
  if (!expected) return ["it is not in expected.json"];
  const trace = await readVcd(name, [bytes]);
  const info = await trace.info();
  const exported: Uint8Array[] = [];
  const write = (piece: Uint8Array): void => void exported.push(piece);
  await exportVcd(trace, info, {
    probes: allProbes(info.tree),
    from: info.start,
    to: info.end,
    write,
  });
  const survives = isDeepStrictEqual(
    await contents(await readVcd(name, exported)),
    await contents(trace),
  );
  return [
    ...(await differences(trace, expected)),
    ...(await differences(await readVcd(name, [gzipSync(bytes)]), expected)).map(
      (text) => `gzipped: ${text}`,
    ),
    ...(survives ? [] : ["exporting it and reading that back changes its values"]),
  ];
}

const folder = process.argv[2];
if (!folder) throw new Error("Usage: npm run conformance:vcd -- FOLDER");
const expectations = JSON.parse(readFileSync(join(folder, "expected.json"), "utf8")) as Record<
  string,
  Expected
>;
const names = new Set([
  ...Object.keys(expectations),
  ...readdirSync(folder).filter((name) => name.endsWith(".vcd")),
]);
let passed = 0;
for (const name of names) {
  const faults = await check(name, readFileSync(join(folder, name)), expectations[name]).catch(
    (error: unknown) => [String(error)],
  );
  for (const fault of faults) console.error(`${name}: ${fault}`);
  if (faults.length === 0) passed++;
}
console.log(`${passed} of ${names.size} VCD files match`);
if (passed === 0 || passed < names.size) process.exitCode = 1;
