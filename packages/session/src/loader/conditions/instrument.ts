/** Passes each condition of a module through a check. No line moves, and columns can be mapped back. */
import type { AnyNode } from "acorn";
import type { Condition } from "./find";

/** What the rewritten code calls the functions of `ConditionChecks`. */
export const CHECK_NAMES = "_lateenTest, _lateenSame";

export interface Instrumented {
  readonly code: string;
  /** The column that a position had before. Both count from 1. */
  columnBefore(line: number, column: number): number;
}

interface Edit {
  readonly at: number;
  readonly text: string;
  readonly removed?: number;
  /** Orders the edits at one offset: calls close, the inner first, and then open, the outer first. */
  readonly rank: number;
}

/** The object that `dut.done` is read from, which tells a Verilog module's port from other text. */
function ownerArgument(...nodes: AnyNode[]): string {
  for (const node of nodes) {
    if (node.type === "MemberExpression" && node.object.type === "Identifier")
      return `,${node.object.name}`;
  }
  return "";
}

function editsFor({ node, construct }: Condition, id: number, code: string): Edit[] {
  const size = node.end - node.start;
  const around = (opening: string, owner: string): Edit[] => [
    { at: node.start, text: ` ${opening}(${id},`, rank: 2 * code.length - size },
    { at: node.end, text: `${owner})`, rank: size },
  ];
  if (construct !== "===" || node.type !== "BinaryExpression")
    return around("_lateenTest", ownerArgument(node));
  const { left, right, operator } = node;
  const between = /^([\s)]*)[=!]==[\s(]*$/.exec(code.slice(left.end, right.start));
  // A comment is in the way.
  if (!between) return [];
  const at = left.end + (between[1]?.length ?? 0);
  return [
    ...around(operator === "===" ? "_lateenSame" : "!_lateenSame", ownerArgument(left, right)),
    { at, text: ",  ", removed: operator.length, rank: code.length },
  ];
}

export function instrument(code: string, conditions: readonly Condition[]): Instrumented {
  const edits = conditions
    .flatMap((condition, id) => editsFor(condition, id, code))
    .sort((a, b) => a.at - b.at || a.rank - b.rank);
  const insertions = new Map<number, { column: number; length: number }[]>();
  const pieces: string[] = [];
  let [copied, line, lineStart] = [0, 1, 0];
  for (const { at, text, removed = 0 } of edits) {
    const kept = code.slice(copied, at);
    line += kept.split("\n").length - 1;
    if (kept.includes("\n")) lineStart = copied + kept.lastIndexOf("\n") + 1;
    const onLine = insertions.get(line) ?? [];
    insertions.set(line, onLine);
    onLine.push({ column: at - lineStart + 1, length: text.length - removed });
    pieces.push(kept, text);
    copied = at + removed;
  }
  return {
    code: pieces.join("") + code.slice(copied),
    columnBefore: (wanted, after) =>
      (insertions.get(wanted) ?? []).reduce(
        (now, { column, length }) => (now > column ? Math.max(column, now - length) : now),
        after,
      ),
  };
}
