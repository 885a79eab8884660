import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const api = fileURLToPath(new URL("api", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^lateen$/, replacement: `${api}/index.ts` },
      { find: /^lateen\/(\w+)$/, replacement: `${api}/$1.ts` },
    ],
  },
  test: {
    // Generous, since a timeout is there to end a hang and not to measure speed.
    testTimeout: 120_000,
    hookTimeout: 180_000,
    // The default leaves a core idle, which on a small machine is half of them.
    maxWorkers: Math.min(availableParallelism(), 6),
    projects: [
      {
        extends: true,
        // Files share a worker, so that it loads the packages and compiles Yosys once.
        test: { name: "unit", include: ["{packages,apps}/*/test/**/*.test.ts"], isolate: false },
      },
      {
        extends: true,
        test: {
          name: "e2e",
          include: ["e2e/**/*.test.ts"],
          globalSetup: "e2e/harness/global-setup.ts",
          expect: { poll: { timeout: 60_000 } },
        },
      },
    ],
  },
});
