import { readFileSync, readdirSync } from "node:fs";
import { FIRST_WAVES, findWarnings, probeChip, readChip } from "@lateen/caravel-model";
import {
  createProject,
  decodeFragment,
  encodeFragment,
  projectFromFiles,
  type Project,
} from "@lateen/project";
import { Session, type Stimulus } from "@lateen/session";
import { findPart, netlistTree } from "@lateen/waveform";
import { importHdl } from "@lateen/yosys";
import * as lateen from "lateen";
import * as lateenCaravel from "lateen/caravel";
import { expect, test } from "vitest";
import { caravelExtension, readCaravelSetup, withPadAdapter, type CaravelAction } from "../src";

function example(name: string): Project {
  const folder = new URL(`../../../examples/${name}/`, import.meta.url);
  const files = readdirSync(folder).map((file) => [
    file,
    readFileSync(new URL(file, folder), "utf8"),
  ]);
  return projectFromFiles(Object.fromEntries(files), name);
}

async function open(project: Project, stimulus?: Stimulus) {
  const modules = { lateen: { exports: lateen }, "lateen/caravel": { exports: lateenCaravel } };
  const session = new Session({ modules, importHdl, write() {} }, [caravelExtension]);
  const settings = { caravel: project.views.caravel };
  const result = await session.build({
    sources: project,
    settings,
    stimulus,
    replayMilliseconds: 60_000,
  });
  const chip = () => {
    const { simulator } = session.live;
    const probe = probeChip(simulator.netlist)!;
    const state = readChip(probe, (net) => simulator.getBits({ net }));
    return { ...state, codes: findWarnings(state, probe.usage).map(({ code }) => code) };
  };
  const call = (name: string, request?: unknown): any =>
    caravelExtension.calls![name]!(request as never, session);
  const act = (action: CaravelAction): string | undefined => {
    call("act", action);
    return call("obstacle")?.cause;
  };
  return { session, result, chip, act };
}

const IN_HARNESS = { caravel: { version: 1, harness: true } };

test("the set-up travels in a link, and what the panel did is repeated from the run's record", async () => {
  const caravel = {
    version: 1,
    harness: true,
    dll: true,
    userProjectId: "0xc0ffee01",
    userDefines: { 20: "0x0801" },
    modes: { 8: "USER_STD_OUTPUT" },
  };
  const project = { ...example("caravel-counter"), views: { caravel } };
  const author = await open(project);
  expect(author.act({ kind: "startUp", setup: readCaravelSetup(caravel) })).toBeUndefined();
  expect(
    author.act({ kind: "write", bus: "spi", writes: [["reg_mprj_io_9", 0x1800]] }),
  ).toBeUndefined();
  author.act({ kind: "transfer", bus: "spi" });
  author.act({ kind: "drive", pads: [30, 31], level: 1 });

  const reader = await open(
    (await decodeFragment(await encodeFragment(project)))!,
    author.session.state().stimulus,
  );
  const { pads, register } = reader.chip();
  expect([8, 9, 20].map((pad) => pads[pad]!.active)).toEqual([0x1808, 0x1800, 0x0801]);
  expect(register("reg_hkspi_user_id")).toBe(0xc0ffee01);
  expect(pads).toEqual(author.chip().pads);
  // The log counts cycles of the main clock.
  expect(reader.result.state!.clocks.map(({ name }) => name)).toEqual(["clk", "dll_clk"]);

  const tree = netlistTree(reader.result.subject!);
  const rows = FIRST_WAVES.flatMap((row) => ("rows" in row ? row.rows : row));
  expect(rows.filter(({ path }) => !findPart(tree, path))).toEqual([]);
});

test("an action says what stopped it, and works from any cycle of an earlier one", async () => {
  const { session, chip, act } = await open({ ...example("caravel-counter"), views: IN_HARNESS });
  for (const bus of ["wishbone", "spi"] as const) {
    for (let back = 8; back < (bus === "spi" ? 60 : 24); back++) {
      act({ kind: "read", bus, register: "reg_hkspi_pll_trim" });
      session.live.stepBack(back);
      expect(act({ kind: "write", bus, writes: [["reg_mprj_io_9", back]] })).toBeUndefined();
      expect(chip().register("reg_mprj_io_9")).toBe(back);
    }
  }
  expect(act({ kind: "access", address: 0x30000000 })).toContain("enable is off");
  act({ kind: "write", bus: "spi", writes: [["reg_hkspi_disable", 1]] });
  expect(act({ kind: "transfer", bus: "spi" })).toContain("reg_hkspi_disable");
  act({ kind: "switch", input: "power", on: false });
  expect(act({ kind: "transfer", bus: "wishbone" })).toContain("no power");
});

test("the misconfigured Verilog example shows each of its mistakes", async () => {
  const { chip } = await open(example("caravel-mistakes"));
  expect(chip().codes).toEqual([
    "drives-managed",
    "drives-input",
    "reads-disabled",
    "oeb-undriven",
    "pull-inactive",
    "reads-floating",
    "defaults-overwritten",
    "wishbone-off",
  ]);
});

const ADDERS = {
  "adder.ts": `import { component } from "lateen";
    export default component("adder", (m) => {
      const [step, wide, sum] = [m.input(2), m.output(32, { init: 0 }), m.output(4)];
      m.sync(sum, step.add(5));
      return { step, wide, sum };
    })();`,
  "adder.v": `module adder #(parameter K = 1) (input clk, input rst_n, input [1:0] step, output [31:0] wide, output reg [3:0] sum);
      assign wide = 0;
      always @(posedge clk) sum <= rst_n ? step + K : 0;
    endmodule`,
};

test.for(Object.entries(ADDERS))(
  "%s, which does not fit, works once its ports are put on pads",
  async ([file, text]) => {
    const parameters: Record<string, string> = file.endsWith(".v") ? { K: "5" } : {};
    const project = createProject({
      files: { [file]: text },
      views: IN_HARNESS,
      verilog: { defines: {}, includeDirs: [], parameters },
    });
    const { result } = await open(project);
    expect(result.diagnostics.at(-1)).toMatchObject({
      message: expect.stringContaining("has no port step"),
      src: { file },
    });

    const { chip, act } = await open(withPadAdapter(project, result.top!, "caravel"));
    act({ kind: "drive", pads: [8, 9], level: 1 });
    const modes = Object.fromEntries([10, 11, 12, 13].map((pad) => [pad, "USER_STD_OUTPUT"]));
    act({ kind: "startUp", setup: readCaravelSetup({ version: 1, modes }) });
    expect(
      chip()
        .pads.slice(10, 15)
        .map(({ level }) => level),
    ).toEqual([0, 0, 0, 1, "z"]);
    expect(chip().codes).toEqual([]);
  },
);

test.for([
  [{ version: 2 }, "views.caravel.version"],
  [{ version: 1, userDefines: { 3: "0x1808" } }, "from 5 to 37"],
  [{ version: 1, modes: { 8: "0x2000" } }, "views.caravel.modes.8"],
] as const)("a damaged set-up is refused by name: %j", ([stored, message]) => {
  expect(() => readCaravelSetup(stored)).toThrow(message);
});
