import {
  at,
  designError,
  type Driver,
  type NetId,
  type NetlistBuilder,
  type ScopeId,
} from "@lateen/netlist";
import type { Library, LibraryCell, Storage } from "../liberty/library";
import type { Logic } from "../liberty/logic";
import { HIGH, forEachPin, type Gate, type GateNetlist, type MemoryMacro } from "./gates";

/**
 * Adds cells that behave as the gates do by their Liberty functions. `inputs` has the net of each
 * wire that an input port drives. Gives the net of every wire.
 */
export function addGateBehaviour(
  builder: NetlistBuilder,
  scope: ScopeId,
  netlist: GateNetlist,
  library: Library,
  inputs: ReadonlyMap<number, NetId>,
): NetId[] {
  const bit = { scope, width: 1, signed: false };
  const nets = netlist.wires.map((_, wire) => inputs.get(wire) ?? builder.net(bit));
  const driven = new Set(inputs.keys());
  const make = (driver: Driver): NetId => builder.drive(bit, driver);
  const addMemory = (
    { name, pins, src }: Gate,
    { array, readPorts, writePorts }: MemoryMacro,
  ): void => {
    const memory = builder.memory({ ...array, scope, name });
    const word = (pin: string, signed = false): NetId => {
      const parts = (pins[pin] ?? []).map((wire) => at(nets, wire));
      const [only] = parts.length === 1 && !signed ? parts : [];
      return (
        only ?? builder.drive({ scope, width: parts.length, signed }, { kind: "concat", parts })
      );
    };
    for (let port = 0; port < readPorts; port++) {
      const a = builder.drive(
        { ...bit, width: array.width },
        { kind: "memoryRead", memory, address: word(`raddr${port}`) },
      );
      pins[`rdata${port}`]?.forEach((wire, offset) => {
        builder.cell({ kind: "slice", scope, a, offset, out: at(nets, wire) });
        driven.add(wire);
      });
    }
    writePorts.forEach(({ edge, isSigned }, port) => {
      const [clock, address, enable] = [
        word(`clk${port}`),
        word(`waddr${port}`),
        word(`wen${port}`),
      ];
      builder.cell({
        kind: "memoryWrite",
        scope,
        src,
        memory,
        edge,
        clock,
        address,
        enable,
        data: word(`wdata${port}`, isSigned),
      });
    });
  };
  const macros = new Map(Object.entries(netlist.macros ?? {}));
  for (const gate of netlist.gates) {
    const macro = macros.get(gate.type);
    if (macro) {
      addMemory(gate, macro);
      continue;
    }
    const cell = library.cells.get(gate.type) ?? refuse(gate, "is not in the library");
    const names = new Map<string, NetId>();
    forEachPin(gate, cell, (pin, wire) => names.set(pin, at(nets, wire)));
    const compute = (logic: Logic): NetId => {
      switch (logic.op) {
        case "constant":
          return builder.constant(bit, BigInt(logic.value));
        case "name":
          return (
            names.get(logic.name) ?? refuse(gate, `depends on ${logic.name}, which has no value`)
          );
        case "not":
          return make({ kind: "not", a: compute(logic.a) });
        default:
          return make({ kind: logic.op, a: compute(logic.a), b: compute(logic.b) });
      }
    };
    if (cell.storage) {
      const out = builder.net(bit);
      names.set(cell.storage.state, out).set(cell.storage.inverse, make({ kind: "not", a: out }));
      builder.cell({ ...storageDriver(gate, cell.storage, compute), scope, out, src: gate.src });
    }
    forEachPin(gate, cell, (pin, wire, drives) => {
      if (!drives) return;
      builder.cell({
        kind: "buf",
        scope,
        a: compute(outputLogic(gate, cell, pin)),
        out: at(nets, wire),
      });
      driven.add(wire);
    });
  }
  nets.forEach((out, wire) => {
    if (!driven.has(wire))
      builder.cell({ kind: "const", scope, value: BigInt(wire === HIGH), out });
  });
  return nets;
}

function refuse({ type, src }: Gate, why: string): never {
  throw designError({ code: "black-box", message: `${type} cannot be simulated: it ${why}`, src });
}

function outputLogic(gate: Gate, cell: LibraryCell, name: string): Logic {
  const pin = cell.pins.get(name);
  if (pin?.floats) refuse(gate, "has a three-state output");
  return pin?.logic ?? refuse(gate, `has no function for ${name}`);
}

const NEVER: Logic = { op: "constant", value: false };

function storageDriver(gate: Gate, storage: Storage, compute: (logic: Logic) => NetId): Driver {
  const { clock, data, clear = NEVER, preset = NEVER } = storage;
  if (!clock || !data) refuse(gate, "has no clock or no data");
  const init = BigInt(gate.startsHigh ?? false);
  const forced: Logic = { op: "or", a: clear, b: preset };
  const value: Logic = storage.presetWins ? preset : { op: "not", a: clear };
  if (storage.kind === "latch") {
    const free: Logic = { op: "and", a: { op: "not", a: forced }, b: data };
    const shown: Logic = { op: "or", a: free, b: { op: "and", a: forced, b: value } };
    return {
      kind: "latch",
      init,
      enable: compute({ op: "or", a: clock, b: forced }),
      data: compute(shown),
    };
  }
  const load =
    storage.clear || storage.preset
      ? { signal: compute(forced), value: compute(value) }
      : undefined;
  return {
    kind: "register",
    init,
    clock: compute(clock),
    edge: "rising",
    data: compute(data),
    load,
  };
}
