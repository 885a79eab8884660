// Reads generated VCD files with `lateen wave` and with GTKWave's vcd2fst, and compares CPU time and
// peak memory. Usage: npx tsx bench/vcd.ts [MEGABYTES] [SHAPE...]
import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, statSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { writeSample, type SampleShape } from "./vcd-sample";

const SHAPES: Record<string, SampleShape> = {
  processor: {
    widths: Array.from({ length: 600 }, (_, id) => [1, 1, 1, 4, 8, 32][id % 6] ?? 1),
    perStep: 60,
  },
  "gate level": { widths: Array.from({ length: 50_000 }, () => 1), perStep: 400 },
  "wide buses": { widths: Array.from({ length: 100 }, () => 128), perStep: 20 },
  "logic analyser": { widths: [1, 1, 1, 1], perStep: 1 },
};

/** CPU time and peak resident memory, start-up included. */
function measure(command: string[]): { seconds: number; megabytes: number } {
  const { status, stderr } = spawnSync("/usr/bin/time", ["-f", "%U %S %M", ...command], {
    encoding: "utf8",
  });
  if (status !== 0)
    throw new Error(`${command.join(" ")} failed (it needs GNU time and gtkwave): ${stderr}`);
  const [user = NaN, system = NaN, kilobytes = NaN] = stderr
    .trim()
    .split(/\s+/)
    .slice(-3)
    .map(Number);
  return { seconds: user + system, megabytes: (kilobytes * 1024) / 1e6 };
}

const megabytes = Number(process.argv[2] ?? 200);
const names = process.argv.slice(3);
const folder = mkdtempSync(join(tmpdir(), "lateen-bench-"));
try {
  // Bundled as it ships, since loading TypeScript would take more than reading does.
  const command = join(folder, "wave.mjs");
  const contents = `import { Command } from "commander"; import { registerWave } from "./apps/cli/src/commands/wave";
    const program = new Command(); registerWave(program); await program.parseAsync();`;
  buildSync({
    stdin: { contents, resolveDir: join(import.meta.dirname, "..") },
    bundle: true,
    platform: "node",
    format: "esm",
    banner: {
      js: 'import { createRequire as load } from "node:module"; const require = load(import.meta.url);',
    },
    outfile: command,
  });
  const chosen = Object.entries(SHAPES).filter(
    ([name]) => names.length === 0 || names.includes(name),
  );
  const rows = chosen.map(([name, shape]) => {
    const file = join(folder, "sample.vcd");
    const descriptor = openSync(file, "w");
    writeSample(
      shape,
      (bytes) => writeSync(descriptor, bytes),
      ({ bytes }) => bytes >= megabytes * 1e6,
    );
    closeSync(descriptor);
    const size = statSync(file).size / 1e6;
    const peer = measure(["vcd2fst", file, join(folder, "sample.fst")]);
    const own = measure([process.execPath, command, "wave", file, "--at", "top.s0@1000000"]);
    return {
      file: name,
      MB: Math.round(size),
      "lateen s": own.seconds.toFixed(2),
      "vcd2fst s": peer.seconds.toFixed(2),
      "time ratio": (own.seconds / peer.seconds).toFixed(2),
      "lateen MB": Math.round(own.megabytes),
      "vcd2fst MB": Math.round(peer.megabytes),
      "memory / file": (own.megabytes / size).toFixed(2),
    };
  });
  console.table(rows);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
