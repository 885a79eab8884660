// Which arrays become memories, and which become a register for each element.
import {
  expressionsIn,
  operandsOf,
  rangeLength,
  statementsIn,
  walkExpression,
  writtenBy,
} from "../tree";
import type { Body, Expression, Process, Statement, Subroutine, Type, Variable } from "../tree";
import { subroutineAround } from "../evaluate/interpreter";

/** An array with more rows is a memory even if it is assigned with `=`, or beside a reset. */
const MOST_ROWS_AS_REGISTERS = 1024;

interface Use {
  /** It is used in a way that no memory can serve. */
  needsSignals: boolean;
  /** It is written in a way that a small one is better made of registers for. */
  prefersSignals: boolean;
  writesFixedRow: boolean;
  writesAnyRow: boolean;
}

type Timing = "initial" | "clocked" | "withReset" | "combinational";

/** `always begin @(posedge clk) ... end` is `always @(posedge clk) ...`. */
export function waitingStatement(body: Statement): Statement {
  const [first, ...rest] = body.kind === "block" && !body.scope ? body.statements : [];
  if (first?.kind !== "timed" || first.timing.kind === "delay") return body;
  return {
    ...first,
    body: { kind: "block", automatics: [], statements: [first.body, ...rest], place: body.place },
  };
}

/** How many edges a process waits for. */
function edgeCount({ body: written, kind }: Process): number {
  const body = waitingStatement(written);
  const timing = body.kind === "timed" && kind !== "initial" ? body.timing : undefined;
  return timing?.kind === "events" ? timing.events.filter(({ edge }) => edge).length : 0;
}

/** The rows of an array of vectors, and its number of dimensions. */
export function shapeOf(type: Type): { rows: number; dimensions: number; element: Type } {
  if (type.kind !== "array") return { rows: 1, dimensions: 0, element: type };
  const inner = shapeOf(type.element);
  return { ...inner, rows: inner.rows * rangeLength(type.range), dimensions: inner.dimensions + 1 };
}

export class ArrayUsage {
  private readonly uses = new Map<Variable, Use>();
  private readonly visited = new Map<Subroutine, Set<Timing>>();
  /** Of the loops around. Each turn is lowered by itself, so they fix a row as a constant does. */
  private counters: readonly Variable[] = [];
  private timing: Timing = "combinational";

  constructor(bodies: readonly Body[]) {
    const hasArrays = (body: Body): boolean =>
      body.variables.some(({ type }) => type.kind === "array");
    if (bodies.some(hasArrays)) for (const body of bodies) this.survey(body);
  }

  isMemory(variable: Variable): boolean {
    const { rows, dimensions, element } = shapeOf(variable.type);
    if (dimensions === 0 || element.kind !== "integral" || variable.net || variable.automatic)
      return false;
    if (variable.body.kind === "package" || subroutineAround(variable.scope)) return false;
    const use = this.use(variable);
    const isMarked = [variable, variable.body].some(({ attributes }) => attributes?.mem2reg);
    const prefers = isMarked || use.prefersSignals || (use.writesFixedRow && !use.writesAnyRow);
    return !use.needsSignals && (!prefers || rows > MOST_ROWS_AS_REGISTERS);
  }

  private use(variable: Variable): Use {
    let use = this.uses.get(variable);
    if (!use)
      this.uses.set(
        variable,
        (use = {
          needsSignals: false,
          prefersSignals: false,
          writesFixedRow: false,
          writesAnyRow: false,
        }),
      );
    return use;
  }

  private survey(body: Body): void {
    this.timing = "combinational";
    for (const { variable } of body.ports)
      if (variable.type.kind === "array") this.use(variable).needsSignals = true;
    for (const { target, value } of body.assigns) this.assignment(target, value, true);
    for (const gate of body.gates) {
      for (const target of gate.outputs) this.assignment(target, undefined, true);
      for (const input of gate.inputs) this.expression(input);
    }
    for (const { connections } of body.instances) {
      for (const one of connections) {
        if (one.kind === "input") this.expression(one.value);
        else this.assignment(one.target, undefined, true);
      }
    }
    for (const process of body.processes) {
      const edges = edgeCount(process);
      this.timing =
        process.kind === "initial"
          ? "initial"
          : edges === 0
            ? "combinational"
            : edges === 1
              ? "clocked"
              : "withReset";
      this.statement(process.body);
    }
  }

  private statement(node: Statement): void {
    if (node.kind === "assign") return this.assignment(node.target, node.value, !node.nonblocking);
    for (const expression of expressionsIn(node)) this.expression(expression);
    const outer = this.counters;
    if (node.kind === "loop") this.counters = [...outer, ...node.step.flatMap(steppedBy)];
    for (const inner of statementsIn(node)) this.statement(inner);
    this.counters = outer;
  }

  private assignment(target: Expression, value: Expression | undefined, blocking: boolean): void {
    if (value) this.expression(value);
    this.expression(target);
    if (this.timing === "initial") return;
    for (const { variable } of writtenBy(target)) {
      if (variable.type.kind !== "array") continue;
      const use = this.use(variable);
      use.needsSignals ||= this.timing === "combinational";
      use.prefersSignals ||= blocking || this.timing === "withReset" || target.kind === "concat";
      use[hasFixedRow(target, this.counters) ? "writesFixedRow" : "writesAnyRow"] = true;
    }
  }

  /** `depth` counts the indices that are applied to `node`. */
  private expression(node: Expression, depth = 0): void {
    if (node.kind === "variable") {
      const isWhole =
        node.type.kind === "array" && (depth < shapeOf(node.type).dimensions || node.route);
      if (isWhole && this.timing !== "initial") this.use(node.variable).needsSignals = true;
    } else if (node.kind === "element") {
      this.expression(node.base, depth + 1);
      this.expression(node.index);
    } else if (node.kind === "assignment") this.assignment(node.target, node.value, true);
    else {
      if (node.kind === "call") this.call(node);
      for (const operand of operandsOf(node)) this.expression(operand);
    }
  }

  private call({ subroutine, args }: Extract<Expression, { kind: "call" }>): void {
    for (const { output, reference } of args) {
      const target = output?.target ?? reference;
      if (target) this.assignment(target, undefined, true);
    }
    const timings = this.visited.get(subroutine) ?? new Set();
    if (timings.has(this.timing)) return;
    this.visited.set(subroutine, timings.add(this.timing));
    this.statement(subroutine.body);
  }
}

function steppedBy(step: Statement): Variable[] {
  return step.kind === "assign" ? writtenBy(step.target).map(({ variable }) => variable) : [];
}

function hasFixedRow(target: Expression, counters: readonly Variable[]): boolean {
  let isFixed = true;
  if (target.kind === "element")
    walkExpression(target.index, (node) => {
      if (node.kind === "variable") isFixed &&= counters.includes(node.variable);
    });
  return isFixed && (!("base" in target) || hasFixedRow(target.base, counters));
}
