import { isData } from "@lateen/hdl-core";
import { at, type NetId } from "@lateen/netlist";
import { misuse, requireCount } from "../errors";
import type { Place } from "../kernel/place";
import { detectResets } from "../live/clocks";
import type { Engine } from "../live/engine";
import { describeValue } from "../live/format";
import { checkOptions } from "../options";
import type { Access, Handle } from "../signals/access";
import { fromWord, matches, toWord } from "../signals/values";
import { formatTime, parseDuration, type Duration } from "../time";
import type { Condition, EdgeOptions, Signal, WaitOptions } from "../types";
import { Domains, type ClockEdge } from "./domains";
import * as waits from "./waits";
import type { Sampler, Test, Wait } from "./waits";

const EDGE_OPTIONS = ["domain", "when", "within"];

/** Turns the arguments of a bench's calls into waits. */
export class WaitMaker {
  readonly domains: Domains;
  /** The running clocks whose edge times some wait has relied on. */
  readonly awaitedClocks = new Set<NetId>();
  private readonly engine: Engine;
  private readonly access: Access;
  private readonly maxCycles: number;

  constructor(engine: Engine, access: Access, maxCycles: number) {
    this.engine = engine;
    this.access = access;
    this.maxCycles = maxCycles;
    this.domains = new Domains(engine, access);
  }

  tick(cycles: number, options: EdgeOptions | undefined): Wait {
    checkOptions(options, EDGE_OPTIONS);
    return this.edges(
      this.domains.find(options?.domain),
      requireCount(cycles, "a number of cycles"),
      options,
      undefined,
    );
  }

  sample(signals: Signal | readonly Signal[], options: EdgeOptions | undefined): Wait {
    checkOptions(options, EDGE_OPTIONS);
    return this.edges(this.domains.find(options?.domain), 1, options, this.sampler(signals));
  }

  edge(signal: Signal, edge: string, options: WaitOptions | undefined): Wait {
    checkOptions(options, ["within"]);
    if (edge !== "rising" && edge !== "falling") {
      throw misuse("bad-argument", `an edge is "rising" or "falling", not ${String(edge)}`);
    }
    return this.edges(this.domains.edgeOf(signal, edge === "rising"), 1, options, undefined);
  }

  delay(duration: Duration): Wait {
    return new waits.TimeWait(this.engine.now + parseDuration(duration));
  }

  until(condition: Condition, options: (WaitOptions & { equals?: unknown }) | undefined): Wait {
    checkOptions(options, ["equals", "within"]);
    const { test, subject, state } = this.test(condition, options?.equals);
    return this.patient(
      new waits.ConditionWait(test),
      `${subject} to be ${state}`,
      options?.within,
    );
  }

  changed(signals: Signal | readonly Signal[], options: WaitOptions | undefined): Wait {
    checkOptions(options, ["within"]);
    const handles = this.handles(signals);
    const bits = (used: Place[]): bigint[] =>
      handles.map((handle) => this.access.read(handle, used));
    const wait = new waits.ChangeWait(this.engine.machine, bits, this.sampler(signals));
    return this.patient(
      wait,
      `${handles.map(({ name }) => name).join(" or ")} to change`,
      options?.within,
    );
  }

  /** Asserts every reset now. The wait releases them once every running clock has made `cycles`. */
  resetPulse(cycles: number): Wait {
    const { engine, access } = this;
    const { netlist } = access.names;
    const resets = detectResets(netlist);
    if (requireCount(cycles, "a number of cycles") === 0) return new waits.TimeWait(engine.now);
    if (resets.length === 0) {
      throw misuse(
        "no-reset",
        "the design has no reset input that can be recognised",
        "set the reset's port yourself",
      );
    }
    const drive = (active: boolean): void =>
      access.setAll(resets.map(({ net, activeLow }) => [{ net }, active !== activeLow]));
    drive(true);
    let end = engine.now;
    for (const { clock, edge } of [
      ...netlist.domains,
      ...engine.clocks.map(({ net }) => ({ clock: net, edge: "rising" })),
    ]) {
      const running = this.runningClock(this.domains.edgeOf({ net: clock }, true));
      const time = running < 0 ? end : engine.edgeTime(running, edge === "rising", cycles);
      if (time > end) end = time;
    }
    const wait = new waits.TimeWait(end);
    wait.finish = () => drive(false);
    return wait;
  }

