import type { Graph } from "../ir/graph";
import { arg, type Node } from "../ir/node";
import { NodeMap } from "../ir/node-map";
import { countUses, type Logic } from "../ir/walk";
import { isTrivial, ownCost } from "./costs";
import type { Expression } from "./program";

/** A node that needs a statement of its own. */
export interface Definition {
  readonly variable: Expression;
  /** When the first of its uses was placed. */
  readonly firstUse: number;
}

/** What a mux saves by not storing a value that is there already. */
const HOLD_SAVING = 3;

/** What the scheduler knows about the nodes. */
export class Usages {
  readonly definitions: NodeMap<Definition>;
  /** By id: the uses that have not been given a place in the code yet. */
  private readonly remaining: Int32Array;
  /** What one use saves by not needing the node: its cost, shared out among its uses. */
  private readonly costs: Float32Array;
  private readonly savings: Float32Array;

  constructor(g: Graph, logic: Logic) {
    this.definitions = new NodeMap();
    this.remaining = countUses(g, logic);
    this.costs = new Float32Array(g.size);
    this.savings = new Float32Array(g.size);
    const save = (mux: Node, work: number): void => {
      this.savings[arg(mux, 0).id] = this.saving(arg(mux, 0)) + work;
    };
    for (const node of logic.nodes) {
      let cost = ownCost(node);
      for (const operand of node.args) cost += this.exclusiveCost(operand);
      this.costs[node.id] = isTrivial(node) ? cost : cost / (this.remaining[node.id] ?? 1);
      if (node.op === "mux") save(node, this.armsCost(node));
    }
    for (const { target, value } of logic.writes) {
      const holds = value.args.some((arm) => arm.op === "load" && arm.imm === target.address);
      if (holds && value.op === "mux") save(value, HOLD_SAVING);
    }
  }

  /** Counts some uses as placed, and says whether they were the last. */
  release(node: Node, uses = 1): boolean {
    return (this.remaining[node.id] = (this.remaining[node.id] ?? 0) - uses) === 0;
  }

  /** Whether the use in hand is the only one that needs the node's value. */
  isOnlyUse(node: Node): boolean {
    return this.remaining[node.id] === 1 && !this.definitions.get(node);
  }

  /** What branching on a node would save, over all the muxes that it selects. */
  saving(select: Node): number {
    return this.savings[select.id] ?? 0;
  }

  /** The work that is done for a mux's arms alone. */
  armsCost(mux: Node): number {
    return this.exclusiveCost(arg(mux, 1)) + this.exclusiveCost(arg(mux, 2)) + 1;
  }

  exclusiveCost(node: Node): number {
    return this.definitions.get(node) ? 0 : (this.costs[node.id] ?? 0);
  }
}
