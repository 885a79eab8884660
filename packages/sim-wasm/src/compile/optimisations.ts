/**
 * Every optimisation, in the order in which it acts. None is needed for a right answer, and the
 * differential tests run without each in turn.
 */
export const OPTIMISATIONS = [
  "split-cycles",
  "narrow-widths",
  "fuse-slices",
  "repack-bits",
  "fold-constants",
  "share-subexpressions",
  "skip-idle",
  "specialise-edges",
  "recover-muxes",
  "prune-arms",
  "recover-cases",
  "lookup-tables",
  "push-inversions",
  "order-writes",
  "lazy-arms",
  "merge-branches",
  "share-loads",
  "split-functions",
  "pin-values",
] as const;

export type Optimisation = (typeof OPTIMISATIONS)[number];

export type Enabled = ReadonlySet<Optimisation>;

export function allExcept(without: readonly Optimisation[] = []): Enabled {
  return new Set(OPTIMISATIONS.filter((name) => !without.includes(name)));
}
