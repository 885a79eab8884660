import type { Node } from "./node";

const PAGE_BITS = 8;
const PAGE_SIZE = 1 << PAGE_BITS;

/**
 * A table over the nodes of one graph. It is indexed by id, which is far faster than a `Map`, and
 * paged, so that a pass over a small part of a large graph stays cheap.
 */
export class NodeMap<T> {
  private readonly pages: (T | undefined)[][] = [];

  get({ id }: Node): T | undefined {
    return this.pages[id >> PAGE_BITS]?.[id % PAGE_SIZE];
  }

  set({ id }: Node, item: T): void {
    (this.pages[id >> PAGE_BITS] ??= new Array<T | undefined>(PAGE_SIZE))[id % PAGE_SIZE] = item;
  }
}
