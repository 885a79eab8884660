import { readFileSync } from "node:fs";
import { elaborate } from "@lateen/hdl-core";
import { NetlistBuilder, itemAtPlace } from "@lateen/netlist";
import { cat, component, struct } from "lateen";
import { describe, expect, test } from "vitest";
import blinky from "../../../examples/blinky/blinky";
import computer from "../../../examples/rv32i/computer";
import { Locator, machinesOf, scopeAt, searchNames, standaloneSvg, type Drawing } from "../src";
import { countingRenderer, draw, net, outline } from "./support";

const rv32i = elaborate(computer).netlist;
const logic = (drawing: Drawing) => outline(drawing).filter((line) => !/^(in|out)put/.test(line));

describe("what a designer means", () => {
  test("a counter is an adder and a register with an enable, as wide as the count", async () => {
    const { netlist } = elaborate(blinky);
    const drawing = await draw(netlist, { scope: 1 });
    expect(logic(drawing)).toEqual(["operator +(, =1)", "register(D, EN, =clk, R→0=rst) -> count"]);
    expect(drawing.nodes.find(({ node }) => node.text === "+")!.node.outputs[0].signal.width).toBe(
      4,
    );
    const cells = await draw(netlist, { scope: 1, everyCell: true, clockWires: true });
    expect(logic(cells)).toEqual([
      "mux(0, 1, )",
      "operator +(, =1)",
      "register(D, , R→0) -> count",
    ]);
  });

  test("if-chains, wide gates, bubbles, fields, slices and constants", async () => {
    const Pair = struct({ low: 4, high: 4 });
    const design = component("idioms", (m) => {
      const [a, b, c] = [m.input(1), m.input(1), m.input(1)];
      const pair = m.input(Pair);
      const word = m.input(8);
      const [picked, none, joined] = [m.output(4), m.output(1), m.output(5)];
      m.if(a, () => m.comb(picked, pair.high))
        .elif(b.not(), () => m.comb(picked, word.slice(2, 6)))
        .else(() => m.comb(picked, 9));
      m.comb(none, a.or(b).or(c.not()).not());
      m.comb(joined, cat(word.bit(7), pair.low));
      return { a, b, c, pair, word, picked, none, joined };
    })();
    expect(logic(await draw(elaborate(design).netlist))).toEqual([
      "join(4:1.low, 0[7]) -> joined",
      "mux(if, then.high, ~elif, then[5:2], else=9) -> picked",
      "or(, , ~) -> none",
    ]);
  });
});

describe("cones", () => {
  const symbols = async (path: string, back: number, forward: number) => {
    const { netlist } = elaborate(blinky);
    const drawing = await draw(netlist, {
      focus: { kind: "cones", cones: [{ net: net(netlist, path), back, forward }] },
    });
    return drawing.nodes
      .map(({ node }) => node.symbol)
      .filter((symbol) => !/put$|instance/.test(symbol))
      .sort();
  };

  test("grow a symbol at a time, through ports, and leave the clock out", async () => {
    expect(await symbols("led", 1, 0)).toEqual(["register"]);
    expect(await symbols("led", 2, 0)).toEqual(["buffer", "operator", "register"]);
    expect(await symbols("pause", 0, 1)).toEqual(["buffer"]);
    expect(await symbols("pause", 0, 2)).toEqual(["buffer", "register"]);
  });

  test("lead into a netlist that is too large to draw", async () => {
    const b = new NetlistBuilder();
    const word = { scope: b.scope({ name: "chain", module: "chain" }), width: 8, signed: false };
    const input = b.port("input", { ...word, name: "x" });
    let last = input;
    for (let i = 0; i < 50_000; i++)
      last = b.drive(word, { kind: i % 2 ? "add" : "sub", a: last, b: input });
    b.cell({ kind: "buf", scope: 0, a: last, out: b.port("output", { ...word, name: "y" }) });
    const netlist = b.finish();
    const { renderer, counter } = countingRenderer();
    expect(await renderer.render(netlist)).toMatchObject({
      kind: "summary",
      types: [{ count: 25_000 }, { count: 25_000 }],
      outputs: [net(netlist, "y")],
    });
    expect(counter.layouts).toBe(0);
    const cone = await draw(netlist, {
      focus: { kind: "cones", cones: [{ net: net(netlist, "y"), back: 3, forward: 0 }] },
    });
    expect(cone.nodes.map(({ node }) => node.text).sort()).toEqual(["+", "+", "x", "y", "−"]);
  });
});

