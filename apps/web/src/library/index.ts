/**
 * Lateen's own source text, by paths such as `@lateen/hdl-lib/fifo.ts`. The sandbox runs the
 * hardware libraries from it, since signals take their names from source text, and the editor
 * takes its types from it and shows it.
 */
export type SourceFiles = Readonly<Record<string, string>>;

const PREFIX = "@lateen/";

const BUNDLES = {
  api: () => import("./api-sources"),
  core: () => import("./core-sources"),
  "hdl-lib": () => import("./lib-sources"),
  isa: () => import("./isa-sources"),
  "caravel-model": () => import("./caravel-sources"),
};

export type BundleName = keyof typeof BUNDLES;
export const BUNDLE_NAMES = Object.keys(BUNDLES) as BundleName[];

export function isLibraryPath(path: string): boolean {
  return path.startsWith(PREFIX);
}

export async function librarySources(
  names: readonly BundleName[] = BUNDLE_NAMES,
): Promise<SourceFiles> {
  const bundles = await Promise.all(names.map((name) => BUNDLES[name]()));
  const entries = bundles.flatMap((bundle) => Object.entries(bundle.default));
  const libraryPath = (path: string): string =>
    PREFIX + path.replace(/^(\.\.\/)+(packages\/)?/, "").replace("/src/", "/");
  return Object.fromEntries(entries.map(([path, text]) => [libraryPath(path), text]));
}
