// Expressions as words.
import { fault } from "../fault";
import { bitWidth, isSigned, operandsOf, vectorType } from "../tree";
import type {
  Assign,
  Assignment,
  Binary,
  Conditional,
  Conversion,
  Expression,
  Value,
  Vector,
} from "../tree";
import { defaultValue, knownOnes, mergeArms, packBits, reversedRuns, truth } from "../values";
import { lowerCall } from "./calls";
import { firstOf } from "./choices";
import { and, any, mux, or } from "./logic";
import { COMPARISONS, lowerBinary, lowerUnary, matchMembers } from "./operators";
import { isFixed, readPath } from "./paths";
import { compareReals, realToWord, softValue } from "./reals";
import type { Run } from "./run";
import { isHardware } from "./signals";
import { store } from "./stores";
import { lowerMethod, lowerSystemFunction } from "./system-functions";
import {
  FALSE,
  TRUE,
  constantIn,
  constantWord,
  isOnes,
  isZero,
  join,
  part,
  repeated,
  resized,
  type Word,
} from "./word";

const effectful = new WeakMap<Expression, boolean>();

/** Whether evaluating an expression may do more than give a value. */
export function hasEffects(root: Expression): boolean {
  if (root.kind === "constant" || root.kind === "variable") return false;
  let found = effectful.get(root);
  if (found === undefined) {
    found = root.kind === "call" || root.kind === "assignment" || operandsOf(root).some(hasEffects);
    effectful.set(root, found);
  }
  return found;
}

function valueWord(value: Value, node: Expression): Word {
  const { bits, width } = packBits(value, node.type);
  return constantWord(bits, width);
}

/** The low `width` bits of an expression. An unpacked value is its elements side by side, the first highest. */
export function lowerExpression(run: Run, node: Expression, width: number): Word {
  switch (node.kind) {
    case "unary":
      return lowerUnary(run, node, width);
    case "binary":
      if (node.operator === "&&" || node.operator === "||") return lowerLogical(run, node);
      return isHardware(node.left.type) ? lowerBinary(run, node, width) : lowerSoft(run, node);
    case "conditional":
      return lowerConditional(run, node, width);
    case "convert":
      if (node.operand.type.kind === "integral" && node.type.kind === "integral")
        return lowerConversion(run, node, width);
  }
  if (!isHardware(node.type))
    throw fault("not-hardware", { what: `a value of the kind ${node.type.kind}` }, node.place);
  return part(lowerWhole(run, node), 0, width);
}

function lowerWhole(run: Run, node: Expression): Word {
  const sideBySide = (parts: readonly Expression[]): Word =>
    join(parts.map((one) => run.word(one)).reverse());
  switch (node.kind) {
    case "constant":
      return valueWord(node.value, node);
    case "variable":
      if (!isFixed(run, node)) return readPath(run, node);
      return valueWord(
        run.module.lowering.initial.get(node.variable)?.value ?? defaultValue(node.type),
        node,
      );
    case "slice":
    case "element":
    case "field":
    case "subarray":
      return isHardware(node.base.type) ? readPath(run, node) : lowerSoft(run, node);
    case "convert":
      return isHardware(node.operand.type) ? run.word(node.operand) : lowerSoft(run, node);
    case "concat":
    case "aggregate":
    case "arrayConcat":
      return sideBySide(operandsOf(node));
    case "replicate":
      return repeated(run.word(node.operand), bitWidth(node.type) / bitWidth(node.operand.type));
    case "reverse": {
      const word = run.word(node.operand);
      return join(
        reversedRuns(word.width, node.blockWidth, node.inverse)
          .map(([low, size]) => part(word, low, size))
          .reverse(),
      );
    }
    case "inside":
      return isHardware(node.subject.type)
        ? matchMembers(
            run,
            run.word(node.subject),
            isSigned(node.subject.type),
            node.members,
            "inside",
          )
        : lowerSoft(run, node);
    case "assignment":
      return lowerAssignment(run, node, false);
    case "held":
      return run.held;
    case "call":
      return lowerCall(run, node);
    default:
      return lowerSoft(run, node);
  }
}

