import { at } from "@lateen/netlist";
import { container } from "../ir/node";
import {
  variable,
  type Branch,
  type Expression,
  type Import,
  type Procedure,
  type Statement,
} from "../schedule/program";
import { ByteWriter } from "./bytes";
import { ExpressionWriter } from "./expressions";
import { OP, ops } from "./opcodes";

/** Up to this many values are compared in turn, which predicts better than a jump through a table. */
const MAX_COMPARISONS = 4;
const MAX_TABLE_ROWS_PER_VALUE = 8;

/** A subject's value, and the label to go to for it. */
type Jump = readonly [value: number, label: number];

export function encodeFunction(
  procedure: Procedure,
  indexOf: (callee: Procedure | Import) => number,
): Uint8Array {
  const writer = new FunctionWriter(indexOf);
  const parameters = procedure.parameters ?? [];
  for (const parameter of parameters) writer.local(parameter);
  writer.statements(procedure.body);
  const locals = [...writer.locals.keys()].slice(parameters.length);
  const out = new ByteWriter();
  out.vector(locals, ({ width }) => out.byte(1).byte(ops(container(width)).type));
  return out.bytes(writer.out.finish()).byte(OP.end).finish();
}

class FunctionWriter extends ExpressionWriter {
  /** How many blocks are open, and how many were when each enclosing loop began. */
  private depth = 0;
  private readonly loops: number[] = [];
  private readonly subject = variable(32);

  constructor(private readonly indexOf: (callee: Procedure | Import) => number) {
    super();
  }

  statements(list: readonly Statement[]): void {
    for (const statement of list) this.statement(statement);
  }

  private statement(statement: Statement): void {
    const { out } = this;
    switch (statement.kind) {
      case "assign":
        return this.assign(statement.target, statement.value);
      case "branch":
        return this.branch(statement);
      case "call":
        for (const operand of statement.args) this.value(operand, 32);
        out.byte(OP.call).unsigned(this.indexOf(statement.callee));
        if (statement.result) out.byte(OP.localSet).unsigned(this.local(statement.result));
        return;
      case "loop":
        this.loops.push(this.depth);
        this.begin(OP.block);
        this.begin(OP.loop);
        this.statements(statement.body);
        out.byte(OP.br).byte(0);
        this.end();
        this.end();
        this.loops.pop();
        return;
      case "break":
        out.byte(OP.br).unsigned(this.depth - 1 - at(this.loops, this.loops.length - 1));
        return;
      case "return":
        this.value(statement.value, 32);
        out.byte(OP.return);
    }
  }

  private begin(opcode: number): void {
    this.out.byte(opcode).byte(OP.void);
    this.depth++;
  }

  private end(): void {
    this.out.byte(OP.end);
    this.depth--;
  }

  private branch({ subject, cases, arms }: Branch): void {
    const only = cases.length === 1 && cases[0]?.length === 1 ? cases[0][0] : undefined;
    if (only === 0) return this.ifElse(subject, at(arms, 1), at(arms, 0));
    if (only === 1 && subject.width <= 1) return this.ifElse(subject, at(arms, 0), at(arms, 1));

    // One block for each arm, the first innermost, inside one more that they all leave by.
    this.assign(this.subject, subject);
    for (let i = 0; i <= arms.length; i++) this.begin(OP.block);
    const jumps = cases.flatMap((values, arm) => values.map((value): Jump => [value, arm]));
    this.dispatch(
      jumps.sort((a, b) => a[0] - b[0]),
      cases.length,
      0,
    );
    arms.forEach((arm, index) => {
      this.end();
      this.statements(arm);
      if (index < cases.length) this.out.byte(OP.br).unsigned(cases.length - index);
    });
    this.end();
  }

  private ifElse(
    subject: Expression,
    then: readonly Statement[],
    otherwise: readonly Statement[],
  ): void {
    if (then.length === 0 && otherwise.length === 0) return;
    this.condition(subject);
    if (then.length === 0) this.out.byte(ops(32).eqz);
    this.begin(OP.if);
    this.statements(then);
    if (then.length > 0 && otherwise.length > 0) this.out.byte(OP.else);
    this.statements(otherwise);
    this.end();
  }

  /** Jumps by comparisons, by a table, or by a search that ends in either. */
  private dispatch(jumps: readonly Jump[], fallback: number, nesting: number): void {
    const { out } = this;
    const against = (value: number, opcode: number): void => {
      this.value(this.subject, 32);
      out.byte(ops(32).const).signed32(value).byte(opcode);
    };
    if (jumps.length <= MAX_COMPARISONS) {
      for (const [value, label] of jumps) {
        against(value, ops(32).eq);
        out.byte(OP.brIf).unsigned(label + nesting);
      }
      out.byte(OP.br).unsigned(fallback + nesting);
      return;
    }
    const [lowest] = at(jumps, 0);
    const rows = at(jumps, jumps.length - 1)[0] - lowest + 1;
    if (rows <= Math.min(jumps.length * MAX_TABLE_ROWS_PER_VALUE, 2 ** 15)) {
      const labels = Array.from({ length: rows }, () => fallback);
      for (const [value, label] of jumps) labels[value - lowest] = label;
      against(lowest, ops(32).sub);
      out.byte(OP.brTable).vector(labels, (label) => out.unsigned(label + nesting));
      out.unsigned(fallback + nesting);
      return;
    }
    const half = jumps.length >> 1;
    against(at(jumps, half)[0], ops(32).lt);
    this.begin(OP.if);
    this.dispatch(jumps.slice(0, half), fallback, nesting + 1);
    this.end();
    this.dispatch(jumps.slice(half), fallback, nesting);
  }
}
