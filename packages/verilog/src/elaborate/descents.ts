// `defparam` and `bind`, which reach down the hierarchy while it is still being made.
import { illegal } from "../fault";
import type { BindItem, Item } from "../syntax/items";
import type { Expr } from "../syntax/nodes";
import { scopedName } from "../tree";
import { integerOf } from "./constants";
import type { Frame } from "./frame";
import { hasOnePath, pathTo, stopSharing } from "./names";
import type { Descent, Unit } from "./unit";

function pathText(frame: Frame, syntax: Expr): string {
  if (syntax.kind === "name") return syntax.name;
  if (syntax.kind === "member")
    return `${pathText(frame, syntax.base)}.${syntax.name}`.replace(/^\$root\./, "");
  if (syntax.kind === "index")
    return `${pathText(frame, syntax.base)}[${integerOf(frame, syntax.index)}]`;
  throw illegal("the name of an instance or a parameter must stand here", syntax.place);
}

const pathOf = (unit: Unit): string =>
  pathTo(unit)
    .map(({ scope, name }) => scopedName(scope, name))
    .join(".");

/** The whole name of `path`, whose first part is not in the unit that has it. */
function fromTop(unit: Unit, path: string, first: string): string {
  for (let level: Unit | undefined = unit; level; level = level.uses[0]?.parent) {
    if (level !== unit && level.frame.declares(first)) return `${pathOf(level)}.${path}`;
    if (level.body.name === first) return pathOf(level) + path.slice(first.length);
  }
  return path;
}

function send(
  frame: Frame,
  target: Expr,
  payload: { override: { value: Expr; frame: Frame } } | { bind: BindItem },
): void {
  const { unit } = frame;
  const { elaboration } = unit;
  const origin = { ...payload, place: target.place, id: elaboration.idOf(payload), arrived: false };
  const written = pathText(frame, target);
  const first = /^[^.[]*/.exec(written)?.[0] ?? "";
  let home: Frame | undefined = frame;
  while (home?.unit === unit && !home.declares(first)) home = home.parent;
  const isLocal = home?.unit === unit && unit.syntax !== undefined;
  const path = isLocal ? scopedName(home?.scope ?? frame.scope, written) : written;
  if (isLocal && home?.table.byName.get(first)?.kind !== "parameter") {
    const descent: Descent = { path, origin };
    unit.descents.push(descent);
    elaboration.descents.push(descent);
    return;
  }
  // Its target may have been made already, so the next attempt carries it down from the top.
  if (!hasOnePath(unit)) stopSharing(unit);
  const whole = isLocal ? `${pathOf(unit)}.${path}` : fromTop(unit, path, first);
  const key = `${whole} ${target.place}`;
  const { hindsight } = elaboration;
  if (hindsight.descents.has(key)) return;
  hindsight.descents.set(key, {
    path: whole,
    origin: { ...origin, id: -hindsight.descents.size - 1 },
  });
  hindsight.isNew = true;
}

/** Whether a bind is for every instance of a module. */
export function bindsModule(
  { target, only }: BindItem,
  isModule: (name: string) => boolean,
): string | undefined {
  return only.length === 0 && target.kind === "name" && isModule(target.name)
    ? target.name
    : undefined;
}

/** Sends a `defparam`, or a `bind` of single instances, on its way. */
export function sendDescents(frame: Frame, item: Item): void {
  if (item.kind === "defparam")
    send(frame, item.target, { override: { value: item.value, frame } });
  if (item.kind !== "bind") return;
  const { modules } = frame.unit.elaboration.library;
  if (bindsModule(item, (name) => modules.has(name))) return;
  for (const target of item.only.length > 0 ? item.only : [item.target])
    send(frame, target, { bind: item });
}
