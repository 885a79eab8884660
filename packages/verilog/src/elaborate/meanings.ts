// What each kind of declaration means.
import { fault, illegal, unsupported } from "../fault";
import { MOST_SEPARATE_TURNS } from "../limits";
import { isBlank } from "../syntax/declarations";
import type { SubroutineItem } from "../syntax/items";
import type { Declarator, Expr } from "../syntax/nodes";
import { vectorType, walkExpression } from "../tree";
import type { Constant, NetKind, Statement, Subroutine, Type, Variable } from "../tree";
import { attributesOf, constantOf } from "./constants";
import { requireType, withDimensions } from "./data-types";
import { declarationsOf, type DataDeclaration, type Declaration } from "./declarations";
import { assigned, conversion } from "./draft";
import { bindWithArguments, type FixedArguments } from "./fixed-arguments";
import type { Frame, Meaning, SubroutineMeaning } from "./frame";
import { expandGenerate } from "./generate";
import { instantiate } from "./instances";
import { interfacePortMeaning } from "./interfaces";
import { bindDelay, bindSubroutineBody } from "./statements";
import type { Growing } from "./unit";

export function meaningOf(
  frame: Frame,
  declaration: Declaration,
  name: string,
): Meaning | undefined {
  if (frame === frame.unit.frame && frame.unit.interfaces.has(name) && "declarator" in declaration)
    return interfacePortMeaning(frame, declaration);
  switch (declaration.kind) {
    case "data":
      return {
        kind: "variable",
        variable: declareVariable(frame, declaration),
        isConst: declaration.item.isConst && !declaration.item.isRandom,
      };
    case "parameter":
      return parameterMeaning(frame, declaration);
    case "typedef":
      return {
        kind: "type",
        type: withDimensions(frame, frame.type(declaration.type), declaration.declarator),
      };
    case "enumerator":
      frame.type(declaration.type);
      return frame.own(name);
    case "instance":
      return instantiate(frame, declaration.item, declaration.syntax);
    case "generate":
      return declaration.items
        .map((item) => expandGenerate(frame, item))
        .find((made) => made.name === name)?.meaning;
    case "block":
      return { kind: "scope", frame: frame.block(declaration) };
    case "task":
    case "function":
      return subroutineMeaning(frame, declaration);
    case "template":
      return { kind: "template", item: declaration, frame };
    case "modport":
      return { kind: "modport", item: declaration };
    case "clocking":
      return { kind: "clocking", events: declaration.events ?? [], frame };
    case "genvar":
      return { kind: "other", what: "a genvar outside its loop" };
    case "interfacePort":
      throw illegal(`the interface port ${name} is not connected`, declaration.place);
    case "unsupported":
      throw unsupported(declaration.construct, declaration.place);
  }
}

const canBeNet = (type: Type): boolean =>
  type.kind === "array" ? canBeNet(type.element) : type.kind === "integral" && type.fourState;

/** The type of a port may be given twice: `output signed [3:0] q; reg q;`. */
function declaredType(frame: Frame, { item, declarator, port }: DataDeclaration): Type {
  let syntax = item.type;
  if (port) {
    const other = port.item.type;
    const takesRange =
      syntax.dimensions.length === 0 &&
      (syntax.kind === "implicit" ||
        (syntax.kind === "keyword" && /^(reg|logic|bit)$/.test(syntax.keyword)));
    if (takesRange && other.kind !== "implicit" && other.kind !== "keyword") syntax = other;
    else if (other.signed || (takesRange && other.dimensions.length > 0)) {
      syntax = {
        ...syntax,
        signed: other.signed || syntax.signed,
        dimensions: takesRange ? other.dimensions : syntax.dimensions,
      };
    }
  }
  const type = withDimensions(
    frame,
    frame.type(syntax),
    declarator.dimensions.length > 0 || !port ? declarator : port.declarator,
  );
  if (type.kind === "void") throw illegal(`${declarator.name} cannot be void`, declarator.place);
  return type;
}

