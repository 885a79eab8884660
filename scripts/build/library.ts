// The library and the command ship as one module for each source file, neither bundled nor
// minified. Signals take their names from the text of their `const`s, which a bundler would
// rename, and every entry must share one copy of hdl-core. Some packages that make no signals are
// one module each, since Node takes about a millisecond to load a file.
import { chmodSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, relative, sep } from "node:path";
import { build, type BuildOptions, type Metafile, type Plugin } from "esbuild";
import { ROOT, builtSpecifier, libraryEntries } from "./workspace";

const COMMAND = "apps/cli/src/main.ts";
const OWN = /^(\.|@lateen\/|lateen(\/|$))/;
const WHOLE = /^packages\/(netlist|project|sim-events|text|verilog|waveform)\/src\//;

/** Whether a file is built into its package's index. */
const isInlined = (path: string): boolean =>
  WHOLE.test(path) && path.replace(WHOLE, "") !== "index.ts";

const SHARED = {
  absWorkingDir: ROOT,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "es2023",
  charset: "utf8",
  treeShaking: false,
  ignoreAnnotations: true,
  outbase: ROOT,
} satisfies BuildOptions;

export async function buildLibrary(outdir: string): Promise<void> {
  const { metafile } = await build({
    ...SHARED,
    entryPoints: [COMMAND, ...libraryEntries().values()],
    outdir,
    splitting: true,
    write: false,
    metafile: true,
    plugins: [otherPackages],
  });
  await build({
    ...SHARED,
    entryPoints: Object.keys(metafile.inputs).filter((path) => !isInlined(path)),
    outdir,
    plugins: [otherPackages, ownFiles(metafile)],
  });
  chmodSync(join(outdir, COMMAND.replace(/ts$/, "js")), 0o755);
}

/** npm installs them beside Lateen, so the root's package.json must list each. */
const otherPackages: Plugin = {
  name: "other packages",
  setup(bundler) {
    const { dependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    bundler.onResolve({ filter: /./ }, ({ path, kind }) => {
      if (kind === "entry-point" || OWN.test(path)) return undefined;
      const name = /^(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? path;
      if (isBuiltin(path) || name in dependencies) return { path, external: true };
      return { errors: [{ text: `Add ${name} to "dependencies" in the root's package.json.` }] };
    });
  },
};

/** Points each import at the built form of the file that the first pass found for it. */
function ownFiles({ inputs }: Metafile): Plugin {
  return {
    name: "own files",
    setup(bundler) {
      bundler.onResolve({ filter: OWN }, ({ path, importer, kind }) => {
        if (kind === "entry-point") return undefined;
        const from = relative(ROOT, importer).replaceAll(sep, "/");
        const target = inputs[from]?.imports.find(({ original }) => original === path);
        if (!target || isInlined(target.path)) return undefined;
        const builtFrom = isInlined(from) ? `${WHOLE.exec(from)?.[0]}index.ts` : from;
        return { path: builtSpecifier(builtFrom, target.path), external: true };
      });
    },
  };
}
