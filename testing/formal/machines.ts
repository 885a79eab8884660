// Small random machines whose every state can be visited, and so whose true verdicts are known.
import {
  NetlistBuilder,
  at,
  topPorts,
  type BinaryOp,
  type NetId,
  type Netlist,
} from "@lateen/netlist";
import { Random } from "../random";
import { Reference } from "../reference";

const OPERATORS: readonly BinaryOp[] = [
  "add",
  "add",
  "sub",
  "mul",
  "and",
  "or",
  "xor",
  "xor",
  "shl",
  "modFloor",
];
const COMPARISONS: readonly BinaryOp[] = ["eq", "eq", "lt", "ge"];

export interface MachineOptions {
  /** Two unrelated clocks instead of one. */
  readonly twoClocks?: boolean;
}

/** About ten bits of state and three of input, with four assertions, two covers and maybe an assumption. */
export function randomMachine(seed: number, { twoClocks = false }: MachineOptions = {}): Netlist {
  const random = new Random(seed);
  const builder = new NetlistBuilder();
  const scope = builder.scope({ name: "machine", module: "machine" });
  const word = (width: number, name?: string) => ({ scope, width, signed: false, name });
  const clocks = ["clk", "other_clk"]
    .slice(0, twoClocks ? 2 : 1)
    .map((name) => builder.port("input", word(1, name)));
  const trigger = () => ({ clock: random.pick(clocks), edge: "rising" as const });
  const [go, data] = [builder.port("input", word(1, "go")), builder.port("input", word(2, "data"))];
  const registers = [3, 2, 2].map((width, index) =>
    builder.port("output", word(width, `r${index}`)),
  );
  const widthOf = (net: NetId): number => at(builder.nets, net).width;
  const constant = (width: number): NetId => builder.constant(word(width), random.bits(width));
  const stored = [...registers];
  const operand = (): NetId =>
    random.chance(0.12) ? data : random.chance(0.25) ? constant(2) : random.pick(stored);
  const value = (width: number): NetId =>
    builder.drive(word(width), { kind: random.pick(OPERATORS), a: operand(), b: operand() });
  const condition = (): NetId => {
    const a = random.pick(stored);
    return builder.drive(word(1), { kind: random.pick(COMPARISONS), a, b: constant(widthOf(a)) });
  };
  const both = (a: NetId, b: NetId): NetId => builder.drive(word(1), { kind: "and", a, b });
  const negated = (a: NetId): NetId => builder.drive(word(1), { kind: "not", a });

  if (random.chance(0.4)) {
    const memory = builder.memory({
      ...word(1),
      name: "flags",
      depth: 3,
      init: [random.bits(1), 0n, 0n],
    });
    builder.cell({
      kind: "memoryWrite",
      scope,
      memory,
      ...trigger(),
      address: value(2),
      data: value(1),
      enable: condition(),
    });
    stored.push(builder.drive(word(1), { kind: "memoryRead", memory, address: at(registers, 1) }));
  }
  for (const [index, out] of registers.entries()) {
    const width = widthOf(out);
    // A counter makes some states lie deep.
    const next =
      index === 0 ? builder.drive(word(width), { kind: "add", a: out, b: go }) : value(width);
    const signal = both(condition(), random.chance(0.5) ? go : condition());
    const reset = random.chance(0.4)
      ? { signal, async: false, activeLow: false, value: random.bits(width) }
      : undefined;
    const enable = index > 0 && random.chance(0.6) ? condition() : undefined;
    const start =
      index === 2 && random.chance(0.3)
        ? { init: 0n, uninitialised: true as const }
        : { init: random.bits(width) };
    builder.cell({
      kind: "register",
      scope,
      out,
      ...trigger(),
      data: next,
      enable,
      reset,
      ...start,
    });
  }
  const always = builder.constant(word(1), 1n);
  const flavors = ["assert", "assert", "assert", "assert", "cover", "cover", "assume"] as const;
  for (const [index, flavor] of flavors.slice(0, random.chance(0.5) ? 7 : 6).entries()) {
    const isAssumed = flavor === "assume";
    const rare = both(
      condition(),
      isAssumed ? builder.drive(word(1), { kind: "eq", a: data, b: constant(2) }) : condition(),
    );
    const holds = flavor === "cover" ? rare : negated(rare);
    builder.cell({
      kind: "check",
      scope,
      name: `p${index}`,
      flavor,
      condition: holds,
      enable: always,
      trigger: trigger(),
      message: [],
    });
  }
  return builder.finish();
}

interface State {
  readonly registers: readonly bigint[];
  readonly rows: readonly bigint[];
}

/** By name, the first step, from 1, in which each assertion can fail and each cover hold, if any. */
export function exploreMachine(netlist: Netlist): Map<string, number> {
  const registers = netlist.cells.filter((cell) => cell.kind === "register");
  const inputs = topPorts(netlist).flatMap(({ direction, net }) =>
    direction === "input" ? net : [],
  );
  const [go = 0, data = 0] = inputs.slice(-2);
  const clocks = inputs.slice(0, -2);
  const ticks = clocks.length === 1 ? [clocks] : [[at(clocks, 0)], [at(clocks, 1)], clocks];
  const first = {
    registers: registers.map(({ init }) => init),
    rows: netlist.memories[0]?.init ?? [],
  };
  let frontier: State[] = registers.at(-1)?.uninitialised
    ? [0n, 1n, 2n, 3n].map((bits) => ({ ...first, registers: first.registers.with(-1, bits) }))
    : [first];
  const keyOf = (state: State): string => `${state.registers} ${state.rows}`;
  const seen = new Set(frontier.map(keyOf));
  const reached = new Map<string, number>();
  for (let step = 1; frontier.length > 0; step++) {
    frontier = frontier.flatMap((state) => {
      const cells = netlist.cells.map((cell) =>
        cell.kind === "register"
          ? { ...cell, init: at(state.registers, registers.indexOf(cell)) }
          : cell,
      );
      const design = {
        ...netlist,
        cells,
        memories: netlist.memories.map((memory) => ({ ...memory, init: state.rows })),
      };
      const moves = ticks.flatMap((ticking) =>
        Array.from({ length: 8 }, (_, bits) => ({ ticking, bits: BigInt(bits) })),
      );
      return moves.flatMap(({ ticking, bits }): State[] => {
        const reference = new Reference(design);
        reference.apply([
          { net: go, value: bits & 1n },
          { net: data, value: bits >> 1n },
        ]);
        reference.apply(ticking.map((net) => ({ net, value: 1n })));
        const hits = reference.events.map(({ cell }) => at(cells, cell));
        if (hits.some((cell) => cell.kind === "check" && cell.flavor === "assume")) return [];
        for (const { name = "" } of hits) if (!reached.has(name)) reached.set(name, step);
        const next = {
          registers: registers.map(({ out }) => reference.get(out)),
          rows: state.rows.map((_, row) => reference.row(0, row)),
        };
        return seen.size < seen.add(keyOf(next)).size ? [next] : [];
      });
    });
  }
  return reached;
}