/** What is best computed from constants, and else is hardware only in a few forms. */
function lowerSoft(run: Run, node: Expression): Word {
  const value = node.kind === "system" && node.args.length === 0 ? undefined : softValue(run, node);
  if (value !== undefined) return valueWord(value, node);
  if (node.kind === "system") return lowerSystemFunction(run, node);
  if (node.kind === "method") return lowerMethod(run, node);
  if (node.kind === "convert" && node.operand.type.kind === "real")
    return realToWord(run, node.operand, bitWidth(node.type), false);
  const comparison =
    node.kind === "binary" && node.left.type.kind === "real" && COMPARISONS[node.operator];
  if (comparison) return compareReals(run, comparison, node.left, node.right);
  throw fault(
    "not-hardware",
    { what: `this use of a ${operandsOf(node)[0]?.type.kind ?? "value"}` },
    node.place,
  );
}

function lowerConversion(run: Run, { operand, type, signExtend }: Conversion, width: number): Word {
  const word = resized(
    run.word(operand, Math.min(width, bitWidth(operand.type))),
    width,
    signExtend,
  );
  if (
    type.kind !== "integral" ||
    type.fourState ||
    word.pieces.every(({ value }) => typeof value === "bigint")
  )
    return word;
  return join(
    word.pieces.map((piece) => ({
      ...word,
      width: piece.width,
      pieces: [{ ...piece, value: knownOnes(piece.value) }],
    })),
  );
}

/** Evaluates `node` only where `condition` holds, or where it does not. */
function guarded(
  run: Run,
  condition: Word,
  wanted: boolean,
  node: Expression,
  evaluate: () => Word,
): Word {
  if (!hasEffects(node)) return evaluate();
  let result = FALSE;
  const bodies = [() => void (result = evaluate()), () => undefined];
  run.branch(
    firstOf(run.circuit, [{ condition, place: node.place }]),
    wanted ? bodies : bodies.reverse(),
  );
  return result;
}

function lowerLogical(run: Run, { operator, left, right, place }: Binary): Word {
  const isAnd = operator === "&&";
  const first = run.condition(left);
  if (isAnd ? isZero(first) : isOnes(first)) return isAnd ? FALSE : TRUE;
  const second = guarded(run, first, isAnd, right, () => run.condition(right));
  run.circuit.place = place;
  return (isAnd ? and : or)(run.circuit, first, second);
}

function lowerConditional(
  run: Run,
  { condition, whenTrue, whenFalse, type, place }: Conditional,
  width: number,
): Word {
  const { circuit } = run;
  const tested = run.word(condition);
  const value = constantIn(tested);
  circuit.place = condition.place;
  const select = any(circuit, tested);
  if (constantIn(select) !== undefined) {
    const chosen = run.word(isOnes(select) ? whenTrue : whenFalse, width);
    const [a, b] =
      value === undefined || typeof truth(value) === "bigint"
        ? []
        : [constantIn(run.word(whenTrue, width)), constantIn(chosen)];
    return a === undefined || b === undefined
      ? chosen
      : constantWord(mergeArms(a, b, vectorType(width)) as Vector, width);
  }
  const a = guarded(run, select, true, whenTrue, () => run.word(whenTrue, width));
  const b = guarded(run, select, false, whenFalse, () => run.word(whenFalse, width));
  circuit.place = place;
  return mux(circuit, select, a, b, isSigned(type) && width === bitWidth(type));
}

/** Gives the value that the assignment yields. */
export function lowerAssignment(run: Run, node: Assign | Assignment, nonblocking: boolean): Word {
  const { target, place } = node;
  if (!isHardware(target.type))
    throw fault("not-hardware", { what: `assigning a ${target.type.kind} in logic` }, place);
  const outer = run.held;
  const before = node.compound ? (run.held = run.word(target)) : undefined;
  const value = run.word(node.value);
  const { floating } = run.module.lowering;
  store(
    run,
    target,
    value,
    nonblocking,
    place,
    floating.passesZ(node.value) ? () => run.word(floating.enableOf(node.value)) : undefined,
  );
  run.held = outer;
  return node.kind === "assignment" && node.yields === "old" && before ? before : value;
}
