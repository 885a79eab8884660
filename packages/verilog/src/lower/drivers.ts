// What a wire carries, given all that drive it.
import { fault, type Fault } from "../fault";
import type { DriveStrength, NetKind, Place } from "../tree";
import type { Circuit } from "./circuit";
import { and, bitwise, not, or, overlay } from "./logic";
import { STRENGTHS, type Drive } from "./signals";
import { allOnes, isOnes, part, sameWord, zeros, type Word } from "./word";

/** A driver whose 0 and 1 differ in strength is one driver for each. */
export function drivesOf(
  circuit: Circuit,
  drive: Omit<Drive, "strength">,
  strength: DriveStrength | undefined,
): Drive[] {
  if (!strength || strength.zero === strength.one)
    return [{ ...drive, strength: STRENGTHS[strength?.one ?? "strong"] }];
  const { data, enable = allOnes(data.width) } = drive;
  const halves = [
    {
      ...drive,
      data: zeros(data.width),
      enable: and(circuit, enable, not(circuit, data)),
      strength: STRENGTHS[strength.zero],
    },
    {
      ...drive,
      data: allOnes(data.width),
      enable: and(circuit, enable, data),
      strength: STRENGTHS[strength.one],
    },
  ];
  return halves.filter((half) => half.strength !== STRENGTHS.highz);
}

/** The driver that a kind of net brings with it. */
export function builtInDrive(
  kind: NetKind | undefined,
  width: number,
  place: Place,
): Drive | undefined {
  const [, family, level] = /^(tri|supply)([01])$/.exec(kind ?? "") ?? [];
  return family
    ? {
        offset: 0,
        data: level === "1" ? allOnes(width) : zeros(width),
        strength: family === "tri" ? STRENGTHS.pull : STRENGTHS.supply,
        place,
      }
    : undefined;
}

export function sliceDrive(drive: Drive, offset: number, width: number): Drive {
  if (width === drive.data.width) return drive;
  const low = offset - drive.offset;
  return {
    ...drive,
    offset,
    data: part(drive.data, low, width),
    enable: drive.enable && part(drive.enable, low, width),
  };
}

/** A signal's bits in stretches that each have the same drivers. */
export function stretchesOf(
  drives: readonly Drive[],
  width: number,
): { offset: number; width: number; drives: Drive[] }[] {
  const [only] = drives;
  if (!only || (drives.length === 1 && only.data.width === width))
    return [{ offset: 0, width, drives: [...drives] }];
  const cuts = [
    ...new Set([0, width, ...drives.flatMap(({ offset, data }) => [offset, offset + data.width])]),
  ].sort((a, b) => a - b);
  const stretches = cuts.slice(1).map((top, index) => ({
    offset: cuts[index] as number,
    width: top - (cuts[index] as number),
    drives: [] as Drive[],
  }));
  const starting = new Map(stretches.map(({ offset }, index) => [offset, index]));
  for (const drive of drives) {
    for (
      let index = starting.get(drive.offset) ?? 0, one = stretches[index];
      one && one.offset < drive.offset + drive.data.width;
      one = stretches[++index]
    ) {
      one.drives.push(sliceDrive(drive, one.offset, one.width));
    }
  }
  return stretches;
}

/** Two drivers that never let go, on a wire that has no rule for that. */
export function conflictIn(
  drives: readonly Drive[],
  kind: NetKind | undefined,
  name: string,
): Fault | undefined {
  if (drives.length < 2 || kind === "wand" || kind === "wor") return undefined;
  const strongest = Math.max(...drives.map(({ strength }) => strength));
  const [first, ...others] = drives.filter(
    ({ enable, strength }) => strength === strongest && (!enable || isOnes(enable)),
  );
  const second = first && others.find(({ data }) => !sameWord(data, first.data));
  return (
    second &&
    fault("two-drivers", { name }, second.place).also("it is also driven here", first.place)
  );
}

export interface Level {
  readonly value: Word;
  /** Where anything drives, and where anything more than a pull does. */
  readonly driven: Word;
  readonly stronglyDriven: Word;
  /** What the pulls alone would make it. */
  readonly pulled?: Word | undefined;
}

/** In simulation a wire that floats is 0, and one that is driven both ways is 1. */
export function resolve(
  circuit: Circuit,
  drives: readonly Drive[],
  kind: NetKind | undefined,
  width: number,
): Level {
  const [only] = drives;
  if (only && drives.length === 1 && !only.enable) {
    const isStrong = only.strength >= STRENGTHS.strong;
    return {
      value: only.data,
      driven: allOnes(width),
      stronglyDriven: isStrong ? allOnes(width) : zeros(width),
      pulled: isStrong ? undefined : only.data,
    };
  }
  const levels = [...new Set(drives.map(({ strength }) => strength))].sort((a, b) => a - b);
  let [value, driven, stronglyDriven] = [circuit.unknown(width), zeros(width), zeros(width)];
  let pulled: Word | undefined;
  for (const [index, strength] of levels.entries()) {
    const equals = drives.filter((drive) => drive.strength === strength);
    const union = (pick: (drive: Drive) => Word): Word =>
      equals.reduce(
        (some, drive) =>
          or(circuit, some, and(circuit, drive.enable ?? allOnes(width), pick(drive))),
        zeros(width),
      );
    const enable = union(() => allOnes(width));
    let level =
      kind === "wand"
        ? and(
            circuit,
            enable,
            not(
              circuit,
              union(({ data }) => not(circuit, data)),
            ),
          )
        : union(({ data }) => data);
    if (circuit.settings.forProof && equals.length > 1 && kind !== "wand" && kind !== "wor") {
      level = bitwise(
        circuit,
        "xor",
        level,
        and(
          circuit,
          and(
            circuit,
            level,
            union(({ data }) => not(circuit, data)),
          ),
          circuit.unknown(width),
        ),
      );
    }
    value =
      index === 0 && !circuit.settings.forProof ? level : overlay(circuit, value, level, enable);
    driven = or(circuit, driven, enable);
    if (strength >= STRENGTHS.strong) stronglyDriven = or(circuit, stronglyDriven, enable);
    else pulled = value;
  }
  return { value, driven, stronglyDriven, pulled };
}
