// Long runs: the memory that the RV32I example's history takes, and how soon any part of it appears.
// Usage: npm run bench:history -- [CYCLES]
import { at, findNet } from "@lateen/netlist";
import { Simulator, type History } from "@lateen/sim-wasm";
import { allProbes, netlistTree, type TraceRequest } from "@lateen/waveform";
import computer from "../examples/rv32i/computer";
import { Random } from "../testing/random";

const CYCLES = Number(process.argv[2] ?? 100_000_000);
const WINDOW_CYCLES = 1000;
const WINDOWS = 40;
const SIGNALS = 50;
const PIXELS = 2048n;

/** Processor time, which other work on the machine disturbs less than it does the clock. */
async function milliseconds(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

async function readAll(history: History, request: TraceRequest): Promise<void> {
  for (let { from } = request; from < request.to;)
    from = (await history.read({ ...request, from })).to;
}

const simulator = new Simulator(computer);
const { history, netlist } = simulator;
const { period } = at(simulator.clocks, 0);
const running = await milliseconds(() => simulator.step(CYCLES));
const random = new Random(1);
const others = random.shuffled(allProbes(netlistTree(netlist))).slice(0, SIGNALS - 1);
const probes = [{ signal: findNet(netlist, "clk") ?? 0 }, ...others];

const windows: number[] = [];
for (let count = 0; count < WINDOWS; count++) {
  const from = period * BigInt(random.int(0, CYCLES - WINDOW_CYCLES));
  const to = from + period * BigInt(WINDOW_CYCLES);
  windows.push(await milliseconds(() => readAll(history, { probes, from, to, bucket: 1n })));
}
windows.sort((a, b) => a - b);

const bucket = 1n << BigInt((history.end / PIXELS).toString(2).length);
const whole = await milliseconds(() =>
  readAll(history, { probes, from: 0n, to: history.end, bucket }),
);
const zoomed = await milliseconds(() =>
  readAll(history, { probes, from: history.end / 4n, to: history.end / 2n, bucket: bucket / 4n }),
);
const back = await milliseconds(() => simulator.stepBack());

const row = (name: string, value: string): void => console.log(name.padEnd(44) + value);
const time = (ms: number): string =>
  `${ms.toFixed(1)} ms, ${(ms / running).toPrecision(2)} of the run`;
row(`Running ${CYCLES.toLocaleString("en")} cycles`, `${running.toFixed(0)} ms`);
row("Checkpoints and inputs", `${(history.bytes / 1e6).toFixed(0)} MB`);
row("The whole process, at its peak", `${(process.resourceUsage().maxRSS / 1e3).toFixed(0)} MB`);
row(`${SIGNALS} signals over ${WINDOW_CYCLES} cycles, median`, time(at(windows, WINDOWS / 2)));
row(`${SIGNALS} signals over ${WINDOW_CYCLES} cycles, slowest`, time(at(windows, WINDOWS - 1)));
row(`${SIGNALS} signals over the whole run, first view`, time(whole));
row("Then zoomed in four times", time(zoomed));
row("One step back", time(back));
