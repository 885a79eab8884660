// What a name, or a path through instances and blocks, stands for.
import { fault, type Fault } from "../fault";
import type { Expr, Name } from "../syntax/nodes";
import type { Instance, Place, Route } from "../tree";
import { integerOf } from "./constants";
import type { Frame, Meaning } from "./frame";
import type { Unit } from "./unit";

export interface Found {
  readonly meaning: Meaning;
  readonly route: Route | undefined;
}

/** Thrown to start again, when the hindsight has changed. */
export class Restart {}

export function spelled(syntax: Expr): string {
  if (syntax.kind === "name") return syntax.from ? `${syntax.from}::${syntax.name}` : syntax.name;
  if (syntax.kind === "member") return `${spelled(syntax.base)}.${syntax.name}`;
  return syntax.kind === "index" || syntax.kind === "range" ? `${spelled(syntax.base)}[…]` : "this";
}

/** The way to the instance that `found` is, or is in. */
export function routeInto({ meaning, route }: Found): Route | undefined {
  if (meaning.kind === "interface") return { from: meaning.port, instances: [] };
  if (meaning.kind !== "instance") return route;
  return {
    from: route?.from ?? "self",
    instances: [...(route?.instances ?? []), meaning.instance],
  };
}

export function frameInside(meaning: Meaning): Frame | undefined {
  if (meaning.kind === "instance" || meaning.kind === "interface") return meaning.unit.frame;
  if (meaning.kind === "variable") return undefined;
  return meaning.kind === "scope" || meaning.kind === "subroutine" ? meaning.frame : undefined;
}

/**
 * Nothing if `syntax` is no path, or selects from a value. `upward` lets a plain name be that of
 * an instance further up, as the first of several always may.
 */
export function find(frame: Frame, syntax: Expr, upward = false): Found | undefined {
  if (syntax.kind === "name") return findName(frame, syntax, upward);
  if (syntax.kind !== "member" && syntax.kind !== "index") return undefined;
  if (syntax.kind === "member" && syntax.base.kind === "name" && syntax.base.name === "$root") {
    return (
      findTop(frame, syntax.name) ??
      findUpward(frame, syntax.name) ??
      undeclared(frame, syntax.name, syntax.place)
    );
  }
  const base = find(frame, syntax.base, upward || syntax.kind === "member");
  if (!base) return undefined;
  if (syntax.kind === "member") return findMember(unshadowed(frame, syntax.base, base), syntax);
  if (base.meaning.kind !== "array") return undefined;
  const index = integerOf(frame, syntax.index);
  const meaning = base.meaning.elements.get(index);
  if (!meaning)
    throw fault("no-member", { owner: spelled(syntax.base), name: `[${index}]` }, syntax.place);
  return { meaning, route: base.route };
}

/** A vector has no members, so in `m1.run` it does not hide an instance `m1` further out. */
function unshadowed(frame: Frame, syntax: Expr, found: Found): Found {
  const type = found.meaning.kind === "variable" ? found.meaning.variable.type : undefined;
  if (syntax.kind !== "name" || type?.kind !== "integral") return found;
  if (type.shape && type.shape.kind !== "array") return found;
  for (let level = frame.parent; level; level = level.parent) {
    const meaning = level.own(syntax.name);
    if (meaning?.kind === "instance") return { meaning, route: undefined };
  }
  return found;
}

function findMember(base: Found, syntax: Extract<Expr, { kind: "member" }>): Found | undefined {
  const { meaning: owner } = base;
  if (owner.kind === "clocking")
    throw fault("unsupported", { construct: "a signal of a clocking block" }, syntax.place);
  const isLocal = owner.kind === "variable" && owner.of?.frame.declares(syntax.name);
  const inside = isLocal ? owner.of?.frame : frameInside(owner);
  if (!inside) return undefined;
  const meaning =
    modportExpression(owner, syntax.name) ??
    inside.own(syntax.name) ??
    boundInstance(inside, syntax.name);
  // A member of what a function with no arguments returns.
  if (!meaning && owner.kind === "subroutine") return undefined;
  if (!meaning)
    throw fault("no-member", { owner: spelled(syntax.base), name: syntax.name }, syntax.place);
  return { meaning, route: routeInto(base) };
}

function boundInstance(frame: Frame, name: string): Meaning | undefined {
  return frame === frame.unit.frame
    ? frame.unit.bound.find((one) => one.declares(name))?.own(name)
    : undefined;
}

function modportExpression(owner: Meaning, name: string): Meaning | undefined {
  if (owner.kind !== "interface" || owner.modport === undefined) return undefined;
  const { frame } = owner.unit;
  const modport = frame.own(owner.modport);
  const expression =
    modport?.kind === "modport"
      ? modport.item.ports.find((port) => port.name === name)?.value
      : undefined;
  return (
    expression && {
      kind: "actual",
      value: { kind: "expression", expression, place: expression.place },
      frame,
    }
  );
}

