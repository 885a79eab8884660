import { component } from "@lateen/hdl-core";
import type { Bench } from "@lateen/sim-wasm";
import { expect, test } from "vitest";
import * as model from "../src";
import { board, Caravel, firmware, housekeepingSpi, probeChip, readChip, remedyFor } from "../src";
import { rig, Sampler } from "./support";

const { GPIO_MODE_USER_STD_OUTPUT: OUTPUT, GPIO_MODE_USER_STD_INPUT_NOPULL: INPUT } = model;
const PULL_UP = model.GPIO_MODE_USER_STD_INPUT_PULLUP;

const onChip = rig(() => Caravel(Sampler(), { userDefines: { 20: OUTPUT } }));

const found = (t: Bench) =>
  board(t)
    .warnings()
    .map(({ code, pads }) => [code, ...pads].join(" "));

async function cure(t: Bench, code: string) {
  const probe = probeChip(t.netlist)!;
  const state = readChip(probe, (net) => t.getBits({ net }));
  const warning = board(t)
    .warnings()
    .find((other) => other.code === code)!;
  const remedy = remedyFor(warning, state, probe.usage);
  for (const [name, value] of remedy?.writes ?? []) await firmware(t).write(name, value);
  return remedy;
}

async function setUpWell(t: Bench) {
  board(t).drive(8, 0);
  board(t).drive(11, 1);
  await firmware(t).configure({ 8: INPUT, 9: OUTPUT, 10: PULL_UP, 11: INPUT });
  await firmware(t).write("reg_wb_enable", 1);
}

test("at power-on, the defaults are in danger until they are staged again", () =>
  onChip(async (t) => {
    expect(found(t)).toEqual([
      "drives-managed 9",
      "reads-floating 8 11",
      "defaults-overwritten 20",
      "wishbone-off",
    ]);
    expect(await cure(t, "drives-managed")).toMatchObject({ label: "Stage user output" });
    expect(await cure(t, "drives-managed")).toEqual({ label: "Transfer now" });
    await cure(t, "defaults-overwritten");
    await setUpWell(t);
    expect(found(t)).toEqual([]);
    t.expect("core.active[20]", OUTPUT);
  }));

const configure = (modes: model.PadModes) => (t: Bench) => firmware(t).configure(modes);
const write =
  (...writes: model.Write[]) =>
  async (t: Bench) => {
    for (const [name, value] of writes) await firmware(t).write(name, value);
  };

const MISTAKES: [warnings: string[], curable: boolean, make: (t: Bench) => unknown][] = [
  [["drives-managed 9"], true, configure({ 9: model.GPIO_MODE_MGMT_STD_OUTPUT })],
  [["drives-input 9"], true, configure({ 9: INPUT })],
  [["reads-disabled 8"], true, configure({ 8: OUTPUT })],
  [["pull-inactive 10"], false, (t) => board(t).drive(11, 0)],
  [["pull-inactive 12"], false, configure({ 12: 0x0c03 })],
  [["reads-floating 8"], false, (t) => board(t).drive(8, "z")],
  [["contention 9"], false, (t) => board(t).drive(9, 1)],
  [["not-transferred 21"], true, write(["reg_mprj_io_21", INPUT])],
  [["spi-taken 1 4"], true, configure({ 1: INPUT, 4: INPUT })],
  [["not-transferred 3", "spi-taken 3"], false, write(["reg_mprj_io_3", 0x0809])],
  [["wishbone-off"], true, write(["reg_wb_enable", 0])],
  [["analyser-output-off"], true, write(["reg_user_irq_enable", 2], ["reg_la1_data", 1 << 8])],
  [["analyser-input-off"], true, write(["reg_la0_iena", 0xff])],
  [["irq-off"], true, write(["reg_la1_oenb", 1 << 8], ["reg_la1_data", 1 << 8])],
  [["transfer-repeats"], false, (t) => housekeepingSpi(t).write("reg_mprj_xfer", 1)],
  [["no-dll"], false, write(["reg_hkspi_pll_ena", 1], ["reg_hkspi_pll_bypass", 0])],
  [
    ["no-dll", "clock-stopped"],
    false,
    write(["reg_hkspi_pll_source", 0o12], ["reg_hkspi_pll_ena", 1], ["reg_hkspi_pll_bypass", 0]),
  ],
];

test.for(MISTAKES)("one mistake gives just %j", ([warnings, curable, make]) =>
  onChip(async (t) => {
    await setUpWell(t);
    await make(t);
    await t.tick(4);
    expect(found(t)).toEqual(warnings);
    const remedy = await cure(t, warnings.at(-1)!.split(" ")[0]!);
    expect(remedy !== undefined).toBe(curable);
    if (!curable) return;
    await firmware(t).transfer();
    expect(found(t)).toEqual([]);
  }),
);

test("a pad is described in words", () =>
  onChip(async (t) => {
    await setUpWell(t);
    const { pads } = readChip(probeChip(t.netlist)!, (net) => t.getBits({ net }));
    expect([8, 9, 10, 12].map((pad) => model.describePad(pads[pad]!))).toEqual([
      "User input, driven low by the board",
      "User output, driven low by the design",
      "User input with a pull-up, pulled high",
      "Management input, floating",
    ]);
  }));

test("a value that only power-up gives is named, since silicon has none", () => {
  const Preset = component("preset", (m) => {
    const user_irq = m.output(3, { init: 1 });
    const ring = m.signal(3, { init: 1, resetLess: true });
    const ram = m.memory(3, 8, { init: [5] });
    const rom = m.memory(3, 8, { init: [5] });
    m.sync(ring, ring.rotl(1));
    ram.write(ring, rom.read(ring));
    m.sync(user_irq, ram.read(ring));
    return { user_irq };
  });
  return rig(() => Caravel(Preset()))(async (t) => {
    const warning = board(t)
      .warnings()
      .find(({ code }) => code === "power-up-value");
    expect(warning?.message).toMatch(/^The power-up value of ram, ring holds here/);
  });
});
