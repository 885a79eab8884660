import { build } from "esbuild";
import { resolve } from "node:path";
import type { Plugin } from "vite";

/**
 * Provides the sandbox's program as one string. The sandbox can fetch nothing and start no module
 * worker, so even in development it needs a classic script that the page can post to it.
 * A part that it gets later is a module, which requires the `shared` packages from the program.
 */
export function sandboxBundle(entry: string, name = "sandbox-bundle", shared?: string[]): Plugin {
  const ID = `virtual:${name}`;
  return {
    name: `lateen:${name}`,
    resolveId: (id) => (id === ID ? `\0${ID}` : undefined),
    async load(id) {
      if (id !== `\0${ID}`) return undefined;
      const { outputFiles, metafile } = await build({
        entryPoints: [entry],
        bundle: true,
        // Yosys runs in a worker of the page's.
        external: ["@yowasp/yosys", ...(shared ?? [])],
        format: shared ? "cjs" : "iife",
        target: "es2023",
        // Names are kept: users meet them in messages such as "Signal is not iterable".
        minifyWhitespace: true,
        minifySyntax: true,
        metafile: true,
        write: false,
      });
      for (const input of Object.keys(metafile.inputs)) {
        if (!input.includes("node_modules")) this.addWatchFile(resolve(input));
      }
      return `export default ${JSON.stringify(outputFiles[0]?.text)};`;
    },
  };
}
