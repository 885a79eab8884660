// Runs code that takes no time: constant functions, and `initial` blocks that fill memories.
import { Fault, fault } from "../fault";
import { DEEPEST_CALL, MOST_STEPS } from "../limits";
import { operandsOf } from "../tree";
import type {
  Assign,
  Assignment,
  Binary,
  Call,
  Expression,
  Place,
  Scope,
  Statement,
  Subroutine,
  SystemCall,
  Value,
  Variable,
  VariableReference,
  Vector,
} from "../tree";
import { applyBinary, convertValue, copyValue, defaultValue, mergeArms, truth } from "../values";
import { RETURN, compileStatement, type Runner, type StatementContext } from "./control";
import { readElement, readSlice } from "./paths";
import { ruleFor } from "./pure";
import { shortcutFor } from "./shortcuts";
import { setterOf, type Access, type Getter, type Slot } from "./targets";

export interface Host {
  /** Where a static variable is kept. With none, only a subroutine's own can be used, afresh in each call. */
  slot?(node: VariableReference, writing: boolean): Slot | undefined;
  /** Carries out a system task, or gives nothing to refuse it. */
  system(node: SystemCall, interpreter: Interpreter): Getter | undefined;
  /** Takes over a statement that the interpreter would otherwise run or refuse. */
  statement?(node: Statement, interpreter: Interpreter): Runner | undefined;
}

interface Routine {
  run: Runner;
  /** The variables that each call has for itself. */
  readonly locals: Map<Variable, Slot>;
  depth: number;
}

export function subroutineAround(scope: Scope | undefined): Scope | undefined {
  return !scope || scope.kind === "subroutine" ? scope : subroutineAround(scope.parent);
}

export function notConstant(what: string, place: Place): Fault {
  return fault("not-constant", { what }, place);
}

/** It compiles the tree to closures first, since a table may take millions of steps to compute. */
export class Interpreter implements Access, StatementContext {
  private readonly routines = new Map<Subroutine, Routine>();
  private readonly locals = new Map<Scope | undefined, Map<Variable, Slot>>();
  private held: Value = 0n;
  private steps = 0;
  private depth = 0;

  constructor(private readonly host: Host) {}

  /** Throws a `Fault` if the value depends on a signal. */
  value(node: Expression): Value {
    if (node.kind === "constant") return node.value;
    if (this.depth === 0) this.steps = 0;
    return this.getter(node)();
  }

  run(statement: Statement): void {
    this.steps = 0;
    this.runner(statement)();
  }

  step(place: Place): void {
    if (++this.steps > MOST_STEPS) throw fault("endless-loop", { limit: MOST_STEPS }, place);
  }

  runner(node: Statement): Runner {
    return deferFault(() => this.host.statement?.(node, this) ?? compileStatement(node, this));
  }

  /** What cannot be evaluated is refused only if it is reached. */
  getter(node: Expression): Getter {
    return deferFault(() => this.compile(node));
  }

  slot(node: VariableReference, writing: boolean): Slot {
    const { variable } = node;
    const kept = variable.automatic ? undefined : this.host.slot?.(node, writing);
    if (kept) return kept;
    if (variable.automatic || (!this.host.slot && subroutineAround(variable.scope)))
      return this.local(variable);
    throw notConstant(variable.name, node.place);
  }

  local(variable: Variable): Slot {
    const slots = this.localsOf(subroutineAround(variable.scope));
    let slot = slots.get(variable);
    if (!slot) slots.set(variable, (slot = { value: this.freshValue(variable) }));
    return slot;
  }

  private localsOf(scope: Scope | undefined): Map<Variable, Slot> {
    let slots = this.locals.get(scope);
    if (!slots) this.locals.set(scope, (slots = new Map()));
    return slots;
  }

  assigner(node: Assign | Assignment): Getter {
    const [value, store] = [this.getter(node.value), setterOf(node.target, this)];
    const old = node.compound ? this.getter(node.target) : undefined;
    const yieldsOld = node.kind === "assignment" && node.yields === "old";
    return () => {
      const before = old && (this.held = old());
      const result = value();
      store(result);
      return yieldsOld ? (before as Value) : result;
    };
  }

