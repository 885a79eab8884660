import type { Cases } from "../ir/node";

/** The coarsest cases such that each case of each member is a union of them. */
export interface Partition {
  readonly cases: Cases;
  /** Which of `cases` make up these values of one member's case. */
  classesOf(values: readonly number[]): number[];
}

export function partition(members: readonly Cases[]): Partition {
  const classByValue = new Map<number, number>();
  let count = 0;
  for (const cases of members) {
    for (const values of cases) {
      const refined = new Map<number | undefined, number>();
      for (const value of values) {
        const old = classByValue.get(value);
        const next = refined.get(old) ?? count++;
        refined.set(old, next);
        classByValue.set(value, next);
      }
    }
  }
  const indexByClass = new Map<number, number>();
  const cases: number[][] = [];
  for (const [value, id] of classByValue) {
    const index = indexByClass.get(id) ?? cases.push([]) - 1;
    indexByClass.set(id, index);
    cases[index]?.push(value);
    classByValue.set(value, index);
  }
  return {
    cases,
    classesOf: (values) => [...new Set(values.map((value) => classByValue.get(value) ?? 0))],
  };
}
