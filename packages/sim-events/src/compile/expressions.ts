// Expressions on vectors, as straight code over words. The rest goes to the host.
import {
  reversedRuns,
  type Binary,
  type Conditional,
  type Conversion,
  type Expression,
  type Inside,
  type IntegralType,
  type SetMember,
  type Vector,
} from "@lateen/verilog";
import type { Local } from "../code/code";
import { isZero, xor } from "../code/words";
import { calculate, canCalculate, shifted } from "./arithmetic";
import * as bits from "./bits";
import type { Bits } from "./bits";
import { isVector, keptResult, toBits, type Result } from "./boxes";
import { callSubroutine } from "./calls";
import { hostExpression } from "./host-expressions";
import * as logic from "./logic";
import type { Truth } from "./logic";
import { callMethod } from "./methods";
import { isSelect, read } from "./reads";
import { callSystem } from "./system-calls";
import type { Unit } from "./unit";
import { write } from "./writes";

/** The result may be a box even for a vector. */
export function compute(unit: Unit, node: Expression): Result {
  if (node.kind === "variable" || isSelect(node)) return read(unit, node);
  switch (node.kind) {
    case "held":
      return unit.held as Result;
    case "call":
      return callSubroutine(unit, node);
    case "method":
      return callMethod(unit, node);
    case "system":
      return callSystem(unit, node);
    case "assignment":
      return assignInPlace(unit, node, node.yields);
    default:
      return (
        (node.type.kind === "integral" && onVectors(unit, node, node.type)) ||
        hostExpression(unit, node)
      );
  }
}

/** An assignment whose value may depend on what its target holds. */
export function assignInPlace(
  unit: Unit,
  { target, value, compound }: { target: Expression; value: Expression; compound: boolean },
  yields: "old" | "new" = "new",
): Result {
  return unit.withIndicesPinned(target, () => {
    const old = compound || yields === "old" ? keptResult(unit, unit.evaluate(target)) : unit.held;
    const result = keptResult(
      unit,
      unit.holding(old, () => unit.evaluate(value)),
    );
    write(unit, target, result);
    return yields === "old" ? (old as Result) : result;
  });
}

/** In order, each as it was before any effect of those after it. */
function operands(unit: Unit, nodes: readonly Expression[]): Bits[] {
  const lastEffect = nodes.findLastIndex((node) => unit.hasEffects(node));
  return nodes.map((node, index) =>
    index < lastEffect ? bits.kept(unit, unit.bits(node)) : unit.bits(node),
  );
}

function onVectors(unit: Unit, node: Expression, { width }: IntegralType): Bits | undefined {
  const condition = directTruth(unit, node);
  if (condition) return logic.bitOf(unit, condition);
  switch (node.kind) {
    case "constant":
      return bits.constantBits(unit.program.inStates(node.value as Vector), width);
    case "convert":
      return converted(unit, node);
    case "unary":
      if (!isVector(node.operand.type)) return undefined;
      if (node.operator === "~") return logic.inverted(unit, unit.bits(node.operand));
      return calculate(unit, "-", bits.filled(width, bits.ZEROS), unit.bits(node.operand), false);
    case "binary":
      return isVector(node.left.type) ? binary(unit, node, width) : undefined;
    case "conditional":
      return conditional(unit, node, width);
    case "concat":
      return bits.concatenate(unit, operands(unit, node.parts));
    case "replicate":
      return replicated(unit, bits.shared(unit, unit.bits(node.operand)), width);
    case "reverse": {
      const whole = bits.shared(unit, unit.bits(node.operand));
      const runs = reversedRuns(width, node.blockWidth, node.inverse);
      return bits.concatenate(
        unit,
        runs.map(([low, size]) => bits.extract(unit, whole, low, size)),
      );
    }
    default:
      return undefined;
  }
}

function converted(unit: Unit, { operand, type, signExtend }: Conversion): Bits | undefined {
  if (!isVector(operand.type)) return undefined;
  const { width, fourState } = type as IntegralType;
  const resized = bits.resize(unit, unit.bits(operand), width, signExtend);
  return fourState ? resized : bits.twoStates(unit, resized);
}

function replicated(unit: Unit, part: Bits, width: number): Bits {
  if (part.width === 1) return bits.filled(width, bits.signLane(unit, part));
  return bits.concatenate(unit, Array<Bits>(width / part.width).fill(part));
}

function binary(unit: Unit, node: Binary, width: number): Bits | undefined {
  const { operator, type } = node;
  const shifts = operator === "<<" || operator === ">>" || operator === ">>>";
  if (!shifts && !logic.isBitwise(operator) && !canCalculate(operator, width)) return undefined;
  const [left, right] = operands(unit, [node.left, node.right]) as [Bits, Bits];
  if (shifts) return shifted(unit, operator, left, right);
  if (logic.isBitwise(operator)) return logic.bitwise(unit, operator, left, right);
  const { signed, fourState } = type as IntegralType;
  const result = calculate(unit, operator, left, right, signed);
  return fourState && !unit.program.twoState ? result : bits.twoStates(unit, result);
}

export function truthOf(unit: Unit, node: Expression): Truth {
  return directTruth(unit, node) ?? logic.truthOf(unit, unit.bits(node));
}

