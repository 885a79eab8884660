import type { Arena } from "../arena";
import type { Graph } from "../ir/graph";
import { makeLookupTables } from "../ir/lookup-tables";
import type { Write } from "../ir/node";
import { printLogic } from "../ir/print";
import { pruneArms } from "../ir/prune-arms";
import { pushInversions } from "../ir/push-inversions";
import { recoverCases } from "../ir/recover-cases";
import { recoverMuxes } from "../ir/recover-muxes";
import { logicOf, type Logic } from "../ir/walk";
import type { Optimisation } from "../optimisations";
import { pinValues, shareLoads } from "./ease-registers";
import { orderWrites } from "./order-writes";
import { call, type Statement } from "./program";
import { protectReads } from "./protect-reads";
import { schedule } from "./schedule";
import { splitFunctions } from "./split-functions";

const PASSES: readonly (readonly [
  Optimisation,
  (g: Graph, logic: Logic, arena: Arena) => Logic,
])[] = [
  ["recover-muxes", recoverMuxes],
  ["prune-arms", pruneArms],
  ["recover-cases", recoverCases],
  ["lookup-tables", makeLookupTables],
  ["push-inversions", pushInversions],
  ["order-writes", orderWrites],
];

/** Code this small is repeated wherever it is needed. */
const MAX_INLINE_SIZE = 100;

/** Code that makes a list of writes: the statements themselves, or a call if they are many. */
export function generate(
  g: Graph,
  arena: Arena,
  name: string,
  writes: readonly Write[],
): Statement[] {
  if (writes.length === 0) return [];
  const { enabled } = g;
  let logic = logicOf(writes);
  g.onGraph?.(name, "lowered", printLogic(logic));
  for (const [passName, pass] of PASSES) {
    if (!enabled.has(passName)) continue;
    logic = pass(g, logic, arena);
    g.onGraph?.(name, passName, printLogic(logic));
  }
  const code = schedule(g, logic, arena);
  protectReads(code);
  if (enabled.has("share-loads")) shareLoads(code);
  const { body, size, outlined } = splitFunctions(
    arena,
    name,
    code,
    enabled.has("split-functions"),
  );
  if (enabled.has("pin-values")) pinValues([body, ...outlined], arena);
  return size <= MAX_INLINE_SIZE ? body : [call({ name, body })];
}
