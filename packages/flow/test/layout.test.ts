import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { GateNetlist } from "@lateen/gates";
import {
  addNet,
  emptyLayout,
  layerNamed,
  builtInLef,
  builtInPdk,
  checkLayout,
  circuitOf,
  layoutToGds,
  readDef,
  readGds,
  readLef,
  traceLayout,
  type Pdk,
} from "@lateen/layout";
import { DesignError } from "@lateen/netlist";
import { Slacks } from "@lateen/timing";
import { describe, expect, test } from "vitest";
import { gatesFrom, lines, randomVerilog } from "../../../testing/layout/designs";
import { requireTool, runTool, scratchFolder } from "../../../testing/tools";
import { runGateFlow, runLayoutFlow, type LayoutRequest, type LayoutResult } from "../src";

const pdk = builtInPdk();

const layOut = (verilog: string, request: Partial<LayoutRequest> = {}, listeners = {}) =>
  runLayoutFlow({ design: gatesFrom(verilog), pdk, goal: { periodNs: 20 }, ...request }, listeners);

function expectDone({ check, problems, timing, isDone }: LayoutResult) {
  expect([...problems, ...check.violations].map(({ message }) => message)).toEqual([]);
  expect(timing.verdict).toBe("met");
  expect(isDone).toBe(true);
}

async function refusalOf(run: Promise<unknown>) {
  const error = await run.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(DesignError);
  return (error as DesignError).diagnostics[0];
}

const sizeOf = (die: unknown) => {
  const [width, height] = String(die).split("x").map(Number);
  return { width, height };
};

/** What each gate and output reads, seen through buffers and whatever the sizes. */
function logicOf({ gates, ports, wires }: GateNetlist) {
  const drivers = new Map(gates.map((gate) => [(gate.pins.Y ?? gate.pins.Q)?.[0], gate]));
  const sourceOf = (wire: number): string => {
    const gate = drivers.get(wire);
    if (gate?.type.startsWith("BUF")) return sourceOf(gate.pins.A[0]);
    if (gate?.type.startsWith("TIE")) return wires[+(gate.type === "TIEHI")];
    return gate?.name ?? wires[wire];
  };
  const logic = gates.filter(({ type }) => !/^(BUF|TIE|DIODE)/.test(type));
  return [
    ...logic.flatMap(({ name, type, pins }) =>
      Object.entries(pins).map(
        ([pin, [wire]]) => `${name} ${type.split("_")[0]} ${pin} ${sourceOf(wire)}`,
      ),
    ),
    ...ports.map(({ name, wires: own }) => `${name} ${own.map(sourceOf)}`),
  ].sort();
}