  private compile(node: Expression): Getter {
    switch (node.kind) {
      case "constant": {
        const { value } = node;
        return () => value;
      }
      case "variable": {
        const slot = this.slot(node, false);
        return () => slot.value;
      }
      case "held":
        return () => this.held;
      case "omitted":
        return () => 0n;
      case "binary":
        return this.binary(node);
      case "convert": {
        const [operand, from] = [this.getter(node.operand), node.operand.type];
        return () => convertValue(operand(), from, node.type, node.signExtend);
      }
      case "slice": {
        const [base, index] = [this.getter(node.base), node.index && this.getter(node.index)];
        return () => readSlice(node, base(), index?.());
      }
      case "element": {
        const [base, index] = [this.getter(node.base), this.getter(node.index)];
        return () => readElement(node, base(), index());
      }
      case "conditional": {
        const [test, whenTrue, whenFalse] = operandsOf(node).map((part) => this.getter(part)) as [
          Getter,
          Getter,
          Getter,
        ];
        return () => {
          const holds = truth(test() as Vector);
          return holds === 1n
            ? whenTrue()
            : holds === 0n
              ? whenFalse()
              : mergeArms(whenTrue(), whenFalse(), node.type);
        };
      }
      case "assignment":
        return this.assigner(node);
      case "call":
        return this.call(node);
      default:
        return this.byRule(node);
    }
  }

  private byRule(node: Expression): Getter {
    const rule = ruleFor(node);
    if (rule) {
      const operands = operandsOf(node).map((operand) => this.getter(operand));
      return () => rule(operands.map((operand) => operand()));
    }
    const task = node.kind === "system" ? this.host.system(node, this) : undefined;
    if (task) return task;
    throw notConstant("name" in node ? `${node.name}` : "this", node.place);
  }

  private binary({ operator, left, right }: Binary): Getter {
    const [a, b] = [this.getter(left), this.getter(right)];
    const [type, rightType] = [left.type, right.type];
    const shortcut = type.kind === "integral" && shortcutFor(operator, type);
    if (shortcut) {
      return () => {
        const p = a();
        const q = b();
        return (
          (typeof p === "bigint" && typeof q === "bigint" ? shortcut(p, q) : undefined) ??
          applyBinary(operator, p, q, type, rightType)
        );
      };
    }
    if (operator !== "&&" && operator !== "||")
      return () => applyBinary(operator, a(), b(), type, rightType);
    const deciding = operator === "&&" ? 0n : 1n;
    return () => {
      const first = a();
      return truth(first as Vector) === deciding
        ? deciding
        : applyBinary(operator, first, b(), type, rightType);
    };
  }

  private routine(subroutine: Subroutine): Routine {
    let routine = this.routines.get(subroutine);
    if (!routine) {
      const made: Routine = {
        locals: this.localsOf(subroutine.scope),
        depth: 0,
        run: () => RETURN,
      };
      made.run = () => (made.run = this.runner(subroutine.body))();
      this.routines.set(subroutine, (routine = made));
    }
    return routine;
  }

  private call({ subroutine, args, route, place }: Call): Getter {
    if (route && this.host.slot) throw notConstant(subroutine.name, place);
    const routine = this.routine(subroutine);
    const slotOf = (variable: Variable): Slot =>
      this.slot({ kind: "variable", variable, type: variable.type, place }, true);
    const result = subroutine.result && slotOf(subroutine.result);
    const passed = subroutine.formals.map(({ variable }, index) => {
      const { input, output, reference } = args[index] ?? {};
      const [given, target] = [input ?? reference, output?.target ?? reference];
      return {
        slot: slotOf(variable),
        given: given && this.getter(given),
        store: target && setterOf(target, this),
        back: output && this.getter(output.value),
      };
    });
    return () => {
      this.step(place);
      const { held } = this;
      const given = passed.map((one) => one.given?.());
      const [value, ...outputs] = this.inCall(routine, place, () => {
        for (const [index, value] of given.entries())
          if (value !== undefined) (passed[index] as { slot: Slot }).slot.value = copyValue(value);
        const ending = routine.run();
        if (typeof ending === "object" && ending !== subroutine.scope)
          throw notConstant("a disable of another block", place);
        return [result?.value ?? 0n, ...passed.map((one) => one.slot.value)];
      });
      for (const [index, { store, back }] of passed.entries()) {
        this.held = outputs[index] as Value;
        store?.(back ? back() : this.held);
      }
      this.held = held;
      return value as Value;
    };
  }

  /** Gives the routine fresh variables for the time of one call. */
  private inCall(routine: Routine, place: Place, work: () => Value[]): Value[] {
    if (this.depth >= DEEPEST_CALL)
      throw fault("too-deep", { what: "calls of functions", limit: DEEPEST_CALL }, place);
    const saved =
      routine.depth > 0
        ? [...routine.locals.values()].map((slot) => ({ slot, value: slot.value }))
        : [];
    for (const [variable, slot] of routine.locals) slot.value = this.freshValue(variable);
    this.depth++;
    routine.depth++;
    try {
      return work();
    } finally {
      this.depth--;
      routine.depth--;
      for (const { slot, value } of saved) slot.value = value;
    }
  }

  private freshValue({ initial, type }: Variable): Value {
    return initial ? copyValue(this.getter(initial)()) : defaultValue(type);
  }
}

function deferFault<T>(compile: () => () => T): () => T {
  try {
    return compile();
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    return () => {
      throw thrown;
    };
  }
}