function findName(frame: Frame, { name, from, place }: Name, upward: boolean): Found {
  if (from !== undefined) {
    if (frame.table.byName.get(from)?.kind === "unsupported")
      throw fault("unsupported", { construct: "a class" }, place);
    const meaning = frame.unit.elaboration.package(from, place).exported(name);
    if (!meaning) throw fault("no-member", { owner: `the package ${from}`, name }, place);
    return { meaning, route: undefined };
  }
  const meaning = frame.lookup(name);
  if (meaning) return { meaning, route: undefined };
  return (upward ? findUpward(frame, name) : undefined) ?? undeclared(frame, name, place);
}

function findTop(frame: Frame, name: string): Found | undefined {
  const unit = frame.unit.elaboration.tops.find((top) => top.body.name === name);
  const instance = unit?.uses[0]?.instance;
  return (
    unit &&
    instance && {
      meaning: { kind: "instance", instance, unit },
      route: { from: "root", instances: [] },
    }
  );
}

/** The instances from a top down to `unit`, by the first use of each. */
export function pathTo(unit: Unit | undefined): Instance[] {
  const use = unit?.uses[0];
  return use ? [...pathTo(use.parent), use.instance] : [];
}

function findUpward(frame: Frame, name: string): Found | undefined {
  const { unit } = frame;
  if (name === unit.body.name)
    return { meaning: { kind: "scope", frame: unit.frame }, route: undefined };
  const top = findTop(frame, name);
  let isUnique = true;
  for (let inner = unit, use = unit.uses[0]; use?.parent; inner = use.parent, use = inner.uses[0]) {
    isUnique &&= inner.uses.length === 1;
    const { parent, instance } = use;
    const near = frameOf(parent, instance).lookup(name);
    const meaning: Meaning | undefined =
      near && (near.kind === "array" || frameInside(near))
        ? near
        : parent.body.name === name
          ? { kind: "scope", frame: parent.frame }
          : undefined;
    if (!meaning || (top && !near && parent.depth === 0)) continue;
    if (!isUnique || !hasOnePath(parent)) stopSharing(unit);
    return { meaning, route: { from: "root", instances: pathTo(parent) } };
  }
  return top;
}

export function hasOnePath(unit: Unit | undefined): boolean {
  return !unit || (unit.uses.length <= 1 && hasOnePath(unit.uses[0]?.parent));
}

export function stopSharing({ elaboration }: Unit): never {
  elaboration.hindsight.sharing = false;
  throw new Restart();
}

/** The scope of `unit` in which an instance stands. */
function frameOf(unit: Unit, { scope }: Instance): Frame {
  const pending = [unit.frame];
  for (const frame of pending) {
    if (frame.scope === scope) return frame;
    for (const { frames } of frame.generated?.values() ?? [])
      for (const inner of frames) pending.push(inner);
  }
  return unit.frame;
}

function editsBetween(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (const [i, letter] of [...a].entries()) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(
        Math.min(
          (row[j] ?? 0) + Number(letter !== b[j]),
          (row[j + 1] ?? 0) + 1,
          (next[j] ?? 0) + 1,
        ),
      );
    }
    row = next;
  }
  return row[b.length] ?? 0;
}

/** The one of `names` that `wrong` is probably a slip for, or an empty text. */
export function likeliest(wrong: string, names: Iterable<string>): string {
  let [best, fewest] = ["", Math.min(2, Math.floor(wrong.length / 2.5)) + 1];
  for (const name of [...names].slice(0, 5000)) {
    if (Math.abs(name.length - wrong.length) > 2 || name.length > 80) continue;
    const edits = editsBetween(wrong.toLowerCase(), name.toLowerCase());
    if (edits < fewest) [best, fewest] = [name, edits];
  }
  return best;
}

export function undeclaredFault(frame: Frame, name: string, place: Place): Fault {
  const visible: string[] = [];
  for (let level: Frame | undefined = frame; level; level = level.parent) {
    for (const declared of level.table.byName.keys()) visible.push(declared);
  }
  const { elaboration } = frame.unit;
  const inPackage =
    [...elaboration.library.packages.keys()].find((one) => elaboration.offers(one, name)) ?? "";
  return fault("undeclared", { name, similar: likeliest(name, visible), inPackage }, place);
}

const BUILT_IN_CLASSES = new Set(["mailbox", "semaphore", "process", "this", "super"]);

function undeclared(frame: Frame, name: string, place: Place): never {
  if (BUILT_IN_CLASSES.has(name))
    throw fault("unsupported", { construct: `a class (${name})` }, place);
  throw undeclaredFault(frame, name, place);
}