describe("after an edit", () => {
  const Lanes = component("lanes", (m, step: number, extra: boolean) => {
    const x = m.input(8);
    const outputs = Object.fromEntries(
      [0, 1, 2, 3, 4, 5].map((i) => {
        const sum = m.output(8);
        m.sync(sum, extra && i === 3 ? sum.add(x).xor(step) : sum.add(x));
        return [`sum${i}`, sum];
      }),
    );
    return { x, ...outputs };
  });
  const order = ({ nodes }: Drawing) =>
    nodes
      .filter(({ node }) => node.symbol === "register")
      .sort((a, b) => a.y - b.y)
      .map(({ node }) => node.id);

  test("that keeps the shape, nothing is laid out again; after a small one, the order holds", async () => {
    const { renderer, counter } = countingRenderer();
    const render = async (step: number, extra: boolean) =>
      (await renderer.render(elaborate(Lanes(step, extra)).netlist)) as Drawing;
    const plain = await render(1, false);
    const extended = await render(1, true);
    expect(order(extended)).toEqual(order(plain));
    const retuned = await render(2, true);
    expect(counter.layouts).toBe(2);
    expect(retuned.markup).not.toBe(extended.markup);
    expect(retuned.nodes.map(({ x, y }) => [x, y])).toEqual(
      extended.nodes.map(({ x, y }) => [x, y]),
    );
  });
});

test("markup in names stays text in the SVG", async () => {
  const evil = `</text><script>"&'\u0001`;
  const b = new NetlistBuilder();
  const word = { scope: b.scope({ name: evil, module: evil }), width: 2, signed: false };
  const a = b.port("input", { ...word, name: evil });
  const out = b.port("output", { ...word, name: `${evil}y` });
  const ports = [
    { name: evil, direction: "input", net: a },
    { name: evil, direction: "output", net: out },
  ] as const;
  b.cell({ kind: "instance", scope: 0, name: evil, module: evil, parameters: {}, ports });
  for (const grouping of ["flat", "cards"] as const) {
    const svg = standaloneSvg(await draw(b.finish(), { grouping }), evil);
    expect(svg).toContain("&lt;/text&gt;&lt;script&gt;&quot;&amp;'\uFFFD");
    expect(svg.includes("<script") || svg.includes("\u0001")).toBe(false);
  }
});

describe("finding things", () => {
  test("search puts exact names first, from anywhere in the hierarchy", () => {
    expect(searchNames(rv32i, "PC", 1)).toEqual([
      { kind: "net", id: net(rv32i, "cpu.pc"), path: "cpu.pc" },
    ]);
    expect(searchNames(rv32i, "alu res", 5).map(({ path }) => path)).toEqual(["cpu.alu.result"]);
  });

  test("a place in the source leads to a net, an instance or a statement, and on to its symbol", async () => {
    const { file } = rv32i.nets[net(rv32i, "cpu.pc")].src!;
    const lines = readFileSync(file, "utf8").split("\n");
    const at = (text: string, path: string) => {
      const line = lines.findIndex((one) => one.includes(text));
      return itemAtPlace(rv32i, {
        file,
        line: line + 1,
        column: lines[line].indexOf(text) + 3,
        path,
      })!;
    };
    expect(at("m.sync(pc", "pc")).toEqual({ net: net(rv32i, "cpu.pc") });
    expect(at("m.comb(bus.address, alu", "alu.result")).toEqual({
      net: net(rv32i, "cpu.alu.result"),
    });
    expect(at("m.if(bus.ack", "bus.ack")).toEqual({ net: net(rv32i, "cpu.bus_ack") });
    expect(at("m.add(Alu", "alu")).toEqual({ scope: scopeAt(rv32i, ["cpu", "alu"]) });

    const drawing = await draw(rv32i, { scope: scopeAt(rv32i, ["cpu"]), grouping: "blocks" });
    const locator = new Locator(rv32i, drawing);
    const shown = (item) => locator.anchor(locator.find(item))?.node.text;
    expect(shown(at("m.sync(pc", "m.sync"))).toBe("pc");
    expect(shown(at("m.comb(bus.address, alu", "alu.result"))).toBe("alu");
    expect(shown({ net: net(rv32i, "result") })).toBeUndefined();
  });
});

test("a declared state machine is drawn with its states and guards", async () => {
  const [machine] = machinesOf(rv32i);
  expect(machine).toMatchObject({ name: "cpu.state", initial: "fetch" });
  expect(machine.transitions).toContainEqual(
    expect.objectContaining({ from: "fetch", to: "execute", guards: ["bus_ack"] }),
  );
  const { markup } = await countingRenderer().renderer.renderMachine(machine);
  expect(markup.match(/data-state="\d"/g)).toHaveLength(4);
  expect(markup).toContain("!decoder.legal");
});