function netKind(frame: Frame, { item, port }: DataDeclaration, type: Type): NetKind | undefined {
  const direction = (port?.item ?? item).direction;
  if (item.net) return type.kind === "real" ? undefined : item.net;
  if (!direction || direction === "ref" || item.isVar || !canBeNet(type)) return undefined;
  if (direction === "output" && item.type.kind !== "implicit") return undefined;
  const usual = frame.unit.syntax?.settings.defaultNet ?? "wire";
  return usual === "none" ? "wire" : usual;
}

/** A static variable takes its value once. Who gives one a signal's means each time, as synthesis tools assume. */
function meansAutomatic(frame: Frame, { name, initial, place }: Declarator, type: Type): boolean {
  if (!initial || !frame.unit.elaboration.library.synthesis) return false;
  let readsSignal = false;
  walkExpression(
    assigned(frame.draft(initial, type), type),
    (node) => (readsSignal ||= node.kind === "variable"),
  );
  if (readsSignal) frame.warn(fault("taken-as-automatic", { name }, place));
  return readsSignal;
}

function declareVariable(frame: Frame, declaration: DataDeclaration): Variable {
  const { item, declarator, port } = declaration;
  const { name, place } = declarator;
  const { unit } = frame;
  const type = declaredType(frame, declaration);
  const inProcedure = frame.scope.kind === "block" || frame.scope.kind === "subroutine";
  const automatic =
    inProcedure &&
    (item.lifetime
      ? item.lifetime === "automatic"
      : frame.automatic || meansAutomatic(frame, declarator, type));
  const variable = unit.addVariable(frame, name, type, place, automatic);
  variable.net = inProcedure ? undefined : netKind(frame, declaration, type);
  variable.attributes = attributesOf(frame, item.attributes ?? port?.item.attributes);
  if (item.isRandom)
    variable.attributes = { ...variable.attributes, [item.isConst ? "anyconst" : "anyseq"]: 1 };
  const initial = declarator.initial ?? port?.declarator.initial;
  // An input's value is its default, for instances that leave it out.
  const isDefault = (port?.item ?? item).direction === "input";
  if (!automatic && !isDefault && (initial || item.delays)) {
    const finish = (): void => giveValue(frame, declaration, variable, initial);
    // A constant function needs its variables' values before the rest of the design stands.
    if (frame.subroutine)
      pendingValues.set(frame.subroutine, [...(pendingValues.get(frame.subroutine) ?? []), finish]);
    else unit.later.push(finish);
  }
  return variable;
}

const pendingValues = new WeakMap<Subroutine, (() => void)[]>();

function giveValue(
  frame: Frame,
  { item }: DataDeclaration,
  variable: Growing<Variable>,
  initial: Expr | undefined,
): void {
  const { type, place } = variable;
  const delays = item.delays?.map((delay) => bindDelay(frame, delay));
  const value = initial && assigned(frame.draft(initial, type), type);
  if (!value) variable.delays = delays;
  else if (!item.net && (!variable.net || item.type.kind !== "implicit")) variable.initial = value;
  else
    frame.unit.body.assigns.push({
      target: { kind: "variable", type, place, variable },
      value,
      delays,
      strength: item.strength,
      scope: frame.scope,
      place,
    });
}

