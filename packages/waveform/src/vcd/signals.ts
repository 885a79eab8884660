import { at } from "@lateen/hdl-core";
import type { TraceSignal } from "../trace/types";
import type { Stream, Variable } from "./header";

/** A signal and the streams that hold it: one, or one for each bit, most significant first. */
export interface StoredSignal {
  readonly signal: TraceSignal;
  readonly streams: readonly number[];
}

interface Named extends Variable {
  /** Without its range, but with an index, which may pick a bit or an array's element. */
  readonly name: string;
  readonly range: [number, number] | undefined;
}

const SIGNED_TYPES = new Set(["integer", "int", "shortint", "longint", "byte"]);

function withName(variable: Variable, width: number): Named {
  const match = /^(.+?) ?\[ ?(-?\d+) ?: ?(-?\d+) ?\]$/.exec(variable.reference);
  const name = (match?.[1] ?? variable.reference).replace(/^\\/, "").replace(/ \[/g, "[");
  const [top, bottom] = [Number(match?.[2]), Number(match?.[3])];
  return {
    ...variable,
    name,
    range: Math.abs(top - bottom) + 1 === width ? [top, bottom] : undefined,
  };
}

function groupBy<T>(items: readonly T[], key: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const group = groups.get(key(item));
    if (group) group.push(item);
    else groups.set(key(item), [item]);
  }
  return groups;
}

/**
 * The signals that declarations amount to. A repeated declaration counts once, a bus declared bit
 * by bit becomes one signal, and different variables with one name are told apart.
 */
export function storedSignals(
  variables: readonly Variable[],
  streams: readonly Stream[],
): StoredSignal[] {
  const streamOf = (variable: Variable): Stream => at(streams, variable.stream);
  const byName = groupBy(
    variables.map((variable) => withName(variable, streamOf(variable).width)),
    ({ scope, name }) => `${scope} ${name}`,
  );
  const distinct = [...byName.values()].flatMap(tellApart);
  const isBit = (variable: Named): boolean =>
    streamOf(variable).width === 1 && streamOf(variable).kind === "bits";
  const baseName = (variable: Named): string =>
    isBit(variable) ? variable.name.replace(/(?<=.)\[-?\d+\]$/, "") : variable.name;

  const families = groupBy(distinct, (variable) => `${variable.scope} ${baseName(variable)}`);
  return [...families.values()].flatMap((family): StoredSignal[] => {
    const first = at(family, 0);
    const bus = family.length > 1 ? asBus(family, baseName(first)) : undefined;
    if (bus) return [bus];
    return family.map(({ name, scope, range, type, stream }) => {
      const { kind, width } = at(streams, stream);
      const signed = SIGNED_TYPES.has(type);
      return { signal: { name, scope, kind, width, signed, range }, streams: [stream] };
    });
  });
}

function tellApart(namesakes: Named[]): Named[] {
  if (namesakes.length === 1) return namesakes;
  const copies = groupBy(namesakes, ({ stream, range }) => `${stream} ${range}`);
  const distinct = [...copies.values()].map((group) => at(group, 0));
  const ranges = new Set(distinct.map(({ range }) => range?.join(":")));
  const byRange = distinct.length > 1 && ranges.size === distinct.length && !ranges.has(undefined);
  return distinct.map((variable, copy) => {
    if (byRange) return { ...variable, name: `${variable.name}[${variable.range?.join(":")}]` };
    return copy === 0 ? variable : { ...variable, name: `${variable.name}#${copy + 1}` };
  });
}

/** Bits form a bus if their indices leave no gap. The highest index is the most significant. */
function asBus(bits: Named[], name: string): StoredSignal | undefined {
  const indexOf = (bit: Named): number => parseInt(bit.name.slice(name.length + 1));
  const sorted = bits.toSorted((a, b) => indexOf(b) - indexOf(a));
  const top = indexOf(at(sorted, 0));
  if (!sorted.every((bit, place) => indexOf(bit) === top - place)) return undefined;
  const { scope } = at(bits, 0);
  const width = bits.length;
  return {
    signal: { name, scope, kind: "bits", width, signed: false, range: [top, top - width + 1] },
    streams: sorted.map(({ stream }) => stream),
  };
}
