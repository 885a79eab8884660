// Sorts the processes into those that are plain reactions and those that need a thread.
import type { EventControl, EventTerm, Process, Statement } from "@lateen/verilog";
import { referenceTo, type LiveInstance } from "../model/hierarchy";
import type { Reaction } from "../model/signal";
import { plainVariable } from "../model/spans";
import { checkConcurrently } from "./assertions";
import type { Program } from "./program";
import { burnFuel } from "./statements";
import { waitFor } from "./timing";
import type { Unit } from "./unit";
import { assign } from "./writes";

export class Processes {
  /** They give variables their first values. */
  readonly initialisers: Unit[] = [];
  /** Threads that begin by waiting for an event. They must hear what the others do at time 0. */
  readonly listeners: Unit[] = [];
  /** In the order of the sources. A reaction here misses the edges that threads before it make. */
  readonly threads: (Unit | Reaction)[] = [];
  readonly finals: Unit[] = [];

  constructor(private readonly program: Program) {
    const { instances } = program.hierarchy;
    for (const at of instances) this.initialise(at);
    for (const at of instances) for (const process of at.body.processes) this.add(at, process);
  }

  private initialise(at: LiveInstance): void {
    const given = at.signals.filter((signal) => signal.variable.initial && signal.root === signal);
    if (given.length === 0) return;
    const unit = this.program.newUnit(at, { place: at.body.place, entry: true });
    unit.initialises = true;
    for (const { variable } of given) {
      const { initial, place } = variable;
      if (initial) unit.scoped(() => assign(unit, referenceTo(variable, place), initial));
    }
    this.initialisers.push(unit);
  }

  private add(at: LiveInstance, process: Process): void {
    const { program } = this;
    const { kind, place } = process;
    const body = unwrapped(process.body);
    const compiling = (statement: Statement, clock?: EventControl) => (unit: Unit) => {
      unit.sharesAutomatics = program.survey.of(statement).sharesAutomatics;
      unit.clock = clock;
      unit.statement(statement);
    };
    const logic = { place, phase: "logic", hearsItself: false } as const;
    if (body.kind === "concurrent" && kind === "assertion") {
      return checkConcurrently(program.newUnit(at, process), body, true);
    }
    if (kind === "initial" || kind === "final") return this.addThread(at, process, compiling(body));
    if (kind === "always_comb" || kind === "always_latch") {
      if (!program.survey.suspends(body))
        return void program.addReaction(
          at,
          logic,
          { atStart: true, throughCalls: true },
          compiling(body),
        );
      return this.addThread(at, process, (unit) => waitAfter(unit, compiling(body)));
    }
    if (
      body.kind !== "timed" ||
      body.timing.kind === "delay" ||
      program.survey.suspends(body.body)
    ) {
      return this.addThread(at, process, compiling(body));
    }
    const { timing } = body;
    if (timing.kind === "anyChange")
      return void program.addReaction(
        at,
        logic,
        { atStart: program.twoState },
        compiling(body.body),
      );
    if (timing.events.length > 1 && timing.events.some(({ iff }) => iff))
      return this.addThread(at, process, compiling(body));
    const onLevels = timing.events.every(
      ({ edge, iff, expression }) => !edge && !iff && expression.type.kind !== "event",
    );
    if (onLevels && !program.survey.of(body.body).acts) {
      const options = { atStart: program.twoState, watches: program.watchesOf(at, timing) };
      return void program.addReaction(at, logic, options, compiling(body.body));
    }
    const reaction = program.addTriggered(at, timing, compiling(body.body, timing), {
      missesFirstValues: this.missesFirstValues(timing),
    });
    if (timing.events.every(isOwnEdge)) this.threads.push(reaction);
  }

  /**
   * In SystemVerilog, `logic clk = 1` is no edge. Verilog leaves that open, and benches rely on what
   * Icarus does: it is one beyond a port.
   */
  private missesFirstValues({ events, place }: EventControl): boolean {
    if (/\.svh?$/i.test(this.program.design.locate(place).file)) return true;
    return events.every(isOwnEdge);
  }

  private addThread(at: LiveInstance, process: Process, compile: (unit: Unit) => void): void {
    const { kind, place } = process;
    const body = unwrapped(process.body);
    const unit = this.program.newUnit(at, { place, suspends: true, entry: true });
    if (kind === "initial" || kind === "final") compile(unit);
    else {
      unit.region("loop", () => {
        compile(unit);
        burnFuel(unit, process, false);
      });
    }
    const listens = kind !== "initial" && body.kind === "timed" && body.timing.kind !== "delay";
    const inOrder =
      body.kind === "timed" && body.timing.kind === "events" && body.timing.events.every(isOwnEdge);
    (kind === "final" ? this.finals : listens && !inOrder ? this.listeners : this.threads).push(
      unit,
    );
  }
}

/** An edge of a variable of the process's own module. */
function isOwnEdge({ edge, expression }: EventTerm): boolean {
  const { variable, route } = plainVariable(expression) ?? {};
  return Boolean(
    edge &&
    variable &&
    !variable.net &&
    !route &&
    !variable.body.ports.some((port) => port.variable === variable && port.direction === "input"),
  );
}

/** `begin @(posedge clk) a = b; c = d; end` is the same as `@(posedge clk) begin ... end`. */
export function unwrapped(body: Statement): Statement {
  if (body.kind !== "block" || body.scope || !body.statements[0]) return body;
  const [first, ...rest] = [unwrapped(body.statements[0]), ...body.statements.slice(1)];
  if (rest.length === 0) return first;
  if (first.kind !== "timed" || first.timing.kind !== "events") return body;
  return { ...first, body: { ...body, statements: [first.body, ...rest] } };
}

/** Runs the body, and then waits for a change in what it reads. */
function waitAfter(unit: Unit, compile: (unit: Unit) => void): void {
  const reads = unit.readsOf(() => compile(unit));
  waitFor(unit, { kind: "anyChange", place: unit.place }, () => unit.reads.push(...reads));
}
