// The expressions whose value follows from their operands' values.
import { operandsOf } from "../tree";
import type { Expression, Inside, IntegralType, Type, Value, Vector } from "../tree";
import {
  PURE_FUNCTIONS,
  X,
  appendBits,
  applyBinary,
  applyUnary,
  convertValue,
  defaultValue,
  enumMethod,
  formatValue,
  knownOnes,
  planDisplay,
  repeatBits,
  reverseBlocks,
  stringMethod,
} from "../values";
import { indexNumber, readElement, readSlice, readSubarray } from "./paths";

export type Rule = (operands: readonly Value[]) => Value;

const widthOf = (node: Expression): number => (node.type as IntegralType).width;

/** How to compute a node from the values of `operandsOf(node)`, if that is all it needs. */
export function ruleFor(node: Expression): Rule | undefined {
  switch (node.kind) {
    case "convert":
      return ([value]) =>
        convertValue(value as Value, node.operand.type, node.type, node.signExtend);
    case "unary":
      return ([value]) => applyUnary(node.operator, value as Value, node.operand.type);
    case "binary":
      return ([a, b]) =>
        applyBinary(node.operator, a as Value, b as Value, node.left.type, node.right.type);
    case "slice":
      return ([base, index]) => readSlice(node, base as Value, index);
    case "element":
      return ([base, index]) => readElement(node, base as Value, index as Value);
    case "subarray":
      return ([base, index]) => readSubarray(node, base as Value, index);
    case "field":
      return ([base]) => (base as Value[])[node.position] as Value;
    case "concat":
      if (node.type.kind === "string") return (parts) => (parts as string[]).join("");
      return (parts) =>
        node.parts.reduce<Vector>(
          (bits, part, at) => appendBits(bits, parts[at] as Vector, widthOf(part)),
          0n,
        );
    case "replicate":
      return ([count, value]) => {
        const times = Math.max(indexNumber(count as Value, node.count.type) || 0, 0);
        return typeof value === "string"
          ? value.repeat(Math.min(times, 2 ** 20))
          : repeatBits(value as Vector, widthOf(node.operand), times);
      };
    case "reverse":
      return ([value]) =>
        reverseBlocks(value as Vector, widthOf(node), node.blockWidth, node.inverse);
    case "inside":
      return (values) => isInside(node, values);
    case "aggregate":
      return (elements) => [...elements];
    case "arrayConcat":
      return (parts) =>
        parts.flatMap((part, at) => (node.parts[at]?.spread ? (part as Value[]) : [part]));
    case "newArray":
      return ([size, from]) => {
        const length = Math.min(Number(knownOnes(size as Vector)), 2 ** 24);
        const element = "element" in node.type ? node.type.element : node.type;
        return Array.from(
          { length },
          (_, at) => (from as Value[] | undefined)?.[at] ?? defaultValue(element),
        );
      };
    case "system":
      return systemRule(node.name, node.args);
    case "method":
      return node.with ? undefined : methodRule(node.name, node.receiver.type, node.type);
    default:
      return undefined;
  }
}

function isInside({ subject, members }: Inside, values: readonly Value[]): Vector {
  const test = (operator: "==?" | ">=" | "<=", value: Value, type: Type): Value[] => {
    if (Array.isArray(value) && "element" in type)
      return value.flatMap((item) => test(operator, item, type.element));
    const other = convertValue(
      value,
      type,
      subject.type,
      subject.type.kind === "integral" && subject.type.signed,
    );
    return [applyBinary(operator, values[0] as Value, other, subject.type, subject.type)];
  };
  let next = 1;
  const results = members.flatMap(({ value, high }) => {
    if (!high) return test("==?", values[next++] as Value, value.type);
    const both = [
      ...test(">=", values[next++] as Value, value.type),
      ...test("<=", values[next++] as Value, high.type),
    ];
    return both.includes(0n) ? 0n : both.every((holds) => holds === 1n) ? 1n : X;
  });
  return results.includes(1n) ? 1n : results.every((holds) => holds === 0n) ? 0n : X;
}

/** What `$display` would print, given the values of its arguments. */
export function displayText(
  args: readonly Expression[],
  values: readonly Value[],
  radix = "d",
  scope = "",
): string {
  return planDisplay(args, radix)
    .map((piece) => {
      if (typeof piece === "string") return piece;
      const { spec, argument } = piece;
      return argument
        ? formatValue(spec, values[args.indexOf(argument)] as Value, argument.type)
        : scope;
    })
    .join("");
}

function systemRule(name: string, args: readonly Expression[]): Rule | undefined {
  const pure = PURE_FUNCTIONS.get(name);
  const types = args.map((argument) => argument.type);
  if (pure) return (values) => pure.apply(values, types);
  const format = args[0]?.kind === "constant" ? args[0].text : undefined;
  // These need to know where and when they run.
  if (name !== "$sformatf" || format === undefined || /%[-\d]*[mltv]/i.test(format))
    return undefined;
  return (values) => displayText(args, values);
}

const REDUCTIONS = new Map(
  Object.entries({ sum: "+", product: "*", and: "&", or: "|", xor: "^" } as const),
);

function methodRule(name: string, receiver: Type, result: Type): Rule | undefined {
  if (result.kind === "void") return undefined;
  if (receiver.kind === "string")
    return ([text, ...args]) => stringMethod(name, text as string, args) ?? 0n;
  if (receiver.kind === "integral")
    return ([value, ...args]) => enumMethod(name, value as Vector, receiver, args);
  if (receiver.kind === "associative" || receiver.kind === "event") return undefined;
  if (name === "size") return ([array]) => BigInt((array as Value[]).length);
  const operator = REDUCTIONS.get(name as "sum");
  if (!operator) return undefined;
  return ([array]) => {
    const [first = 0n, ...rest] = array as Value[];
    return rest.reduce((sum, item) => applyBinary(operator, sum, item, result, result), first);
  };
}

/** The node's value as a constant if all its operands are constants, and else the node. */
export function fold(node: Expression): Expression {
  const values: Value[] = [];
  for (const operand of operandsOf(node)) {
    if (operand.kind !== "constant") return node;
    values.push(operand.value);
  }
  const rule = ruleFor(node);
  if (!rule) return node;
  const folded = constant(rule(values), node.type, node.place);
  const name = node.kind === "convert" && node.operand.kind === "constant" && node.operand.name;
  return name ? { ...folded, name } : folded;
}

export function constant(
  value: Value,
  type: Type,
  place: number,
): Extract<Expression, { kind: "constant" }> {
  return {
    kind: "constant",
    type,
    place,
    value,
    text: undefined,
    name: undefined,
    unsized: undefined,
  };
}
