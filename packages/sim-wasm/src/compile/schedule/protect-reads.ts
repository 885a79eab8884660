import { commonAncestor } from "../ir/walk";
import {
  assign,
  forEachLeaf,
  redirect,
  stored,
  variable,
  type Expression,
  type Statement,
} from "./program";

/** A list of statements, and when each of them starts. */
interface Block {
  readonly statements: Statement[];
  readonly parent: Block | undefined;
  readonly depth: number;
  readonly starts: number[];
}

interface StoredSlot {
  /** The innermost block around its stores and its late reads. */
  home: Block;
  readonly firstStore: number;
  readonly lateReads: Expression[];
}

/**
 * Registers are stored in place, yet every read must see the old value. This finds the reads that
 * can run after a store to their slot, and serves only those from a copy, taken just in time.
 */
export function protectReads(code: Statement[]): void {
  const slots = new Map<number, StoredSlot>();
  const overwritten = new Set<number>();
  let time = 0;

  /** Gives the addresses that the block newly overwrites, which it leaves unmarked. */
  const walk = (statements: Statement[], parent: Block | undefined): number[] => {
    const block: Block = { statements, parent, depth: parent ? parent.depth + 1 : 0, starts: [] };
    const added: number[] = [];
    const overwrite = (address: number): void => {
      if (overwritten.has(address)) return;
      overwritten.add(address);
      added.push(address);
    };
    const read = (leaf: Expression): void => {
      const slot =
        leaf.op === "load" && overwritten.has(leaf.imm) ? slots.get(leaf.imm) : undefined;
      if (!slot) return;
      slot.lateReads.push(leaf);
      slot.home = commonAncestor(slot.home, block);
    };
    for (const statement of statements) {
      block.starts.push(++time);
      if (statement.kind === "branch") {
        forEachLeaf(statement.subject, read);
        statement.arms.flatMap((arm) => walk(arm, block)).forEach(overwrite);
      } else if (statement.kind === "assign") {
        forEachLeaf(statement.value, read);
        const { op, imm: address } = statement.target;
        if (op !== "load") continue;
        const slot = slots.get(address);
        if (slot) slot.home = commonAncestor(slot.home, block);
        else slots.set(address, { home: block, firstStore: time, lateReads: [] });
        overwrite(address);
      }
    }
    for (const address of added) overwritten.delete(address);
    return added;
  };
  walk(code, undefined);

  const copies = new Map<Block, { time: number; copy: Statement }[]>();
  for (const [address, { home, firstStore, lateReads }] of slots) {
    const width = lateReads[0]?.width;
    if (width === undefined) continue;
    const old = variable(width);
    for (const leaf of lateReads) redirect(leaf, old);
    const list = copies.get(home) ?? [];
    copies.set(home, list);
    list.push({ time: firstStore, copy: assign(old, stored({ address, width })) });
  }
  for (const [{ statements, starts }, list] of copies) {
    let next = 0;
    statements.splice(0).forEach((statement, index) => {
      const end = starts[index + 1] ?? Infinity;
      for (let item = list[next]; item && item.time < end; item = list[++next]) {
        statements.push(item.copy);
      }
      statements.push(statement);
    });
  }
}
