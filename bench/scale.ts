// How long a large design takes from its source to its first cycle, and to export.
//   npx tsx bench/scale.ts [CELLS]...     (default 10000 100000 1000000)
// Each size runs in a fresh process, so nothing is warm. Times are seconds: wall clock (CPU).
import { spawnSync } from "node:child_process";
import { component, elaborate, mux, toRtlil, toVerilog, type Value } from "@lateen/hdl-core";
import { Simulator } from "@lateen/sim-wasm";

/** A pipeline in one flat component, in which nothing is idle and nothing can be dropped. */
const Pipeline = component("pipeline", (m, stages: number) => {
  const seed = m.input(32, { init: 12345 });
  const result = m.output(32);
  let [previous, earlier]: [Value, Value] = [seed, seed];
  for (let index = 0; index < stages; index++) {
    const stage = m.signal(32, { init: index });
    const mixed = mux(previous.bit(index % 32), previous.add(earlier), previous.xor(stage));
    m.if(earlier.lt(stage), () => m.sync(stage, mixed)).else(() =>
      m.sync(stage, stage.sub(previous)),
    );
    [previous, earlier] = [stage, previous];
  }
  m.comb(result, previous);
  return { seed, result };
});

function timed<T>(work: () => T): { value: T; wall: number; cpu: number } {
  const [start, before] = [performance.now(), process.cpuUsage()];
  const value = work();
  const { user, system } = process.cpuUsage(before);
  return { value, wall: (performance.now() - start) / 1e3, cpu: (user + system) / 1e6 };
}

function measure(cells: number): object {
  const cellsOf = (stages: number): number => elaborate(Pipeline(stages)).netlist.cells.length;
  const stages = Math.ceil(cells / (cellsOf(3) - cellsOf(2)));
  const built = timed(() => elaborate(Pipeline(stages)));
  const started = timed(() => new Simulator(built.value).step(1));
  const { netlist } = built.value;
  return {
    cells: netlist.cells.length,
    elaborate: { ...built, value: undefined },
    start: started,
    total: { wall: built.wall + started.wall, cpu: built.cpu + started.cpu },
    verilog: timed(() => void toVerilog(netlist)),
    rtlil: timed(() => void toRtlil(netlist)),
  };
}

type Times = { wall: number; cpu: number };
type Row = { cells: number } & Record<"elaborate" | "start" | "total" | "verilog" | "rtlil", Times>;

const [first, ...rest] = process.argv.slice(2);
if (first === "--one") {
  console.log(JSON.stringify(measure(Number(rest[0]))));
} else {
  const show = ({ wall, cpu }: Times): string => `${wall.toFixed(2)} (${cpu.toFixed(2)})`;
  const rows = (first ? [first, ...rest] : ["10000", "100000", "1000000"]).map((size): Row => {
    const args = [
      ...process.execArgv,
      "--max-old-space-size=4096",
      import.meta.filename,
      "--one",
      size,
    ];
    const { stdout, stderr, status } = spawnSync(process.execPath, args, { encoding: "utf8" });
    if (status !== 0) throw new Error(`${size} cells: ${stderr}`);
    return JSON.parse(stdout);
  });
  console.table(
    rows.map((row, index) => {
      const before = rows[index - 1];
      return {
        cells: row.cells,
        elaborate: show(row.elaborate),
        "compile and first cycle": show(row.start),
        total: show(row.total),
        "times the row above": before
          ? show({
              wall: row.total.wall / before.total.wall,
              cpu: row.total.cpu / before.total.cpu,
            })
          : "",
        Verilog: show(row.verilog),
        RTLIL: show(row.rtlil),
      };
    }),
  );
}
