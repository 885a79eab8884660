// The signals of a running design, as a viewer lists them.
import { TIME_UNITS } from "@lateen/text";
import { indexAt, positionIn, rangeLength } from "@lateen/verilog";
import type { ArrayType, Scope, Type, Variable } from "@lateen/verilog";
import type { Probe, SignalTree, Timescale, TraceScope, TraceSignal } from "@lateen/waveform";
import type { LiveInstance } from "../model/hierarchy";
import { LANE_WORDS, lanesIn, vectorIn, type BitRange, type Signal } from "../model/signal";
import type { Running } from "../system/system";

export function timescaleOf(precision: number): Timescale {
  const thousands = Math.floor(precision / 3);
  return {
    magnitude: 10 ** (precision - 3 * thousands),
    unit: TIME_UNITS.at(Math.min(thousands, 0) - 1) ?? "s",
  };
}

/** A variable, or in an array of arrays, one of the innermost. */
export interface Entry {
  readonly at: LiveInstance;
  readonly variable: Variable;
  readonly signal: Signal;
  readonly type: Type;
  /** In lanes, from the start of the signal. */
  readonly lane: number;
}

const MAX_INNER_ARRAYS = 256;

/** A row's number is its index, unless some are negative. */
const firstRow = ({ range }: ArrayType): number => Math.min(range.left, range.right, 0);

export class Catalogue {
  readonly tree: SignalTree;
  /** By a signal's number in the tree. */
  readonly entries: Entry[] = [];
  private readonly scopes: TraceScope[] = [{ name: "", kind: "root" }];
  private readonly signals: TraceSignal[] = [];
  private readonly scopeNumbers = new Map<LiveInstance, Map<Scope, number>>();
  private readonly byVariable = new Map<LiveInstance, Map<Variable, number[]>>();

  constructor(private readonly running: Running) {
    const { tops, instances } = running.hierarchy;
    for (const top of tops.values()) this.addInstance(top, 0);
    for (const at of instances) if (!at.instance && at.signals.length > 0) this.addInstance(at, 0);
    this.tree = { scopes: this.scopes, signals: this.signals };
  }

  private addInstance(at: LiveInstance, parent: number): void {
    const { body, instance } = at;
    const src = this.running.design.locate(instance?.place ?? body.place);
    const number =
      this.scopes.push({ name: instance?.name ?? body.name, parent, kind: body.name, src }) - 1;
    this.scopeNumbers.set(at, new Map([[body.scope, number]]));
    this.byVariable.set(at, new Map());
    for (const { root: signal, variable } of at.signals) {
      if (!this.running.isTemporary(variable))
        this.add({ at, variable, signal, type: variable.type, lane: 0 }, variable.name);
    }
    for (const [child, live] of at.children)
      this.addInstance(live, this.scopeNumber(at, child.scope));
  }

  private scopeNumber(at: LiveInstance, scope: Scope): number {
    const numbers = this.scopeNumbers.get(at) as Map<Scope, number>;
    let number = numbers.get(scope);
    if (number === undefined) {
      const { name, kind, place } = scope;
      const parent = this.scopeNumber(at, scope.parent ?? at.body.scope);
      number = name
        ? this.scopes.push({ name, parent, kind, src: this.running.design.locate(place) }) - 1
        : parent;
      numbers.set(scope, number);
    }
    return number;
  }

  private add(entry: Entry, name: string): void {
    const { at, variable, type } = entry;
    if (type.kind === "array" && type.element.kind === "array") {
      for (
        let position = 0;
        position < Math.min(rangeLength(type.range), MAX_INNER_ARRAYS);
        position++
      ) {
        const lane = entry.lane + position * lanesIn(type.element);
        this.add(
          { ...entry, type: type.element, lane },
          `${name}[${indexAt(type.range, position)}]`,
        );
      }
      return;
    }
    const shape = shapeOf(type);
    if (!shape) return;
    const direction = at.body.ports.find((port) => port.variable === variable)?.direction;
    const numbers = this.byVariable.get(at) as Map<Variable, number[]>;
    numbers.set(variable, [...(numbers.get(variable) ?? []), this.entries.push(entry) - 1]);
    this.signals.push({
      ...shape,
      name,
      scope: this.scopeNumber(at, variable.scope),
      direction: direction === "ref" ? "inout" : direction,
      src: this.running.design.locate(variable.place),
    });
  }

  /** The first lane of a probe in its signal. Nothing for a row that the array does not have. */
  laneOf({ signal, row = 0 }: Probe): number | undefined {
    const { type, lane } = this.entries[signal] as Entry;
    if (type.kind !== "array") return lane;
    const position = positionIn(type.range, row + firstRow(type));
    return position >= 0 && position < rangeLength(type.range)
      ? lane + position * lanesIn(type.element)
      : undefined;
  }

  addressOf(probe: Probe): number | undefined {
    const lane = this.laneOf(probe);
    return lane === undefined
      ? undefined
      : (this.entries[probe.signal] as Entry).signal.address + LANE_WORDS * lane;
  }

  /** The signals or rows that some bits of a variable lie in. */
  covering(at: LiveInstance, variable: Variable, { from, to }: BitRange): Probe[] {
    return (this.byVariable.get(at)?.get(variable) ?? []).flatMap((signal): Probe[] => {
      const { type, lane } = this.entries[signal] as Entry;
      if (type.kind !== "array") return [{ signal }];
      const size = lanesIn(type.element);
      const first = Math.max(Math.floor(((from >> 5) - lane) / size), 0);
      const last = Math.min(
        Math.floor((((to - 1) >> 5) - lane) / size),
        rangeLength(type.range) - 1,
      );
      return Array.from({ length: last - first + 1 }, (_, count) => ({
        signal,
        row: indexAt(type.range, first + count) - firstRow(type),
      }));
    });
  }

  /** All but the memories in a scope, and in instances down to `levels`, of which it is the first. */
  within(at: LiveInstance, scope: Scope, levels: number): Probe[] {
    const root = this.scopeNumber(at, scope);
    const inside = new Set([root]);
    this.scopes.forEach(({ parent = -1 }, number) => inside.has(parent) && inside.add(number));
    const depth = (live: LiveInstance | undefined): number =>
      live && live !== at ? 1 + depth(live.parent) : 0;
    return this.entries.flatMap((entry, signal) =>
      entry.type.kind !== "array" &&
      inside.has(this.signals[signal]?.scope ?? 0) &&
      depth(entry.at) < levels
        ? [{ signal }]
        : [],
    );
  }
}

function shapeOf(type: Type): Omit<TraceSignal, "name" | "scope"> | undefined {
  if (type.kind === "real") return { kind: "real", width: 64, signed: true };
  if (type.kind === "string") return { kind: "text", width: 1, signed: false };
  if (type.kind === "event") return { kind: "event", width: 1, signed: false };
  const vector = vectorIn(type);
  if (!vector) return undefined;
  const { width, signed, shape } = vector;
  const { left = width - 1, right = 0 } =
    shape?.kind === "array" && shape.element.width === 1 ? shape.range : {};
  const members = shape?.kind === "enum" ? shape.members : [];
  const named = members.flatMap(({ name, value }) =>
    typeof value === "bigint" ? [{ name, value }] : [],
  );
  return {
    kind: "bits",
    width,
    signed,
    range: left === width - 1 && right === 0 ? undefined : [left, right],
    depth:
      type.kind === "array"
        ? Math.max(type.range.left, type.range.right) + 1 - firstRow(type)
        : undefined,
    ...(named.length > 0 && { type: { kind: "enum", members: named } }),
  };
}
