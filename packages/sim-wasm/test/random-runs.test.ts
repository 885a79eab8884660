// Random designs with free-running clocks, against the BigInt reference driven edge by edge.
import { topPorts } from "@lateen/netlist";
import { WaveBuilder, memorySignal, type Probe } from "@lateen/waveform";
import { expect, test } from "vitest";
import { randomDesign } from "../../../testing/generator/netlist";
import { Random } from "../../../testing/random";
import { Reference } from "../../../testing/reference";
import { Simulator } from "../src";
import { vcdChanges } from "./traces";

const END = 400n;

function setUp(seed: number) {
  const random = new Random(seed);
  const { netlist, outputs } = randomDesign(seed, { size: 8, races: seed % 2 === 0 });
  const inputs = topPorts(netlist)
    .filter((port) => port.direction === "input")
    .map(({ net }) => net);
  const clocks = inputs
    .filter((net) => netlist.nets[net].name!.includes("clk"))
    .map((net) => ({
      net,
      period: BigInt(random.pick([2, 6, 7, 12, 40, 150])),
      phase: BigInt(random.pick([0, 0, 3, 20])),
    }));
  const data = inputs.filter((net) => !clocks.some((clock) => clock.net === net));
  const writes = random
    .several(5, 25, () => ({ time: BigInt(random.int(0, Number(END))), net: random.pick(data) }))
    .map((write) => ({ ...write, value: random.bits(netlist.nets[write.net].width) }))
    .sort((a, b) => Number(a.time - b.time));

  const probes: Probe[] = [
    ...outputs,
    ...inputs,
    ...random.several(6, 6, () => random.int(0, netlist.nets.length - 1)),
  ]
    // A pad reads as the level on it, which the reference keeps in another net.
    .filter(
      (net) => !topPorts(netlist).some((port) => port.direction === "inout" && port.net === net),
    )
    .map((signal) => {
      const offset = random.int(0, netlist.nets[signal].width - 1);
      const slice = { offset, width: random.int(1, netlist.nets[signal].width - offset) };
      return {
        signal,
        slice: random.chance(0.3) ? slice : undefined,
        extremes: ([undefined, "signed", "unsigned"] as const)[random.int(0, 2)],
      };
    });
  for (const [id, { depth }] of netlist.memories.entries())
    probes.push({ signal: memorySignal(netlist, id), row: random.int(0, depth - 1) });

  const reference = new Reference(netlist);
  const whole = ({ signal, row }: Probe) =>
    row === undefined ? reference.get(signal) : reference.row(signal - netlist.nets.length, row);
  const expected: bigint[][] = [];
  for (let time = 0n; time <= END; time++) {
    const edges = clocks
      .map(({ net, period, phase }) => ({
        net,
        value: BigInt(time >= phase && (time - phase) % period >= period / 2n),
      }))
      .filter(({ net, value }) => reference.get(net) !== value);
    if (edges.length > 0) reference.apply(edges);
    const due = writes.filter((write) => write.time === time);
    for (const { net, value } of due) reference.set(net, value);
    expected.push(probes.map(whole));
  }

  const sim = new Simulator(netlist, {
    clocks: Object.fromEntries([
      // A design's only clock would run by itself, whatever its name.
      ...data
        .filter((net) => netlist.nets[net].width === 1)
        .map((net) => [netlist.nets[net].name, false]),
      ...clocks.map(({ net, ...timing }) => [netlist.nets[net].name, timing]),
    ]),
  });
  const valuesAt = (time: bigint) =>
    expected[Number(time)].map((bits, index) => {
      const { slice } = probes[index];
      return slice ? BigInt.asUintN(slice.width, bits >> BigInt(slice.offset)) : bits;
    });
  /** Runs on from where the simulator stands, comparing after the writes of each instant. */
  const drive = (after: bigint) => {
    for (const time of new Set(
      [...writes.map((write) => write.time), END].filter((each) => each > after),
    )) {
      sim.runSlice({ milliseconds: Infinity, to: time });
      for (const write of writes) if (write.time === time) sim.set({ net: write.net }, write.value);
      for (const [index, { signal, row }] of probes.entries()) {
        if (row === undefined)
          expect(sim.getBits({ net: signal })).toBe(expected[Number(time)][index]);
      }
    }
  };
  return { random, netlist, sim, probes, expected, valuesAt, drive };
}

test.each(Array.from({ length: 30 }, (_, index) => index + 1))(
  "design %i runs, replays and rewinds as the reference does",
  async (seed) => {
    const { random, netlist, sim, probes, expected, valuesAt, drive } = setUp(seed);
    const anyTime = () => BigInt(random.int(0, Number(END)));
    const checkHistory = async () => {
      for (const time of [0n, END, ...random.several(8, 8, anyTime)])
        expect(sim.history.valuesAt(probes, time)).toEqual(valuesAt(time));
      for (const bucket of [1n, 16n, 50n]) {
        const from = anyTime() / 2n;
        const window = await sim.history.read({ probes, from, to: from + anyTime() / 2n, bucket });
        const waves = probes.map((probe, index) => {
          const word =
            netlist.nets[probe.signal] ?? netlist.memories[probe.signal - netlist.nets.length];
          const builder = new WaveBuilder(word, probe, { from, bucket });
          for (let time = from; time <= window.to; time++)
            builder.push(time, expected[Number(time)][index]);
          return builder.finish();
        });
        expect(window.waves).toEqual(waves);
      }
    };
    drive(-1n);
    await checkHistory();
    const dumped = await vcdChanges(sim.history.vcd());
    for (const [index, { signal, row }] of probes.entries()) {
      const name =
        row === undefined && netlist.nets[signal].scope === 0
          ? netlist.nets[signal].name
          : undefined;
      if (!name || !/^\w+$/.test(name)) continue;
      const changes = expected
        .map((values, time) => [BigInt(time), values[index]])
        .filter(([, bits], time) => bits !== expected[time - 1]?.[index]);
      expect(dumped.get(`design${seed}.${name}`), name).toEqual(changes);
    }
    const back = anyTime();
    sim.rewind(back);
    expect(sim.history.end).toBe(back);
    drive(back);
    await checkHistory();
  },
);
