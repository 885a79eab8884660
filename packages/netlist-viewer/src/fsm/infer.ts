import {
  at,
  driverOf,
  netPath,
  sourceNet,
  toBits,
  type NetId,
  type Netlist,
  type RegisterCell,
  type SourceLocation,
  type SwitchCell,
} from "@lateen/netlist";
import { oneHotBranches } from "../circuit/mux-parts";
import { traceFeed } from "../circuit/wiring";
import { describeNet, negate } from "../text/expression";
import { formatConstant, formatPattern } from "../text/values";
import type { Machine, Transition } from "./machines";

const MAX_STATES = 64;
const MAX_STEPS = 20_000;
const MAX_CONDITION_DEPTH = 8;

interface Route {
  readonly net: NetId;
  readonly guards: readonly (() => string)[];
  readonly src: SourceLocation | undefined;
}

/**
 * A register is a state machine if it only ever takes constants or keeps its value, and its own
 * value helps to decide which. Verilog has no other way to say so.
 */
export function inferMachine(netlist: Netlist, cell: RegisterCell): Machine | undefined {
  const word = at(netlist.nets, cell.out);
  if (word.name === undefined || word.width < 2 || word.width > MAX_STATES) return undefined;
  const explorer = new Explorer(netlist, cell);
  const start = explorer.stateAfterReset() ?? cell.init;
  const exits = new Map<bigint, Exit[]>();
  const values = new Set([start]);
  for (const value of values) {
    const found = explorer.exitsOf(value);
    if (!found || values.size > MAX_STATES) return undefined;
    exits.set(value, found);
    for (const exit of found) values.add(exit.to);
  }
  if (!explorer.testsItself || values.size < 2) return undefined;

  const name = (value: bigint): string => formatConstant(value, word);
  const all = [...exits].flatMap(([from, list]) =>
    list.map(({ to, guards, src }) => ({
      from: name(from),
      to: name(to),
      guards: guards.map((text) => text()),
      src,
    })),
  );
  const keyOf = ({ to, guards }: Transition): string => JSON.stringify([to, guards]);
  const counts = new Map<string, number>();
  for (const transition of all)
    counts.set(keyOf(transition), (counts.get(keyOf(transition)) ?? 0) + 1);
  const isUniversal = (transition: Transition): boolean =>
    counts.get(keyOf(transition)) === values.size;
  const universal = all.filter((one) => one.from === name(start) && isUniversal(one));
  const transitions = [
    ...all.filter((one) => !isUniversal(one) && one.from !== one.to),
    ...universal.map((one) => ({ ...one, from: undefined })),
  ];
  const states = Array.from(values, (value) => ({ name: name(value), value }));
  return {
    name: netPath(netlist, cell.out),
    state: cell.out,
    states,
    initial: name(start),
    transitions,
  };
}

type Exit = Omit<Route, "net"> & { readonly to: bigint };

class Explorer {
  testsItself = false;
  private sawReset = false;
  private steps = 0;
  private state = 0n;
  private resetting = false;

  constructor(
    private readonly netlist: Netlist,
    private readonly register: RegisterCell,
  ) {}

  /** The one state that the design's resets lead to, if there is one. */
  stateAfterReset(): bigint | undefined {
    this.resetting = true;
    const [first, ...others] = this.exitsOf(this.register.init) ?? [];
    this.resetting = false;
    const { reset } = this.register;
    if (first?.guards.length === 0 && others.length === 0 && this.sawReset) return first.to;
    return reset?.value;
  }

  /** The constants that the register can take next; nothing if it can take anything else. */
  exitsOf(state: bigint): Exit[] | undefined {
    const { netlist, register } = this;
    const { width } = at(netlist.nets, register.out);
    this.state = state;
    const { reset, src } = register;
    const exits: Exit[] = [];
    const level = reset && this.evaluate(reset.signal, 0);
    const guards: Route["guards"][number][] = [];
    if (reset && level === undefined) {
      const text = (active: boolean) => () =>
        active === reset.activeLow ? negate(this.text(reset.signal)) : this.text(reset.signal);
      exits.push({ to: reset.value, guards: [text(true)], src });
      guards.push(text(false));
    } else if (reset && (level !== 0n) !== reset.activeLow)
      return [{ to: reset.value, guards, src }];
    const start: Route = { net: register.data, guards, src };
    const pending =
      register.enable === undefined
        ? [start]
        : this.branch(start, [{ condition: register.enable, value: register.data }]);
    for (let route = pending.pop(); route; route = pending.pop()) {
      if (this.steps++ > MAX_STEPS) return undefined;
      const { constant, from } = traceFeed(netlist, register.scope, route.net);
      if (constant !== undefined) {
        exits.push({ to: toBits(constant, width), guards: route.guards, src: route.src });
        continue;
      }
      if (from?.offset !== 0 || from.width < width) return undefined;
      if (from.net === register.out) continue;
      const cell = driverOf(netlist, from.net);
      const here = { ...route, src: cell?.src };
      if (cell?.scope !== register.scope) return undefined;
      if (cell.kind === "mux")
        pending.push(
          ...this.branch(here, [{ condition: cell.select, value: cell.whenTrue }], cell.whenFalse),
        );
      else if (cell.kind === "switch") pending.push(...this.switchRoutes(here, cell));
      else return undefined;
    }
    return exits.reverse();
  }

