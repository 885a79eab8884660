import { arg, type Node, type Write } from "../ir/node";
import { cone, rootsOf } from "../ir/walk";
import { isChoice, isTrivial, ownCost } from "./costs";
import type { Expression } from "./program";

/** What the scheduler knows about a node. */
export interface Usage {
  /** The uses that have not been given a place in the code yet. */
  remaining: number;
  /** What one use saves by not needing the node: its cost, shared out among its uses. */
  cost: number;
  /** What branching on this node would save, over all the muxes that it selects. */
  saving: number;
  /** Set once the node is known to need a statement of its own. */
  variable: Expression | undefined;
  /** When the first of its uses was placed. */
  firstUse: number;
}

/** What a mux saves by not storing a value that is there already. */
const HOLD_SAVING = 3;

export class Usages {
  private readonly byNode = new Map<Node, Usage>();

  constructor(writes: readonly Write[]) {
    const roots = rootsOf(writes);
    const nodes = cone(roots);
    for (const node of nodes) {
      this.byNode.set(node, { remaining: 0, cost: 0, saving: 0, variable: undefined, firstUse: 0 });
      for (const operand of node.args) this.of(operand).remaining++;
    }
    for (const root of roots) this.of(root).remaining++;
    for (const node of nodes) {
      const usage = this.of(node);
      let operands = 0;
      for (const operand of node.args) operands += this.of(operand).cost;
      usage.cost = (ownCost(node) + operands) / (isTrivial(node) ? 1 : usage.remaining);
      if (isChoice(node)) this.of(arg(node, 0)).saving += this.armsCost(node);
    }
    for (const { target, value } of writes) {
      const holds = value.args.some((arm) => arm.op === "load" && arm.imm === target.address);
      if (holds && value.op === "mux") this.of(arg(value, 0)).saving += HOLD_SAVING;
    }
  }

  of(node: Node): Usage {
    const usage = this.byNode.get(node);
    if (!usage) throw new RangeError(`node ${node.id} is not being scheduled`);
    return usage;
  }

  /** The work that is done for a mux's arms alone. */
  armsCost(mux: Node): number {
    return this.exclusiveCost(arg(mux, 1)) + this.exclusiveCost(arg(mux, 2)) + 1;
  }

  exclusiveCost(node: Node): number {
    const usage = this.of(node);
    return isTrivial(node) || !usage.variable ? usage.cost : 0;
  }
}
