// Works out what expressions and statements did at a past moment, from the recording.
import {
  allX,
  defaultValue,
  extractBits,
  insertBits,
  matchesLabel,
  mergeArms,
  operandsOf,
  ruleFor,
  truth,
} from "@lateen/verilog";
import type { Assign, Case, Expression, Statement, Value, Vector } from "@lateen/verilog";
import type { Hierarchy, LiveInstance } from "../model/hierarchy";
import { LANE_WORDS, lanesOf, type Signal } from "../model/signal";
import { partsOf, reachOf } from "../model/spans";
import { isSelect } from "../compile/reads";
import type { Recording } from "../trace/recording";

export interface Past {
  readonly hierarchy: Hierarchy;
  readonly recording: Recording;
}

/** One vector of a signal: itself, or an element. */
export interface Holder {
  readonly signal: Signal;
  readonly address: number;
}

/** Where a select lies in its holder, with its indices as they were. */
export interface Located extends Holder {
  readonly offset: number;
}

export const isUnknown = (value: Value | undefined): boolean =>
  typeof value === "object" && "unknown" in value;

export interface Executed {
  readonly assign: Assign;
  readonly target: Located;
  readonly part: Expression;
  /** Where the part begins in the value. */
  readonly from: number;
  /** The values that the assignment saw. */
  readonly moment: Moment;
}

const MAX_TURNS = 5000;

export class Moment {
  /** What `run` assigned, in order. */
  readonly executed: Executed[] = [];
  /** Conditions that were x, with what they guard. */
  readonly doubts: { condition: Expression; guarded: Statement; moment: Moment }[] = [];
  private turns = 0;

  constructor(
    private readonly past: Past,
    readonly at: LiveInstance,
    /** When to read each signal. */
    readonly timeOf: (signal: Signal) => number,
    /** What blocking assignments have written since, by address or by automatic variable. */
    public written: ReadonlyMap<unknown, Value> = new Map(),
  ) {}

  private snapshot(): Moment {
    return new Moment(this.past, this.at, this.timeOf, this.written);
  }

  held({ signal, address }: Holder): Value {
    const track = this.past.recording.track(signal, address);
    return this.written.get(address) ?? track.value(track.entryAt(this.timeOf(signal)));
  }

  /** With constants in place of its indices. */
  private fixed(node: Expression): Expression {
    if (!isSelect(node)) return node;
    const base = this.fixed(node.base);
    if (node.kind === "field" || !node.index) return { ...node, base };
    const { type, place } = node.index;
    return {
      ...node,
      base,
      index: { kind: "constant", value: this.value(node.index) ?? allX(1), type, place },
    };
  }

  /** Nothing unless it is a vector in a static variable, and within range. */
  locate(node: Expression): Located | undefined {
    const reach = node.type.kind === "integral" ? reachOf(this.fixed(node)) : undefined;
    if (!reach?.exact || reach.from === reach.to || reach.reference.variable.automatic)
      return undefined;
    const signal = this.past.hierarchy.signal(this.at, reach.reference);
    if (!signal.vector) return undefined;
    const stride = 32 * lanesOf(signal.vector.width);
    const start = reach.from - (reach.from % stride);
    return {
      signal,
      address: signal.address + (LANE_WORDS * start) / 32,
      offset: reach.origin - start,
    };
  }

  /** Nothing if it cannot be told, as for a call. */
  value(node: Expression): Value | undefined {
    const { type } = node;
    if (node.kind === "constant") return node.value;
    const located = this.locate(node);
    if (located && type.kind === "integral") {
      return extractBits(
        this.held(located) as Vector,
        located.signal.vector?.width ?? 0,
        located.offset,
        type.width,
      );
    }
    if (node.kind === "variable") {
      if (node.variable.automatic || !["real", "string"].includes(type.kind))
        return this.written.get(node.variable);
      const signal = this.past.hierarchy.signal(this.at, node);
      return this.held({ signal, address: signal.address });
    }
    if (node.kind === "element" && node.base.type.kind === "array") return defaultValue(type);
    const operands = operandsOf(node).map((operand) => this.value(operand));
    if (node.kind === "conditional") {
      const [condition, whenTrue, whenFalse] = operands;
      const holds = condition === undefined ? undefined : truth(condition as Vector);
      if (typeof holds !== "object")
        return holds === undefined ? undefined : holds ? whenTrue : whenFalse;
      return whenTrue === undefined || whenFalse === undefined
        ? undefined
        : mergeArms(whenTrue, whenFalse, type);
    }
    return operands.includes(undefined) ? undefined : ruleFor(node)?.(operands as Value[]);
  }

  private holds(condition: Expression, guarded: Statement): boolean {
    const value = truth((this.value(condition) ?? 0n) as Vector);
    if (typeof value === "object")
      this.doubts.push({ condition, guarded, moment: this.snapshot() });
    return value === 1n;
  }

  /** Goes through a statement that never waits. */
  run(node: Statement | undefined): void {
    if (node?.kind === "block") for (const statement of node.statements) this.run(statement);
    else if (node?.kind === "if")
      this.run(
        node.arms.find(({ condition }) => this.holds(condition, node))?.body ?? node.otherwise,
      );
    else if (node?.kind === "case") this.run(this.armOf(node));
    else if (node?.kind === "assign") this.assign(node);
    else if (node?.kind === "loop") {
      while (node.condition && this.turns++ < MAX_TURNS && this.holds(node.condition, node)) {
        for (const statement of [node.body, ...node.step]) this.run(statement);
      }
    }
  }

  private armOf(node: Case): Statement | undefined {
    const subject = this.value(node.subject) ?? 0n;
    const arm = node.arms.find(({ labels }) =>
      labels.some(({ value }) => matchesLabel(subject, this.value(value) ?? 0n, node.match)),
    );
    if (!arm && isUnknown(subject))
      this.doubts.push({ condition: node.subject, guarded: node, moment: this.snapshot() });
    return arm?.body ?? node.otherwise;
  }

  private assign(assign: Assign): void {
    const moment = this.snapshot();
    const value = this.value(
      assign.compound ? withTarget(assign.value, assign.target) : assign.value,
    );
    const write = (key: unknown, given: Value): void => {
      this.written = new Map(this.written).set(key, given);
    };
    if (assign.target.kind === "variable" && assign.target.variable.automatic)
      write(assign.target.variable, value ?? 0n);
    for (const { part, offset: from } of partsOf(assign.target)) {
      const target = moment.locate(part);
      if (!target || part.type.kind !== "integral" || assign.target.type.kind !== "integral")
        continue;
      this.executed.push({ assign, target, part, from, moment });
      if (assign.nonblocking || value === undefined) continue;
      const bits = extractBits(value as Vector, assign.target.type.width, from, part.type.width);
      write(
        target.address,
        insertBits(
          this.held(target) as Vector,
          target.signal.vector?.width ?? 0,
          target.offset,
          bits,
          part.type.width,
        ),
      );
    }
  }
}

/** The value of a compound assignment, with its target in place of `held`. */
export function withTarget(value: Expression, target: Expression): Expression {
  if (value.kind === "held") return target;
  if (value.kind === "binary") return { ...value, left: withTarget(value.left, target) };
  return value.kind === "convert"
    ? { ...value, operand: withTarget(value.operand, target) }
    : value;
}
