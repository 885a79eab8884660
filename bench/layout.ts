// Measures layout beside OpenLane's recorded times, at growing sizes, and beside qflow.
// Usage: npm run bench:layout -- references DATA [DESIGNS]
//        npm run bench:layout -- scale DATA [DESIGN] [COPIES...]
//        npm run bench:layout -- qflow [FILE.v TOP]
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runLayoutFlow } from "@lateen/flow";
import { HIGH, type GateNetlist } from "@lateen/gates";
import { tileTemplate } from "@lateen/layout";
import {
  USUAL_PERIOD_NS,
  gatesIn,
  meanOf,
  referencesIn,
  sky130In,
  verilogOf,
} from "../conformance/layout/references";

const OSU018 = "/usr/share/qflow/tech/osu018";
const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Gives a function that reads the elapsed and the processor seconds since now. */
function stopwatch(): () => { elapsed: number; processor: number } {
  const [time, usage] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(usage);
    return { elapsed: (performance.now() - time) / 1000, processor: (user + system) / 1e6 };
  };
}

/** Each design's time includes reading the PDK, and goes on past routing to the checks and the files. */
async function references([data = "", ...names]: string[]): Promise<void> {
  const ratios: number[] = [];
  for (const reference of referencesIn(data, names)) {
    const { name, tiles, secondsToRouted, clockPeriodNs: periodNs = USUAL_PERIOD_NS } = reference;
    if (secondsToRouted === undefined) continue;
    const read = stopwatch();
    const pdk = sky130In(data);
    const design = gatesIn(verilogOf(data, reference, "unclocked"), pdk);
    const floorplan = { template: tileTemplate(tiles, pdk.technology) };
    const { isDone } = await runLayoutFlow({ design, pdk, goal: { periodNs }, floorplan });
    const { elapsed, processor } = read();
    ratios.push(elapsed / secondsToRouted);
    console.log(
      `${name}: ${elapsed.toFixed(1)} s (${processor.toFixed(1)} of processor), OpenLane ${secondsToRouted} s${isDone ? "" : ", NOT DONE"}`,
    );
  }
  console.log(`Mean share of OpenLane's time: ${meanOf(ratios).toFixed(3)}`);
}

/** Copies side by side, on one clock. */
function repeated(netlist: GateNetlist, count: number): GateNetlist {
  const clock = netlist.ports.find(({ name }) => name === "clk");
  const copies = Array.from({ length: count }, (_, copy) => {
    const moved = (wires: readonly number[]): number[] =>
      wires.map((wire) =>
        wire <= HIGH || wire === clock?.wires[0] ? wire : wire + copy * netlist.wires.length,
      );
    const ports = netlist.ports.filter((port) => port !== clock);
    return {
      wires: netlist.wires.map((name) => `c${copy}_${name}`),
      ports: ports.map((port) => ({
        ...port,
        name: `c${copy}_${port.name}`,
        wires: moved(port.wires),
      })),
      gates: netlist.gates.map((gate) => {
        const pins = Object.entries(gate.pins).map(([pin, wires]) => [pin, moved(wires)]);
        return { ...gate, name: `c${copy}_${gate.name}`, pins: Object.fromEntries(pins) };
      }),
    };
  });
  return {
    ...netlist,
    wires: copies.flatMap(({ wires }) => wires),
    ports: [...(clock ? [clock] : []), ...copies.flatMap(({ ports }) => ports)],
    gates: copies.flatMap(({ gates }) => gates),
  };
}

/** The counts should rise, since the memory that is shown is the most that the process has yet held. */
async function scale([data = "", name = "sobel", ...counts]: string[]): Promise<void> {
  const pdk = sky130In(data);
  for (const reference of referencesIn(data, [name])) {
    const one = gatesIn(verilogOf(data, reference, "unclocked"), pdk);
    for (const count of counts.length > 0 ? counts.map(Number) : [1, 3, 8, 24]) {
      const design = repeated(one, count);
      const read = stopwatch();
      const { isDone } = await runLayoutFlow({
        design,
        pdk,
        goal: { periodNs: reference.clockPeriodNs ?? USUAL_PERIOD_NS },
      });
      const [cells, { processor }] = [design.gates.length, read()];
      const memory = `${Math.round(process.resourceUsage().maxRSS / 1024)} MB`;
      console.log(
        `${cells} cells: ${processor.toFixed(1)} processor seconds, ${((1000 * processor) / cells).toFixed(2)} ms a cell, ${memory}${isDone ? "" : ", NOT DONE"}`,
      );
    }
  }
}

/** The elapsed seconds of a command, the processor seconds of it and its children, and what it printed. */
function timed(
  command: string[],
  cwd: string,
): { elapsed: number; processor: number; output: string } {
  const script = 'TIMEFORMAT="%R %U %S"; time "$@" 2>&1';
  const { stdout, stderr } = spawnSync("bash", ["-c", script, "bash", ...command], {
    cwd,
    encoding: "utf8",
    input: "",
    maxBuffer: 1 << 28,
  });
  const [elapsed = NaN, user = NaN, system = NaN] = stderr.trim().split(" ").map(Number);
  return { elapsed, processor: user + system, output: stdout };
}

/** Both go from the same Verilog to a routed DEF. Lateen also extracts, times and checks it. */
function qflow([file = here("../testing/timing/tiller.v"), top = "tiller"]: string[]): void {
  const folder = mkdtempSync(join(tmpdir(), "lateen-qflow-"));
  try {
    for (const name of ["source", "synthesis", "layout"]) mkdirSync(join(folder, name));
    const source = join(folder, "source", `${top}.v`);
    copyFileSync(file, source);
    const theirs = timed(["qflow", "synthesize", "place", "route", "-T", "osu018", top], folder);
    const [, verdict = theirs.output.slice(-400)] =
      /^Final: (.*)$/m.exec(readFileSync(join(folder, "log/route.log"), "utf8")) ?? [];
    const command = process.env["LATEEN_COMMAND"];
    const lateen = command ? [command] : ["--import", "tsx", here("../apps/cli/src/main.ts")];
    const flags = [
      "--top",
      top,
      "--pdk",
      OSU018,
      "-p",
      `${USUAL_PERIOD_NS}ns`,
      "-o",
      join(folder, "lateen"),
      "--json",
    ];
    const ours = timed([process.execPath, ...lateen, "layout", source, ...flags], here(".."));
    const { violations, cells } = JSON.parse(ours.output.slice(ours.output.indexOf('{"')));
    console.log(
      `qflow: ${theirs.elapsed} s (${theirs.processor.toFixed(1)} of processor), ${verdict}`,
    );
    console.log(
      `Lateen: ${ours.elapsed} s (${ours.processor.toFixed(1)} of processor), ${cells?.logic} cells, ${violations} violations`,
    );
    console.log(
      `Lateen is ${(theirs.elapsed / ours.elapsed).toFixed(1)} times as fast (${(theirs.processor / ours.processor).toFixed(1)} by processor time)`,
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const [mode = "", ...rest] = process.argv.slice(2);
const run = new Map(Object.entries({ references, scale, qflow })).get(mode);
if (!run) throw new Error("Choose references, scale or qflow.");
await run(rest);
