import { at, type WordType } from "@lateen/netlist";
import { scopeNames, signalPath } from "../trace/tree";
import type { Probe, SignalId, SignalTree, TraceSignal } from "../trace/types";

/** Anything that can have a row: a signal, a memory or a run of its rows, a row, a field or a bit. */
export interface Part extends WordType {
  /** Such as `cpu.regs[3]`, `bus.request.valid` or `count[0]`. */
  readonly path: string;
  /** The last step of the path. */
  readonly label: string;
  readonly signal: TraceSignal;
  readonly probe: Probe;
  /** Set for rows of a memory taken together, which have no value of their own. */
  readonly rows?: { readonly first: number; readonly count: number; readonly of: string };
}

/** A larger memory opens into runs of rows, so that any row is a few steps away. */
const ROWS_PER_LEVEL = 64;

function signalPart(tree: SignalTree, id: SignalId): Part {
  const signal = at(tree.signals, id);
  const { name: label, width, signed, type, depth } = signal;
  const path = signalPath(tree, id);
  const part = { path, label, signal, probe: { signal: id }, width, signed, type };
  return depth === undefined ? part : { ...part, rows: { first: 0, count: depth, of: path } };
}

/** Whether a part is drawn as a level, and not as a labelled cell. */
export function isBit(part: Part | undefined): boolean {
  return part?.signal.kind === "bits" && part.width === 1 && !part.type;
}

export function hasChildren(part: Part): boolean {
  return part.rows !== undefined || (part.signal.kind === "bits" && part.width > 1);
}

/** What a part expands into. Bits come most significant first. */
export function childParts(part: Part): Part[] {
  const { rows, type, width } = part;
  if (!hasChildren(part)) return [];
  if (rows) {
    let step = 1;
    while (rows.count > step * ROWS_PER_LEVEL) step *= ROWS_PER_LEVEL;
    return Array.from({ length: Math.ceil(rows.count / step) }, (_, index) =>
      rowsPart(part, rows.first + index * step, Math.min(step, rows.count - index * step)),
    );
  }
  if (type?.kind === "struct") {
    return type.fields.map((field) => slicePart(part, `.${field.name}`, field.offset, field));
  }
  if (type?.kind === "array") {
    return Array.from({ length: type.length }, (_, index) =>
      slicePart(part, `[${index}]`, index * type.element.width, type.element),
    );
  }
  const [top, bottom] = (part.probe.slice ? undefined : part.signal.range) ?? [width - 1, 0];
  return Array.from({ length: width }, (_, index) => {
    const name = `[${top < bottom ? top + index : top - index}]`;
    return slicePart(part, name, width - 1 - index, { width: 1, signed: false });
  });
}

function rowsPart(memory: Part, first: number, count: number): Part {
  const { rows, ...word } = memory;
  const of = rows?.of ?? memory.path;
  const label = count === 1 ? `[${first}]` : `[${first}..${first + count - 1}]`;
  const part = { ...word, label, path: of + label };
  if (count > 1) return { ...part, rows: { first, count, of } };
  return { ...part, probe: { ...memory.probe, row: first } };
}

function slicePart(whole: Part, step: string, offset: number, word: WordType): Part {
  const { width, signed, type } = word;
  const slice = { offset: (whole.probe.slice?.offset ?? 0) + offset, width };
  const label = step.replace(/^\./, "");
  const probe = { ...whole.probe, slice };
  return { path: whole.path + step, label, signal: whole.signal, probe, width, signed, type };
}

const pathIndexes = new WeakMap<SignalTree, Map<string, SignalId>>();

/** Every signal by its path. */
export function pathIndex(tree: SignalTree): ReadonlyMap<string, SignalId> {
  let index = pathIndexes.get(tree);
  if (!index) {
    index = new Map();
    const prefixes = tree.scopes.map((_, scope) => [...scopeNames(tree, scope), ""].join("."));
    for (const [id, { scope, name }] of tree.signals.entries()) {
      const path = at(prefixes, scope) + name;
      if (!index.has(path)) index.set(path, id);
    }
    pathIndexes.set(tree, index);
  }
  return index;
}

/** The part with this path. Names may hold dots and brackets, so the longest signal path wins. */
export function findPart(tree: SignalTree, path: string): Part | undefined {
  const index = pathIndex(tree);
  for (let end = path.length; end > 0; end--) {
    if (end < path.length && path[end] !== "." && path[end] !== "[") continue;
    const id = index.get(path.slice(0, end));
    const part = id === undefined ? undefined : descend(signalPart(tree, id), path);
    if (part) return part;
  }
  return undefined;
}

function descend(start: Part, path: string): Part | undefined {
  let part: Part | undefined = start;
  if (start.rows && start.path !== path) {
    const match = /^\[(\d+)(?:\.\.(\d+))?\]/.exec(path.slice(start.path.length));
    const [first, last] = [Number(match?.[1]), Number(match?.[2] ?? match?.[1])];
    if (!(first <= last && last < start.rows.count)) return undefined;
    part = rowsPart(start, first, last - first + 1);
  }
  while (part && part.path !== path) {
    part = childParts(part).find(
      (child) => path.startsWith(child.path) && /^$|^[.[]/.test(path.slice(child.path.length)),
    );
  }
  return part;
}
