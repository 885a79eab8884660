import { at } from "@lateen/netlist";
import type { Probe, SignalTree } from "../trace/types";
import { isPlotted, readsSigned } from "./format";
import { childParts, findPart, hasChildren, type Part } from "./parts";
import type { GroupRow, RowStyle, SignalRow, ViewRow } from "./saved";

/**
 * Edits work on the list laid flat: a group is its heading, its signals and an end mark. A *slot*
 * is an index into that.
 */
type Item = SignalRow | GroupRow | "end";

/** One line of the viewer. */
export interface Line {
  /** Unique in the list. */
  readonly key: string;
  /** The slot of this line, or of the signal that it is a part of. */
  readonly slot: number;
  readonly depth: number;
  /** Set for a group's heading. */
  readonly group?: GroupRow | undefined;
  /** The path of a signal or part, or the name of a group. */
  readonly path: string;
  /** Absent for a group, and for a path that the trace does not have. */
  readonly part?: Part | undefined;
  /** What follows the listed signal's path in this line's; empty for the signal itself. */
  readonly suffix: string;
  readonly style: RowStyle;
  /** Undefined if the line cannot be opened. */
  readonly open?: boolean | undefined;
}

/** The list after an edit, and the slots of what was added or moved. */
export interface Edited {
  readonly rows: ViewRow[];
  readonly slots: number[];
}

const isGroup = (item: Item | undefined): item is GroupRow =>
  typeof item === "object" && "group" in item;

function flatten(rows: readonly ViewRow[]): Item[] {
  return rows.flatMap((row): Item[] => (isGroup(row) ? [row, ...row.rows, "end"] : [row]));
}

function nest(items: readonly Item[]): ViewRow[] {
  const rows: ViewRow[] = [];
  let members: SignalRow[] | undefined;
  for (const item of items) {
    if (item === "end") members = undefined;
    else if (isGroup(item)) rows.push({ ...item, rows: (members = []) });
    else (members ?? rows).push(item);
  }
  return rows;
}

/** The heading of the group that an insertion before `slot` would fall into, or -1. */
function enclosing(items: readonly Item[], slot: number): number {
  const mark = items.slice(0, slot).findLastIndex((item) => item === "end" || isGroup(item));
  return isGroup(items[mark]) ? mark : -1;
}

/** The slots, with all that their groups hold, in order. */
function withMembers(items: readonly Item[], slots: readonly number[]): number[] {
  const all = new Set(slots);
  for (const slot of slots) {
    if (!isGroup(items[slot])) continue;
    for (let member = items.indexOf("end", slot); member > slot; member--) all.add(member);
  }
  return [...all].sort((a, b) => a - b);
}

/** The lines that a list shows, with expanded signals' parts and without closed groups' members. */
export function linesOf(tree: SignalTree, rows: readonly ViewRow[]): Line[] {
  const lines: Line[] = [];
  let group: GroupRow | undefined;
  for (const [slot, item] of flatten(rows).entries()) {
    if (item === "end") group = undefined;
    else if (isGroup(item)) {
      group = item;
      const open = !item.collapsed;
      lines.push({
        key: `${slot}`,
        slot,
        depth: 0,
        group,
        path: item.group,
        suffix: "",
        style: {},
        open,
      });
    } else if (!group?.collapsed) addSignal(lines, tree, item, slot, group ? 1 : 0);
  }
  return lines;
}

function addSignal(
  lines: Line[],
  tree: SignalTree,
  row: SignalRow,
  slot: number,
  top: number,
): void {
  const { path: _, parts, ...own } = row;
  const waiting = [{ part: findPart(tree, row.path), depth: top, inherited: {} as RowStyle }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { part, depth, inherited } = next;
    const path = part?.path ?? row.path;
    // A run of rows is no prefix of its rows' paths, so those keep their whole path.
    const suffix = path.startsWith(row.path) ? path.slice(row.path.length) : path;
    const style = { ...inherited, ...(suffix === "" ? own : parts?.[suffix]) };
    const open = part && hasChildren(part) ? style.expanded === true : undefined;
    lines.push({
      key: `${slot}${suffix && ` ${suffix}`}`,
      slot,
      depth,
      path,
      part,
      suffix,
      style,
      open,
    });
    if (!part || !open) continue;
    const { color, format, fraction } = style;
    const passed = part.rows ? { color, format, fraction } : { color };
    for (const child of childParts(part).reverse()) {
      waiting.push({ part: child, depth: depth + 1, inherited: passed });
    }
  }
}

/** What must be read to draw a line. */
export function probeOf({ part, style }: Line): Probe | undefined {
  if (!part || part.rows) return undefined;
  if (!isPlotted(part, style)) return part.probe;
  return { ...part.probe, extremes: readsSigned(part, style) ? "signed" : "unsigned" };
}