  private text(net: NetId): string {
    return describeNet(this.netlist, this.register.scope, net);
  }

  private branch(
    route: Route,
    branches: readonly { condition: NetId; value: NetId }[],
    otherwise?: NetId,
  ): Route[] {
    const routes: Route[] = [];
    let { guards } = route;
    for (const { condition, value } of branches) {
      const known = this.evaluate(condition, 0);
      if (known === 0n) continue;
      if (known !== undefined) return [...routes, { ...route, net: value, guards }];
      routes.push({ ...route, net: value, guards: [...guards, () => this.text(condition)] });
      guards = [...guards, () => negate(this.text(condition))];
    }
    return otherwise === undefined ? routes : [...routes, { ...route, net: otherwise, guards }];
  }

  private switchRoutes(route: Route, cell: SwitchCell): Route[] {
    const branches = oneHotBranches(this.netlist, cell);
    if (branches) return this.branch(route, branches, cell.fallback);
    const known = this.evaluate(cell.subject, 0);
    if (known !== undefined) {
      const chosen = cell.cases.find(({ patterns }) =>
        patterns.some(({ mask, value }) => (known & mask) === value),
      );
      return [{ ...route, net: chosen?.value ?? cell.fallback }];
    }
    const word = at(this.netlist.nets, cell.subject);
    const arm = (net: NetId, which: () => string): Route => ({
      ...route,
      net,
      guards: [...route.guards, () => `${this.text(cell.subject)} is ${which()}`],
    });
    return [
      ...cell.cases.map(({ patterns, value }) =>
        arm(value, () => patterns.map((one) => formatPattern(one, word)).join(" or ")),
      ),
      arm(cell.fallback, () => "other"),
    ];
  }

  /** A net's bits if the present state and the resets alone settle them. */
  private evaluate(net: NetId, depth: number): bigint | undefined {
    const { constant, from, signExtended } = traceFeed(this.netlist, this.register.scope, net);
    if (constant !== undefined || !from || signExtended || depth > MAX_CONDITION_DEPTH)
      return constant;
    const cut = (bits: bigint | undefined): bigint | undefined =>
      bits === undefined ? undefined : toBits(bits >> BigInt(from.offset), from.width);
    if (from.net === this.register.out) {
      this.testsItself = true;
      return cut(this.state);
    }
    const source = sourceNet(this.netlist, from.net);
    const reset = this.netlist.domains.find(
      ({ reset: line }) => line && sourceNet(this.netlist, line.signal) === source,
    )?.reset;
    if (reset) {
      this.sawReset = true;
      return BigInt(this.resetting !== reset.activeLow);
    }
    const cell = driverOf(this.netlist, from.net);
    if (cell?.scope === this.register.scope && cell.kind === "mux") {
      const select = this.evaluate(cell.select, depth + 1);
      return select === undefined
        ? undefined
        : cut(this.evaluate(select ? cell.whenTrue : cell.whenFalse, depth + 1));
    }
    if (
      cell?.scope !== this.register.scope ||
      !("a" in cell) ||
      at(this.netlist.nets, cell.a).signed
    )
      return undefined;
    const a = this.evaluate(cell.a, depth + 1);
    const b = "b" in cell ? this.evaluate(cell.b, depth + 1) : 0n;
    const isBit = at(this.netlist.nets, cell.out).width === 1;
    if (isBit && cell.kind === "and" && (a === 0n || b === 0n)) return 0n;
    if (isBit && cell.kind === "or" && (a === 1n || b === 1n)) return 1n;
    if (a === undefined || b === undefined) return undefined;
    const results: Partial<Record<string, bigint>> = {
      eq: BigInt(a === b),
      ne: BigInt(a !== b),
      any: BigInt(a !== 0n),
      not: ~a,
      and: a & b,
      or: a | b,
    };
    return cut(results[cell.kind]);
  }
}
