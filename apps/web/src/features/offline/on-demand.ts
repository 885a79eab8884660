/** Holds the large files that are stored only once they have been used. */
export const ON_DEMAND_CACHE = "lateen-on-demand";

/**
 * For a worker that fetches such files. On a first visit it may do so before the service worker is
 * there to store them, and then they are stored from here.
 */
export function keepFetchesOffline(): void {
  if (import.meta.env.DEV || !globalThis.caches) return;
  const seen = new Set<string>();
  const keep = async (url: string): Promise<void> => {
    const cache = await caches.open(ON_DEMAND_CACHE);
    if (!(await caches.match(url, { ignoreVary: true }))) await cache.add(url);
  };
  new PerformanceObserver((list) => {
    for (const { name, workerStart } of list.getEntries() as PerformanceResourceTiming[]) {
      if (workerStart > 0 || !name.startsWith(location.origin) || seen.has(name)) continue;
      seen.add(name);
      // With no room for it, it still works online.
      keep(name).catch(() => undefined);
    }
  }).observe({ type: "resource", buffered: true });
}
