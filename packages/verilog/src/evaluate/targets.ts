// Assignment, for the interpreter.
import { unsupported } from "../fault";
import type {
  Dictionary,
  Expression,
  IntegralType,
  Target,
  Value,
  VariableReference,
  Vector,
} from "../tree";
import { copyValue, extractBits, insertBits, knownOnes } from "../values";
import { positionOf, startOf } from "./paths";

export interface Slot {
  value: Value;
}

export type Getter = () => Value;
export type Setter = (value: Value) => void;

export interface Access {
  getter(node: Expression): Getter;
  slot(node: VariableReference, writing: boolean): Slot;
}

/** Arrays are changed in place, so one that is stored whole is copied. */
export function setterOf(target: Target, access: Access): Setter {
  const store = plainSetter(target, access);
  const { type } = target;
  if (type.kind === "integral")
    return type.fourState ? store : (value) => store(knownOnes(value as Vector));
  return (value) => store(copyValue(value));
}

function plainSetter(target: Target, access: Access): Setter {
  if (target.kind === "variable") {
    const slot = access.slot(target, true);
    return (value) => void (slot.value = value);
  }
  if (target.kind === "concat") {
    const { width } = target.type as IntegralType;
    let low = width;
    const parts = target.parts.map((part) => {
      const size = (part.type as IntegralType).width;
      return { store: setterOf(part, access), size, low: (low -= size) };
    });
    return (value) =>
      parts.forEach((part) => part.store(extractBits(value as Vector, width, part.low, part.size)));
  }
  if (target.kind === "aggregate") {
    const stores = target.elements.map((element) => setterOf(element, access));
    return (value) => stores.forEach((store, index) => store((value as Value[])[index] as Value));
  }
  if (!("base" in target) || target.kind === "queueSlice")
    throw unsupported("this target in a constant function", target.place);
  // Asking for the base's setter also tells the owner of the variable that it is written.
  const [storeBase, base] = [setterOf(target.base, access), access.getter(target.base)];
  if (target.kind === "field")
    return (value) => void ((base() as Value[])[target.position] = value);
  const index = target.index && access.getter(target.index);
  if (target.kind === "slice") {
    const [into, { width }] = [
      (target.base.type as IntegralType).width,
      target.type as IntegralType,
    ];
    return (value) =>
      storeBase(
        insertBits(base() as Vector, into, startOf(target, index?.()), value as Vector, width),
      );
  }
  if (target.kind === "subarray") {
    return (value) => {
      const [array, start] = [base() as Value[], startOf(target, index?.())];
      for (const [step, item] of (value as Value[]).entries())
        if (start + step in array) array[start + step] = item;
    };
  }
  return (value) => {
    const whole = base();
    const key = index?.() as Value;
    if (target.base.type.kind === "associative")
      return void (whole as Dictionary).entries.set(key as bigint, value);
    const position = positionOf(target, key);
    if (!(position >= 0 && position < (whole as Value[]).length)) return;
    if (typeof whole !== "string") (whole as Value[])[position] = value;
    else
      storeBase(
        whole.slice(0, position) + String.fromCharCode(Number(value)) + whole.slice(position + 1),
      );
  };
}