function parameterMeaning(
  frame: Frame,
  { item, declarator }: Extract<Declaration, { kind: "parameter" }>,
): Meaning {
  const { name, initial, place } = declarator;
  const { unit } = frame;
  const isOutermost = frame === unit.frame;
  const source =
    (isOutermost && unit.overrides.get(name)) || (initial && { value: initial, frame });
  if (!source) throw fault("parameter-unset", { name, module: unit.body.name }, place);
  if (!item.type) return { kind: "type", type: requireType(source.frame, source.value) };
  let value: Constant;
  if (
    item.type.kind === "implicit" &&
    item.type.dimensions.length + declarator.dimensions.length === 0
  ) {
    value = constantOf(source.frame, source.value);
    const { type } = value;
    if (!isBlank(item.type) && type.kind === "integral")
      value = conversion(value, vectorType(type.width, item.type.signed)) as Constant;
  } else {
    const type = withDimensions(frame, frame.type(item.type), declarator);
    value = { ...constantOf(source.frame, source.value, type), type };
  }
  const local = item.local || !isOutermost || unit.body.kind === "package";
  unit.body.parameters.push({
    name,
    scope: frame.scope,
    type: value.type,
    value: value.value,
    text: value.text,
    local,
    overridden: source.value !== initial,
    place,
  });
  return { kind: "constant", value: { ...value, name, unsized: undefined } };
}

/** Makes each copy of a subroutine once. */
function copier(outer: Frame, item: SubroutineItem): SubroutineMeaning["withArguments"] {
  const copies = new Map<string, Subroutine>();
  return function withArguments(fixed) {
    const key = JSON.stringify(
      fixed.map((one) => one?.value),
      (_, part: unknown) => (typeof part === "bigint" ? part.toString(32) : part),
    );
    const known = copies.get(key);
    if (known) return known;
    if (copies.size >= MOST_SEPARATE_TURNS)
      throw fault(
        "too-large",
        { what: `the different calls of ${item.name}`, limit: `${MOST_SEPARATE_TURNS}` },
        item.place,
      );
    const { subroutine } = outer.unit.elaboration.apart(() =>
      subroutineMeaning(outer, item, withArguments, fixed),
    );
    copies.set(key, subroutine);
    return subroutine;
  };
}

function subroutineMeaning(
  outer: Frame,
  item: SubroutineItem,
  withArguments = copier(outer, item),
  fixed?: FixedArguments,
): SubroutineMeaning {
  const { kind, name, place } = item;
  const { unit } = outer;
  const frame = outer.inner(
    "subroutine",
    name,
    place,
    declarationsOf(item, item.items, item.statements),
  );
  const automatic = item.lifetime
    ? item.lifetime === "automatic"
    : (unit.syntax?.automatic ?? false);
  let body: Statement | undefined;
  let binding = false;
  const subroutine: Growing<Subroutine> = {
    kind,
    name,
    automatic,
    scope: frame.scope,
    owner: unit.body,
    formals: [],
    place,
    // Bound when a constant needs it, or else once all that it may name exists.
    get body() {
      if (body) return body;
      if (binding) throw fault("circular", { name }, place);
      binding = true;
      body = unit.elaboration.apart(() => {
        const bound = bindWithArguments(meaning, fixed ?? [], () =>
          bindSubroutineBody(frame, item.statements, place),
        );
        for (const finish of pendingValues.get(subroutine) ?? []) finish();
        return bound;
      });
      return body;
    },
  };
  frame.automatic = automatic;
  frame.subroutine = subroutine;
  const meaning: SubroutineMeaning = { kind: "subroutine", subroutine, item, frame, withArguments };
  const resultType = kind === "function" ? frame.type(item.result) : undefined;
  if (resultType && resultType.kind !== "void") {
    subroutine.result = unit.addVariable(frame, name, resultType, place, automatic);
    if (!frame.declares(name))
      frame.define(name, { kind: "variable", variable: subroutine.result, of: meaning });
  }
  for (const formal of item.formals) {
    const variable = unit.addVariable(
      frame,
      formal.name,
      withDimensions(frame, frame.type(formal.type), formal),
      formal.place,
      automatic,
    );
    frame.define(formal.name, { kind: "variable", variable });
    subroutine.formals.push({ direction: formal.direction, variable });
  }
  const { fixedFormals } = unit.elaboration.hindsight;
  if (fixed || !item.formals.some((formal) => fixedFormals.has(formal)))
    unit.later.push(() => void subroutine.body);
  return meaning;
}
