import {
  at,
  cellInputs,
  driverOf,
  toBits,
  toNumber,
  type LatchCell,
  type MemoryId,
  type NetId,
  type Netlist,
  type RegisterCell,
} from "@lateen/netlist";
import type { Bits } from "../circuit/types";
import { traceFeed } from "../circuit/wiring";
import { describeNet } from "../text/expression";
import { ActivePath } from "./active-path";
import type { Explanation, History, Question } from "./types";

type Reason = Pick<Explanation, "cause" | "since" | "assignments" | "decisions" | "inputs">;

function reason(cause: Reason["cause"], path?: ActivePath, since?: bigint): Reason {
  return {
    cause,
    since,
    assignments: path?.assignments ?? [],
    decisions: path?.decisions ?? [],
    inputs: path?.inputs ?? [],
  };
}

/** The last moment before anything that happened at `time`. */
function justBefore(time: bigint): bigint {
  return time > 0n ? time - 1n : 0n;
}

/** Says why a net or a row has its value at a time, one step deep. */
export async function explainValue(
  netlist: Netlist,
  history: History,
  question: Question,
): Promise<Explanation> {
  const { holder, time } = question;
  const value = at(await history.values([holder], time), 0);
  const explainer = new Explainer(netlist, history, time, value);
  if (!("net" in holder))
    return { holder, time, value, ...(await explainer.row(holder.memory, holder.row)) };
  const net = originOf(netlist, holder.net);
  const origin = net !== holder.net && at(netlist.nets, net).name !== undefined ? net : undefined;
  return { holder, time, value, origin, ...(await explainer.net(net)) };
}

/** Back along ports and aliases, but not past a statement of the designer's. */
function originOf(netlist: Netlist, start: NetId): NetId {
  const seen = new Set([start]);
  let origin = start;
  for (
    let net = start, cell = driverOf(netlist, net);
    cell?.kind === "buf";
    cell = driverOf(netlist, net)
  ) {
    const isPlain =
      at(netlist.nets, cell.a).width === at(netlist.nets, net).width && !cell.assignment;
    if (!isPlain || seen.has(cell.a)) break;
    net = cell.a;
    seen.add(net);
    const kind = driverOf(netlist, net)?.kind;
    if (at(netlist.nets, net).name !== undefined || kind === "register" || kind === "latch")
      origin = net;
  }
  return origin;
}

class Explainer {
  constructor(
    private readonly netlist: Netlist,
    private readonly history: History,
    private readonly time: bigint,
    private readonly value: bigint,
  ) {}

  async net(net: NetId): Promise<Reason> {
    const cell = driverOf(this.netlist, net);
    if (
      !cell ||
      cell.kind === "anyValue" ||
      cell.kind === "anyConstant" ||
      cell.kind === "instance"
    ) {
      return reason("input", undefined, await this.history.lastChange({ net }, this.time));
    }
    if (cell.kind === "register") return this.register(cell);
    if (cell.kind === "latch") return this.latch(cell);
    const path = new ActivePath(this.netlist, cell.scope, net, this.time);
    await path.load(this.history, [net]);
    path.follow(net, cell.src);
    return reason("logic", path);
  }

  async row(memory: MemoryId, row: number): Promise<Reason> {
    const changed = await this.history.lastChange({ memory, row }, this.time);
    if (changed === undefined) return reason("initial");
    const writes = this.netlist.cells
      .filter((cell) => cell.kind === "memoryWrite")
      .filter((cell) => cell.memory === memory);
    const path = new ActivePath(
      this.netlist,
      at(this.netlist.memories, memory).scope,
      undefined,
      justBefore(changed),
    );
    await path.load(this.history, writes.flatMap(cellInputs));
    for (const write of writes) {
      if (path.value(write.enable) === 0n || path.value(write.address) !== BigInt(row)) continue;
      const edge = await this.history.lastChange(
        { net: write.clock },
        changed,
        write.edge === "rising" ? 1n : 0n,
      );
      if (edge !== changed) continue;
      path.assignments.push({
        text: describeNet(this.netlist, write.scope, write.data),
        range: "",
        src: write.src,
      });
      path.read(write.data, false);
      for (const net of [write.address, write.enable]) path.read(net, true);
    }
    return reason(path.assignments.length > 0 ? "clocked" : "unexplained", path, changed);
  }

  private async pathAt(cell: RegisterCell | LatchCell, time: bigint): Promise<ActivePath> {
    const path = new ActivePath(this.netlist, cell.scope, cell.out, time);
    await path.load(this.history, [...cellInputs(cell), cell.out]);
    return path;
  }

  private async register(cell: RegisterCell): Promise<Reason> {
    const { history, netlist, time } = this;
    const { reset, load, out } = cell;
    const edge = await history.lastChange(
      { net: cell.clock },
      time,
      cell.edge === "rising" ? 1n : 0n,
    );
    const changed = await history.lastChange({ net: out }, time);
    const changedOffEdge = changed !== undefined && (edge === undefined || changed > edge);
    if (reset?.async || load) {
      for (const moment of changedOffEdge ? [time, changed] : [time]) {
        const path = await this.pathAt(cell, moment);
        if (reset?.async && (path.value(reset.signal) !== 0n) !== reset.activeLow) {
          path.decide(reset.signal, cell.src);
          return reason("reset", path, changed);
        }
        if (load && path.value(load.signal) !== 0n) {
          path.decide(load.signal, cell.src);
          path.follow(load.value, cell.src);
          return reason("loaded", path, changed);
        }
      }
    }
    if (changedOffEdge) return reason("unexplained", undefined, changed);
    if (edge === undefined) return reason("initial");

    const path = await this.pathAt(cell, justBefore(edge));
    const checked = (
      cause: Reason["cause"],
      expected: bigint,
      since: bigint | undefined,
    ): Reason =>
      expected === this.value
        ? reason(cause, path, since)
        : reason("unexplained", undefined, changed);
    if (reset && (path.value(reset.signal) !== 0n) !== reset.activeLow) {
      path.decide(reset.signal, cell.src);
      return checked("reset", reset.value, edge);
    }
    if (cell.enable !== undefined && !path.decide(cell.enable, cell.src))
      return checked("held", path.value(out), changed);
    const isHeld = (bits: Bits, start: number): boolean => {
      if (at(netlist.nets, bits.net).name === undefined && bits.net !== out) return false;
      const { from } = traceFeed(netlist, cell.scope, bits.net);
      return from?.net === out && from.offset + bits.offset === start;
    };
    path.follow(cell.data, cell.src, isHeld);
    const sampled = toBits(
      toNumber(path.value(cell.data), at(netlist.nets, cell.data)),
      at(netlist.nets, out).width,
    );
    return path.assignments.length > 0
      ? checked("clocked", sampled, edge)
      : checked("held", sampled, changed);
  }

  private async latch(cell: LatchCell): Promise<Reason> {
    const path = await this.pathAt(cell, this.time);
    if (!path.decide(cell.enable, cell.src)) {
      return reason("held", path, await this.history.lastChange({ net: cell.out }, this.time));
    }
    path.follow(cell.data, cell.src);
    return reason("logic", path);
  }
}
