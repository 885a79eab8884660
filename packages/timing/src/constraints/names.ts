/** How the names in constraints match those of a design. */

/** Parts the levels of a path. A `/` or `.` within a name of a flat netlist is no level. */
export const LEVEL = "\n";

/** `/` and `.` in a pattern stand for each other and for a level. */
export const plainForm = (path: string): string => path.replace(/[.\n]/g, "/");

const BIT = /\[\d+\]$/;
export const withoutBit = (path: string): string => path.replace(BIT, "");

/** `*` and `?` stay within a level. `pattern` and `plain` are in plain form. */
export function matchesFrom(pattern: string, path: string, plain: string, start: number): boolean {
  let [next, place] = [0, start];
  // The last star, and how far it has been stretched.
  let [star, stretched] = [-1, 0];
  while (place < path.length) {
    const sign = pattern[next];
    if (sign === "*") {
      star = next++;
      stretched = place;
    } else if (sign === plain[place] || (sign === "?" && path[place] !== LEVEL)) {
      next++;
      place++;
    } else if (star >= 0 && path[stretched] !== LEVEL) {
      next = star + 1;
      place = ++stretched;
    } else return false;
  }
  while (pattern[next] === "*") next++;
  return next === pattern.length;
}

/** Where each level of a path starts. */
export function levelStarts(path: string): number[] {
  const starts = [0];
  for (let end = path.indexOf(LEVEL); end >= 0; end = path.indexOf(LEVEL, end + 1))
    starts.push(end + 1);
  return starts;
}
