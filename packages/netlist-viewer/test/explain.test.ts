import { readFileSync } from "node:fs";
import { elaborate } from "@lateen/hdl-core";
import { netPath, type Netlist } from "@lateen/netlist";
import { importHdl } from "@lateen/yosys";
import { component } from "lateen";
import { describe, expect, test } from "vitest";
import computer from "../../../examples/rv32i/computer";
import { Reference } from "../../../testing/reference";
import { explainValue, machinesOf, type Explanation, type History } from "../src";
import { draw, net, outline } from "./support";

/** Inputs change at 10n, the clock rises at 10n + 5 and falls at 10n + 8. */
function record(netlist: Netlist, cycles: Record<string, number>[]) {
  const sim = new Reference(netlist);
  const moments: { time: bigint; nets: bigint[]; rows: bigint[][] }[] = [];
  const snapshot = (time: number) =>
    moments.push({
      time: BigInt(time),
      nets: netlist.nets.map((_, id) => sim.get(id)),
      rows: netlist.memories.map(({ depth }, id) =>
        Array.from({ length: depth }, (_, row) => sim.row(id, row)),
      ),
    });
  cycles.forEach((inputs, cycle) => {
    for (const [name, value] of Object.entries(inputs)) sim.set(net(netlist, name), BigInt(value));
    snapshot(10 * cycle);
    for (const [level, offset] of [
      [1n, 5],
      [0n, 8],
    ] as const) {
      sim.set(net(netlist, "clk"), level);
      snapshot(10 * cycle + offset);
    }
  });
  const read = (index: number, holder) =>
    "net" in holder
      ? moments[index].nets[holder.net]
      : moments[index].rows[holder.memory][holder.row];
  const history: History = {
    values: async (holders, time) =>
      holders.map((holder) =>
        read(
          moments.findLastIndex((one) => one.time <= time),
          holder,
        ),
      ),
    lastChange: async (holder, time, to) =>
      moments.findLast(
        (one, i) =>
          i > 0 &&
          one.time <= time &&
          read(i, holder) !== read(i - 1, holder) &&
          (to ?? read(i, holder)) === read(i, holder),
      )?.time,
  };
  const why = (path: string, time: number) =>
    explainValue(netlist, history, { holder: { net: net(netlist, path) }, time: BigInt(time) });
  return { history, moments, why };
}

function brief(netlist: Netlist, { cause, since, assignments, decisions, inputs }: Explanation) {
  const name = (holder) => ("net" in holder ? netPath(netlist, holder.net) : `row ${holder.row}`);
  return {
    cause: since === undefined ? cause : `${cause} ${since}`,
    assigned: assignments.map(({ range, text }) => `${range}${text}`),
    because: decisions.map(({ text, outcome }) => `${text}: ${outcome}`),
    read: inputs.map(({ holder, value, time }) => `${name(holder)}=${value}@${time}`),
  };
}

