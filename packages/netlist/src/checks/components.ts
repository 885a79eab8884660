import { at } from "../lookup";

/**
 * The strongly connected components of a graph, each after all that it points to (Tarjan, 1972).
 * The walk keeps its own stack, since a path can be as long as the design.
 */
export function stronglyConnected(
  count: number,
  edgesOf: (vertex: number) => readonly number[],
): number[][] {
  const order = new Int32Array(count);
  const lowest = new Int32Array(count);
  const finished = count + 1;
  const open: number[] = [];
  const components: number[][] = [];
  const path: { vertex: number; edges: readonly number[]; next: number; height: number }[] = [];
  let visited = 0;
  const enter = (vertex: number): void => {
    order[vertex] = lowest[vertex] = ++visited;
    path.push({ vertex, edges: edgesOf(vertex), next: 0, height: open.push(vertex) - 1 });
  };
  for (let root = 0; root < count; root++) {
    if (order[root] === 0) enter(root);
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const { vertex } = step;
      const target = step.edges[step.next];
      if (target === undefined) {
        path.pop();
        if (lowest[vertex] !== order[vertex]) continue;
        const component = open.splice(step.height);
        for (const member of component) lowest[member] = finished;
        components.push(component);
      } else if (order[target] === 0) enter(target);
      else {
        lowest[vertex] = Math.min(at(lowest, vertex), at(lowest, target));
        step.next++;
      }
    }
  }
  return components;
}
