// Expressions on reals, strings and containers, and what is too rare to have code of its own.
import {
  applyBinary,
  applyUnary,
  convertValue,
  copyValue,
  defaultValue,
  elementType,
  mergeArms,
  operandsOf,
  ruleFor,
} from "@lateen/verilog";
import type { Conditional, Expression, Type, Value } from "@lateen/verilog";
import type { Box } from "../code/code";
import { isZero } from "../code/words";
import { indexNumber } from "../runtime/references";
import { boxedList, constantBox } from "./boxes";
import type { Unit } from "./unit";

/** So that a wild size is an error of the design's, not a crash of ours. */
const MAX_LENGTH = 2 ** 27;

export function hostExpression(unit: Unit, node: Expression): Box {
  const { type } = node;
  const apply = (run: (...values: never[]) => Value, ...operands: Expression[]): Box =>
    unit.hostBox(run, ...operands.map((operand) => unit.boxed(operand)));
  const onList = (run: (values: Value[]) => Value, operands: readonly Expression[]): Box =>
    unit.hostBox(
      run,
      boxedList(unit, operands, (operand) => unit.boxed(operand)),
    );
  const lengthOf = (value: Value, { type: counted }: Expression): number => {
    const length = indexNumber(value, counted);
    if (length > MAX_LENGTH) throw unit.cannot(`An array or string of ${length} elements`, node);
    return length > 0 ? length : 0;
  };
  switch (node.kind) {
    case "constant":
      return constantBox(unit, node.value);
    case "convert":
      return apply(
        (value: Value) => convertValue(value, node.operand.type, type, node.signExtend),
        node.operand,
      );
    case "unary":
      return apply(
        (value: Value) => applyUnary(node.operator, value, node.operand.type),
        node.operand,
      );
    case "binary": {
      const { operator, left, right } = node;
      return apply(
        (p: Value, q: Value) => applyBinary(operator, p, q, left.type, right.type),
        left,
        right,
      );
    }
    case "conditional":
      return conditional(unit, node);
    case "replicate":
      return apply(
        (count: Value, text: string) => text.repeat(lengthOf(count, node.count)),
        node.count,
        node.operand,
      );
    case "queueSlice":
      return apply(
        (items: Value[], from: Value, to: Value) => {
          const [first, last] = [indexNumber(from, node.from.type), indexNumber(to, node.to.type)];
          return first <= last && last >= 0 ? items.slice(Math.max(first, 0), last + 1) : [];
        },
        node.base,
        node.from,
        node.to,
      );
    case "dictionary": {
      const { entries, fallback } = node;
      const make = (values: Value[]): Value => ({
        entries: new Map(
          entries.map((_, at) => [values[2 * at] as bigint, values[2 * at + 1] as Value]),
        ),
        fallback: values[2 * entries.length],
      });
      return onList(make, [
        ...entries.flatMap(({ key, value }) => [key, value]),
        ...(fallback ? [fallback] : []),
      ]);
    }
    case "newArray": {
      const element = elementType(type) as Type;
      const make = (size: Value, from: Value[] = []): Value =>
        Array.from({ length: lengthOf(size, node.size) }, (_, at) =>
          copyValue(from[at] ?? defaultValue(element)),
        );
      return apply(make, node.size, ...(node.from ? [node.from] : []));
    }
    case "scope":
    case "omitted":
      return constantBox(unit, 0n);
    default: {
      const rule = ruleFor(node);
      if (!rule) throw unit.cannot(`This ${node.kind} expression`, node);
      return onList(rule, operandsOf(node));
    }
  }
}

function conditional(unit: Unit, { condition, whenTrue, whenFalse, type }: Conditional): Box {
  const given = unit.truth(condition);
  const [surely, possibly] = [unit.keep(given.surely), unit.keep(given.possibly)];
  const box = unit.box();
  const give = (from: Box): void => unit.emit({ kind: "move", box, from });
  unit.when(possibly, () => give(unit.boxed(whenTrue)));
  unit.when(isZero(surely), () => {
    const other = unit.boxed(whenFalse);
    const merge = (p: Value, q: Value): Value => mergeArms(p, q, type);
    unit.when(
      possibly,
      () => give(unit.hostBox(merge, box, other)),
      () => give(other),
    );
  });
  return box;
}
