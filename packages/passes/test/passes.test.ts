import { cat, component, elaborate } from "@lateen/hdl-core";
import { printNetlist } from "@lateen/netlist";
import { Simulator } from "@lateen/sim-wasm";
import { expect, test } from "vitest";
import tripleRedundancy from "../../../examples/passes/triple-redundancy";
import unusedBits from "../../../examples/passes/unused-bits";
import { Watchdog } from "../../../examples/passes/watchdog";
import { pass } from "../src";

const Sum = component("sum", (m) => {
  const [a, b, y] = [m.input(4), m.input(4), m.output(5)];
  const total = a.add(b);
  m.comb(y, total);
  return { a, b, y };
});
const { netlist } = elaborate(Sum());
const adderOf = (design) => design.select("t:$add").cells[0];
const run = (work, options?, defaults?) => pass("trial", work, defaults).run(netlist, options);

function outputOf(result, a: number, b: number) {
  const simulator = new Simulator(result.netlist);
  simulator.setAll([
    ["a", a],
    ["b", b],
  ]);
  return simulator.get("y");
}

test("a replaced cell keeps its net and its place, and the first netlist is left alone", () => {
  const before = printNetlist(netlist);
  const result = run((design) => {
    const { a, b } = design.cell(adderOf(design));
    design.replace(adderOf(design), { kind: "xor", a, b });
  });
  expect(outputOf(result, 5, 3)).toBe(6n);
  expect(result.changes.map(({ kind, message, src }) => [kind, message, src.line])).toEqual([
    ["removed", "total: u5 = add a=a b=b", expect.any(Number)],
    ["added", "total: u5 = xor a=a b=b", result.changes[0].src.line],
  ]);
  expect(printNetlist(netlist)).toBe(before);
});

test("redirecting puts new logic between a net and its readers", () => {
  const result = run((design) => {
    const a = design.find("a");
    design.redirect(a, design.add({ kind: "not", a: design.add({ kind: "add", a, b: a }, a) }, a));
  });
  expect(outputOf(result, 5, 3)).toBe(8n);
  expect(result.changes.every(({ src }) => src.file.endsWith("passes.test.ts"))).toBe(true);
});

test("a removed cell takes its net's name along, and other ids stay", () => {
  const result = run((design) => {
    design.redirect(design.find("total"), design.find("b"));
    design.remove(adderOf(design));
  });
  expect(outputOf(result, 5, 3)).toBe(3n);
  expect(result.netlist.nets.map(({ name }) => name)).toEqual(
    netlist.nets.map(({ name }) => (name === "total" ? undefined : name)),
  );
});

test("walks stop where they are told to", () =>
  void run((design) => {
    const kinds = (cells) => cells.map((id) => design.cell(id).kind);
    expect(kinds(design.cone([design.find("y")], "back")).at(-1)).toBe("add");
    expect(kinds(design.cone([design.find("a")], "forward", () => false))).toEqual(["add"]);
  }));

test.each([
  ["a net with no driver", (d) => d.remove(adderOf(d)), "total has 0 drivers"],
  ["a number for bits", (d) => d.add({ kind: "const", value: 1 }, 0), "value is not valid"],
  ["an unknown kind", (d) => d.add({ kind: "nand", a: 0, b: 0 }, 0), "is not valid"],
  ["a missing operand", (d) => d.add({ kind: "not", a: d.find("nothing") }, 0), "a is not valid"],
  ["a missing net", (d) => d.add({ kind: "not", a: 99 }, 0), "missing parts"],
  ["a name twice", (d) => d.add({ kind: "not", a: 0 }, 0, { name: "y" }), "y is used twice"],
  ["a loop", (d) => d.redirect(d.find("a"), d.find("y")), /loop|depends on itself/],
  ["a bad selection", (d) => d.select("%i"), 'cannot select "%i"'],
  ["a bad id", (d) => d.cell(undefined), "has no cell undefined"],
  ["a change in place", (d) => (d.cell(0).kind = "not"), "read only"],
  ["a promise", async () => {}, "returned a promise"],
  ["its own refusal", (d) => d.fail("no", d.net(0)), /passes.test.ts:\d+:\d+: trial: no/],
])("%s is an error", (_, work, message) => expect(() => run(work)).toThrow(message));

test("options take the types of their defaults", () => {
  const defaults = { count: 1, on: false, text: "" };
  const shown = (options) =>
    run((d, own) => d.report(JSON.stringify(own)), options, defaults).notes[0].message;
  expect(shown({ count: "8", on: "true", text: 5 })).toBe('{"count":8,"on":true,"text":"5"}');
  expect(() => shown({ count: "many" })).toThrow('count of trial is a number, not "many"');
  expect(() => shown({ cuont: 1 })).toThrow("Its options are count, on, text");
});

test("the report of unused bits follows bits through logic and registers", () => {
  const messages = (design) =>
    unusedBits
      .run(design)
      .notes.map(({ message }) => message)
      .sort();
  expect(messages(Watchdog())).toEqual([
    "settings: bits [7:5] are unused",
    "ticks: bits [7:3] are unused",
  ]);
  const Picked = component("picked", (m) => {
    const [a, b, y] = [m.input(4), m.input(4), m.output(4)];
    m.comb(y, cat(a.slice(1, 3).asSigned().resize(6).bit(5), b.bit(0), b.slice(2)));
    return { a, b, y };
  });
  expect(messages(Picked())).toEqual(["a: bits [3], [1:0] are unused", "b: bits [1] are unused"]);
});

test("triple redundancy refuses a selection with no register", () => {
  expect(tripleRedundancy.run(Watchdog()).notes).toHaveLength(3);
  expect(() => tripleRedundancy.run(Watchdog(), { select: "w:lfet" })).toThrow(
    "selects no register",
  );
});
