import { elaborate } from "@lateen/hdl-core";
import { toBits, toNumber, type Netlist } from "@lateen/netlist";
import { expect, test } from "vitest";
import computer from "../../../examples/rv32i/computer";
import { randomDesign } from "../../../testing/generator/netlist";
import { Reference } from "../../../testing/reference";
import { circuitOf } from "../src/circuit/build";
import type { InputPin, Part } from "../src/circuit/types";
import { net } from "./support";

// A drawing that merges cells could lie. These tests read each symbol as a person would, from its
// pins and labels alone, and compare the result with the reference simulator.

function reading(netlist: Netlist, sim: Reference) {
  const bits = ({ feed }: InputPin): bigint => {
    if (feed.constant !== undefined) return feed.constant;
    const { net, offset, width } = feed.from!;
    const run = toBits(sim.get(net) >> BigInt(offset), width);
    return toBits(
      feed.signExtended ? BigInt.asIntN(width, run) : run,
      netlist.nets[feed.net].width,
    );
  };
  const number = (pin: InputPin) => {
    const plain = toNumber(bits(pin), netlist.nets[pin.feed.net]);
    return pin.inverted ? ~plain : plain;
  };
  const active = (pin: InputPin) => (number(pin) & 1n) === 1n;
  const result = (part: Part): bigint | undefined => {
    const { symbol, inputs, outputs } = part;
    if ((symbol === "and" || symbol === "or" || symbol === "xor") && inputs.length > 1) {
      const isReduction = ["any", "all", "parity"].some((kind) =>
        part.cells.some((id) => netlist.cells[id].kind === kind),
      );
      const combine = { and: (a, b) => a & b, or: (a, b) => a | b, xor: (a, b) => a ^ b }[symbol];
      const value = inputs.map(number).reduce(combine);
      return (outputs[0].inverted ? ~value : value) & (isReduction ? 1n : -1n);
    }
    if (symbol === "join") {
      return inputs.reduce((sum, pin) => {
        const [, high, low = high, times = "1"] = /^(\d+)(?::(\d+))?(?: ×(\d+))?$/.exec(pin.label)!;
        const width = (+high - +low + 1) / +times;
        for (let i = 0; i < +times; i++) sum |= bits(pin) << BigInt(+low + i * width);
        return sum;
      }, 0n);
    }
    if (symbol === "mux" && inputs[0].label === "if") {
      const taken = inputs.findIndex((pin) => /if$/.test(pin.label) && active(pin));
      return number(taken < 0 ? inputs.at(-1)! : inputs[taken + 1]);
    }
    if (symbol === "mux" && netlist.cells[part.cells[0]].kind === "mux")
      return number(inputs[active(inputs[2]) ? 1 : 0]);
    return undefined;
  };
  return { bits, number, active, result };
}

function circuits(netlist: Netlist) {
  return netlist.scopes.map((_, scope) => circuitOf(netlist, scope));
}

function checkLogic(netlist: Netlist, sim: Reference): number {
  const { bits, result } = reading(netlist, sim);
  let checked = 0;
  for (const part of circuits(netlist).flatMap((circuit) => circuit.parts)) {
    for (const pin of part.inputs) {
      if (bits(pin) !== sim.get(pin.feed.net))
        expect.fail(`${part.key}, pin ${pin.label}: ${bits(pin)}, not ${sim.get(pin.feed.net)}`);
    }
    const value = result(part);
    if (value === undefined) continue;
    const { source } = part.outputs[0];
    if (toBits(value, netlist.nets[source].width) !== sim.get(source))
      expect.fail(`${part.key} is drawn wrongly`);
    checked++;
  }
  return checked;
}

test("wires, gates, joins and muxes mean what the cells of random designs do", () => {
  let checked = 0;
  for (let seed = 0; seed < 80; seed++) {
    const { netlist, steps } = randomDesign(seed, { size: 60, cycles: 4 });
    const sim = new Reference(netlist);
    for (const step of steps) {
      sim.apply(step);
      checked += checkLogic(netlist, sim);
    }
  }
  expect(checked).toBeGreaterThan(2000);
});

test("registers of the RV32I computer load, hold and reset as their pins say", () => {
  const { netlist } = elaborate(computer);
  const sim = new Reference(netlist);
  const { number, active } = reading(netlist, sim);
  const registers = circuits(netlist).flatMap(({ parts }) =>
    parts.filter((part) => part.symbol === "register"),
  );
  const outcomes = new Set<string>();
  for (let cycle = 0; cycle < 120; cycle++) {
    checkLogic(netlist, sim);
    const expected = registers.map(({ inputs, outputs: [{ source }] }) => {
      const isEnabled = inputs.filter((pin) => pin.label.endsWith("EN")).every(active);
      outcomes.add(String(isEnabled));
      return isEnabled ? toBits(number(inputs[0]), netlist.nets[source].width) : sim.get(source);
    });
    sim.tick(net(netlist, "clk"));
    expect(registers.map((part) => sim.get(part.outputs[0].source))).toEqual(expected);
  }
  expect(outcomes.size).toBe(2);
});

test("with a symbol for every cell, each cell that is more than wiring has exactly one", () => {
  for (let seed = 0; seed < 40; seed++) {
    const { netlist } = randomDesign(seed, { size: 60, cycles: 1 });
    const drawn = netlist.scopes.flatMap((_, scope) =>
      circuitOf(netlist, scope, true).parts.flatMap((part) => part.cells),
    );
    expect(new Set(drawn).size).toBe(drawn.length);
    const missing = netlist.cells.filter(
      (cell, id) =>
        !drawn.includes(id) &&
        !["buf", "slice", "concat", "const", "any", "all"].includes(cell.kind),
    );
    expect(missing).toEqual([]);
  }
});
