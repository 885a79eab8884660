// The built-in methods of enums, strings, events and unpacked arrays.
import { constant, fold } from "../evaluate/pure";
import { fault } from "../fault";
import type { CallExpr } from "../syntax/nodes";
import { BIT, BYTE, INT, INTEGER, REAL, STRING, VOID, rangeLength } from "../tree";
import type { Expression, IntegralType, MethodCall, Type } from "../tree";
import { asCondition, assigned, settle } from "./draft";
import type { Frame } from "./frame";
import { bindVariableTarget } from "./targets";
import { typeName } from "./type-names";

/** The result, the arguments, and how many of those may be left out. */
type Signature = readonly [result: Type, args?: readonly Type[], optional?: number];
type Signatures = Readonly<Record<string, Signature>>;
type Usage = Pick<CallExpr, "args" | "with" | "place">;

const each = (names: string, signature: Signature): Signatures =>
  Object.fromEntries(names.split(" ").map((name) => [name, signature]));

const STRING_METHODS: Signatures = {
  ...{
    len: [INT],
    putc: [VOID, [INT, BYTE]],
    getc: [BYTE, [INT]],
    substr: [STRING, [INT, INT]],
    atoreal: [REAL],
    realtoa: [VOID, [REAL]],
  },
  ...each("toupper tolower", [STRING]),
  ...each("compare icompare", [INT, [STRING]]),
  ...each("atoi atohex atooct atobin", [INTEGER]),
  ...each("itoa hextoa octtoa bintoa", [VOID, [INTEGER]]),
};

const LOCATORS = /^(find(_first|_last)?(_index)?|min|max|unique(_index)?)$/;
const REDUCTIONS = /^(sum|product|and|or|xor)$/;
const WALKS = /^(first|last|next|prev)$/;

function signaturesOf(type: Type): Signatures {
  switch (type.kind) {
    case "string":
      return STRING_METHODS;
    case "event":
      return { triggered: [BIT] };
    case "integral":
      return type.shape?.kind === "enum"
        ? { name: [STRING], ...each("next prev", [type, [INT], 1]) }
        : {};
    case "associative":
      return {
        ...each("size num", [INT]),
        delete: [VOID, [type.key], 1],
        ...each("exists first last next prev", [INT, [type.key]]),
      };
    case "queue":
      return {
        ...signaturesOf({ kind: "dynamic", element: type.element }),
        ...{ delete: [VOID, [INT], 1], insert: [VOID, [INT, type.element]] },
        ...each("pop_front pop_back", [type.element]),
        ...each("push_front push_back", [VOID, [type.element]]),
      };
    case "dynamic":
    case "array":
      return {
        size: [INT],
        ...each(`reverse shuffle sort rsort${type.kind === "dynamic" ? " delete" : ""}`, [VOID]),
      };
    default:
      return {};
  }
}

/** Those that depend on the type alone. */
function constantMethod({ type, place }: Expression, name: string): Expression | undefined {
  if (type.kind === "array" && name === "size")
    return constant(BigInt(rangeLength(type.range)), INT, place);
  const members =
    type.kind === "integral" && type.shape?.kind === "enum" ? type.shape.members : undefined;
  if (members && name === "num") return constant(BigInt(members.length), INT, place);
  const member = name === "first" ? members?.[0] : name === "last" ? members?.at(-1) : undefined;
  return member && constant(member.value, type as IntegralType, place);
}

/** For the `item` of each `with`, what `item.index` means. */
const indices = new WeakMap<object, Expression>();

function bindWith(
  frame: Frame,
  array: Type & { element: Type },
  name: string,
  usage: Usage,
): MethodCall["with"] {
  if (!usage.with) return undefined;
  const { place } = usage;
  const inner = frame.inner("block", "", place);
  const given = usage.args[0]?.value;
  const item = frame.unit.addVariable(
    inner,
    given?.kind === "name" ? given.name : "item",
    array.element,
    place,
    true,
  );
  const index = frame.unit.addVariable(
    inner,
    "index",
    array.kind === "associative" ? array.key : INT,
    place,
    true,
  );
  inner.define(item.name, { kind: "variable", variable: item });
  indices.set(item, { kind: "variable", type: index.type, place, variable: index });
  const draft = inner.draft(usage.with);
  return { item, index, value: name.startsWith("find") ? asCondition(draft) : settle(draft) };
}

function iteratingMethod(
  frame: Frame,
  receiver: Expression,
  name: string,
  usage: Usage,
): Expression | undefined {
  const array = receiver.type;
  if (
    !("element" in array) ||
    !(LOCATORS.test(name) || REDUCTIONS.test(name) || /^r?sort$/.test(name))
  )
    return undefined;
  const clause = bindWith(frame, array, name, usage);
  const key = array.kind === "associative" ? array.key : INT;
  const found: Type = { kind: "queue", element: name.endsWith("_index") ? key : array.element };
  const type = REDUCTIONS.test(name)
    ? (clause?.value.type ?? array.element)
    : LOCATORS.test(name)
      ? found
      : VOID;
  return fold({ kind: "method", type, place: usage.place, name, receiver, args: [], with: clause });
}

export function bindMethod(
  frame: Frame,
  receiver: Expression,
  name: string,
  usage: Usage,
): Expression {
  const index =
    name === "index" && receiver.kind === "variable" ? indices.get(receiver.variable) : undefined;
  const special =
    index ?? constantMethod(receiver, name) ?? iteratingMethod(frame, receiver, name, usage);
  if (special) return special;
  const signatures = signaturesOf(receiver.type);
  const { place } = usage;
  if (!Object.hasOwn(signatures, name))
    throw fault("no-member", { owner: typeName(receiver.type), name }, place);
  const [type, formals = [], optional = 0] = signatures[name] as Signature;
  const given = usage.args.flatMap(({ value }) => value ?? []);
  if (given.length > formals.length || given.length < formals.length - optional) {
    throw fault("argument-count", { name, wanted: formals.length, given: given.length }, place);
  }
  const writes = receiver.type.kind === "associative" && WALKS.test(name);
  const args = given.map((value, at) =>
    writes
      ? bindVariableTarget(frame, value)
      : assigned(frame.draft(value, formals[at]), formals[at] as Type),
  );
  return fold({ kind: "method", type, place, name, receiver, args });
}
