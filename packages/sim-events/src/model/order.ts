import { RangeIndex, type BitRange, type Signal } from "./signal";

interface Access extends BitRange {
  readonly signal: Signal;
}

/** Each piece of logic after those that write what it reads, as far as loops allow. */
export function inOrderOfDependence<T>(
  items: readonly T[],
  readsOf: (item: T) => readonly Access[],
  writesOf: (item: T) => readonly Access[],
): T[] {
  const writes = new Map<Signal, (BitRange & { item: T })[]>();
  for (const item of items) {
    for (const { signal, from, to } of writesOf(item)) {
      if (!writes.get(signal)?.push({ from, to, item })) writes.set(signal, [{ from, to, item }]);
    }
  }
  const writers = new Map([...writes].map(([signal, list]) => [signal, new RangeIndex(list)]));
  const sourcesOf = (item: T): T[] =>
    readsOf(item).flatMap(
      (read) =>
        writers
          .get(read.signal)
          ?.overlapping(read)
          .map((write) => write.item) ?? [],
    );

  const order: T[] = [];
  const seen = new Set<T>();
  const path = [{ item: undefined as T | undefined, sources: items, next: 0 }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const item = top.sources[top.next++];
    if (item === undefined) {
      if (top.item !== undefined) order.push(top.item);
      path.pop();
    } else if (!seen.has(item)) {
      seen.add(item);
      path.push({ item, sources: sourcesOf(item), next: 0 });
    }
  }
  return order;
}
