// The simulator beside qemu-riscv32, on the same ELF, by processor time. See docs/isa.md.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Host, rv32im } from "@lateen/isa";
import { inScratch, outputOf } from "../testing/isa/peers";

const HERE = fileURLToPath(new URL("isa", import.meta.url));
const FLAGS = [
  "-march=rv32im",
  "-mabi=ilp32",
  "-O2",
  "-ffreestanding",
  "-nostdlib",
  "-static",
  "-Wl,--no-relax",
];

/** An ELF that uses only Linux's `write` and `exit`, or by default a mix of our own. */
function workload(path: string | undefined, folder: string): { name: string; elf: string } {
  if (path) return { name: basename(path), elf: path };
  const elf = join(folder, "mix.elf");
  outputOf("riscv64-unknown-elf-gcc", [
    ...FLAGS,
    join(HERE, "mix.c"),
    join(HERE, "start.c"),
    "-o",
    elf,
  ]);
  return { name: "sort, sieve, hash and matrices", elf };
}

function ours(elf: Uint8Array): { seconds: number; count: number; output: string } {
  const printed: Uint8Array[] = [];
  const before = process.cpuUsage();
  const host = new Host(rv32im.load(elf), { print: (bytes) => printed.push(bytes) });
  const { exitCode } = host.run({ limit: Infinity });
  const { user, system } = process.cpuUsage(before);
  if (exitCode !== 0) throw new Error(`the program ended with ${exitCode}`);
  return {
    seconds: (user + system) / 1e6,
    count: host.machine.count,
    output: Buffer.concat(printed).toString(),
  };
}

function qemu(elf: Uint8Array, folder: string): { seconds: number; output: string } {
  const copy = join(folder, "qemu.elf");
  writeFileSync(copy, elf, { mode: 0o755 });
  const script = 'TIMEFORMAT="%U %S"; time qemu-riscv32 "$0"';
  const { stdout, stderr, status } = spawnSync("bash", ["-c", script, copy], { encoding: "utf8" });
  if (status !== 0) throw new Error(`qemu-riscv32 failed: ${stderr}`);
  const [user = NaN, system = NaN] = stderr.trim().split(/\s+/).slice(-2).map(Number);
  return { seconds: user + system, output: stdout };
}

inScratch((folder) => {
  const { name, elf } = workload(process.argv[2], folder);
  const bytes = readFileSync(elf);
  const [lateen, peer] = [ours(bytes), qemu(bytes, folder)];
  if (lateen.output !== peer.output)
    throw new Error(`the outputs differ:\n${lateen.output}\n${peer.output}`);
  const rate = ({ seconds }: { seconds: number }): string =>
    (lateen.count / seconds / 1e6).toFixed(0).padStart(6);
  console.log(`${name}: ${lateen.count.toLocaleString("en")} instructions, and the same output`);
  console.log(
    `Lateen       ${rate(lateen)} million a second, with reading the description and compiling`,
  );
  console.log(`qemu-riscv32 ${rate(peer)} million a second`);
  console.log(`Lateen runs at ${(peer.seconds / lateen.seconds).toFixed(2)} of QEMU's speed`);
});
