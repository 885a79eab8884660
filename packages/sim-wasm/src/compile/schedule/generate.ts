import type { Arena } from "../arena";
import type { Graph } from "../ir/graph";
import { makeLookupTables } from "../ir/lookup-tables";
import type { Write } from "../ir/node";
import { pruneArms } from "../ir/prune-arms";
import { recoverCases } from "../ir/recover-cases";
import { orderWrites } from "./order-writes";
import { call, type Statement } from "./program";
import { protectReads } from "./protect-reads";
import { schedule } from "./schedule";
import { splitFunctions } from "./split-functions";

/** Code this small is repeated wherever it is needed. */
const MAX_INLINE_SIZE = 100;

/** Code that makes a list of writes: the statements themselves, or a call if they are many. */
export function generate(
  g: Graph,
  arena: Arena,
  name: string,
  given: readonly Write[],
): Statement[] {
  if (given.length === 0) return [];
  const { enabled } = g;
  let writes = given;
  if (enabled.has("prune-arms")) writes = pruneArms(g, writes);
  if (enabled.has("recover-cases")) writes = recoverCases(g, writes);
  if (enabled.has("lookup-tables")) writes = makeLookupTables(g, arena, writes);
  if (enabled.has("order-writes")) writes = orderWrites(writes);
  const code = schedule(g, arena, writes);
  protectReads(code);
  const { body, size } = splitFunctions(arena, name, code, enabled.has("split-functions"));
  return size <= MAX_INLINE_SIZE ? body : [call({ name, body })];
}