describe("a random design", async () => {
  const verilog = randomVerilog(1, 300);
  const settings = [{ sinksPerLeaf: 10, utilisation: 0.7 }];
  const result = await layOut(verilog, { settings });
  const text = (extension: string) => String(result.files[`chip.${extension}`]);

  test("is clean, and its GDS holds the logic that was given", () => {
    expectDone(result);
    const written = gatesFrom(text("v"));
    expect(logicOf(written)).toEqual(logicOf(gatesFrom(verilog)));
    const drawn = traceLayout(
      circuitOf(written, pdk.technology),
      readGds(result.files["chip.gds"] as Uint8Array),
    );
    expect(checkLayout(drawn).violations).toEqual([]);
  });

  test("has an H-tree, named by quadrant, with no more leaves than it needs", () => {
    const names = result.layout.nets.filter(({ use }) => use === "clock").map(({ name }) => name);
    expect(names).toContain("ck_htree");
    const leaves = names.filter((name) => /^ck_htree(_[bt][lr]){2}$/.test(name));
    expect(leaves).toHaveLength(5);
    expect(result.timing.clocks[0].skewNs).toBeLessThan(0.05);
  });

  test("reads back from its DEF as the same drawing", () => {
    const again = readDef(text("def"), "chip.def", pdk.technology);
    const report = checkLayout(traceLayout(result.layout, layoutToGds(again, pdk.cells)));
    expect(report.violations).toEqual([]);
  });

  test("is the same metal to KLayout, from the DEF and from the GDS", (context) => {
    const klayout = requireTool(context, "klayout");
    const folder = scratchFolder();
    for (const [name, content] of Object.entries(result.files))
      writeFileSync(join(folder, name), content);
    writeFileSync(join(folder, "cells.lef"), builtInLef());
    const numbers = Object.entries(pdk.technology.process.layers).filter(([name]) =>
      /^(metal[2-4]|via[1-3])/.test(name),
    );
    writeFileSync(
      join(folder, "compare.py"),
      `import pya
options = pya.LoadLayoutOptions()
options.lefdef_config.lef_files = ["${folder}/cells.lef"]
options.lefdef_config.read_lef_with_def = False
theirs, ours = pya.Layout(), pya.Layout()
theirs.read("chip.def", options)
ours.read("chip.gds")
for name, number in ${JSON.stringify(numbers.map(([name, { drawing }]) => [name, drawing]))}:
    drawn = pya.Region(ours.top_cell().begin_shapes_rec(ours.layer(*number)))
    read = pya.Region()
    for index in theirs.layer_indexes():
        if theirs.get_info(index).name in (name, name + ".PIN"): read += pya.Region(theirs.cell("chip").begin_shapes_rec(index))
    print(name, drawn.area() > 0, (drawn ^ read).area())`,
    );
    const printed = runTool(klayout, ["-b", "-r", "compare.py"], folder);
    expect(printed.trim().split("\n")).toEqual(numbers.map(([name]) => `${name} True 0`));
  });

  test("has a LEF with its outline and pins, and a powered netlist", () => {
    const { macros } = readLef([
      { file: "tech.lef", text: builtInLef() },
      { file: "chip.lef", text: text("lef") },
    ]);
    const { die, ports, instances } = result.layout;
    expect(macros.get("chip")).toMatchObject({
      kind: "BLOCK",
      width: die.x1,
      height: die.y1,
      pins: ports.map(({ name, shapes }) => ({ name, shapes })),
    });
    expect(text("powered.v").match(/\.VPWR\(VPWR\)/g)).toHaveLength(instances.length);
    expect(text("v")).not.toContain("VPWR");
  });

  test("can have its yield sampled on its real wires", async () => {
    const sample = { variation: { global: 0.05, local: 0.03 }, seed: 1, paths: 1, total: 20 };
    const { timing, statistics } = await runGateFlow({
      target: "liberty",
      design: result.gates,
      library: pdk.library,
      goal: { periodNs: 20 },
      wiring: result.wiring,
      time: { paths: 1 },
      sample,
    });
    expect(timing.worstSetupSlackNs).toBe(result.timing.worstSetupSlackNs);
    expect(statistics).toBeDefined();
  });
});

test("a seed gives one layout, watched or not, and another seed another", async () => {
  const verilog = randomVerilog(2, 24);
  const steps = new Set();
  const onProgress = ({ step, snapshot }: any) => steps.add(step) && snapshot?.();
  const plain = await layOut(verilog);
  expect((await layOut(verilog, {}, { onProgress })).files).toEqual(plain.files);
  expect([...steps]).toEqual(
    expect.arrayContaining(["place", "clock", "refine", "route", "check"]),
  );
  expect((await layOut(verilog, { settings: [{ seed: 2 }] })).files["chip.def"]).not.toBe(
    plain.files["chip.def"],
  );
});

test("a netlist that is kept gains no cell", async () => {
  const verilog = randomVerilog(3, 48);
  const result = await layOut(verilog, { keepNetlist: true });
  expectDone(result);
  const cellsOf = ({ gates }: GateNetlist) => gates.map(({ name, type }) => [name, type]);
  expect(cellsOf(result.gates)).toEqual(cellsOf(gatesFrom(verilog)));
});

