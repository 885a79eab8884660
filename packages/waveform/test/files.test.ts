import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import {
  FEMTOSECONDS,
  VcdWriter,
  allProbes,
  exportVcd,
  signalPath,
  type SignalTree,
  type TraceValue,
  type VcdTrace,
} from "../src";
import { changesOf, read, spelled, vcd } from "./helpers";

const bits = (name: string, width: number, scope = 0) => ({
  name,
  scope,
  width,
  kind: "bits" as const,
  signed: false,
});

/** The file as GTKWave's own converters understand it. */
function throughGtkwave(context: Parameters<typeof requireTool>[0], pieces: Uint8Array[]) {
  const folder = scratchFolder();
  writeFileSync(join(folder, "in.vcd"), Buffer.concat(pieces));
  runTool(requireTool(context, "vcd2fst"), ["in.vcd", "out.fst"], folder);
  return read(runTool(requireTool(context, "fst2vcd"), ["out.fst"], folder));
}

async function pathsOf(trace: VcdTrace) {
  const { tree } = await trace.info();
  return tree.signals.map((_, id) => signalPath(tree, id));
}

test("GTKWave reads what is written, at widths around word edges", async (context) => {
  const widths = Array.from(
    { length: 120 },
    (_, index) => [1, 2, 31, 32, 33, 64, 65, 200][index % 8]!,
  );
  const tree: SignalTree = {
    scopes: [{ name: "top", kind: "top" }],
    signals: widths.map((width, id) => bits(`s${id}`, width)),
  };
  const pieces: Uint8Array[] = [];
  const writer = new VcdWriter({
    tree,
    probes: allProbes(tree),
    timescale: FEMTOSECONDS,
    write: (bytes) => pieces.push(bytes),
  });
  const numbers = fc.sample(fc.bigInt(0n, 2n ** 200n), { seed: 6, numRuns: 120 * 60 });
  const expected = widths.map((): [bigint, TraceValue][] => []);
  for (let step = 0; step < 60; step++) {
    const time = BigInt(step) * (2n ** 54n + 1n);
    writer.time(time);
    for (const [id, width] of widths.entries()) {
      const value = BigInt.asUintN(width, numbers.pop()! >> BigInt(3 * step));
      if (value === expected[id]!.at(-1)?.[1]) continue;
      writer.change(id, value);
      expected[id]!.push([time, value]);
    }
  }
  writer.end(2n ** 60n);
  const trace = await throughGtkwave(context, pieces);
  for (const id of widths.keys())
    expect(await changesOf(trace, `top.s${id}`)).toEqual(expected[id]);
});

test("any name stays one name, and no two become the same", async (context) => {
  const names = ["a b", "a_b", "$end", "x $end\n$var wire 1 ! y", "größe", "m[3:0]", "", "\\esc"];
  const tree: SignalTree = {
    scopes: [
      { name: "my top", kind: "t" },
      { name: "$end", kind: "t", parent: 0 },
    ],
    signals: [...names.map((name) => bits(name, 4)), bits("inner", 4, 1)],
  };
  const pieces: Uint8Array[] = [];
  const writer = new VcdWriter({
    tree,
    probes: allProbes(tree),
    timescale: FEMTOSECONDS,
    write: (bytes) => pieces.push(bytes),
  });
  for (const id of tree.signals.keys()) writer.change(id, BigInt(id));
  writer.end(10n);
  const trace = await throughGtkwave(context, pieces);
  const paths = await pathsOf(trace);
  expect(trace.varCount).toBe(9);
  expect(await Promise.all(paths.map((path) => spelled(trace, path)))).toEqual(
    [...tree.signals.keys()].map((id) => `0:${id}`),
  );
});

test("a file from Icarus has the values that Icarus printed", async (context) => {
  const folder = scratchFolder();
  writeFileSync(
    join(folder, "t.v"),
    `module t; reg [69:0] v; real r; integer n;
       initial begin $dumpfile("t.vcd"); $dumpvars;
         for (n = 0; n < 200; n = n + 1) begin
           v = {$random, $random, $random} >> (n % 70); r = n / 8.0;
           if (n % 7 == 0) v[n % 70] = 1'bz;
           if (n % 11 == 0) v[69:40] = 'bx;
           $display("%0d %b %f", $time, v, r); #3;
         end
       end endmodule`,
  );
  runTool(requireTool(context, "iverilog"), ["-o", "t", "t.v"], folder);
  const printed = runTool(requireTool(context, "vvp"), ["t"], folder)
    .match(/^\d+ .*/gm)!
    .map((line) => line.split(" "));
  const trace = await read(readFileSync(join(folder, "t.vcd")), 100);
  expect(printed.length).toBe(200);
  expect(await changesOf(trace, "t.v")).toEqual(
    printed
      .filter(([, value], n) => value !== printed[n - 1]?.[1])
      .map(([time, value]) => [
        BigInt(time!),
        /[xz]/.test(value!) ? { logic: value } : BigInt(`0b${value}`),
      ]),
  );
  expect(await changesOf(trace, "t.r")).toEqual(
    printed.map(([time, , real]) => [BigInt(time!), Number(real)]),
  );
});

test("an exported window starts with the values in force, in a timescale that holds its times", async () => {
  const source = await read(
    vcd(
      ["wire 4 ! v", "string 0 s name"],
      "#0 b1 ! sa\\040b s\n#1.5 bx0 !\n#2 b11 !\n#2 b10 !\n#7 b0 !\n",
    ),
  );
  const info = await source.info();
  const pieces: Uint8Array[] = [];
  await exportVcd(source, info, {
    probes: allProbes(info.tree),
    from: 10n,
    to: 30n,
    write: (bytes) => pieces.push(bytes),
  });
  const trace = await read(Buffer.concat(pieces));
  expect(await trace.info()).toMatchObject({
    timescale: { magnitude: 100, unit: "ps" },
    start: 10n,
    end: 30n,
  });
  expect(await spelled(trace, "v")).toBe("10:1 15:xxx0 20:3 20:2");
  expect(await spelled(trace, "name")).toBe("10:a b");
});
