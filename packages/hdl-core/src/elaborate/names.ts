/** Who keeps a name when several want it: the first of these. */
const RANKS = ["port", "wire", "given", "inferred", "expression"] as const;

export interface NameRequest {
  readonly name: string;
  readonly naming: (typeof RANKS)[number];
  readonly apply: (name: string) => void;
}

/** Gives the members of one scope distinct names. Equals, as from a loop, are numbered from 0. */
export function assignNames(requests: readonly NameRequest[]): void {
  const taken = new Set<string>();
  for (const rank of RANKS) {
    const groups = new Map<string, NameRequest[]>();
    for (const request of requests) {
      if (request.naming !== rank) continue;
      const group = groups.get(request.name) ?? [];
      groups.set(request.name, group);
      group.push(request);
    }
    // Names that need no number go first, so that a numbered one never displaces them.
    const crowded = [...groups].filter(([name, group]) => {
      if (group.length > 1 || taken.has(name)) return true;
      taken.add(name);
      group[0]?.apply(name);
      return false;
    });
    for (const [name, group] of crowded) {
      let number = group.length > 1 ? 0 : 1;
      for (const request of group) {
        while (taken.has(`${name}_${number}`)) number++;
        taken.add(`${name}_${number}`);
        request.apply(`${name}_${number}`);
      }
    }
  }
}
