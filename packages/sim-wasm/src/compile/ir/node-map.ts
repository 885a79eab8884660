import type { Graph } from "./graph";
import type { Node } from "./node";

/** A table over the nodes of one graph. It is indexed by id, which is far faster than a `Map`. */
export class NodeMap<T> {
  private readonly items: (T | undefined)[];

  constructor(g: Graph) {
    this.items = new Array<T | undefined>(g.size);
  }

  get(node: Node): T | undefined {
    return this.items[node.id];
  }

  set(node: Node, item: T): void {
    this.items[node.id] = item;
  }
}