describe("clocks and timing", () => {
  const shiftRegister = (clockOf: (index: number) => string, extra: string, count = 48) => `
    module chip (input clk, input go, input d, output q);
      wire [${count}:0] s; wire gated, inverted, twice;
      assign s[0] = d; assign q = s[${count}];
      ${extra}
      ${lines(count, (index) => `DFF_X1 r${index} (.CLK(${clockOf(index)}), .D(s[${index}]), .Q(s[${index + 1}]));`)}
    endmodule`;

  test("gated and inverted clocks arrive with the plain one", async () => {
    const gates = "AND2_X1 gate (.A(clk), .B(go), .Y(gated)); INV_X1 flip (.A(clk), .Y(inverted));";
    const verilog = shiftRegister(
      (index) => (index < 26 ? "clk" : index < 44 ? "gated" : "inverted"),
      gates,
    );
    const result = await layOut(verilog);
    expectDone(result);
    expect(logicOf(result.gates)).toEqual(logicOf(gatesFrom(verilog)));
    const slacks = new Slacks(result.timer);
    const arrivals = result.gates.gates.flatMap(({ type }, gate) =>
      type.startsWith("DFF") ? [slacks.clockArrivalAt(gate, "CLK")!] : [],
    );
    expect(Math.max(...arrivals) - Math.min(...arrivals)).toBeLessThan(0.08);
  });

  test("data into a divided clock's registers is held until that clock comes", async () => {
    const divider =
      "DFF_X1 half (.CLK(clk), .D(inverted), .Q(twice)); INV_X1 flip (.A(twice), .Y(inverted));";
    const result = await layOut(
      shiftRegister((index) => (index < 2 ? "clk" : "twice"), divider, 14),
    );
    expectDone(result);
    expect(result.timing.clocks.map(({ name }) => name)).toEqual(["clk", "half/Q"]);
    expect(result.gates.gates.some(({ name }) => name.startsWith("hold_buffer"))).toBe(true);
  });

  test("hold is repaired, and is reported if it is not", async () => {
    const verilog = shiftRegister(() => "clk", "", 6);
    const goal = {
      sdc: {
        file: "a.sdc",
        text: "create_clock -period 20 clk\nset_clock_uncertainty -hold 0.5 clk",
      },
    };
    const kept = await layOut(verilog, { goal, keepNetlist: true });
    expect(kept.timing.worstHoldSlackNs).toBeLessThan(0);
    expect(kept.isDone).toBe(false);
    const repaired = await layOut(verilog, { goal });
    expectDone(repaired);
    expect(logicOf(repaired.gates)).toEqual(logicOf(gatesFrom(verilog)));
  });

  test("a weak gate with many sinks is made to meet its time", async () => {
    const verilog = `module chip (input clk, input d, output q);
      wire a, b; wire [39:0] fan;
      DFF_X1 first (.CLK(clk), .D(d), .Q(a));
      NOR3_X1 weak (.A(a), .B(a), .C(a), .Y(b));
      ${lines(40, (index) => `XOR2_X1 x${index} (.A(b), .B(d), .Y(fan[${index}]));`)}
      DFF_X1 last (.CLK(clk), .D(fan[0]), .Q(q));
    endmodule`;
    const request = { goal: { periodNs: 1 }, settings: [{ utilisation: 0.4 }] };
    expect(
      (await layOut(verilog, { ...request, keepNetlist: true })).timing.worstSetupSlackNs,
    ).toBeLessThan(-0.3);
    const repaired = await layOut(verilog, request);
    expectDone(repaired);
    expect(logicOf(repaired.gates)).toEqual(logicOf(gatesFrom(verilog)));
  });
});