describe("a design in the language", () => {
  const { netlist } = elaborate(
    component("tally", (m) => {
      const [load, step, x] = [m.input(1), m.input(1), m.input(8)];
      const [total, twice, halves, seen] = [m.output(8), m.output(9), m.output(8), m.output(8)];
      m.if(load, () => m.sync(total, x)).elif(step, () => {
        m.sync(total, total.add(x)); // the sum
      });
      m.comb(twice, total.add(total));
      m.if(load, () => m.sync(halves.slice(4), x));
      m.if(step, () => m.sync(halves.slice(0, 4), 3));
      const rows = m.memory(8, 4);
      m.if(load, () => rows.write(1, x));
      m.comb(seen, rows.read(x.slice(0, 2)));
      return { load, step, x, total, twice, halves, seen };
    })(),
  );
  const { why, history, moments } = record(netlist, [
    { load: 1, x: 7 },
    { load: 0, step: 1, x: 5 },
    { step: 0 },
    {},
    { rst: 1 },
  ]);

  test("a register: the assignment that was active at its edge, and the values just before", async () => {
    const explanation = await why("total", 19);
    expect(explanation.value).toBe(12n);
    expect(brief(netlist, explanation)).toEqual({
      cause: "clocked 15",
      assigned: ["total + x"],
      because: ["load: false", "step: true"],
      read: ["total=7@14", "x=5@14", "load=0@14", "step=1@14"],
    });
    const { file, line } = explanation.assignments[0].src!;
    expect(readFileSync(file, "utf8").split("\n")[line - 1]).toContain("// the sum");
    const earlier = await explainValue(netlist, history, explanation.inputs[0]);
    expect(brief(netlist, earlier)).toMatchObject({
      cause: "clocked 5",
      assigned: ["x"],
      because: ["load: true"],
    });
  });

  test("held, reset, initial, combinational and outside values", async () => {
    expect(brief(netlist, await why("total", 39))).toMatchObject({
      cause: "held 15",
      assigned: [],
      because: ["load: false", "step: false"],
    });
    expect(brief(netlist, await why("total", 45))).toMatchObject({
      cause: "reset 45",
      read: ["rst=1@44"],
    });
    expect((await why("total", 4)).cause).toBe("initial");
    expect(brief(netlist, await why("twice", 20))).toEqual({
      cause: "logic",
      assigned: ["total + total"],
      because: [],
      read: ["total=12@20"],
    });
    expect(brief(netlist, await why("x", 30)).cause).toBe("input 10");
  });

  test("an assignment to some bits names them, and bits that hold are none", async () => {
    expect(brief(netlist, await why("halves", 5)).assigned).toEqual(["[7:4]x"]);
    expect(brief(netlist, await why("halves", 15)).assigned).toEqual(["[3:0]3"]);
  });

  test("a read leads to the row, and the row to the write that stored it", async () => {
    const read = await why("seen", 30);
    expect(brief(netlist, read).read).toContain("row 1=7@30");
    const row = await explainValue(
      netlist,
      history,
      read.inputs.find(({ holder }) => "row" in holder)!,
    );
    expect(brief(netlist, row)).toMatchObject({ cause: "clocked 5", assigned: ["x"] });
  });

  test("a forced value is said to be unexplained, not pinned on an assignment", async () => {
    moments.at(-1)!.nets[net(netlist, "total")] = 99n;
    expect(brief(netlist, await why("total", 49))).toEqual({
      cause: "unexplained 48",
      assigned: [],
      because: [],
      read: [],
    });
  });
});

test("every named signal of the running RV32I computer has an explanation, with true values", async () => {
  const { netlist } = elaborate(computer);
  const { history } = record(
    netlist,
    Array.from({ length: 40 }, () => ({})),
  );
  const causes = new Set<string>();
  for (const time of [97n, 255n, 336n, 395n]) {
    for (const id of [...netlist.nets.keys()].filter((one) => netlist.nets[one].name)) {
      const { cause, inputs, assignments } = await explainValue(netlist, history, {
        holder: { net: id },
        time,
      });
      causes.add(cause);
      if (cause === "logic" || cause === "clocked")
        expect(assignments[0]?.src, netPath(netlist, id)).toBeDefined();
      for (const input of inputs)
        expect([input.value]).toEqual(await history.values([input.holder], input.time));
    }
  }
  expect([...causes].sort()).toEqual(["clocked", "held", "input", "logic"]);
});

describe("a design in Verilog", async () => {
  const text = `module lock(input clk, rst_n, key, input [3:0] x, output reg [1:0] state, output reg [3:0] total);
  always @(posedge clk)
    if (!rst_n) state <= 1;
    else case (state)
      1: if (key) state <= 2;
      2: state <= key ? 3 : 1;
    endcase
  always @(posedge clk)
    if (!rst_n) total <= 0;
    else if (key)
      total <= total + x;
endmodule`;
  const { netlist } = await importHdl({
    sources: ["lock.v"],
    files: { "lock.v": text },
    top: "lock",
  });

  test("is explained with its lines", async () => {
    const { why } = record(netlist, [{ rst_n: 0 }, { rst_n: 1, key: 1, x: 3 }]);
    const explanation = await why("total", 15);
    expect(brief(netlist, explanation)).toMatchObject({
      cause: "clocked 15",
      assigned: ["total + x"],
    });
    expect(explanation.assignments[0].src).toMatchObject({ file: "lock.v", line: 11 });
  });

  test("has its enable and reset drawn as pins", async () => {
    expect(outline(await draw(netlist))).toContain("register(D, EN, =clk, ~R→0=rst_n) -> total");
  });

  test("has its state machine found, and not its counter", () => {
    const [machine, ...others] = machinesOf(netlist);
    expect(others).toEqual([]);
    expect(machine).toMatchObject({ name: "state", initial: "1" });
    const arrows = machine.transitions.map(({ from, to, guards }) => `${from}→${to} ${guards}`);
    expect(arrows.sort()).toEqual(["1→2 key", "2→1 !key", "2→3 key"]);
  });
});
