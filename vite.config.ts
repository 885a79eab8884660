import react from "@vitejs/plugin-react";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vite";
import { licences } from "./apps/web/build/licences.ts";
import { offline } from "./apps/web/build/offline.ts";
import { sandboxBundle } from "./apps/web/build/sandbox-bundle.ts";

const fromRoot = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

// One character beyond ASCII makes a browser keep all of a script at two bytes a character.
const output = { minify: { compress: true, mangle: true, codegen: { asciiOnly: true } } };

export default defineConfig({
  root: fromRoot("apps/web"),
  // Relative addresses let the site live under any path.
  base: "./",
  publicDir: fromRoot("public"),
  cacheDir: fromRoot(".cache/vite"),
  plugins: [
    react(),
    sandboxBundle(fromRoot("apps/web/src/sandbox/worker.ts")),
    sandboxBundle(fromRoot("apps/web/src/sandbox/event-engine.ts"), "event-engine", [
      "@lateen/netlist",
    ]),
    licences(fromRoot(".")),
    offline(),
  ],
  worker: { format: "es", rolldownOptions: { output } },
  optimizeDeps: {
    // Found late, a dependency of a lazy panel or a worker would reload the page.
    entries: ["index.html", "src/**/*.worker.ts"],
    exclude: ["@yowasp/yosys"],
  },
  server: { host: "127.0.0.1" },
  build: {
    outDir: fromRoot("dist/site"),
    emptyOutDir: true,
    target: "es2023",
    rolldownOptions: { output },
    reportCompressedSize: false,
    // The editor, its TypeScript service, ELK and Yosys are large, and each loads on demand.
    chunkSizeWarningLimit: 10_000,
  },
});