describe("awkward netlists", () => {
  const verilog = `module \\odd+name (input \\a%b , input unused, output [1:0] same, output [2:0] fixed, output through);
    wire \\w#[3] ;
    NAND2_X1 \\g.1[0] (.A(\\a%b ), .B(1'b1), .Y(\\w#[3] ));
    NOR2_X1 \\- (.A(\\w#[3] ), .B(1'b0), .Y(same[0]));
    assign same[1] = same[0], fixed = 3'b010, through = \\a%b ;
  endmodule`;
  const cells = [...pdk.library.cells].filter(([name]) => !name.startsWith("TIE"));
  const withoutTies: Pdk = { ...pdk, library: { ...pdk.library, cells: new Map(cells) } };

  test.each([
    ["tie cells", pdk],
    ["rails", withoutTies],
  ])(
    "constants come from %s, outputs get nets of their own, and names stay names",
    async (_, chosen) => {
      const result = await layOut(verilog, { pdk: chosen });
      expect(result.check.violations).toEqual([]);
      expect(logicOf(gatesFrom(String(result.files["odd_name.v"])))).toEqual(
        logicOf(gatesFrom(verilog)),
      );
      const again = readDef(String(result.files["odd_name.def"]), "a.def", pdk.technology);
      const names = ({ instances, ports }: typeof again) =>
        [...instances, ...ports].map(({ name }) => name);
      expect(names(again)).toEqual(names(result.layout));
      expect(new Set(again.ports.map(({ net }) => net)).size).toBe(again.ports.length);
    },
  );

  test("names that Verilog must change are changed alike in every file, and stay apart", async () => {
    const { files } = await layOut(`module chip (input a, output y); wire w;
      INV_X1 \\u/g (.A(a), .Y(w)); INV_X1 u_g (.A(w), .Y(y)); endmodule`);
    const names = gatesFrom(String(files["chip.v"])).gates.map(({ name }) => name);
    expect(new Set(names).size).toBe(2);
    for (const name of names) {
      expect(files["chip.def"]).toContain(`- ${name} INV_X1`);
      expect(files["chip.spef"]).toContain(` ${name}\n`);
    }
  });

  test("a kept netlist's ports may share a net", async () => {
    const { check, gates } = await layOut(verilog, { keepNetlist: true });
    expect(check.violations).toEqual([]);
    expect(gates.gates.filter(({ type }) => type.startsWith("BUF"))).toEqual([]);
  });

  test("a floating input is refused", async () => {
    const floating = (pins: string) =>
      layOut(
        `module chip (input a, output y); wire open; NAND2_X1 g (.A(a), ${pins} .Y(y)); endmodule`,
      );
    expect(await refusalOf(floating(".B(open),"))).toMatchObject({
      code: "layout-undriven",
      args: { pin: "g/B" },
    });
    expect(await refusalOf(floating(""))).toMatchObject({
      code: "layout-open-input",
      args: { pin: "g/B" },
    });
  });

  test("a design without cells is a die with pins", async () => {
    const design = {
      ...gatesFrom("module chip (input a); INV_X1 g (.A(a)); endmodule"),
      gates: [],
    };
    expect((await runLayoutFlow({ design, pdk, goal: {} })).check.violations).toEqual([]);
  });
});

describe("what does not work out", () => {
  test("a die that is too small is refused, with a size that will do", async () => {
    const verilog = randomVerilog(4, 120);
    const { code, args } = await refusalOf(
      layOut(verilog, { floorplan: { dieUm: { width: 32, height: 26 } } }),
    );
    expect(code).toBe("layout-too-full");
    expectDone(await layOut(verilog, { floorplan: { dieUm: sizeOf(args!.die) } }));
  });

  test.each([
    [{ width: 5, height: 5 }, "layout-die-size"],
    [{ width: 9000, height: 9000 }, "layout-too-large"],
  ])("a die of %o is refused at once", async (dieUm, code) => {
    expect((await refusalOf(layOut(randomVerilog(4, 12), { floorplan: { dieUm } }))).code).toBe(
      code,
    );
  });

  test("wires that cannot be routed apart are never called done, and their place is given", async () => {
    // Two signals must cross a wall that has a gap for one.
    const template = emptyLayout("wall", pdk.technology);
    const [metal2, metal3] = ["metal2", "metal3"].map((name) => layerNamed(pdk.technology, name));
    template.die = { x0: 0, y0: 0, x1: 40_000, y1: 16_000 };
    const wall = { x0: 20_000, x1: 20_400, y0: 0, y1: 16_000 };
    template.blockages.push(
      { ...wall, x0: 18_000, x1: 22_400 },
      { ...wall, layer: metal2 },
      { ...wall, layer: metal3, y1: 7900 },
      { ...wall, layer: metal3, y0: 8500 },
    );
    ["a", "b", "y", "z"].forEach((name, index) => {
      const [x0, y0] = [index < 2 ? 0 : 39_000, 6000 + 2400 * (index % 2)];
      const shapes = [{ layer: metal3, x0, y0, x1: x0 + 1000, y1: y0 + 400 }];
      template.ports.push({
        name,
        direction: "inout",
        net: addNet(template, name),
        shapes,
        isFixed: true,
      });
    });
    const verilog =
      "module chip (input a, b, output y, z); INV_X1 p (.A(a), .Y(y)); INV_X1 q (.A(b), .Y(z)); endmodule";
    const settings = [{ topLayer: "metal3", routingRounds: 4 }];
    const { problems, check, isDone } = await layOut(verilog, {
      settings,
      floorplan: { template },
    });
    expect(problems).toMatchObject([
      { code: "layout-congested", args: { nets: 2, higher: "metal4" } },
    ]);
    expect(Math.abs(Number(problems[0].args!.x) - 20)).toBeLessThan(2);
    expect(check.count).toBeGreaterThan(0);
    expect(isDone).toBe(false);
  });
});
