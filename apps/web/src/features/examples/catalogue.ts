import { projectFromFiles, type Project } from "@lateen/project";

const manifests = import.meta.glob<string>("../../../../../examples/*/*lateen.json", {
  query: "?raw",
  import: "default",
  eager: true,
});
const contents = import.meta.glob<string>(
  ["../../../../../examples/*/**/*", "!**/*lateen.json", "!**/node_modules/**"],
  { query: "?raw", import: "default" },
);

/** The example that a first visit shows. */
export const FIRST_EXAMPLE = "blinky";

export interface Example {
  readonly folder: string;
  readonly title: string;
  readonly description: string;
  readonly paths: readonly string[];
  load(): Promise<Project>;
}

/** `rv32i/system.lateen.json` builds on `rv32i`: it has the same files, and those in `system/`. */
function belongsTo(manifestPath: string, path: string): boolean {
  const owner = path.replace(/(examples\/[^/]+\/[^/]+)\/.*/, "$1.lateen.json");
  return owner === manifestPath || !(owner in manifests);
}

function example(manifestPath: string, manifest: string): Example {
  const prefix = manifestPath.slice(0, manifestPath.lastIndexOf("/") + 1);
  const variant = manifestPath.slice(prefix.length, -".lateen.json".length);
  const folder = [prefix.split("/").at(-2), variant].filter(Boolean).join("-");
  const files = Object.entries(contents)
    .filter(([path]) => path.startsWith(prefix) && belongsTo(manifestPath, path))
    .map(([path, load]) => ({ path: path.slice(prefix.length), load }));
  const { name, title, description } = projectFromFiles({ "lateen.json": manifest }, folder);
  return {
    folder,
    title: title ?? name,
    description: description ?? "",
    paths: files.map(({ path }) => path),
    async load() {
      const texts = await Promise.all(files.map(async ({ path, load }) => [path, await load()]));
      return projectFromFiles({ ...Object.fromEntries(texts), "lateen.json": manifest }, folder);
    },
  };
}

/** Every folder of `examples/` that has a manifest, the first visit's first. */
export function allExamples(): Example[] {
  const rank = ({ folder }: Example): number => (folder === FIRST_EXAMPLE ? 0 : 1);
  return Object.entries(manifests)
    .map(([path, manifest]) => example(path, manifest))
    .toSorted((a, b) => rank(a) - rank(b));
}
