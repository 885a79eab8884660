import { DesignError, findNet, toNumber, validateNetlist, type Diagnostic } from "@lateen/netlist";
import { expect } from "vitest";
import { Reference } from "../../../testing/reference";
import { component, elaborate } from "../src";
import type { Module } from "../src";

/** Elaborates a builder function, which must give no warning, and runs it on the reference. */
export function run(build: (m: Module) => unknown) {
  const { netlist, warnings } = elaborate(component("top", build)());
  expect(validateNetlist(netlist)).toEqual([]);
  expect(warnings).toEqual([]);
  const reference = new Reference(netlist);
  const net = (path: string) => findNet(netlist, path) ?? expect.fail(`no net ${path}`);
  return {
    netlist,
    events: reference.events,
    ports: netlist.scopes[0].ports.map((port) => netlist.nets[port.net].name),
    set(values: Record<string, number | bigint>) {
      for (const [path, value] of Object.entries(values)) reference.set(net(path), BigInt(value));
    },
    get: (path: string) => Number(toNumber(reference.get(net(path)), netlist.nets[net(path)])),
    tick: (cycles = 1, clock = "clk") => reference.tick(net(clock), cycles),
  };
}

/** The errors of a builder function, or else its warnings. */
export function problems(build: (m: Module) => unknown): readonly Diagnostic[] {
  try {
    return elaborate(component("top", build)()).warnings;
  } catch (error) {
    if (error instanceof DesignError) return error.diagnostics;
    throw error;
  }
}