/** For the operators whose result is a condition. */
function directTruth(unit: Unit, node: Expression): Truth | undefined {
  if (node.kind === "inside") return isInside(unit, node);
  if (node.kind === "unary" && isVector(node.operand.type)) {
    const { operator, operand } = node;
    if (operator === "!") return logic.negated(truthOf(unit, operand));
    return operator === "-" || operator === "~"
      ? undefined
      : logic.reduced(unit, operator, unit.bits(operand));
  }
  if (node.kind !== "binary" || !isVector(node.left.type)) return undefined;
  const { operator, left, right } = node;
  if (operator === "&&" || operator === "||") return logical(unit, operator === "&&", left, right);
  if (!logic.isComparison(operator)) return undefined;
  const [p, q] = operands(unit, [left, right]) as [Bits, Bits];
  return logic.compared(unit, operator, p, q, (left.type as IntegralType).signed);
}

function logical(unit: Unit, isAnd: boolean, left: Expression, right: Expression): Truth {
  const join = isAnd ? logic.bothTrue : logic.eitherTrue;
  const first = truthOf(unit, left);
  if (!unit.hasEffects(right)) return join(first, truthOf(unit, right));
  const result = { surely: unit.variable(first.surely), possibly: unit.variable(first.possibly) };
  unit.when(isAnd ? result.possibly : isZero(result.surely), () => {
    const { surely, possibly } = join(result, truthOf(unit, right));
    unit.set(result.surely, surely);
    unit.set(result.possibly, possibly);
  });
  return result;
}

function isInside(unit: Unit, { subject, members }: Inside): Truth | undefined {
  if (![subject, ...members.map(({ value }) => value)].every(({ type }) => isVector(type)))
    return undefined;
  const value = bits.kept(unit, unit.bits(subject));
  return members
    .map((member) => isMember(unit, value, member))
    .reduce(logic.eitherTrue, logic.certain(0));
}

export function isMember(unit: Unit, subject: Bits, { value, high }: SetMember): Truth {
  const { signed } = value.type as IntegralType;
  if (!high) return logic.compared(unit, "==?", subject, labelBits(unit, value), signed);
  const fromLow = logic.compared(unit, ">=", subject, unit.bits(value), signed);
  return logic.bothTrue(fromLow, logic.compared(unit, "<=", subject, unit.bits(high), signed));
}

/** A label keeps its x, which is a wildcard, even in two states. */
export function labelBits(unit: Unit, label: Expression): Bits {
  if (label.kind !== "constant") return unit.bits(label);
  return bits.constantBits(label.value as Vector, (label.type as IntegralType).width);
}

function isCheap(node: Expression): boolean {
  if (node.kind === "slice") return !node.index && isCheap(node.base);
  if (node.kind === "convert") return isVector(node.operand.type) && isCheap(node.operand);
  return node.kind === "constant" || node.kind === "variable";
}

function conditional(unit: Unit, node: Conditional, width: number): Bits {
  const given = truthOf(unit, node.condition);
  const surely = unit.keep(given.surely);
  const possibly = given.possibly === given.surely ? surely : unit.keep(given.possibly);
  if (typeof surely === "number" && surely === possibly)
    return unit.bits(surely ? node.whenTrue : node.whenFalse);
  const cheap = width <= 64 && isCheap(node.whenTrue) && isCheap(node.whenFalse);
  const arms = cheap ? [node.whenTrue, node.whenFalse].map((arm) => unit.bits(arm)) : [];
  const chosen = (p: Bits, q: Bits): Bits =>
    bits.makeBits(width, (at) => bits.chooseLane(surely, bits.laneOf(p, at), bits.laneOf(q, at)));
  if (cheap && surely === possibly) return chosen(arms[0] as Bits, arms[1] as Bits);

  const result = bits.makeBits(width, () => ({ a: unit.local(), b: unit.local() }));
  let known = surely === possibly;
  const give = (make: () => Bits): void =>
    unit.scoped(() => {
      const value = make();
      known &&= bits.isKnown(value);
      result.lanes.forEach(({ a, b }, at) => {
        unit.set(a as Local, bits.laneOf(value, at).a);
        unit.set(b as Local, bits.laneOf(value, at).b);
      });
    });
  if (cheap) {
    const [p, q] = arms.map((arm) => bits.shared(unit, arm)) as [Bits, Bits];
    give(() => chosen(p, q));
    unit.when(xor(surely, possibly), () => give(() => logic.merged(unit, p, q)));
  } else if (surely === possibly) {
    unit.when(
      surely,
      () => give(() => unit.bits(node.whenTrue)),
      () => give(() => unit.bits(node.whenFalse)),
    );
  } else {
    unit.when(possibly, () => give(() => unit.bits(node.whenTrue)));
    unit.when(isZero(surely), () => {
      const other = bits.shared(unit, toBits(unit, unit.evaluate(node.whenFalse), node.type));
      unit.when(
        possibly,
        () => give(() => logic.merged(unit, result, other)),
        () => give(() => other),
      );
    });
  }
  return known ? bits.makeBits(width, (at) => ({ a: bits.laneOf(result, at).a, b: 0 })) : result;
}
