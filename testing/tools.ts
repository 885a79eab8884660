import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { onTestFinished, type TestContext } from "vitest";

/** The Debian package that provides each reference tool. */
const PACKAGES = {
  "berkeley-abc": "berkeley-abc",
  broadwayd: "libgtk-3-bin",
  chromium: "chromium",
  "firefox-esr": "firefox-esr",
  gcc: "gcc",
  fst2vcd: "gtkwave",
  git: "git",
  gtkwave: "gtkwave",
  "g++": "g++",
  iverilog: "iverilog",
  "riscv64-unknown-elf-ld": "gcc-riscv64-unknown-elf",
  klayout: "klayout",
  "powerpc64le-linux-gnu-as": "binutils-powerpc64le-linux-gnu",
  "qemu-ppc64le": "qemu-user",
  "qemu-riscv32": "qemu-user",
  "riscv64-unknown-elf-gcc": "gcc-riscv64-unknown-elf",
  "nextpnr-ice40": "nextpnr-ice40",
  sta: "opensta",
  tclsh: "tcl",
  vcd2fst: "gtkwave",
  verilator: "verilator",
  vvp: "iverilog",
  yosys: "yosys",
  z3: "z3",
};

export type Tool = keyof typeof PACKAGES;

/** The tool named by its setting, such as LATEEN_CHROMIUM, or else the one on PATH. */
export function findTool(tool: Tool): string | undefined {
  const setting = process.env[`LATEEN_${tool.toUpperCase().replaceAll("-", "_")}`];
  const folders = (process.env.PATH ?? "").split(delimiter);
  // Without a window and its toolbar, a page costs much less.
  const names =
    tool === "chromium" ? ["chromium-headless-shell", tool, "chromium-browser"] : [tool];
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return setting ?? paths.find((path) => existsSync(path));
}

/** Skips the test for want of something, saying how to get it. In CI it fails instead. */
function skipForMissing(context: Pick<TestContext, "skip">, advice: string): never {
  if (process.env.CI === "true") throw new Error(advice);
  console.warn(`Skipped: ${advice}`);
  return context.skip(advice);
}

/** The path of a tool that the test cannot do without. */
export function requireTool(context: Pick<TestContext, "skip">, tool: Tool): string {
  const advice = `${tool} is not installed; on Debian or Ubuntu: apt-get install ${PACKAGES[tool]}`;
  return findTool(tool) ?? skipForMissing(context, advice);
}

/** Runs a tool and returns what it printed. Throws, with the output, if it fails. */
export function runTool(path: string, args: string[], cwd?: string): string {
  const result = spawnSync(path, args, { cwd, encoding: "utf8", maxBuffer: 1 << 28 });
  if (result.status !== 0) {
    throw new Error(`${path} failed: ${result.error?.message ?? result.stderr + result.stdout}`);
  }
  return result.stdout;
}

/** An empty folder that is removed when the current test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "lateen-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
