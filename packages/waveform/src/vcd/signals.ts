import { at } from "@lateen/netlist";
import type { TraceSignal } from "../trace/types";
import type { Stream, Variable } from "./header";

/** A signal and the streams that hold it: one, or one for each bit, most significant first. */
export interface StoredSignal {
  readonly signal: TraceSignal;
  readonly streams: readonly number[];
}

interface Named extends Omit<Variable, "reference"> {
  /** Without its range, but with an index, which may pick a bit or an array's element. */
  readonly name: string;
  readonly range: [number, number] | undefined;
}

const SIGNED_TYPES = new Set(["integer", "int", "shortint", "longint", "byte"]);

function withName({ scope, type, stream, reference }: Variable, width: number): Named {
  const match = /^(.+?) ?\[ ?(-?\d+) ?: ?(-?\d+) ?\]$/.exec(reference);
  const name = (match?.[1] ?? reference).replace(/^\\| (?=\[)/g, "");
  const top = Number(match?.[2]);
  const bottom = Number(match?.[3]);
  const fits = Math.abs(top - bottom) + 1 === width;
  return { scope, type, stream, name, range: fits ? [top, bottom] : undefined };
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
  varies: (stream: number) => boolean,
): StoredSignal[] {
  // Nearly every variable is alone with its stem, and a file may have a million, so those skip the rest.
  const byStem = new Map<number, Map<string, Variable | Variable[]>>();
  for (const variable of variables) {
    const stems = byStem.get(variable.scope) ?? new Map<string, Variable | Variable[]>();
    byStem.set(variable.scope, stems);
    const stem = variable.reference.replace(/^\\| ?\[.*/g, "");
    const kin = stems.get(stem);
    if (Array.isArray(kin)) kin.push(variable);
    else stems.set(stem, kin ? [kin, variable] : variable);
  }
  const stored: StoredSignal[] = [];
  const add = ({ name, scope, range, type, stream }: Named, bits = [stream]): void => {
    const { kind, width: own } = at(streams, stream);
    const width = own * bits.length;
    const signed = SIGNED_TYPES.has(type);
    const constant = !bits.some(varies) || undefined;
    stored.push({ signal: { name, scope, kind, width, signed, range, constant }, streams: bits });
  };
  const named = (variable: Variable): Named =>
    withName(variable, at(streams, variable.stream).width);
  const baseName = ({ name, stream }: Named): string => {
    const { kind, width } = at(streams, stream);
    return kind === "bits" && width === 1 ? name.replace(/(?<=.)\[-?\d+\]$/, "") : name;
  };
  for (const stems of byStem.values()) {
    for (const kin of stems.values()) {
      if (!Array.isArray(kin)) {
        add(named(kin));
        continue;
      }
      const distinct = [...groupBy(kin.map(named), ({ name }) => name).values()].flatMap(tellApart);
      for (const [name, family] of groupBy(distinct, baseName)) {
        const bus = family.length > 1 ? asBus(family, name) : undefined;
        if (bus) add(...bus);
        else for (const variable of family) add(variable);
      }
    }
  }
  return stored;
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
function asBus(bits: Named[], name: string): [bus: Named, streams: number[]] | undefined {
  const indexOf = (bit: Named): number => parseInt(bit.name.slice(name.length + 1));
  const sorted = bits.toSorted((a, b) => indexOf(b) - indexOf(a));
  const top = indexOf(at(sorted, 0));
  if (!sorted.every((bit, place) => indexOf(bit) === top - place)) return undefined;
  const range: [number, number] = [top, top - bits.length + 1];
  return [{ ...at(sorted, 0), name, range }, sorted.map(({ stream }) => stream)];
}
