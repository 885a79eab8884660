// The directives that set how the modules after them are read.
import { parseQuantity } from "@lateen/text";
import { illegal } from "../fault";
import type { NetKind, Place, Timescale } from "../tree";

export interface Settings {
  readonly timescale?: Timescale | undefined;
  readonly defaultNet: NetKind | "none";
  /** What an input that is left open is pulled to. */
  readonly unconnectedDrive?: 0 | 1 | undefined;
}

export const INITIAL_SETTINGS: Settings = { defaultNet: "wire" };

export const NET_KINDS: ReadonlyMap<string, NetKind> = new Map<string, NetKind>([
  ...(["wire", "wand", "wor", "tri0", "tri1", "trireg", "supply0", "supply1"] as const).map(
    (kind): [string, NetKind] => [kind, kind],
  ),
  ...Object.entries<NetKind>({
    tri: "wire",
    uwire: "wire",
    interconnect: "wire",
    triand: "wand",
    trior: "wor",
  }),
]);

/** The power of ten of a unit such as `ns`. */
export function unitExponent(unit: string): number {
  return parseQuantity(`1${unit}`)?.exponent ?? 0;
}

/** The power of ten of `1ns`, `10 us` or `100ps`. */
export function timeExponent(text: string, place: Place): number {
  const [, zeros, unit] = /^1(0{0,2})\s*([munpf]?s)$/.exec(text.trim()) ?? [];
  if (zeros === undefined || !unit)
    throw illegal("a time unit is 1, 10 or 100 of s, ms, us, ns, ps or fs", place);
  return unitExponent(unit) + zeros.length;
}

type Change = (words: string, place: Place) => Partial<Settings>;

/** For each directive, the sticky pattern of its arguments and what they change. */
export const SETTING_DIRECTIVES: ReadonlyMap<string, readonly [RegExp, Change]> = new Map(
  Object.entries<readonly [RegExp, Change]>({
    timescale: [
      /\s*\w+\s*[a-z]*\s*\/\s*\d+\s*[a-z]*/y,
      (words, place) => {
        const [unit = 0, precision = 0] = words.split("/").map((part) => timeExponent(part, place));
        if (precision > unit)
          throw illegal("the precision must be no longer than the time unit", place);
        return { timescale: { unit, precision } };
      },
    ],
    default_nettype: [
      /\s*\w+/y,
      (word, place) => {
        const defaultNet = word === "none" ? word : NET_KINDS.get(word);
        if (!defaultNet) throw illegal("`default_nettype takes a kind of net, or none", place);
        return { defaultNet };
      },
    ],
    unconnected_drive: [
      /\s*\w+/y,
      (word, place) => {
        if (!/^pull[01]$/.test(word))
          throw illegal("`unconnected_drive takes pull0 or pull1", place);
        return { unconnectedDrive: word === "pull1" ? 1 : 0 };
      },
    ],
    nounconnected_drive: [/(?:)/y, () => ({ unconnectedDrive: undefined })],
  }),
);