/** Groups do not nest, so a group put inside another goes after it. */
export function insertRows(
  rows: readonly ViewRow[],
  added: readonly ViewRow[],
  before = Infinity,
): Edited {
  const items = flatten(rows);
  let slot = Math.min(before, items.length);
  if (added.some(isGroup) && enclosing(items, slot) >= 0) slot = items.indexOf("end", slot) + 1;
  const slots = added.map((_, index) => slot + flatten(added.slice(0, index)).length);
  return { rows: nest([...items.slice(0, slot), ...flatten(added), ...items.slice(slot)]), slots };
}

export function removeRows(rows: readonly ViewRow[], slots: readonly number[]): ViewRow[] {
  const items = flatten(rows);
  const gone = new Set(withMembers(items, slots));
  return nest(items.filter((_, slot) => !gone.has(slot)));
}

export function moveRows(
  rows: readonly ViewRow[],
  slots: readonly number[],
  before: number,
): Edited {
  const items = flatten(rows);
  const moving = withMembers(items, slots);
  const moved = nest(moving.map((slot) => at(items, slot)));
  return insertRows(
    removeRows(rows, slots),
    moved,
    before - moving.filter((slot) => slot < before).length,
  );
}

/** Moves rows one place up or down. A signal steps into and out of open groups. */
export function shiftRows(
  rows: readonly ViewRow[],
  slots: readonly number[],
  step: 1 | -1,
): Edited {
  const items = flatten(rows);
  const moving = withMembers(items, slots);
  const neighbour = (step > 0 ? (moving.at(-1) ?? 0) : (moving[0] ?? 0)) + step;
  if (items[neighbour] === undefined) return { rows: [...rows], slots: [...slots] };
  const heading =
    step > 0 ? neighbour : items[neighbour] === "end" ? enclosing(items, neighbour) : -1;
  const group = items[heading];
  if (isGroup(group) && (group.collapsed || moving.some((slot) => isGroup(items[slot])))) {
    return moveRows(rows, slots, step > 0 ? items.indexOf("end", heading) + 1 : heading);
  }
  return moveRows(rows, slots, step > 0 ? neighbour + 1 : neighbour);
}

/** Gathers the signals, and those of any groups among them, into a new group. */
export function groupRows(
  rows: readonly ViewRow[],
  slots: readonly number[],
  name: string,
): Edited {
  const items = flatten(rows);
  const moving = withMembers(items, slots);
  const members = moving
    .map((slot) => at(items, slot))
    .filter((item): item is SignalRow => item !== "end" && !isGroup(item));
  return insertRows(removeRows(rows, slots), [{ group: name, rows: members }], moving[0]);
}

export function ungroupRows(rows: readonly ViewRow[], slots: readonly number[]): ViewRow[] {
  const items = flatten(rows);
  const chosen = new Set(
    slots.map((slot) => (isGroup(items[slot]) ? slot : enclosing(items, slot))),
  );
  const gone = (slot: number): boolean =>
    chosen.has(items[slot] === "end" ? enclosing(items, slot) : slot);
  return nest(items.filter((_, slot) => !gone(slot)));
}

export function changeGroup(
  rows: readonly ViewRow[],
  slot: number,
  change: Partial<Omit<GroupRow, "rows">>,
): ViewRow[] {
  return nest(
    flatten(rows).map((item, index) =>
      index === slot && isGroup(item) ? { ...item, ...change } : item,
    ),
  );
}

/** Changes the style of lines; a group's heading stands for its signals. */
export function restyle(
  rows: readonly ViewRow[],
  lines: readonly Line[],
  change: RowStyle,
): ViewRow[] {
  const items = flatten(rows);
  const merged = <T extends RowStyle>(style: T): T =>
    Object.fromEntries(
      Object.entries({ ...style, ...change }).filter(([, value]) => value !== undefined),
    ) as T;
  for (const { slot, suffix, group } of lines) {
    for (const member of group ? withMembers(items, [slot]) : [slot]) {
      const item = at(items, member);
      if (item === "end" || isGroup(item)) continue;
      items[member] =
        suffix === ""
          ? merged(item)
          : { ...item, parts: { ...item.parts, [suffix]: merged(item.parts?.[suffix] ?? {}) } };
    }
  }
  return nest(items);
}

/** The slot of the listed signal with this path, with its group opened. */
export function revealRow(rows: readonly ViewRow[], path: string): Edited {
  const items = flatten(rows);
  const slot = items.findIndex((item) => item !== "end" && !isGroup(item) && item.path === path);
  if (slot < 0) return insertRows(rows, [{ path }]);
  return {
    rows: changeGroup(rows, enclosing(items, slot), { collapsed: undefined }),
    slots: [slot],
  };
}
