// The built-in methods of strings, enums and arrays.
import {
  applyBinary,
  convertValue,
  copyValue,
  defaultValue,
  elementType,
  enumMethod,
  formatReal,
  indexAt,
  knownOnes,
  mask,
  numberOf,
  stringMethod,
  truth,
} from "@lateen/verilog";
import type {
  BinaryOperator,
  Dictionary,
  IntegralType,
  MethodCall,
  Type,
  Value,
  Vector,
} from "@lateen/verilog";
import { indexNumber, keysChanged, keysOf, rankOf, withByte } from "./references";

export interface MethodInput {
  /** A method that changes its receiver leaves the new value here. */
  self: Value;
  readonly args: Value[];
  /** The value of the `with` clause for each element. */
  readonly keys: Value[] | undefined;
}

export interface Method {
  readonly changes?: boolean;
  /** It leaves a new value for its first argument in `args`. */
  readonly setsKey?: boolean;
  run(input: MethodInput): Value | void;
}

const int = (value: number): bigint => BigInt(value >>> 0);
const changing = (run: Method["run"]): Method => ({ changes: true, run });

/** Each element of an array, after its index. */
export function positionsOf(self: Value, type: Type): [Value, Value][] {
  if (type.kind === "associative") {
    const { entries } = self as Dictionary;
    return keysOf(self as Dictionary, type.key).map((key) => [key, entries.get(key) as Value]);
  }
  return (self as Value[]).map((item, at) => [
    int(type.kind === "array" ? indexAt(type.range, at) : at),
    item,
  ]);
}

function shuffle(items: Value[], random: () => number): void {
  for (let last = items.length - 1; last > 0; last--) {
    const other = (random() >>> 0) % (last + 1);
    [items[last], items[other]] = [items[other] as Value, items[last] as Value];
  }
}

export function methodOf(call: MethodCall, random: () => number): Method | undefined {
  const { type } = call.receiver;
  if (call.name === "shuffle") return changing(({ self }) => shuffle(self as Value[], random));
  if (type.kind === "string") return ofString(call);
  if (type.kind === "integral")
    return { run: ({ self, args }) => enumMethod(call.name, self as Vector, type, args) };
  return (
    (type.kind === "associative" ? ofDictionary(call, type.key) : ofList(call)) ?? ofAnyArray(call)
  );
}

const RADIXES = new Map([
  ["itoa", 10],
  ["hextoa", 16],
  ["octtoa", 8],
  ["bintoa", 2],
]);

function ofString({ name, args: [first] }: MethodCall): Method | undefined {
  const type = first?.type as IntegralType;
  const becomes = (text: (input: MethodInput, value: Value) => string): Method =>
    changing((input) => void (input.self = text(input, input.args[0] as Value)));
  const radix = RADIXES.get(name);
  if (radix) {
    return becomes((_, value) =>
      numberOf(knownOnes(value as Vector), { ...type, signed: radix === 10 }).toString(radix),
    );
  }
  if (name === "realtoa") {
    const spec = { letter: "g", upperCase: false, left: false, zeros: false, plus: false };
    return becomes((_, value) => formatReal(value as number, spec));
  }
  if (name === "putc")
    return becomes(({ self, args }, at) =>
      withByte(self as string, indexNumber(at, type), args[1] as Vector),
    );
  return { run: ({ self, args }) => stringMethod(name, self as string, args) };
}

function ofDictionary({ name }: MethodCall, key: Type): Method | undefined {
  const entriesOf = (self: Value): Dictionary["entries"] => (self as Dictionary).entries;
  if (name === "size" || name === "num") return { run: ({ self }) => int(entriesOf(self).size) };
  if (name === "exists")
    return { run: ({ self, args }) => BigInt(entriesOf(self).has(args[0] as bigint)) };
  if (name === "delete") {
    return changing(({ self, args }) => {
      keysChanged(self as Dictionary);
      if (args.length > 0) entriesOf(self).delete(args[0] as bigint);
      else entriesOf(self).clear();
    });
  }
  if (!["first", "last", "next", "prev"].includes(name)) return undefined;
  const run = ({ self, args }: MethodInput): Value => {
    const keys = keysOf(self as Dictionary, key);
    const found =
      keys[
        name === "first" ? 0 : name === "last" ? keys.length - 1 : neighbour(keys, args[0] as Value)
      ];
    if (found !== undefined) args[0] = found;
    return BigInt(found !== undefined);
  };
  const neighbour = (keys: (bigint | string)[], from: Value): number => {
    const rank = rankOf(typeof from === "string" ? from : knownOnes(from as Vector), key);
    let [low, high] = [0, keys.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      const other = rankOf(keys[middle] as bigint, key);
      if (other < rank || (name === "next" && other === rank)) low = middle + 1;
      else high = middle;
    }
    return name === "next" ? low : low - 1;
  };
  return { setsKey: true, run };
}

