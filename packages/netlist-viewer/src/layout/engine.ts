import type { ElkNode } from "elkjs/lib/elk-api";

/** ELK's `layout`, from whichever build suits the caller: bundled in Node, a worker in the page. */
export type LayoutEngine = (graph: ElkNode) => Promise<ElkNode>;

const MAX_CACHED = 3000;

/** Remembers layouts by the shape of the graph, so that equal cards and unedited ones cost nothing. */
export class CachingEngine {
  private readonly layouts = new Map<string, Promise<ElkNode>>();

  constructor(private readonly engine: LayoutEngine) {}

  /** `guide` may add hints, which steer a new layout but play no part in finding an old one. */
  layout(graph: ElkNode, guide: (graph: ElkNode) => ElkNode = (plain) => plain): Promise<ElkNode> {
    const key = JSON.stringify(graph);
    const layout = this.layouts.get(key) ?? this.engine(guide(graph));
    this.layouts.delete(key);
    this.layouts.set(key, layout);
    layout.catch(() => this.layouts.delete(key));
    for (const oldest of this.layouts.keys()) {
      if (this.layouts.size <= MAX_CACHED) break;
      this.layouts.delete(oldest);
    }
    return layout;
  }
}
