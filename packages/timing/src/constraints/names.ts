/** How the names in constraints match those of a design. */

/** Parts the levels of a path. A `/` or `.` within a name of a flat netlist is no level. */
export const LEVEL = "\n";

/** The same for names that differ only in how they part their levels. */
export const plainForm = (path: string): string => path.replace(/[.\n]/g, "/");

export const withoutBit = (path: string): string => path.replace(/\[\d+\]$/, "");

/** After a name that is spelt out, `/` and `.` stand for each other, since synthesis joins levels with `.`. */
function fits(pattern: string, next: number, sign: string | undefined): boolean {
  const wanted = pattern[next];
  if (wanted === sign) return true;
  if (wanted === "?") return sign !== LEVEL;
  if (wanted !== "/" && wanted !== ".") return false;
  if (wanted === "/" && sign === LEVEL) return true;
  return pattern[next - 1] !== "*" && (sign === "/" || sign === "." || sign === LEVEL);
}

/** Whether the pattern is the path from `start` on. `*` and `?` stay within a level. */
export function matchesFrom(pattern: string, path: string, start: number): boolean {
  let next = 0;
  // The last star, and how far it has been stretched.
  let star = -1;
  let stretched = 0;
  for (let place = start; place < path.length;) {
    if (pattern[next] === "*") {
      star = next++;
      stretched = place;
    } else if (fits(pattern, next, path[place])) {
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