function ofList({ name, receiver, args: [first], with: clause }: MethodCall): Method | undefined {
  const { type } = receiver;
  const element = elementType(type) as Type;
  const bound = (type.kind === "queue" ? type.bound : undefined) ?? Infinity;
  const onItems = (run: (items: Value[], args: Value[], keys: Value[]) => Value | void): Method =>
    changing(({ self, args, keys }) => run(self as Value[], args, keys ?? (self as Value[])));
  const insert = (items: Value[], at: number, item: Value | undefined): void => {
    if (at === items.length) items.push(copyValue(item as Value));
    else if (at >= 0 && at < items.length) items.splice(at, 0, copyValue(item as Value));
    if (items.length > bound + 1) items.pop();
  };
  const position = (args: Value[]): number => indexNumber(args[0] as Value, first?.type as Type);
  switch (name) {
    case "size":
      return { run: ({ self }) => int((self as Value[]).length) };
    case "push_back":
      return onItems((items, args) => insert(items, items.length, args[0]));
    case "push_front":
      return onItems((items, args) => insert(items, 0, args[0]));
    case "insert":
      return onItems((items, args) => insert(items, position(args), args[1]));
    case "pop_back":
      return onItems((items) => items.pop() ?? defaultValue(element));
    case "pop_front":
      return onItems((items) => items.shift() ?? defaultValue(element));
    case "delete":
      return onItems((items, args) => {
        if (!first) items.length = 0;
        else if (position(args) >= 0) items.splice(position(args), 1);
      });
    case "reverse":
      return onItems((items) => void items.reverse());
    case "sort":
    case "rsort":
      return onItems((items, _, keys) => {
        const order = sortedPositions(keys, clause?.value.type ?? element, name === "rsort");
        order.map((at) => items[at] as Value).forEach((item, at) => (items[at] = item));
      });
    default:
      return undefined;
  }
}

function sortedPositions(keys: readonly Value[], type: Type, descending: boolean): number[] {
  const isLess = (a: number, b: number): number =>
    Number(
      applyBinary(descending ? ">" : "<", keys[a] as Value, keys[b] as Value, type, type) === 1n,
    );
  return [...keys.keys()].sort((a, b) => isLess(b, a) - isLess(a, b));
}

const REDUCTIONS = new Map<string, BinaryOperator>([
  ["sum", "+"],
  ["product", "*"],
  ["and", "&"],
  ["or", "|"],
  ["xor", "^"],
]);

/** The methods that find or combine elements. */
function ofAnyArray(call: MethodCall): Method | undefined {
  const { name, receiver, type } = call;
  const keyType = call.with?.value.type ?? (elementType(receiver.type) as Type);
  const onKeys = (run: (keys: Value[], pairs: [Value, Value][]) => Value): Method => ({
    run({ self, keys }) {
      const pairs = positionsOf(self, receiver.type);
      return run(keys ?? pairs.map(([, item]) => item), pairs);
    },
  });
  const choosing = (choose: (keys: Value[]) => number[]): Method =>
    onKeys((keys, pairs) =>
      choose(keys).map((at) => pairs[at]?.[name.endsWith("_index") ? 0 : 1] as Value),
    );
  const operator = REDUCTIONS.get(name);
  if (operator) {
    const unit =
      name === "and" && type.kind === "integral" ? mask(type.width) : BigInt(name === "product");
    const widened = (key: Value): Value =>
      convertValue(key, keyType, type, keyType.kind === "integral" && keyType.signed);
    return onKeys((keys) =>
      keys.reduce(
        (total, key) => applyBinary(operator, total, widened(key), type, type),
        type.kind === "real" ? Number(unit) : unit,
      ),
    );
  }
  if (name === "min" || name === "max")
    return choosing((keys) => sortedPositions(keys, keyType, name === "max").slice(0, 1));
  if (name.startsWith("unique")) {
    const text = (key: Value): string =>
      JSON.stringify(key, (_, part) => (typeof part === "bigint" ? `${part}` : part));
    return choosing((keys) =>
      [...new Map(keys.map((key, at) => [text(key), at] as const).reverse()).values()].sort(
        (a, b) => a - b,
      ),
    );
  }
  if (!name.startsWith("find")) return undefined;
  return choosing((keys) => {
    const found = [...keys.keys()].filter((at) => truth(keys[at] as Vector) === 1n);
    return name.includes("first")
      ? found.slice(0, 1)
      : name.includes("last")
        ? found.slice(-1)
        : found;
  });
}