  private runningClock(edge: ClockEdge): number {
    const clock = this.domains.clockOf(edge);
    if (clock >= 0 && this.engine.now === 0n)
      this.awaitedClocks.add(at(this.engine.clocks, clock).net);
    return clock;
  }

  private edges(
    edge: ClockEdge,
    count: number,
    options: EdgeOptions | undefined,
    sample: Sampler | undefined,
  ): Wait {
    const { engine } = this;
    const { rising, signal } = edge;
    if (count === 0) return new waits.TimeWait(engine.now);
    const clock = this.runningClock(edge);
    const certain = clock >= 0 && options?.when === undefined && options?.within === undefined;
    if (certain && !sample) return new waits.TimeWait(engine.edgeTime(clock, rising, count));
    const when = options?.when === undefined ? undefined : this.test(options.when, undefined);
    const counting = { rising, count, when: when?.test, sample };
    const level = (used: Place[]): boolean => this.access.read(signal, used) !== 0n;
    const wait =
      clock >= 0
        ? new waits.ClockWait(engine, clock, counting)
        : new waits.SignalEdgeWait(engine.machine, level, counting);
    if (certain) return wait;
    const edges = `${count === 1 ? "a" : count} ${rising ? "rising" : "falling"} edge${count === 1 ? "" : "s"}`;
    const awaited = `${edges} of ${signal.name}${when ? ` with ${when.subject} true` : ""}`;
    return this.patient(wait, awaited, options?.within, clock);
  }

  /** Cycles are those of the given running clock, or else of the main one. */
  private patient(
    wait: Wait,
    awaited: string,
    within: number | Duration | undefined,
    clock = 0,
  ): Wait {
    const { now, clocks } = this.engine;
    const explicit = within !== undefined;
    if (typeof within === "string" || typeof within === "bigint") {
      const time = parseDuration(within);
      wait.patience = { limit: now + time, explicit, awaited, length: formatTime(time) };
      return wait;
    }
    const cycles = within ?? this.maxCycles;
    const period = clocks[Math.max(clock, 0)]?.period;
    if (period === undefined && explicit) {
      throw misuse(
        "no-clock",
        "no clock is running, so there are no cycles to count",
        'give a time, such as within: "1us"',
      );
    }
    const endless = period === undefined || cycles === Infinity;
    const limit = endless ? undefined : now + period * BigInt(requireCount(cycles, "within"));
    wait.patience = {
      limit,
      explicit,
      awaited,
      length: cycles === 1 ? "1 cycle" : `${cycles} cycles`,
    };
    return wait;
  }

  private test(
    condition: Condition,
    equals: unknown,
  ): { test: Test; subject: string; state: string } {
    if (typeof condition === "function") {
      const holds = (): boolean => {
        const answer: unknown = condition();
        if (typeof answer !== "object" || answer === null) return Boolean(answer);
        throw misuse(
          "bad-argument",
          "the condition returns an object, which would always count as true",
          "return a boolean, such as t.get(dut.done) === 1n, or pass the signal itself",
        );
      };
      return { test: { holds, opaque: true }, subject: "the condition", state: "true" };
    }
    const handle = this.access.handle(condition);
    const { word, name, probes } = handle;
    const wanted = equals === undefined ? undefined : toWord(word, equals);
    const partial = typeof equals === "object";
    const holds: Test["holds"] = (terms) => {
      const used: Place[] = [];
      const bits = this.access.read(handle, used);
      if (probes?.length === 1 && !partial && wanted !== undefined && bits !== wanted) {
        terms.push(waits.becomes(at(used, 0), wanted));
      } else terms.push(...waits.changesOf(this.engine.machine, used));
      if (wanted === undefined) return bits !== 0n;
      return partial ? matches(word, bits, equals) : bits === wanted;
    };
    const state = equals === undefined ? "true" : describeValue(equals);
    return { test: { holds, opaque: false }, subject: name, state };
  }

  private handles(signals: Signal | readonly Signal[]): Handle[] {
    return (isList(signals) ? signals : [signals]).map((signal) => this.access.handle(signal));
  }

  private sampler(signals: Signal | readonly Signal[]): Sampler {
    const handles = this.handles(signals);
    return (used) => {
      const values = handles.map((handle) =>
        fromWord(handle.word, this.access.read(handle, used), handle.typed),
      );
      return isList(signals) ? values : values[0];
    };
  }
}

/** An array of the language is one signal, although it is a JavaScript array too. */
function isList(signals: Signal | readonly Signal[]): signals is readonly Signal[] {
  return Array.isArray(signals) && !isData(signals);
}
